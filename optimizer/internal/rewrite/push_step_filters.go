package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushStepFilters = &pass.Pass{
	Name:     "push-step-filters",
	Formerly: []string{"steps"},
	Summary:  "tests a condition on the nodes and edges of a chain at the step that binds them",
	After:    []*pass.Pass{FusePaths, HoistFilters},
	Path:     func(s *analysis.Site) { s.Absorb(func(f *ir.Filter) bool { return pushStep(s, f) }) },
}

func pushStep(s *analysis.Site, f *ir.Filter) (needless bool) {
	p, bound := s.Path, 0
	irutil.ReadsAny(f, func(v *ir.Var) bool {
		bound = max(bound, s.BoundIn(v))
		return false
	})
	if bound == 0 || bound > len(p.Groups) {
		return false
	}
	at := bound - 1
	if g := &p.Groups[at]; irutil.Reads(f, g.Edges) || irutil.Reads(f, g.Nodes) {
		if at++; at == len(p.Groups) || !p.Groups[at].Single() {
			return false
		}
	}
	g, isLast := &p.Groups[at], at == len(p.Groups)-1
	// The last Emit is a filter under any uniqueness.
	if !irutil.Enumerates(p) && (!isLast || p.Selector.Keep != ir.Every || p.Limit != nil) {
		return false
	}
	// At the very end there is nothing left to prune, so only a plain test gains.
	if bound == len(p.Groups) && (s.HasSubquery(f) || s.TestFails(f.Cond)) {
		return false
	}
	cond, needless := s.LiftFilter(f)
	cond = s.OnWalk(s.OnWalk(cond, g.Node, ir.WalkNode, 0), g.Edge, ir.WalkEdge, 0)
	if !g.Single() || !irutil.PerPath(p) {
		g.Emit = ir.Conjoin(g.Emit, cond)
		return needless
	}
	if at > 0 {
		before := &p.Groups[at-1]
		cond = s.OnWalk(s.OnWalk(cond, before.Node, ir.WalkNode, 1), before.Edge, ir.WalkEdge, 1)
	}
	g.Steps[0].Admit = ir.Conjoin(g.Steps[0].Admit, cond)
	return needless
}
