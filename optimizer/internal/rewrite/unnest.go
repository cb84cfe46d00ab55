package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var Unnest = &pass.Pass{
	Name:    "unnest",
	Summary: "puts the body of a subquery in its place, where running it for each row makes no difference",
	Block:   unnestApplies,
}

func unnestApplies(o *analysis.Context, b *ir.Block) {
	if !o.HasBlocks || !slices.ContainsFunc(*b, streams) {
		return
	}
	flat := make(ir.Block, 0, len(*b))
	for _, op := range *b {
		if streams(op) && !o.HasEffect(op) {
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
	return ok && !slices.ContainsFunc(apply.Body, func(op ir.Op) bool { return !irutil.PerRow(op) })
}
