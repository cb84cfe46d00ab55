package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// split returns the terms of a condition that the optimizer made kernels, and the others.
func split(cond ir.Expr, count int) (kernels, scalars []ir.Expr) {
	terms := ir.Conjuncts(cond)
	return terms[:count:count], terms[count:]
}

// narrow runs kernels on the selection, and jumps to none if nothing is left.
func (g *pathGenerator) narrow(kernels []ir.Expr, none label) {
	g.onLists(func() {
		for _, k := range kernels {
			outer, passed := g.at(k), g.label()
			guards, test := g.p.KernelParts(k)
			for _, guard := range guards {
				next := g.label()
				g.unless(guard, next)
				g.jump(passed)
				g.place(next)
			}
			g.keep(test, none)
			g.place(passed)
			g.span = outer
		}
	})
}

// keep narrows the selection by one test. No neighbour passes nil. The commonest tests have an instruction that needs no column.
func (g *pathGenerator) keep(test ir.Expr, none label) {
	switch test := test.(type) {
	case nil:
		g.jump(none)
		return
	case *ir.HasLabel:
		if g.isTried(test.Of, ir.WalkNode) {
			g.op(isa.Instr{Op: isa.OpKeepLabel, B: g.name(test.Label), To: none})
			return
		}
	case *ir.Compare:
		if g.keepLinked(test, none) {
			return
		}
		in := isa.Instr{X: isa.Comparison(test.Op, test.Rules), To: none}
		subject, ofEdge, ofNode := test.Left, isa.OpKeepEdge, isa.OpKeepNode
		if property, ok := subject.(*ir.Property); ok {
			subject, ofEdge, ofNode, in.B = property.Of, isa.OpKeepEdgeProp, isa.OpKeepNodeProp, g.name(property.Name)
		}
		if in.Op = ofNode; g.isTried(subject, ir.WalkEdge) {
			in.Op = ofEdge
		}
		if (in.Op == ofEdge || g.isTried(subject, ir.WalkNode)) && !g.p.Varies(test.Right) {
			in.C = g.value(test.Right)
			g.op(in)
			return
		}
	}
	g.op(isa.Instr{Op: isa.OpKeepTrue, C: g.column(test), To: none})
}

// isTried reports whether e is that part of the step under test.
func (g *pathGenerator) isTried(e ir.Expr, part ir.Part) bool {
	w, ok := e.(*ir.Walk)
	return ok && w.Cursor == g.p.Cursor && w.Part == part && w.Back == 0
}

// narrowEach does the same with scalar code, one neighbour at a time.
func (g *pathGenerator) narrowEach(scalars []ir.Expr, none label) {
	if len(scalars) == 0 {
		return
	}
	next, tried := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpTry, To: tried})
	g.accumulate()
	g.unlessAll(scalars, next)
	g.op(isa.Instr{Op: isa.OpKeep})
	g.jump(next)
	g.place(tried)
	g.op(isa.Instr{Op: isa.OpKept, To: none})
}

// restrict narrows the selection by all of cond, whose first count terms are kernels.
func (g *pathGenerator) restrict(cond ir.Expr, count int, none label) {
	kernels, scalars := split(cond, count)
	g.narrow(kernels, none)
	g.narrowEach(scalars, none)
}
