package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// PairEdges lets each part of a test of uniqueness run as soon as its two edges are known, and as a kernel.
var PairEdges = &pass.Pass{
	Name:    "pair-edges",
	Summary: "splits a test that single edges all differ into a comparison for each two that could be the same",
	After:   []*pass.Pass{rewrite.DisjointEdges},
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		const mostEdges = 16 // the pairs grow with their square
		for i := len(*b) - 1; i >= 0 && len(*b) <= longestBlock; i-- {
			if parts := irutil.DistinctParts((*b)[i]); parts != nil && len(parts) <= mostEdges {
				if filters, ok := pairs(o.HopsOf(o.Around(*b, i)), parts); ok {
					*b = slices.Replace(*b, i, i+1, filters...)
				}
			}
		}
	},
}

func pairs(hops analysis.Hops, parts []ir.Expr) (filters ir.Block, ok bool) {
	for i, later := range parts {
		if hops.Of(later) == nil {
			return nil, false
		}
		for _, earlier := range parts[:i] {
			source := hops.Infer(later).Source
			inOneTrail := source != nil && source == hops.Infer(earlier).Source && irutil.RepeatsNoEdge(source) && earlier != later
			if !inOneTrail && hops.MayCoincide(hops.Of(earlier), hops.Of(later)) {
				filters = append(filters, irutil.Filter(irutil.Compare(later, ir.Ne, earlier)))
			}
		}
	}
	return filters, true
}
