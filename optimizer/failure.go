package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// fails reports whether evaluating e, which may be nil, can raise an error.
func (o *optimizer) fails(e ir.Expr) bool { return o.judge(e).fails }

// testFails is fails for a condition, which must also be a truth value.
func (o *optimizer) testFails(cond ir.Expr) bool { return o.failsUnless(cond, boolean) }

func (o *optimizer) failsUnless(e ir.Expr, kinds value.Kinds) bool {
	f := o.judge(e)
	return f.fails || !f.is(kinds)
}

func (o *optimizer) loopFails(list, cond ir.Expr) bool {
	return o.failsUnless(list, aList) || o.testFails(cond)
}

// countFails is fails for a bound or a limit, which may be nil.
func (o *optimizer) countFails(e ir.Expr) bool {
	if e == nil {
		return false
	}
	f := o.judge(e)
	return f.fails || f.kinds != integer || !f.natural
}

// opFails reports whether op can raise an error, other than by exceeding a limit.
func (o *optimizer) opFails(op ir.Op) bool {
	switch op := op.(type) {
	case *ir.Scan:
		return !op.Tentative && o.fails(op.Value)
	case *ir.Filter:
		return o.testFails(op.Cond)
	case *ir.Let:
		return !o.judgeVar(op.Var).guarded && o.fails(op.Value)
	case *ir.Unwind:
		return o.fails(op.List)
	case *ir.Distinct:
		return slices.ContainsFunc(op.Keys, o.fails)
	case *ir.Limit:
		return o.countFails(op.Skip) || o.countFails(op.Count)
	case *ir.Aggregate:
		return len(op.Keys) > 0 || slices.ContainsFunc(op.Calls, func(c ir.AggregateCall) bool { return o.judgeAggregate(c).fails })
	case *ir.Path:
		return o.countFails(op.Limit) || o.countFails(op.Selector.Count) || o.searchFails(op) ||
			slices.ContainsFunc(op.Groups, func(g ir.Group) bool { return o.countFails(g.Min) || o.countFails(g.Max) })
	default:
		return true
	}
}

// searchFails reports whether p can raise an error that depends on the nodes and edges that it meets.
func (o *optimizer) searchFails(p *ir.Path) bool {
	if o.failsUnless(p.From, node) || o.failsUnless(p.To, node) || p.Cost != nil && (o.weightsOf(p) == ir.UnknownWeights || o.fails(p.Cost) || o.fails(p.StartCost)) {
		return true
	}
	fails := false
	eachCondition(p, func(cond *ir.Expr) { fails = fails || o.testFails(*cond) })
	return fails
}

// movable reports whether cond may be tested on other values, and at other times, than it was written for.
func (o *optimizer) movable(cond ir.Expr) bool { return !o.testFails(cond) && !o.hasEffect(cond) }
