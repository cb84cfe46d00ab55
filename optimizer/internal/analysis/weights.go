package analysis

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// WeightsOf finds the sort of a cost that is plain arithmetic. That can still overflow, as the total can.
func (o *Context) WeightsOf(p *ir.Path) ir.Weights {
	f, start := o.InferOnStep(p.Cost), o.Infer(p.StartCost)
	switch {
	case !f.NonNegative || o.HasEffect(p.Cost) || f.Fails && !isArithmetic(p.Cost):
		return ir.UnknownWeights
	case o.StartCosts(p) && (!start.NonNegative || !start.Is(f.Kinds|kinds.Int)):
		return ir.UnknownWeights
	case f.Kinds == kinds.Int:
		return ir.IntWeights
	case f.Kinds == kinds.Float:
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

// StartCosts reports whether the first node of p may add to its total.
func (o *Context) StartCosts(p *ir.Path) bool {
	start := o.Infer(p.StartCost)
	return start.Fails || start.Kinds != kinds.Null
}
