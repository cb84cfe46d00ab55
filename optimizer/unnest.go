package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var unnest = &pass{
	name:    "unnest",
	summary: "puts the body of a subquery in its place, where running it for each row makes no difference",
	block:   unnestApplies,
}

func unnestApplies(o *optimizer, b *ir.Block) {
	if !o.nested || !slices.ContainsFunc(*b, streams) {
		return
	}
	flat := make(ir.Block, 0, len(*b))
	for _, op := range *b {
		if streams(op) && !o.hasEffect(op) {
			flat = append(flat, op.(*ir.Apply).Body...)
		} else {
			flat = append(flat, op)
		}
	}
	*b = flat
}

// streams reports whether op is an Apply whose body treats each row by itself.
func streams(op ir.Op) bool {
	apply, ok := op.(*ir.Apply)
	return ok && !slices.ContainsFunc(apply.Body, func(op ir.Op) bool { return !perRow(op) })
}

// perRow reports whether what op makes of a row has nothing to do with other rows.
func perRow(op ir.Op) bool {
	switch op.(type) {
	case *ir.Aggregate, *ir.Distinct, *ir.Sort, *ir.Limit, *ir.Barrier:
		return false
	default:
		return true
	}
}
