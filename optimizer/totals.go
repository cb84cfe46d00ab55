package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var totals = &pass{
	name:    "totals",
	summary: "keeps a sum over the edges of a path as a running total, and stops where it passes its bound",
	path: func(s *site) {
		s.absorb(func(f *ir.Filter) bool { return pushTotal(s, f) })
		if sort := s.sorter(); sort != nil && enumerates(s.path) && !s.hasEffect(s.path) {
			if sum, ok := sumIn(s, &sort.Keys[0].Value); ok && sum.term.natural && !sum.term.may(unknown) && sum.term.summable() {
				sum.run(s, nil)
			}
		}
	},
}

// sum is a Reduce that adds a number for each edge of the path to a constant.
type sum struct {
	slot   *ir.Expr // that holds the Reduce
	list   stretch
	init   ir.Expr
	edge   *ir.Var
	weight ir.Expr // of edge
	term   fact    // of weight
}

func pushTotal(s *site, f *ir.Filter) (needless bool) {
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
	if !ok || op != ir.Lt && op != ir.Le && op != ir.Eq || !s.mayPrune(f) {
		return false
	}
	if !s.independent(bound) || s.fails(bound) {
		s.remark(f, readsResult)
		return false
	}
	if !total.term.natural && !total.admitsNoNegative(s) {
		s.remark(f, "not tested during the search: a negative term could bring the total back under its bound")
		return false
	}
	within := func(e ir.Expr) ir.Expr {
		test := &ir.Compare{Span: c.Span, Op: op, Rules: c.Rules, Left: e, Right: s.clone(bound)}
		if op == ir.Eq {
			test.Op = ir.Le
		}
		return test
	}
	var fits ir.Expr
	if !total.term.summable() {
		fits = within(total.onStep(s)) // a term that is too large by itself is not added, lest the total overflow
	}
	total.run(s, fits)
	s.admit(s.path.Groups, within(s.walk(ir.WalkCost, 0)))
	shortest, _ := lengths(s.path.Groups...)
	return op != ir.Eq && shortest > 0
}

// sumIn returns the sum that the expression in slot is or names, if the pattern could keep it.
func sumIn(s *site, slot *ir.Expr) (total sum, ok bool) {
	if v, named := (*slot).(*ir.Var); named {
		for _, op := range s.tail(s.later()) {
			if let, ok := op.(*ir.Let); ok && let.Var == v {
				slot = &let.Value
			}
		}
	}
	r, ok := (*slot).(*ir.Reduce)
	if !ok || s.path.Cost != nil {
		return total, false
	}
	terms, ok := callOf(r.Step, ir.FuncAdd)
	init, isConst := constantOf(r.Init)
	if !ok || !isConst || !init.IsNumber() || !judgeValue(init).natural || !is(terms[0], r.Total) && !is(terms[1], r.Total) {
		return total, false
	}
	total = sum{slot: slot, init: r.Init, edge: r.Var, weight: terms[0]}
	if is(terms[0], r.Total) {
		total.weight = terms[1]
	}
	list := r.List
	if mapped, ok := s.resolve(list).(*ir.Comprehension); ok && mapped.Cond == nil && is(total.weight, r.Var) {
		list, total.edge, total.weight = mapped.List, mapped.Var, mapped.Value
	}
	total.list, ok = s.stretchOf(list)
	total.term = s.judge(total.weight)
	return total, ok && s.whole(total.list) && !total.list.nodes && !total.term.fails && total.term.is(value.Numbers) &&
		s.independent(total.weight) && !reads(total.weight, r.Total) && !s.hasEffect(r)
}

// onStep returns the weight of the step's edge.
func (t sum) onStep(s *site) ir.Expr {
	return ir.RewriteExpr(substitute(s.clone(t.weight), t.edge, func() ir.Expr { return s.element(t.list, 0) }), s.throughMask)
}

// admitsNoNegative reports whether every step already demands a weight of zero or more.
func (t sum) admitsNoNegative(s *site) bool {
	weight := t.onStep(s)
	demands := func(term ir.Expr) bool {
		c, ok := oriented(term, func(e ir.Expr) bool { return ir.Same(e, weight) })
		least, isConst := constantOf(c.Right)
		return ok && isConst && least.IsNumber() && least.Float() >= 0 && (c.Op == ir.Gt || c.Op == ir.Ge || c.Op == ir.Eq)
	}
	return !slices.ContainsFunc(s.path.Groups, func(g ir.Group) bool {
		return slices.ContainsFunc(g.Steps, func(step ir.Step) bool { return !slices.ContainsFunc(ir.Conjuncts(step.Admit), demands) })
	})
}

// run makes the pattern keep the sum. It drops the paths with a null term, whose sum would be null,
// and those with a step that fails the condition usable, which may be nil.
func (t sum) run(s *site, usable ir.Expr) {
	p := s.path
	p.Cost = t.onStep(s)
	notNegative := func() ir.Expr { return compare(t.onStep(s), ir.Ge, ir.Int(0)) }
	if t.term.natural && t.term.may(unknown) {
		usable = ir.Conjoin(notNegative(), usable)
	}
	if usable != nil {
		s.admit(p.Groups, s.clone(usable))
	}
	if !t.term.natural { // every step demands it already
		usable = ir.Conjoin(notNegative(), usable)
	}
	if usable != nil {
		// A step is weighed before it is tested.
		p.Cost = &ir.Case{Span: p.Span, Arms: []ir.Arm{{When: usable, Then: p.Cost}}, Else: ir.Int(0)}
	}
	if zero, ok := ir.IntConst(t.init); !ok || zero != 0 {
		p.StartCost = t.init
	}
	*t.slot = s.output(p, &p.Total)
}

// summable reports whether such terms are too small for their total along a path to overflow, or to be ranked inexactly.
func (f fact) summable() bool {
	const leeway = 5 // for a small factor
	return f.width() <= schema.NarrowBits+leeway
}
