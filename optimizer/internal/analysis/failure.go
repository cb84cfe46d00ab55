package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// Fails reports whether evaluating e, which may be nil, can raise an error.
func (o *Context) Fails(e ir.Expr) bool { return o.Infer(e).Fails }

// TestFails is fails for a condition, which must also be a truth value.
func (o *Context) TestFails(cond ir.Expr) bool { return o.FailsUnless(cond, kinds.Bool) }

func (o *Context) FailsUnless(e ir.Expr, set value.Kinds) bool {
	f := o.Infer(e)
	return !o.Optimistic && (f.Fails || !f.Is(set))
}

func (o *Context) loopFails(list, cond ir.Expr) bool {
	return o.FailsUnless(list, kinds.List) || o.TestFails(cond)
}

// CountFails is fails for a bound or a limit, which may be nil.
func (o *Context) CountFails(e ir.Expr) bool {
	if e == nil {
		return false
	}
	f := o.Infer(e)
	return f.Fails || f.Kinds != kinds.Int || !f.NonNegative
}

// OpFails reports whether op can raise an error, other than by exceeding a limit.
func (o *Context) OpFails(op ir.Op) bool {
	switch op := op.(type) {
	case *ir.Scan:
		return !op.Tentative && o.Fails(op.Value)
	case *ir.Filter:
		return o.TestFails(op.Cond)
	case *ir.Let:
		return !o.InferVar(op.Var).Guarded && o.Fails(op.Value)
	case *ir.Unwind:
		return o.Fails(op.List)
	case *ir.Distinct:
		return slices.ContainsFunc(op.Keys, o.Fails)
	case *ir.Limit:
		return o.CountFails(op.Skip) || o.CountFails(op.Count)
	case *ir.Aggregate:
		return len(op.Keys) > 0 || slices.ContainsFunc(op.Calls, func(c ir.AggregateCall) bool { return o.inferAggregate(c).Fails })
	case *ir.Path:
		return op.Fallback != nil || o.CountFails(op.Limit) || o.CountFails(op.Selector.Count) || o.SearchFails(op) ||
			slices.ContainsFunc(op.Groups, func(g ir.Group) bool { return o.CountFails(g.Min) || o.CountFails(g.Max) })
	default:
		return true
	}
}

// SearchFails reports whether p can raise an error that depends on the nodes and edges that it meets.
func (o *Context) SearchFails(p *ir.Path) bool {
	if o.FailsUnless(p.From, kinds.Node) || o.FailsUnless(p.To, kinds.Node) || p.Cost != nil && (o.WeightsOf(p) == ir.UnknownWeights || o.Fails(p.Cost) || o.Fails(p.StartCost)) {
		return true
	}
	fails := false
	irutil.EachCondition(p, func(cond *ir.Expr) { fails = fails || o.TestFails(*cond) })
	return fails
}

// Movable reports whether cond may be tested on other values, and at other times, than it was written for.
func (o *Context) Movable(cond ir.Expr) bool { return !o.TestFails(cond) && !o.HasEffect(cond) }
