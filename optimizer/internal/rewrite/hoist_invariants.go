package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var HoistInvariants = &pass.Pass{
	Name:     "hoist-invariants",
	Formerly: []string{"invariants"},
	Summary:  "computes once, before the search, an operand of all() that can fail but is the same at every step",
	After:    []*pass.Pass{HoistFilters},
	Path: func(s *analysis.Site) {
		if !irutil.Enumerates(s.Path) || s.HasEffect(s.Path) {
			return
		}
		for i := len(s.RowOps(s.Later())) - 1; i >= 0; i-- {
			if f, ok := s.Later()[i].(*ir.Filter); ok {
				takeOutInvariants(s, f, i)
			}
		}
	},
}

// takeOutInvariants makes f, which is at an index of later, unable to fail. Where an operand does
// fail, its comparison passes everything, and a new Filter after f raises the error if a path gets there.
func takeOutInvariants(s *analysis.Site, f *ir.Filter, at int) {
	q, attempted := analysis.Universal(f)
	if q == nil || attempted || !s.TestFails(q.Cond) {
		return
	}
	list, ok := s.SegmentOf(q.List)
	if shortest, _ := irutil.Lengths(s.Groups(list)...); !ok || shortest == 0 && !list.Nodes {
		return // an empty list evaluates nothing
	}
	terms := ir.Conjuncts(q.Cond)
	if slices.ContainsFunc(terms, func(term ir.Expr) bool { return s.TestFails(term) && invariantOf(s, term, q.Var) == nil }) {
		return
	}
	var raises ir.Block
	for i, term := range terms {
		if !s.TestFails(term) {
			continue
		}
		operand := invariantOf(s, term, q.Var)
		span, written := (*operand).Where(), *operand
		evaluates := func() ir.Expr { return &ir.IsNull{Span: span, Of: s.Clone(written)} }
		failed := let(s, "failed", &ir.Attempt{Span: span, Cond: ir.Conjoin(evaluates(), irutil.Constant(span, value.False))})
		*operand = let(s, "", &ir.Case{Span: span, Arms: []ir.Arm{{When: failed, Then: irutil.Constant(span, value.Null)}}, Else: written})
		terms[i] = &ir.Or{Span: span, Terms: []ir.Expr{failed, term}}
		raise := irutil.Filter(&ir.Or{Span: span, Terms: []ir.Expr{irutil.Negation(failed), evaluates()}})
		s.MarkAttempted(raise)
		raises = append(raises, raise)
	}
	q.Cond = ir.Conjoin(terms...)
	upToF := slices.Clone(s.Later()[:at+1])
	s.Next += len(upToF)
	s.InsertAfter(append(upToF, raises...)...)
}

// invariantOf returns the one operand of a comparison that can fail, if it reads neither the item nor the path.
func invariantOf(s *analysis.Site, term ir.Expr, item *ir.Var) *ir.Expr {
	c, ok := term.(*ir.Compare)
	if !ok {
		return nil
	}
	operand, other := &c.Right, c.Left
	if s.Fails(other) {
		operand, other = &c.Left, c.Right
	}
	if s.Fails(other) || irutil.Reads(*operand, item) || !s.Independent(*operand) {
		return nil
	}
	return operand
}

// let names a value, which must not fail, before the pattern.
func let(s *analysis.Site, name string, e ir.Expr) *ir.Var {
	let := &ir.Let{Span: e.Where(), Var: &ir.Var{Span: e.Where(), Name: name}, Value: e}
	s.InsertBefore(let)
	s.Learn(let)
	s.Facts[let.Var].Guarded = true
	return let.Var
}
