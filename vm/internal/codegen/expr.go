package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// value returns a register that holds e, and must not be written; or noReg for nil.
func (g *generator) value(e ir.Expr) isa.Reg {
	switch e := e.(type) {
	case nil:
		return isa.NoReg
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

func (g *generator) values(exprs []ir.Expr) []isa.Reg {
	regs := make([]isa.Reg, len(exprs))
	for i, e := range exprs {
		regs[i] = g.value(e)
	}
	return regs
}

// into computes e in dst, which e must not read.
func (g *generator) into(dst isa.Reg, e ir.Expr) {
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

func (g *generator) compute(dst isa.Reg, e ir.Expr) {
	switch e := e.(type) {
	case *ir.Walk:
		c := g.cursors[e.Cursor]
		if e.Part == ir.WalkAccumulator {
			g.emit(isa.Instr{Op: isa.OpAccumulatorRead, A: c.search, B: dst, C: int32(e.Index), X: uint8(e.Back - c.ahead)})
			break
		}
		g.emit(isa.Instr{Op: isa.OpWalk, A: c.search, B: dst, X: uint8(e.Part), C: int32(e.Back - c.ahead)})
	case *ir.Property:
		if w, ok := e.Of.(*ir.Walk); ok && w.Part == ir.WalkEdge && w.Back == g.cursors[w.Cursor].ahead {
			g.emit(isa.Instr{Op: isa.OpEdgeProp, A: g.cursors[w.Cursor].search, B: dst, C: g.name(e.Name)})
		} else {
			g.emit(isa.Instr{Op: isa.OpProperty, A: dst, B: g.value(e.Of), C: g.name(e.Name)})
		}
	case *ir.HasLabel:
		g.emit(isa.Instr{Op: isa.OpHasLabel, A: dst, B: g.value(e.Of), C: g.name(e.Label)})
	case *ir.Compare:
		g.emit(isa.Instr{Op: isa.OpCompare, A: dst, B: g.value(e.Left), C: g.value(e.Right), X: isa.Comparison(e.Op, e.Rules)})
	case *ir.And:
		g.connective(dst, isa.OpAnd, e.Terms)
	case *ir.Or:
		g.connective(dst, isa.OpOr, e.Terms)
	case *ir.Not:
		g.emit(isa.Instr{Op: isa.OpNot, A: dst, B: g.value(e.Of)})
	case *ir.IsNull:
		g.emit(isa.Instr{Op: isa.OpIsNull, A: dst, B: g.value(e.Of)})
	case *ir.Call:
		g.call(dst, e)
	case *ir.Case:
		g.cases(dst, e)
	case *ir.Bind:
		g.into(g.define(e.Var), e.Value)
		g.into(dst, e.Body)
	case *ir.List:
		g.emit(isa.Instr{Op: isa.OpMakeList, A: dst, B: g.addCall(isa.Call{Args: g.values(e.Items)})})
	case *ir.Map:
		g.emit(isa.Instr{Op: isa.OpMakeMap, A: dst, B: g.addCall(isa.Call{Args: g.values(e.Values), Keys: e.Keys})})
	case *ir.Masked:
		g.emit(isa.Instr{Op: isa.OpMask, A: dst, B: g.addCall(isa.Call{Args: []isa.Reg{g.value(e.Of)}, View: e.View})})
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
	case *ir.Degree:
		g.emit(isa.Instr{Op: isa.OpDegree, A: dst, B: g.value(e.Of), C: g.link(e), To: g.value(e.To)})
	case *ir.HashJoin:
		g.probe(dst, e)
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
		g.emit(isa.Instr{Op: isa.OpUnlessCompare, B: g.value(cond.Left), C: g.value(cond.Right), X: isa.Comparison(cond.Op, cond.Rules), To: otherwise})
	case *ir.IsNull:
		g.emit(isa.Instr{Op: isa.OpIfNotNull, A: g.value(cond.Of), To: otherwise})
	default:
		g.emit(isa.Instr{Op: isa.OpUnlessTrue, A: g.value(cond), To: otherwise})
	}
	g.span = outer
}

func (g *generator) unlessAll(conds []ir.Expr, otherwise label) {
	for _, cond := range conds {
		g.unless(cond, otherwise)
	}
}

func (g *generator) connective(dst isa.Reg, op isa.Opcode, terms []ir.Expr) {
	done := g.label()
	g.move(dst, g.constant(value.Bool(op == isa.OpAnd)))
	for _, term := range terms {
		g.emit(isa.Instr{Op: op, A: dst, B: g.value(term), To: done})
	}
	g.place(done)
}

func (g *generator) call(dst isa.Reg, e *ir.Call) {
	if e.Func == ir.FuncCoalesce && len(e.Args) > 0 {
		done := g.label()
		for _, arg := range e.Args {
			g.into(dst, arg)
			g.emit(isa.Instr{Op: isa.OpIfNotNull, A: dst, To: done})
		}
		g.place(done)
		return
	}
	op := isa.OpCall
	switch e.Func {
	case ir.FuncAdd:
		op = isa.OpAdd
	case ir.FuncSubtract:
		op = isa.OpSubtract
	}
	c := g.functionCall(e)
	if isMembership(e) {
		op, c = isa.OpIn, g.withSet(c)
	}
	g.emit(isa.Instr{Op: op, A: dst, B: c})
}

func isMembership(e *ir.Call) bool { return e.Func == ir.FuncIn || e.Func == ir.FuncInCoercing }

// withSet gives a test of membership a slot for the index of its list.
func (g *generator) withSet(call int32) int32 {
	g.Calls[call].Set = int32(g.Sets)
	g.Sets++
	return call
}

func (g *generator) functionCall(e *ir.Call) int32 { return g.callOn(e, g.values(e.Args)) }

func (g *generator) callOn(e *ir.Call, operands []int32) int32 {
	f := g.options.Library.Function(e.Func)
	if f == nil {
		g.failf("unknown function %s", e.Func)
	}
	g.checkArity(e.Func, len(e.Args), f.MinArgs, f.MaxArgs)
	return g.addCall(isa.Call{Function: f, Spelling: e.As, Args: operands})
}

func (g *generator) checkArity(name string, args, least, most int) {
	if args < least || most != builtin.Variadic && args > most {
		g.failf("%s cannot take %d arguments", name, args)
	}
}

func (g *generator) cases(dst isa.Reg, e *ir.Case) {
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

func (g *generator) attempt(dst isa.Reg, e *ir.Attempt) {
	g.move(dst, g.constant(value.True))
	start, rejected, done := int32(len(g.Code)), g.label(), g.label()
	g.unless(e.Cond, rejected)
	g.jump(done)
	g.place(rejected)
	g.move(dst, g.constant(value.False))
	g.place(done)
	g.catchSince(start)
}

// iterate opens a loop that gives v each item of list, and returns the label that takes the next.
// It jumps to unknown if the list is null, and to done after the last item.
func (g *generator) iterate(v *ir.Var, list ir.Expr, lenient bool, unknown, done label) (next label) {
	loop, next := g.loop(), g.label()
	var items isa.Reg
	if c, ok := list.(*ir.Call); ok && c.Func == ir.FuncRange {
		outer, bounds, build := g.at(c), g.functionCall(c), g.label()
		g.emit(isa.Instr{Op: isa.OpIterateRange, A: loop, B: bounds, To: build})
		g.jump(next)
		g.place(build)
		items = g.temporary()
		g.emit(isa.Instr{Op: isa.OpCall, A: items, B: bounds})
		g.span = outer
	} else {
		items = g.value(list)
	}
	g.emit(isa.Instr{Op: isa.OpIterate, A: loop, B: items, X: flag(lenient), To: unknown})
	g.place(next)
	g.emit(isa.Instr{Op: isa.OpNextItem, A: g.define(v), B: loop, To: done})
	return next
}

// overList emits code that iterates over a list, and gives null if it jumps to unknown.
func (g *generator) overList(dst isa.Reg, code func(unknown label)) {
	unknown := g.label()
	code(unknown)
	g.aside(func() {
		g.place(unknown)
		g.into(dst, nil)
	})
}

// collect makes a list of item, for each row of a loop.
func (g *generator) collect(dst isa.Reg, item ir.Expr, loop func(done label) (next label)) {
	collector, done := int32(g.Collectors), g.label()
	g.Collectors++
	g.emit(isa.Instr{Op: isa.OpCollectBegin, A: collector})
	next := loop(done)
	g.emit(isa.Instr{Op: isa.OpCollect, A: collector, B: g.value(item)})
	g.jump(next)
	g.place(done)
	g.emit(isa.Instr{Op: isa.OpCollectEnd, A: dst, B: collector})
}

func (g *generator) comprehension(dst isa.Reg, e *ir.Comprehension) {
	g.overList(dst, func(unknown label) {
		g.collect(dst, e.Value, func(done label) label {
			next := g.iterate(e.Var, e.List, false, unknown, done)
			g.unless(e.Cond, next)
			return next
		})
	})
}

func (g *generator) quantified(dst isa.Reg, e *ir.Quantified) {
	g.overList(dst, func(unknown label) {
		if e.Quantifier == ir.Single {
			g.single(dst, e, unknown)
			return
		}
		op, done := isa.OpOr, g.label()
		if e.Quantifier == ir.All {
			op = isa.OpAnd
		}
		g.move(dst, g.constant(value.Bool(op == isa.OpAnd)))
		next := g.iterate(e.Var, e.List, false, unknown, done)
		g.emit(isa.Instr{Op: op, A: dst, B: g.value(e.Cond), To: done})
		g.jump(next)
		g.place(done)
		if e.Quantifier == ir.None {
			g.emit(isa.Instr{Op: isa.OpNot, A: dst, B: dst})
		}
	})
}

// single is false at a second match, and else unknown if any item was.
func (g *generator) single(dst isa.Reg, e *ir.Quantified, unknown label) {
	certain, yes, no := g.temporary(), g.constant(value.True), g.constant(value.False)
	exhausted, doubt, first, done := g.label(), g.label(), g.label(), g.label()
	g.move(dst, no)
	g.move(certain, yes)
	next := g.iterate(e.Var, e.List, false, unknown, exhausted)
	cond := g.value(e.Cond)
	g.emit(isa.Instr{Op: isa.OpIfNull, A: cond, To: doubt})
	g.emit(isa.Instr{Op: isa.OpUnlessTrue, A: cond, To: next})
	g.emit(isa.Instr{Op: isa.OpUnlessTrue, A: dst, To: first})
	g.move(dst, no)
	g.jump(done)
	g.place(first)
	g.move(dst, yes)
	g.jump(next)
	g.place(doubt)
	g.move(certain, no)
	g.jump(next)
	g.place(exhausted)
	g.emit(isa.Instr{Op: isa.OpUnlessTrue, A: certain, To: unknown})
	g.place(done)
}

func (g *generator) reduce(dst isa.Reg, e *ir.Reduce) {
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
func (g *generator) firstRow(dst isa.Reg, body ir.Block, result ir.Expr, otherwise value.Value) {
	none := g.label()
	g.move(dst, g.constant(otherwise))
	g.nested(body, none)
	g.into(dst, result)
	g.place(none)
}
