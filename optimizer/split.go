package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var split = &pass{
	name:    "split",
	summary: "gives each term of a conjunction a filter of its own",
	block:   splitFilters,
}

func splitFilters(o *optimizer, b *ir.Block) {
	// After a null term a conjunction goes on, and a volatile term would notice if it did not.
	splits := func(op ir.Op) bool {
		f, ok := op.(*ir.Filter)
		if ok {
			_, ok = f.Cond.(*ir.And)
		}
		return ok && !o.hasEffect(f)
	}
	if !slices.ContainsFunc(*b, splits) {
		return
	}
	flat := make(ir.Block, 0, len(*b)+few)
	for _, op := range *b {
		if !splits(op) {
			flat = append(flat, op)
			continue
		}
		for _, term := range ir.Conjuncts(op.(*ir.Filter).Cond) {
			flat = append(flat, filter(term))
		}
	}
	*b = flat
}
