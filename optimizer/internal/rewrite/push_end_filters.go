package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushEndFilters = &pass.Pass{
	Name:     "push-end-filters",
	Formerly: []string{"ends"},
	Summary:  "tests a condition on the last node inside the search",
	After:    []*pass.Pass{HoistFilters},
	Path:     func(s *analysis.Site) { s.Absorb(func(f *ir.Filter) bool { return pushEnd(s, f) }) },
}

// pushEnd is right under a selector too, which chooses among the paths to each end separately.
func pushEnd(s *analysis.Site, f *ir.Filter) (needless bool) {
	last := s.Path.Last()
	if !irutil.Reads(f, last.Node) || irutil.ReadsAny(f, func(v *ir.Var) bool { return v != last.Node && s.BoundIn(v) > 0 }) || s.HasSubquery(f) {
		return false
	}
	if s.Path.Limit != nil {
		s.MayPrune(f)
		return false
	}
	if _, finds := s.ProbeIn(f.Cond, analysis.Variable(last.Node, nil)); !finds && s.TestFails(f.Cond) {
		return false // an attempt would only test it twice
	}
	cond, needless := s.LiftFilter(f)
	last.Emit = ir.Conjoin(last.Emit, s.OnWalk(cond, last.Node, ir.WalkNode, 0))
	return needless
}

// TakeEndTests removes from the last Emit what depends only on the last node, and returns it as Filters on end.
func TakeEndTests(o *analysis.Context, p *ir.Path, end *ir.Var) (filters ir.Block) {
	irutil.DropTerms(&p.Last().Emit, func(term ir.Expr) bool {
		ok := !p.Sees(term, irutil.BeyondNode) && !irutil.ReadsAny(term, func(v *ir.Var) bool { return irutil.Defines(p, v) }) && !o.TestFails(term)
		if ok {
			filters = append(filters, irutil.Filter(irutil.ReplaceWalks(p, term, func(*ir.Walk) ir.Expr { return end })))
		}
		return ok
	})
	return filters
}
