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

// weightsOf judges a cost that is plain arithmetic. That can still overflow, as the total can.
func (o *optimizer) weightsOf(p *ir.Path) ir.Weights {
	f, start := o.judge(p.Cost), o.judge(p.StartCost)
	switch {
	case !f.natural || o.hasEffect(p.Cost) || f.fails && !isArithmetic(p.Cost):
		return ir.UnknownWeights
	case o.startCosts(p) && (!start.natural || !start.is(f.kinds|integer)):
		return ir.UnknownWeights
	case f.kinds == integer:
		return ir.IntWeights
	case f.kinds == float:
		return ir.FloatWeights
	default:
		return ir.UnknownWeights
	}
}

func isArithmetic(e ir.Expr) bool {
	return !ir.Contains(e, func(n ir.Node) bool {
		switch n.(type) {
		case *ir.Call, *ir.Property, *ir.Walk, *ir.Const, *ir.Var:
			return false
		default:
			return true
		}
	})
}

// startCosts reports whether the first node of p may add to its total.
func (o *optimizer) startCosts(p *ir.Path) bool {
	start := o.judge(p.StartCost)
	return start.fails || start.kinds != null
}
