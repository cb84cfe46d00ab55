package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var DisjointEdges = &pass.Pass{
	Name:     "disjoint-edges",
	Formerly: []string{"disjoint"},
	Summary:  "drops a test that the parts of a match share no edge, where they cannot",
	After:    []*pass.Pass{SplitFilters, FusePaths},
	Block: func(o *analysis.Context, b *ir.Block) {
		*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
			f, ok := op.(*ir.Filter)
			if !ok {
				return false
			}
			parts, ok := irutil.CallOf(f.Cond, ir.FuncDistinctEdges)
			return ok && len(parts) <= analysis.MaxLookahead && shareNoEdge(o, parts)
		})
	},
}

func shareNoEdge(o *analysis.Context, parts []ir.Expr) bool {
	sources, groups := make([]*ir.Path, len(parts)), make([][]ir.Group, len(parts))
	for i, part := range parts {
		f := o.Infer(part)
		if f.Source == nil || f.May(kinds.Unknown) {
			return false
		}
		sources[i], groups[i] = f.Source, irutil.PartOf(f.Source, part)
		if _, most := irutil.Lengths(groups[i]...); groups[i] == nil || most > 1 && !irutil.RepeatsNoEdge(f.Source) {
			return false
		}
		for j := range i {
			// Two groups of one trail share nothing, but the whole trail overlaps each.
			apart := sources[i] == sources[j] && irutil.RepeatsNoEdge(f.Source) &&
				len(groups[i]) == 1 && len(groups[j]) == 1 && &groups[i][0] != &groups[j][0]
			if !apart && !irutil.ShareNoEdge(sources[i], groups[i], sources[j], groups[j]) {
				return false
			}
		}
	}
	return true
}
