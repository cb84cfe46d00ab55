package vm

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// value returns a register that holds e, and must not be written; or noReg for nil.
func (g *generator) value(e ir.Expr) reg {
	switch e := e.(type) {
	case nil:
		return noReg
	case *ir.Var:
		return g.read(e)
	case *ir.Const:
		return g.constant(e.Value)
	case *ir.Param:
		return g.param(e)
	default:
		dst := g.temporary()
		g.into(dst, e)
		return dst
	}
}

func (g *generator) values(exprs []ir.Expr) []reg {
	regs := make([]reg, len(exprs))
	for i, e := range exprs {
		regs[i] = g.value(e)
	}
	return regs
}

// into computes e in dst, which e must not read.
func (g *generator) into(dst reg, e ir.Expr) {
	switch e.(type) {
	case nil:
		g.move(dst, g.constant(value.Null))
	case *ir.Var, *ir.Const, *ir.Param:
		g.move(dst, g.value(e))
	default:
		outer := g.at(e)
		g.compute(dst, e)
		g.span = outer
	}
}

func (g *generator) compute(dst reg, e ir.Expr) {
	switch e := e.(type) {
	case *ir.Walk:
		c := g.cursors[e.Cursor]
		g.emit(instr{op: opWalk, a: c.search, b: dst, x: uint8(e.Part), c: int32(e.Back - c.ahead)})
	case *ir.Property:
		if w, ok := e.Of.(*ir.Walk); ok && w.Part == ir.WalkEdge && w.Back == g.cursors[w.Cursor].ahead {
			g.emit(instr{op: opEdgeProp, a: g.cursors[w.Cursor].search, b: dst, c: g.name(e.Name)})
		} else {
			g.emit(instr{op: opProperty, a: dst, b: g.value(e.Of), c: g.name(e.Name)})
		}
	case *ir.HasLabel:
		g.emit(instr{op: opHasLabel, a: dst, b: g.value(e.Of), c: g.name(e.Label)})
	case *ir.Compare:
		g.emit(instr{op: opCompare, a: dst, b: g.value(e.Left), c: g.value(e.Right), x: comparison(e.Op, e.Rules)})
	case *ir.And:
		g.connective(dst, opAnd, e.Terms)
	case *ir.Or:
		g.connective(dst, opOr, e.Terms)
	case *ir.Not:
		g.emit(instr{op: opNot, a: dst, b: g.value(e.Of)})
	case *ir.IsNull:
		g.emit(instr{op: opIsNull, a: dst, b: g.value(e.Of)})
	case *ir.Call:
		g.call(dst, e)
	case *ir.Case:
		g.cases(dst, e)
	case *ir.Bind:
		g.into(g.define(e.Var), e.Value)
		g.into(dst, e.Body)
	case *ir.List:
		g.emit(instr{op: opMakeList, a: dst, b: g.addCall(call{args: g.values(e.Items)})})
	case *ir.Map:
		g.emit(instr{op: opMakeMap, a: dst, b: g.addCall(call{args: g.values(e.Values), keys: e.Keys})})
	case *ir.Masked:
		g.emit(instr{op: opMask, a: dst, b: g.addCall(call{args: []reg{g.value(e.Of)}, view: e.View})})
	case *ir.Attempt:
		g.attempt(dst, e)
	case *ir.Comprehension:
		g.comprehension(dst, e)
	case *ir.Quantified:
		g.quantified(dst, e)
	case *ir.Reduce:
		g.reduce(dst, e)
	case *ir.Exists:
		g.firstRow(dst, e.Body, &ir.Const{Value: value.True}, value.False)
	case *ir.Subquery:
		g.firstRow(dst, e.Body, e.Value, value.Null)
	case *ir.Collect:
		g.collect(dst, e.Value, func(done label) label { return g.nested(e.Body, done) })
	default:
		g.failf("internal error: cannot compile a %T", e)
	}
}

// unless jumps to otherwise unless cond, which may be nil, is true.
func (g *generator) unless(cond ir.Expr, otherwise label) {
	if cond == nil {
		return
	}
	outer := g.at(cond)
	switch cond := cond.(type) {
	case *ir.And:
		g.unlessAll(cond.Terms, otherwise)
	case *ir.Or:
		holds := g.label()
		for _, term := range cond.Terms {
			next := g.label()
			g.unless(term, next)
			g.jump(holds)
			g.place(next)
		}
		g.jump(otherwise)
		g.place(holds)
	case *ir.Compare:
		g.emit(instr{op: opUnlessCompare, b: g.value(cond.Left), c: g.value(cond.Right), x: comparison(cond.Op, cond.Rules), to: otherwise})
	case *ir.IsNull:
		g.emit(instr{op: opIfNotNull, a: g.value(cond.Of), to: otherwise})
	default:
		g.emit(instr{op: opUnlessTrue, a: g.value(cond), to: otherwise})
	}
	g.span = outer
}

func (g *generator) unlessAll(conds []ir.Expr, otherwise label) {
	for _, cond := range conds {
		g.unless(cond, otherwise)
	}
}

func (g *generator) connective(dst reg, op opcode, terms []ir.Expr) {
	done := g.label()
	g.move(dst, g.constant(value.Bool(op == opAnd)))
	for _, term := range terms {
		g.emit(instr{op: op, a: dst, b: g.value(term), to: done})
	}
	g.place(done)
}

func (g *generator) call(dst reg, e *ir.Call) {
	if e.Func == ir.FuncCoalesce && len(e.Args) > 0 {
		done := g.label()
		for _, arg := range e.Args {
			g.into(dst, arg)
			g.emit(instr{op: opIfNotNull, a: dst, to: done})
		}
		g.place(done)
		return
	}
	op := opCall
	switch e.Func {
	case ir.FuncAdd:
		op = opAdd
	case ir.FuncSubtract:
		op = opSubtract
	}
	g.emit(instr{op: op, a: dst, b: g.functionCall(e)})
}

func (g *generator) functionCall(e *ir.Call) int32 {
	f := g.options.Library.Function(e.Func)
	if f == nil {
		g.failf("unknown function %s", e.Func)
	}
	g.checkArity(e.Func, len(e.Args), f.MinArgs, f.MaxArgs)
	return g.addCall(call{function: f, spelling: e.As, args: g.values(e.Args)})
}

func (g *generator) checkArity(name string, args, least, most int) {
	if args < least || most != builtin.Variadic && args > most {
		g.failf("%s cannot take %d arguments", name, args)
	}
}

func (g *generator) cases(dst reg, e *ir.Case) {
	done := g.label()
	for _, arm := range e.Arms {
		next := g.label()
		g.unless(arm.When, next)
		g.into(dst, arm.Then)
		g.jump(done)
		g.place(next)
	}
	g.into(dst, e.Else)
	g.place(done)
}

func (g *generator) attempt(dst reg, e *ir.Attempt) {
	g.move(dst, g.constant(value.True))
	start, rejected, done := int32(len(g.code)), g.label(), g.label()
	g.unless(e.Cond, rejected)
	g.jump(done)
	g.place(rejected)
	g.move(dst, g.constant(value.False))
	g.place(done)
	g.handlers = append(g.handlers, handler{start, int32(len(g.code))})
}

// iterate opens a loop that gives v each item of list, and returns the label that takes the next.
// It jumps to unknown if the list is null, and to done after the last item.
func (g *generator) iterate(v *ir.Var, list ir.Expr, lenient bool, unknown, done label) (next label) {
	loop, next := g.loop(), g.label()
	var items reg
	if c, ok := list.(*ir.Call); ok && c.Func == ir.FuncRange {
		outer, bounds, build := g.at(c), g.functionCall(c), g.label()
		g.emit(instr{op: opIterateRange, a: loop, b: bounds, to: build})
		g.jump(next)
		g.place(build)
		items = g.temporary()
		g.emit(instr{op: opCall, a: items, b: bounds})
		g.span = outer
	} else {
		items = g.value(list)
	}
	g.emit(instr{op: opIterate, a: loop, b: items, x: flag(lenient), to: unknown})
	g.place(next)
	g.emit(instr{op: opNextItem, a: g.define(v), b: loop, to: done})
	return next
}

// overList emits code that iterates over a list, and gives null if it jumps to unknown.
func (g *generator) overList(dst reg, code func(unknown label)) {
	unknown := g.label()
	code(unknown)
	g.aside(func() {
		g.place(unknown)
		g.into(dst, nil)
	})
}

// collect makes a list of item, for each row of a loop.
func (g *generator) collect(dst reg, item ir.Expr, loop func(done label) (next label)) {
	collector, done := int32(g.collectors), g.label()
	g.collectors++
	g.emit(instr{op: opCollectBegin, a: collector})
	next := loop(done)
	g.emit(instr{op: opCollect, a: collector, b: g.value(item)})
	g.jump(next)
	g.place(done)
	g.emit(instr{op: opCollectEnd, a: dst, b: collector})
}

func (g *generator) comprehension(dst reg, e *ir.Comprehension) {
	g.overList(dst, func(unknown label) {
		g.collect(dst, e.Value, func(done label) label {
			next := g.iterate(e.Var, e.List, false, unknown, done)
			g.unless(e.Cond, next)
			return next
		})
	})
}

func (g *generator) quantified(dst reg, e *ir.Quantified) {
	g.overList(dst, func(unknown label) {
		if e.Quantifier == ir.Single {
			g.single(dst, e, unknown)
			return
		}
		op, done := opOr, g.label()
		if e.Quantifier == ir.All {
			op = opAnd
		}
		g.move(dst, g.constant(value.Bool(op == opAnd)))
		next := g.iterate(e.Var, e.List, false, unknown, done)
		g.emit(instr{op: op, a: dst, b: g.value(e.Cond), to: done})
		g.jump(next)
		g.place(done)
		if e.Quantifier == ir.None {
			g.emit(instr{op: opNot, a: dst, b: dst})
		}
	})
}

// single is false at a second match, and else unknown if any item was.
func (g *generator) single(dst reg, e *ir.Quantified, unknown label) {
	certain, yes, no := g.temporary(), g.constant(value.True), g.constant(value.False)
	exhausted, doubt, first, done := g.label(), g.label(), g.label(), g.label()
	g.move(dst, no)
	g.move(certain, yes)
	next := g.iterate(e.Var, e.List, false, unknown, exhausted)
	cond := g.value(e.Cond)
	g.emit(instr{op: opIfNull, a: cond, to: doubt})
	g.emit(instr{op: opUnlessTrue, a: cond, to: next})
	g.emit(instr{op: opUnlessTrue, a: dst, to: first})
	g.move(dst, no)
	g.jump(done)
	g.place(first)
	g.move(dst, yes)
	g.jump(next)
	g.place(doubt)
	g.move(certain, no)
	g.jump(next)
	g.place(exhausted)
	g.emit(instr{op: opUnlessTrue, a: certain, to: unknown})
	g.place(done)
}

func (g *generator) reduce(dst reg, e *ir.Reduce) {
	g.overList(dst, func(unknown label) {
		total, done := g.define(e.Total), g.label()
		g.into(total, e.Init)
		next := g.iterate(e.Var, e.List, false, unknown, done)
		g.move(total, g.value(e.Step))
		g.jump(next)
		g.place(done)
		g.move(dst, total)
	})
}

// firstRow computes result at the first row of body, and abandons the rest.
func (g *generator) firstRow(dst reg, body ir.Block, result ir.Expr, otherwise value.Value) {
	none := g.label()
	g.move(dst, g.constant(otherwise))
	g.nested(body, none)
	g.into(dst, result)
	g.place(none)
}
