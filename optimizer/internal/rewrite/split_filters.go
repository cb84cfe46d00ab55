package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var SplitFilters = &pass.Pass{
	Name:     "split-filters",
	Formerly: []string{"split"},
	Summary:  "gives each term of a conjunction a filter of its own",
	After:    []*pass.Pass{NormalizeConditions},
	Block:    splitFilters,
}

func splitFilters(o *analysis.Context, b *ir.Block) {
	// After a null term a conjunction goes on, and a volatile term would notice if it did not.
	splits := func(op ir.Op) bool {
		f, ok := op.(*ir.Filter)
		if ok {
			_, ok = f.Cond.(*ir.And)
		}
		return ok && !o.HasEffect(f)
	}
	if !slices.ContainsFunc(*b, splits) {
		return
	}
	flat := make(ir.Block, 0, len(*b)+analysis.Few)
	for _, op := range *b {
		if !splits(op) {
			flat = append(flat, op)
			continue
		}
		for _, term := range ir.Conjuncts(op.(*ir.Filter).Cond) {
			flat = append(flat, irutil.Filter(term))
		}
	}
	*b = flat
}
