package optimizer

import "github.com/pathvm/pathvm/ir"

var weights = &pass{
	name:    "weights",
	summary: "tells a cheapest-first search that its weights are all integers, or all floats, and never negative",
	path: func(s *site) {
		if p := s.path; p.Cost != nil {
			if p.Plan.Weights = s.weightsOf(p); !s.startCosts(p) {
				p.StartCost = nil
			}
		}
	},
}

func (o *optimizer) weightsOf(p *ir.Path) ir.Weights {
	cost, ok := p.Cost.(*ir.Property)
	if !ok || !isWalk(p, cost.Of, ir.WalkEdge, 0) || o.startCosts(p) {
		return ir.UnknownWeights
	}
	switch f := o.judgeProperty(fact{kinds: edge, bare: true, source: p}, cost.Name); {
	case f.natural && f.kinds == integer:
		return ir.IntWeights
	case f.natural && f.kinds == float:
		return ir.FloatWeights
	default:
		return ir.UnknownWeights
	}
}

// startCosts reports whether the first node of p may add to its total.
func (o *optimizer) startCosts(p *ir.Path) bool {
	cost := p.StartCost
	if property, ok := cost.(*ir.Property); ok {
		cost = property.Of
	}
	v, isConst := constantOf(cost)
	return cost != nil && (!isConst || !v.IsNull())
}
