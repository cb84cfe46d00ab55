package optimizer

import "github.com/pathvm/pathvm/ir"

var bothEnds = &pass{
	name:    "both-ends",
	summary: "searches for a shortest or cheapest path from both of its ends",
	path: func(s *site) {
		p := s.path
		if p.To == nil || !p.Settles() || p.Selector.Greedy || s.hasEffect(p) {
			return
		}
		g := p.Last()
		if s.testFails(g.Steps[0].Admit) || s.testFails(g.Continue) || p.Cost != nil && s.weightsOf(p) == ir.UnknownWeights {
			s.remark(p, "not searched from both ends: a condition or a weight could fail on an edge that only the backward search meets")
			return
		}
		mayPassEnd := p.Cost != nil && p.Unique == ir.Trail // and come back by a cycle that costs nothing
		if g.Continue != nil && s.bareNode(p.To) != nil && !mayPassEnd {
			// A shortest path goes on from every node that it enters, but the last.
			g.Steps[0].Admit = ir.Conjoin(g.Steps[0].Admit, &ir.Or{Span: p.Span, Terms: []ir.Expr{compare(s.walk(ir.WalkNode, 0), ir.Eq, p.To), g.Continue}})
			g.Continue = nil
		}
		p.Plan.BothEnds = g.Continue == nil
	},
}
