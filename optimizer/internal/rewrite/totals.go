package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var Totals = &pass.Pass{
	Name:    "totals",
	Summary: "keeps a sum over the edges of a path as a running total, and stops where it passes its bound",
	Path: func(s *analysis.Site) {
		s.Absorb(func(f *ir.Filter) bool { return pushTotal(s, f) })
		if sort := s.TopSort(); sort != nil && irutil.Enumerates(s.Path) && !s.HasEffect(s.Path) {
			if sum, ok := sumIn(s, &sort.Keys[0].Value); ok && sum.term.NonNegative && !sum.term.May(kinds.Unknown) && Summable(sum.term) {
				sum.run(s, nil)
			}
		}
	},
}

// sum is a Reduce that adds a number for each edge of the path to a constant.
type sum struct {
	slot   *ir.Expr // that holds the Reduce
	list   analysis.Segment
	init   ir.Expr
	edge   *ir.Var
	weight ir.Expr       // of edge
	term   analysis.Fact // of weight
}

func pushTotal(s *analysis.Site, f *ir.Filter) (needless bool) {
	c, ok := f.Cond.(*ir.Compare)
	if !ok {
		return false
	}
	op, bound := c.Op, c.Right
	total, ok := sumIn(s, &c.Left)
	if !ok {
		op, bound = c.Op.Flip(), c.Left
		total, ok = sumIn(s, &c.Right)
	}
	if !ok || op != ir.Lt && op != ir.Le && op != ir.Eq || !s.MayPrune(f) {
		return false
	}
	if !s.Independent(bound) || s.Fails(bound) {
		s.Remark(f, analysis.ReadsResult)
		return false
	}
	if !total.term.NonNegative && !total.admitsNoNegative(s) {
		s.Remark(f, "not tested during the search: a negative term could bring the total back under its bound")
		return false
	}
	within := func(e ir.Expr) ir.Expr {
		test := &ir.Compare{Span: c.Span, Op: op, Rules: c.Rules, Left: e, Right: s.Clone(bound)}
		if op == ir.Eq {
			test.Op = ir.Le
		}
		return test
	}
	var fits ir.Expr
	if !Summable(total.term) {
		fits = within(total.onStep(s)) // a term that is too large by itself is not added, lest the total overflow
	}
	total.run(s, fits)
	s.Admit(s.Path.Groups, within(s.Walk(ir.WalkCost, 0)))
	shortest, _ := irutil.Lengths(s.Path.Groups...)
	return op != ir.Eq && shortest > 0
}

// sumIn returns the sum that the expression in slot is or names, if the pattern could keep it.
func sumIn(s *analysis.Site, slot *ir.Expr) (total sum, ok bool) {
	if v, named := (*slot).(*ir.Var); named {
		for _, op := range s.RowOps(s.Later()) {
			if let, ok := op.(*ir.Let); ok && let.Var == v {
				slot = &let.Value
			}
		}
	}
	r, ok := (*slot).(*ir.Reduce)
	if !ok || s.Path.Cost != nil {
		return total, false
	}
	terms, ok := irutil.CallOf(r.Step, ir.FuncAdd)
	init, isConst := irutil.ConstantOf(r.Init)
	if !ok || !isConst || !init.IsNumber() || !analysis.FactOf(init).NonNegative || !irutil.Is(terms[0], r.Total) && !irutil.Is(terms[1], r.Total) {
		return total, false
	}
	total = sum{slot: slot, init: r.Init, edge: r.Var, weight: terms[0]}
	if irutil.Is(terms[0], r.Total) {
		total.weight = terms[1]
	}
	list := r.List
	if mapped, ok := s.Resolve(list).(*ir.Comprehension); ok && mapped.Cond == nil && irutil.Is(total.weight, r.Var) {
		list, total.edge, total.weight = mapped.List, mapped.Var, mapped.Value
	}
	total.list, ok = s.SegmentOf(list)
	total.term = s.Infer(total.weight)
	return total, ok && s.Whole(total.list) && !total.list.Nodes && !total.term.Fails && total.term.Is(value.Numbers) &&
		s.Independent(total.weight) && !irutil.Reads(total.weight, r.Total) && !s.HasEffect(r)
}

// onStep returns the weight of the step's edge.
func (t sum) onStep(s *analysis.Site) ir.Expr {
	return ir.RewriteExpr(irutil.Substitute(s.Clone(t.weight), t.edge, func() ir.Expr { return s.Element(t.list, 0) }), s.ThroughMask)
}

// admitsNoNegative reports whether every step already demands a weight of zero or more.
func (t sum) admitsNoNegative(s *analysis.Site) bool {
	weight := t.onStep(s)
	demands := func(term ir.Expr) bool {
		c, ok := irutil.Oriented(term, func(e ir.Expr) bool { return ir.Same(e, weight) })
		least, isConst := irutil.ConstantOf(c.Right)
		return ok && isConst && least.IsNumber() && least.Float() >= 0 && (c.Op == ir.Gt || c.Op == ir.Ge || c.Op == ir.Eq)
	}
	return !slices.ContainsFunc(s.Path.Groups, func(g ir.Group) bool {
		return slices.ContainsFunc(g.Steps, func(step ir.Step) bool { return !slices.ContainsFunc(ir.Conjuncts(step.Admit), demands) })
	})
}

// run makes the pattern keep the sum. It drops the paths with a null term, whose sum would be null,
// and those with a step that fails the condition usable, which may be nil.
func (t sum) run(s *analysis.Site, usable ir.Expr) {
	p := s.Path
	p.Cost = t.onStep(s)
	notNegative := func() ir.Expr { return irutil.Compare(t.onStep(s), ir.Ge, ir.Int(0)) }
	if t.term.NonNegative && t.term.May(kinds.Unknown) {
		usable = ir.Conjoin(notNegative(), usable)
	}
	if usable != nil {
		s.Admit(p.Groups, s.Clone(usable))
	}
	if !t.term.NonNegative { // every step demands it already
		usable = ir.Conjoin(notNegative(), usable)
	}
	if usable != nil {
		// A step is weighed before it is tested.
		p.Cost = &ir.Case{Span: p.Span, Arms: []ir.Arm{{When: usable, Then: p.Cost}}, Else: ir.Int(0)}
	}
	if zero, ok := ir.IntConst(t.init); !ok || zero != 0 {
		p.StartCost = t.init
	}
	*t.slot = s.Output(p, &p.Total)
}

// Summable reports whether such terms are too small for their total along a path to overflow, or to be ranked inexactly.
func Summable(f analysis.Fact) bool {
	const leeway = 5 // for a small factor
	return f.Width() <= schema.NarrowBits+leeway
}
