package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// The functions that compile operators share one convention. The code falls through with each
// row, and jumps to done when there are no more. They return retry, the label that asks for the next.

func (g *generator) nested(b ir.Block, done label) (retry label) {
	g.within(func() { retry = g.block(b, done) })
	return retry
}

// within compiles code of an inner block.
func (g *generator) within(code func()) {
	sharing, operator := g.sharing, g.operator
	g.depth++
	code()
	g.depth--
	g.sharing, g.operator = sharing, operator
}

// block cuts b into stages at the operators that need all their input. Each stage fills a sink,
// from which the next one draws its rows.
func (g *generator) block(b ir.Block, done label) (retry label) {
	source, rest := g.fillSinks(b, g.depth == 0)
	g.sharing = nil
	return g.stage(source, rest, nil, done)
}

// fillSinks compiles the stages of b that end in a sink. It returns the last sink, or nil, and the operators after it.
// Only a block that runs once can be shared out.
func (g *generator) fillSinks(b ir.Block, once bool) (source *sink, rest ir.Block) {
	for {
		length := slices.IndexFunc(b, isSink)
		if length < 0 {
			return source, b
		}
		drained, into := g.label(), g.openSink(b[length], source)
		g.sharing = nil
		if once && g.canShare(b[:length], into, source == nil) {
			g.sharing = into.table
		}
		retry := g.stage(source, b[:length], into, drained)
		g.fillSink(into, retry)
		g.jump(retry)
		g.place(drained)
		if into.table != nil && len(into.table.Shareable) > 0 {
			g.emit(isa.Instr{Op: isa.OpAwaitHelpers, A: into.slot})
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
		retry = g.withProfile(source.op, func() label { return g.drainSink(source, done) })
	}
	for i, op := range ops {
		retry = g.withProfile(op, func() label {
			switch op := op.(type) {
			case *ir.Limit:
				return g.limit(preludes[op], retry, done)
			case *ir.Distinct:
				return g.distinct(op, preludes[op].table, retry)
			case *ir.Path:
				if op.Plan.Fold && i == len(ops)-1 && into != nil && into.table != nil || op.Plan.Cutoff != ir.NoCutoff && into != nil && into.buffer != nil {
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
	skip, count isa.Reg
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
		preludes[op] = prelude{table: g.openTable(&isa.TableSpec{})}
	}
}

// natural computes a count in a register of its own, or returns noReg for nil.
func (g *generator) natural(e ir.Expr, nullable bool) isa.Reg {
	if e == nil {
		return isa.NoReg
	}
	outer, dst := g.at(e), g.temporary()
	g.emit(isa.Instr{Op: isa.OpNatural, A: dst, B: g.value(e), X: flag(nullable)})
	g.span = outer
	return dst
}

// take uses up one of count, or jumps to done.
func (g *generator) take(count isa.Reg, done label) {
	taken := g.label()
	g.emit(isa.Instr{Op: isa.OpCountDown, A: count, To: taken})
	g.jump(done)
	g.place(taken)
}

func (g *generator) limit(p prelude, retry, done label) label {
	if p.skip != isa.NoReg {
		g.emit(isa.Instr{Op: isa.OpCountDown, A: p.skip, To: retry})
	}
	if p.count == isa.NoReg {
		return retry
	}
	return g.aside(func() {
		g.emit(isa.Instr{Op: isa.OpCountDown, A: p.count, To: retry})
		g.jump(done)
	})
}

func (g *generator) distinct(op *ir.Distinct, table int32, retry label) label {
	g.Tables[table].Keys = g.values(op.Keys)
	g.emit(isa.Instr{Op: isa.OpDistinct, A: table, To: retry})
	return retry
}

// withProfile emits an operator's code, with its position and, if asked for, its counters.
func (g *generator) withProfile(op ir.Op, code func() label) (retry label) {
	g.at(op)
	if !g.options.Profile {
		return code()
	}
	operator := g.clock(op)
	retry = code()
	g.emit(isa.Instr{Op: isa.OpCountRow, A: operator})
	return g.aside(func() {
		g.emit(isa.Instr{Op: isa.OpClock, A: operator})
		g.jump(retry)
	})
}

func (g *generator) clock(op ir.Op) int32 {
	g.operator, g.Operators = int32(len(g.Operators)), append(g.Operators, op)
	g.emit(isa.Instr{Op: isa.OpClock, A: g.operator})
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
		return g.invoke(isa.Call{Procedure: procedure, Args: g.values(op.Args), Results: g.defineAll(op.Yields)}, done)
	case *ir.Deferred:
		d := &isa.DeferredSpec{ShapeLength: len(op.Shape), Compile: (&shapeCache{lower: op.Lower, options: g.options}).program}
		return g.invoke(isa.Call{Deferred: d, Args: g.values(slices.Concat(op.Shape, op.Args)), Results: g.defineAll(op.Yields)}, done)
	case *ir.Write:
		g.emit(isa.Instr{Op: isa.OpWrite, X: uint8(op.Action), B: g.addCall(isa.Call{Args: g.values(op.Args)}), A: g.define(op.Result)})
	case *ir.Define:
		g.emit(isa.Instr{Op: isa.OpDefine, B: g.addCall(isa.Call{Define: op})})
	default:
		g.failf("internal error: cannot compile a %T", op)
	}
	return done
}

func (g *generator) scan(op *ir.Scan, done label) (retry label) {
	loop := g.loop()
	start, opened := int32(len(g.Code)), g.label()
	if op.By != ir.AllNodes {
		g.emit(isa.Instr{Op: isa.OpLookup, A: loop, B: g.name(op.Label), C: g.value(op.Value), X: uint8(op.By), To: g.name(op.Property)})
	}
	if op.Tentative {
		g.jump(opened)
		g.catchSince(start)
	}
	if op.By == ir.AllNodes || op.Tentative {
		g.emit(isa.Instr{Op: isa.OpScan, A: loop, B: g.name(op.Label)})
	}
	g.place(opened)
	g.offer(isa.Shareable{Slot: loop, Resume: int32(len(g.Code))})
	retry = g.here()
	g.emit(isa.Instr{Op: isa.OpNextNode, A: g.define(op.Node), B: loop, To: done})
	return retry
}

func (g *generator) invoke(c isa.Call, done label) (retry label) {
	loop, operands := g.loop(), g.addCall(c)
	g.emit(isa.Instr{Op: isa.OpInvoke, A: loop, B: operands})
	retry = g.here()
	g.emit(isa.Instr{Op: isa.OpNextCall, A: loop, B: operands, To: done})
	return retry
}

// alternatives joins several sources of rows into one.
type alternatives struct {
	g      *generator
	resume isa.Reg
	joined label
}

func (g *generator) alternatives() alternatives { return alternatives{g, g.temporary(), g.label()} }

// give passes on a row from the source that retry belongs to.
func (a alternatives) give(retry label) {
	a.g.emit(isa.Instr{Op: isa.OpSetResume, A: a.resume, To: retry})
	a.g.jump(a.joined)
}

func (a alternatives) join() (retry label) {
	retry = a.g.here()
	a.g.emit(isa.Instr{Op: isa.OpResume, A: a.resume})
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
	g.emit(isa.Instr{Op: isa.OpUnlessTrue, A: unmatched, To: done})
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
