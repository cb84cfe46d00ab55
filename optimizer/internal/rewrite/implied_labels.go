package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// ImpliedLabels relies on what the catalog says of the ends of each edge type.
var ImpliedLabels = &pass.Pass{
	Name:    "implied-labels",
	Summary: "drops the test of a label that every node has which such an edge leads to",
	After:   []*pass.Pass{HoistFilters},
	Path:    dropImpliedLabels,
}

func dropImpliedLabels(s *analysis.Site) {
	p := s.Path
	implies := func(step ir.Step, isNode func(ir.Expr) bool) func(ir.Expr) bool {
		return func(term ir.Expr) bool {
			has, ok := term.(*ir.HasLabel)
			return ok && isNode(has.Of) && slices.Contains(s.FarLabels(step.Arcs), has.Label)
		}
	}
	for i := range p.Groups {
		g := &p.Groups[i]
		for j, step := range g.Steps {
			irutil.DropTerms(&g.Steps[j].Admit, implies(step, s.AtNode))
		}
		if last := g.Steps[len(g.Steps)-1]; !irutil.MayBeEmpty(g) && (!g.Open || len(g.Steps) == 1) {
			irutil.DropTerms(&g.Emit, implies(last, s.AtNode))
			if g.Node != nil {
				isImplied := implies(last, func(e ir.Expr) bool { return irutil.Is(e, g.Node) })
				s.Absorb(func(f *ir.Filter) bool { return isImplied(f.Cond) })
			}
		}
	}
}
