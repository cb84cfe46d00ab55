package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var BackwardStep = &pass.Pass{
	Name:       "backward-step",
	Summary:    "writes out the step that a search from the end takes",
	After:      []*pass.Pass{Bidirectional, PruneByDistance, ChooseDriver},
	Methodical: true,
	Path: func(s *analysis.Site) {
		if p := s.Path; (p.Plan.BothEnds || p.Plan.Prune || p.HasCycleSearch()) && !s.HasEffect(p) {
			p.Plan.Backward = backwardStep(s)
		}
	},
}

// backwardStep reverses a step that crosses every edge that some step of the pattern might.
func backwardStep(s *analysis.Site) *ir.Backward {
	p := s.Path
	b := &ir.Backward{Step: ir.Step{Arcs: allArcs(p), Admit: everyStepsTests(s)}}
	if p.Memoryless() && p.Last().Continue == nil {
		b.Exact = len(ir.Conjuncts(b.Step.Admit)) == len(ir.Conjuncts(p.Last().Steps[0].Admit))
	}
	if rewrite.ReverseStep(p, &b.Step); p.Plan.BothEnds && p.Cost != nil {
		b.Cost = rewrite.Exchange(p, s.Clone(p.Cost), ir.WalkNode)
	}
	return b
}

func allArcs(p *ir.Path) (union []ir.Arc) {
	for arc := range irutil.ArcsOf(p.Groups) {
		if !slices.Contains(union, arc) {
			union = append(union, arc)
		}
	}
	return union
}

// everyStepsTests returns a copy of the one-step conditions that all the steps have.
func everyStepsTests(s *analysis.Site) (cond ir.Expr) {
	p := s.Path
	for _, term := range ir.Conjuncts(p.Groups[0].Steps[0].Admit) {
		lacks := func(step ir.Step) bool {
			return !slices.ContainsFunc(ir.Conjuncts(step.Admit), func(other ir.Expr) bool { return ir.Same(term, other) })
		}
		if !p.Sees(term, irutil.BeyondStep) && (p.Fallback != nil || !s.TestFails(term)) && s.ReadableIn(0, term) &&
			!slices.ContainsFunc(p.Groups, func(g ir.Group) bool { return slices.ContainsFunc(g.Steps, lacks) }) {
			cond = ir.Conjoin(cond, s.Clone(term))
		}
	}
	return cond
}
