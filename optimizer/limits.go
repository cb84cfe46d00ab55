package optimizer

import (
	"cmp"

	"github.com/pathvm/pathvm/ir"
)

var limits = &pass{
	name:    "limits",
	summary: "tells a sort or a search how many of its rows are read",
	block:   pushLimits,
}

func pushLimits(o *optimizer, b *ir.Block) {
	var feeder ir.Op // the latest operator, not counting Lets, which give a row for a row
	for _, op := range *b {
		switch op := op.(type) {
		case *ir.Let:
			if !o.hasEffect(op) {
				continue
			}
		case *ir.Limit:
			pushLimit(o, op, feeder)
		}
		feeder = op
	}
}

func pushLimit(o *optimizer, limit *ir.Limit, feeder ir.Op) {
	count, isConst := smallConst(limit.Count)
	skip, skipsConst := smallConst(limit.Skip)
	var rows ir.Expr
	if isConst && count >= 0 && (limit.Skip == nil || skipsConst && skip >= 0) {
		rows = ir.Int(count + skip)
	}
	switch feeder := feeder.(type) {
	case *ir.Sort:
		if rows == nil && limit.Skip == nil && o.trivial(limit.Count) {
			rows = ir.Clone(limit.Count)
		}
		feeder.Top = cmp.Or(feeder.Top, rows)
	case *ir.Path:
		// No input row needs more paths than all of them together. The rest are left to the candidates pass.
		if feeder.Selector.Keep == ir.Every || feeder.Settles() || feeder.To != nil {
			feeder.Limit = cmp.Or(feeder.Limit, rows)
		}
	}
}
