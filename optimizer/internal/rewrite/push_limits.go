package rewrite

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushLimits = &pass.Pass{
	Name:     "push-limits",
	Formerly: []string{"limits"},
	Summary:  "tells a sort or a search how many of its rows are read",
	Block:    pushLimits,
}

func pushLimits(o *analysis.Context, b *ir.Block) {
	var feeder ir.Op // the latest operator, not counting Lets, which give a row for a row
	for _, op := range *b {
		switch op := op.(type) {
		case *ir.Let:
			if !o.HasEffect(op) {
				continue
			}
		case *ir.Limit:
			pushLimit(o, op, feeder)
		}
		feeder = op
	}
	for i := 1; i < len(*b); i++ {
		a, groups := (*b)[i-1].(*ir.Aggregate)
		if sort, sorts := (*b)[i].(*ir.Sort); groups && sorts && sort.Top != nil && len(sort.Keys) > 0 && !o.HasEffect(sort) {
			a.FeedsTop = slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool { return irutil.Is(sort.Keys[0].Value, c.Var) })
		}
	}
}

func pushLimit(o *analysis.Context, limit *ir.Limit, feeder ir.Op) {
	count, isConst := irutil.SmallConst(limit.Count)
	skip, skipsConst := irutil.SmallConst(limit.Skip)
	var rows ir.Expr
	if isConst && count >= 0 && (limit.Skip == nil || skipsConst && skip >= 0) {
		rows = ir.Int(count + skip)
	}
	switch feeder := feeder.(type) {
	case *ir.Sort:
		if rows == nil && limit.Skip == nil && o.Cheap(limit.Count) {
			rows = ir.Clone(limit.Count)
		}
		feeder.Top = cmp.Or(feeder.Top, rows)
	case *ir.Path:
		// No input row needs more paths than all of them together. The rest are left to enumerate-ends.
		if feeder.Selector.Keep == ir.Every || feeder.Settles() || feeder.To != nil {
			feeder.Limit = cmp.Or(feeder.Limit, rows)
		}
	}
}
