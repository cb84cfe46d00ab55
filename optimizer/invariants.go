package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

var invariants = &pass{
	name:    "invariants",
	summary: "computes once, before the search, an operand of all() that can fail but is the same at every step",
	path: func(s *site) {
		if !enumerates(s.path) || s.hasEffect(s.path) {
			return
		}
		for i := len(s.tail(s.later())) - 1; i >= 0; i-- {
			if f, ok := s.later()[i].(*ir.Filter); ok {
				takeOutInvariants(s, f, i)
			}
		}
	},
}

// takeOutInvariants makes f, which is at an index of later, unable to fail. Where an operand does
// fail, its comparison passes everything, and a new Filter after f raises the error if a path gets there.
func takeOutInvariants(s *site, f *ir.Filter, at int) {
	q, attempted := universal(f)
	if q == nil || attempted || !s.testFails(q.Cond) {
		return
	}
	list, ok := s.stretchOf(q.List)
	if shortest, _ := lengths(s.groups(list)...); !ok || shortest == 0 && !list.nodes {
		return // an empty list evaluates nothing
	}
	terms := ir.Conjuncts(q.Cond)
	if slices.ContainsFunc(terms, func(term ir.Expr) bool { return s.testFails(term) && invariantOf(s, term, q.Var) == nil }) {
		return
	}
	var raises ir.Block
	for i, term := range terms {
		if !s.testFails(term) {
			continue
		}
		operand := invariantOf(s, term, q.Var)
		span, written := (*operand).Where(), *operand
		evaluates := func() ir.Expr { return &ir.IsNull{Span: span, Of: s.clone(written)} }
		failed := s.let("failed", &ir.Attempt{Span: span, Cond: ir.Conjoin(evaluates(), constant(span, value.False))})
		*operand = s.let("", &ir.Case{Span: span, Arms: []ir.Arm{{When: failed, Then: constant(span, value.Null)}}, Else: written})
		terms[i] = &ir.Or{Span: span, Terms: []ir.Expr{failed, term}}
		raise := filter(&ir.Or{Span: span, Terms: []ir.Expr{negation(failed), evaluates()}})
		s.settle(raise)
		raises = append(raises, raise)
	}
	q.Cond = ir.Conjoin(terms...)
	upToF := slices.Clone(s.later()[:at+1])
	s.next += len(upToF)
	s.insertAfter(append(upToF, raises...)...)
}

// invariantOf returns the one operand of a comparison that can fail, if it reads neither the item nor the path.
func invariantOf(s *site, term ir.Expr, item *ir.Var) *ir.Expr {
	c, ok := term.(*ir.Compare)
	if !ok {
		return nil
	}
	operand, other := &c.Right, c.Left
	if s.fails(other) {
		operand, other = &c.Left, c.Right
	}
	if s.fails(other) || reads(*operand, item) || !s.independent(*operand) {
		return nil
	}
	return operand
}

// let names a value, which must not fail, before the pattern.
func (s *site) let(name string, e ir.Expr) *ir.Var {
	let := &ir.Let{Span: e.Where(), Var: &ir.Var{Span: e.Where(), Name: name}, Value: e}
	s.insertBefore(let)
	s.learn(let)
	s.facts[let.Var].guarded = true
	return let.Var
}
