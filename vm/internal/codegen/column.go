package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// column compiles e for all the selected neighbours at once, and returns the column that has its values.
func (g *pathGenerator) column(e ir.Expr) int32 {
	if w, ok := e.(*ir.Walk); ok && g.updated && w.Part == ir.WalkAccumulator && w.Back == 0 {
		return int32(w.Index)
	}
	dst := g.newColumn()
	g.intoColumn(dst, e)
	return dst
}

func (g *pathGenerator) columns(exprs []ir.Expr) []int32 {
	columns := make([]int32, len(exprs))
	for i, e := range exprs {
		columns[i] = g.column(e)
	}
	return columns
}

func (g *pathGenerator) newColumn() int32 {
	g.spec.Columns++
	return int32(g.spec.Columns - 1)
}

func (g *pathGenerator) intoColumn(dst int32, e ir.Expr) {
	if !g.p.Varies(e) {
		fixed := g.constant(value.Null)
		if e != nil {
			fixed = g.value(e)
		}
		g.op(isa.Instr{Op: isa.OpColumnFill, B: dst, C: fixed})
		return
	}
	outer := g.at(e)
	switch e := e.(type) {
	case *ir.Walk:
		g.op(isa.Instr{Op: isa.OpColumnRead, B: dst, X: uint8(e.Part), C: int32(e.Back), To: int32(e.Index)})
	case *ir.Property:
		if g.isTried(e.Of, ir.WalkEdge) {
			g.op(isa.Instr{Op: isa.OpColumnEdgeProp, B: dst, C: g.name(e.Name)})
		} else {
			g.op(isa.Instr{Op: isa.OpColumnProperty, B: dst, C: g.column(e.Of), To: g.name(e.Name)})
		}
	case *ir.HasLabel:
		g.op(isa.Instr{Op: isa.OpColumnHasLabel, B: dst, C: g.column(e.Of), To: g.name(e.Label)})
	case *ir.Compare:
		g.op(isa.Instr{Op: isa.OpColumnCompare, B: dst, C: g.column(e.Left), To: g.column(e.Right), X: isa.Comparison(e.Op, e.Rules)})
	case *ir.Not:
		g.op(isa.Instr{Op: isa.OpColumnNot, B: dst, C: g.column(e.Of)})
	case *ir.IsNull:
		g.op(isa.Instr{Op: isa.OpColumnIsNull, B: dst, C: g.column(e.Of)})
	case *ir.And:
		g.connectColumns(dst, e.Terms, false)
	case *ir.Or:
		g.connectColumns(dst, e.Terms, true)
	case *ir.Case:
		g.caseColumn(dst, e.Arms, e.Else)
	case *ir.Call:
		g.callColumn(dst, e)
	case *ir.Degree:
		g.degreeColumn(dst, e)
	case *ir.HashJoin:
		g.probeColumn(dst, e)
	default:
		g.scalarColumn(dst, e)
	}
	g.span = outer
}

// branch computes one column where cond meets the test, and another elsewhere.
func (g *pathGenerator) branch(dst, cond int32, test isa.Branching, then, otherwise func() int32) {
	rest, merge := g.label(), g.label()
	g.op(isa.Instr{Op: isa.OpColumnWhen, B: dst, C: cond, X: uint8(test), To: rest})
	first := then()
	g.place(rest)
	g.op(isa.Instr{Op: isa.OpColumnElse, B: dst, To: merge})
	second := otherwise()
	g.place(merge)
	g.op(isa.Instr{Op: isa.OpColumnMerge, B: dst, C: first, To: second})
}

// fresh returns a function that computes a new column.
func (g *pathGenerator) fresh(compute func(dst int32)) func() int32 {
	return func() int32 {
		dst := g.newColumn()
		compute(dst)
		return dst
	}
}

func (g *pathGenerator) connectColumns(dst int32, terms []ir.Expr, decisive bool) {
	last, test := len(terms)-1, isa.WhereFalse
	if decisive {
		test = isa.WhereTrue
	}
	var sofar int32
	switch last {
	case 0:
		sofar = g.column(&ir.Const{Value: value.Bool(!decisive)})
	case 1:
		sofar = g.column(terms[0])
	default:
		sofar = g.newColumn()
		g.connectColumns(sofar, terms[:last], decisive)
	}
	g.branch(dst, sofar, test, func() int32 { return sofar }, g.fresh(func(dst int32) {
		g.op(isa.Instr{Op: isa.OpColumnConnect, B: dst, C: sofar, To: g.column(terms[last]), X: flag(decisive)})
	}))
}

func (g *pathGenerator) caseColumn(dst int32, arms []ir.Arm, otherwise ir.Expr) {
	g.branch(dst, g.column(arms[0].When), isa.WhereTrue, func() int32 { return g.column(arms[0].Then) }, func() int32 {
		if len(arms) == 1 {
			return g.column(otherwise)
		}
		return g.fresh(func(dst int32) { g.caseColumn(dst, arms[1:], otherwise) })()
	})
}

func (g *pathGenerator) callColumn(dst int32, e *ir.Call) {
	switch {
	case e.Func == ir.FuncCoalesce && len(e.Args) > 1:
		first, rest := g.column(e.Args[0]), e.Args[1]
		if len(e.Args) > 2 {
			rest = &ir.Call{Span: e.Span, Func: e.Func, Args: e.Args[1:]}
		}
		g.branch(dst, first, isa.WhereNotNull, func() int32 { return first }, func() int32 { return g.column(rest) })
	case isMembership(e) && len(e.Args) == 2 && !g.p.Varies(e.Args[1]):
		items := g.column(e.Args[0])
		g.op(isa.Instr{Op: isa.OpColumnIn, B: dst, C: items, To: g.withSet(g.callOn(e, []isa.Reg{isa.NoReg, g.value(e.Args[1])}))})
	default:
		g.op(isa.Instr{Op: isa.OpColumnCall, B: dst, C: g.callOn(e, g.columns(e.Args))})
	}
}

// scalarColumn computes what has no kernel, with each neighbour in turn on trial.
func (g *pathGenerator) scalarColumn(dst int32, e ir.Expr) {
	outer, computed := g.cursors[g.p.Cursor], g.label()
	g.cursors[g.p.Cursor] = cursor{search: g.search}
	g.op(isa.Instr{Op: isa.OpColumnBegin, B: dst})
	next := g.here()
	g.op(isa.Instr{Op: isa.OpTry, To: computed})
	g.op(isa.Instr{Op: isa.OpColumnSet, B: dst, C: g.value(e)})
	g.jump(next)
	g.place(computed)
	g.op(isa.Instr{Op: isa.OpColumnBegin, B: isa.NoColumn})
	g.cursors[g.p.Cursor] = outer
}

// onLists compiles code that works on a whole list. Its cursor is on the path before the step under test.
func (g *pathGenerator) onLists(code func()) {
	g.cursors[g.p.Cursor] = cursor{search: g.search, ahead: 1}
	code()
	g.cursors[g.p.Cursor] = cursor{search: g.search}
}
