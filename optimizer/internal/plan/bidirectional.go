package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var Bidirectional = &pass.Pass{
	Name:       "bidirectional",
	Formerly:   []string{"both-ends"},
	Summary:    "searches for a shortest or cheapest path from both of its ends",
	After:      []*pass.Pass{BindEnd},
	Methodical: true,
	Path: func(s *analysis.Site) {
		p := s.Path
		ranksByCost := p.Selector.Keep != ir.Every && p.Cost != nil && p.Memoryless() && p.Last().Continue == nil
		if p.To == nil || !p.Settles() && !ranksByCost || p.Summary != nil || p.Selector.Greedy || s.HasEffect(p) {
			return
		}
		g := p.Last()
		if p.Fallback == nil && (s.TestFails(g.Steps[0].Admit) || s.TestFails(g.Continue)) || p.Cost != nil && s.WeightsOf(p) == ir.UnknownWeights {
			s.Remark(p, "not searched from both ends: a condition or a weight could fail on an edge that only the backward search meets")
			return
		}
		mayPassEnd := p.Cost != nil && p.Unique == ir.Trail // and come back by a cycle that costs nothing
		if g.Continue != nil && s.PlainNode(p.To) != nil && !mayPassEnd {
			// A shortest path goes on from every node that it enters, but the last.
			g.Steps[0].Admit = ir.Conjoin(g.Steps[0].Admit, &ir.Or{Span: p.Span, Terms: []ir.Expr{irutil.Compare(s.Walk(ir.WalkNode, 0), ir.Eq, p.To), g.Continue}})
			g.Continue = nil
		}
		p.Plan.BothEnds = g.Continue == nil
	},
}
