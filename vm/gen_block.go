package vm

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// The functions that compile operators share one convention. The code falls through with each
// row, and jumps to done when there are no more. They return retry, the label that asks for the next.

func (g *generator) nested(b ir.Block, done label) (retry label) {
	sharing, operator := g.sharing, g.operator
	g.depth++
	retry = g.block(b, done)
	g.depth--
	g.sharing, g.operator = sharing, operator
	return retry
}

// block cuts b into stages at the operators that need all their input. Each stage fills a sink,
// from which the next one draws its rows.
func (g *generator) block(b ir.Block, done label) (retry label) {
	var source *sink
	for {
		length := slices.IndexFunc(b, isSink)
		if length < 0 {
			g.sharing = nil
			return g.stage(source, b, nil, done)
		}
		drained, into := g.label(), g.openSink(b[length], source)
		g.sharing = nil
		if g.depth == 0 && g.canShare(b[:length], into, source == nil) {
			g.sharing = into.table
		}
		retry = g.stage(source, b[:length], into, drained)
		g.fillSink(into)
		g.jump(retry)
		g.place(drained)
		if into.table != nil && len(into.table.shareable) > 0 {
			g.emit(instr{op: opJoin, a: into.slot})
		}
		source, b = into, b[length+1:]
	}
}

// stage compiles operators that stream, from source (nil for a block's first row) to into (or nil).
func (g *generator) stage(source *sink, ops ir.Block, into *sink, done label) (retry label) {
	preludes := map[ir.Op]prelude{}
	for _, op := range ops {
		g.prelude(op, preludes, done)
	}
	retry = done
	if source != nil {
		retry = g.profiled(source.op, func() label { return g.drainSink(source, done) })
	}
	for i, op := range ops {
		retry = g.profiled(op, func() label {
			switch op := op.(type) {
			case *ir.Limit:
				return g.limit(preludes[op], retry, done)
			case *ir.Distinct:
				return g.distinct(op, preludes[op].table, retry)
			case *ir.Path:
				if i == len(ops)-1 && op.Plan.Fold && into != nil && into.table != nil {
					return g.path(op, into, retry)
				}
				return g.path(op, nil, retry)
			default:
				return g.streaming(op, retry)
			}
		})
	}
	return retry
}

// prelude is the state that an operator sets up before the first row of its stage.
type prelude struct {
	skip, count reg
	table       int32
}

func (g *generator) prelude(op ir.Op, preludes map[ir.Op]prelude, done label) {
	switch op := op.(type) {
	case *ir.Limit:
		g.at(op)
		preludes[op] = prelude{skip: g.natural(op.Skip, false), count: g.natural(op.Count, false)}
		if op.Count != nil {
			g.take(preludes[op].count, done)
		}
	case *ir.Distinct:
		g.at(op)
		preludes[op] = prelude{table: g.openTable(&tableSpec{})}
	}
}

// natural computes a count in a register of its own, or returns noReg for nil.
func (g *generator) natural(e ir.Expr, nullable bool) reg {
	if e == nil {
		return noReg
	}
	outer, dst := g.at(e), g.temporary()
	g.emit(instr{op: opNatural, a: dst, b: g.value(e), x: flag(nullable)})
	g.span = outer
	return dst
}

// take uses up one of count, or jumps to done.
func (g *generator) take(count reg, done label) {
	taken := g.label()
	g.emit(instr{op: opCountDown, a: count, to: taken})
	g.jump(done)
	g.place(taken)
}

func (g *generator) limit(p prelude, retry, done label) label {
	if p.skip != noReg {
		g.emit(instr{op: opCountDown, a: p.skip, to: retry})
	}
	if p.count == noReg {
		return retry
	}
	return g.aside(func() {
		g.emit(instr{op: opCountDown, a: p.count, to: retry})
		g.jump(done)
	})
}

func (g *generator) distinct(op *ir.Distinct, table int32, retry label) label {
	g.tables[table].keys = g.values(op.Keys)
	g.emit(instr{op: opDistinct, a: table, to: retry})
	return retry
}

// profiled emits an operator's code, with its position and, if asked for, its counters.
func (g *generator) profiled(op ir.Op, code func() label) (retry label) {
	g.at(op)
	if !g.options.Profile {
		return code()
	}
	operator := g.clock(op)
	retry = code()
	g.emit(instr{op: opCountRow, a: operator})
	return g.aside(func() {
		g.emit(instr{op: opClock, a: operator})
		g.jump(retry)
	})
}

func (g *generator) clock(op ir.Op) int32 {
	g.operator, g.operators = int32(len(g.operators)), append(g.operators, op)
	g.emit(instr{op: opClock, a: g.operator})
	return g.operator
}

func (g *generator) streaming(op ir.Op, done label) (retry label) {
	switch op := op.(type) {
	case *ir.Scan:
		return g.scan(op, done)
	case *ir.Filter:
		g.unless(op.Cond, done)
	case *ir.Let:
		g.into(g.define(op.Var), op.Value)
	case *ir.Unwind:
		return g.iterate(op.Var, op.List, true, done, done)
	case *ir.Apply:
		return g.nested(op.Body, done)
	case *ir.Optional:
		return g.optional(op, done)
	case *ir.Union:
		return g.union(op, done)
	case *ir.Invoke:
		procedure := g.options.Library.Procedure(op.Procedure)
		if procedure == nil {
			g.failf("unknown procedure %s", op.Procedure)
		}
		g.checkArity(op.Procedure, len(op.Args), len(procedure.Inputs), len(procedure.Inputs))
		return g.invoke(call{procedure: procedure, args: g.values(op.Args), results: g.defineAll(op.Yields)}, done)
	case *ir.Deferred:
		d := &deferred{lower: op.Lower, shapeLength: len(op.Shape)}
		return g.invoke(call{deferred: d, args: g.values(slices.Concat(op.Shape, op.Args)), results: g.defineAll(op.Yields)}, done)
	case *ir.Write:
		g.emit(instr{op: opWrite, x: uint8(op.Action), b: g.addCall(call{args: g.values(op.Args)}), a: g.define(op.Result)})
	case *ir.Define:
		g.emit(instr{op: opDefine, b: g.addCall(call{define: op})})
	default:
		g.failf("internal error: cannot compile a %T", op)
	}
	return done
}

func (g *generator) scan(op *ir.Scan, done label) (retry label) {
	loop := g.loop()
	start, opened := int32(len(g.code)), g.label()
	if op.By != ir.AllNodes {
		g.emit(instr{op: opLookup, a: loop, b: g.name(op.Label), c: g.value(op.Value), x: uint8(op.By), to: g.name(op.Property)})
	}
	if op.Tentative {
		g.jump(opened)
		g.handlers = append(g.handlers, handler{start, int32(len(g.code))})
	}
	if op.By == ir.AllNodes || op.Tentative {
		g.emit(instr{op: opScan, a: loop, b: g.name(op.Label)})
	}
	g.place(opened)
	g.offer(shareable{slot: loop, resume: int32(len(g.code))})
	retry = g.here()
	g.emit(instr{op: opNextNode, a: g.define(op.Node), b: loop, to: done})
	return retry
}

func (g *generator) invoke(c call, done label) (retry label) {
	loop, operands := g.loop(), g.addCall(c)
	g.emit(instr{op: opInvoke, a: loop, b: operands})
	retry = g.here()
	g.emit(instr{op: opNextCall, a: loop, b: operands, to: done})
	return retry
}

// alternatives joins several sources of rows into one.
type alternatives struct {
	g      *generator
	resume reg
	joined label
}

func (g *generator) alternatives() alternatives { return alternatives{g, g.temporary(), g.label()} }

// give passes on a row from the source that retry belongs to.
func (a alternatives) give(retry label) {
	a.g.emit(instr{op: opSetResume, a: a.resume, to: retry})
	a.g.jump(a.joined)
}

func (a alternatives) join() (retry label) {
	retry = a.g.here()
	a.g.emit(instr{op: opResume, a: a.resume})
	a.g.place(a.joined)
	return retry
}

func (g *generator) optional(op *ir.Optional, done label) (retry label) {
	rows, exhausted, firstVar := g.alternatives(), g.label(), len(g.defined)
	unmatched := g.temporary()
	g.move(unmatched, g.constant(value.True))
	retry = g.nested(op.Body, exhausted)
	g.move(unmatched, g.constant(value.False))
	rows.give(retry)

	g.place(exhausted)
	g.emit(instr{op: opUnlessTrue, a: unmatched, to: done})
	null := g.constant(value.Null)
	for _, r := range g.defined[firstVar:] {
		g.move(r, null)
	}
	rows.give(g.nested(op.Else, done))
	return rows.join()
}

func (g *generator) union(op *ir.Union, done label) (retry label) {
	rows, results := g.alternatives(), g.defineAll(op.Vars)
	for _, branch := range op.Branches {
		exhausted := g.label()
		retry = g.nested(branch.Body, exhausted)
		for i, v := range branch.Values {
			g.into(results[i], v)
		}
		rows.give(retry)
		g.place(exhausted)
	}
	g.jump(done)
	return rows.join()
}

// pure reports whether evaluating n more or less often, or on another goroutine, cannot be noticed.
func (g *generator) pure(n ir.Node) bool {
	return !ir.Contains(n, func(n ir.Node) bool {
		switch n := n.(type) {
		case *ir.Call:
			f := g.options.Library.Function(n.Func)
			return f == nil || f.Traits&(builtin.Volatile|builtin.Hosted) != 0
		case *ir.Invoke, *ir.Deferred:
			return true
		default:
			return ir.IsWrite(n)
		}
	})
}
