package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var disjoint = &pass{
	name:    "disjoint",
	summary: "drops a test that the parts of a match share no edge, where they cannot",
	block: func(o *optimizer, b *ir.Block) {
		*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
			f, ok := op.(*ir.Filter)
			if !ok {
				return false
			}
			parts, ok := callOf(f.Cond, ir.FuncDistinctEdges)
			return ok && len(parts) <= horizon && shareNoEdge(o, parts)
		})
	},
}

func shareNoEdge(o *optimizer, parts []ir.Expr) bool {
	sources, groups := make([]*ir.Path, len(parts)), make([][]ir.Group, len(parts))
	for i, part := range parts {
		f := o.judge(part)
		if f.source == nil || f.may(unknown) {
			return false
		}
		sources[i], groups[i] = f.source, partOf(f.source, part)
		if _, most := lengths(groups[i]...); groups[i] == nil || most > 1 && !repeatsNoEdge(f.source) {
			return false
		}
		for j := range i {
			// Two groups of one trail share nothing, but the whole trail overlaps each.
			apart := sources[i] == sources[j] && repeatsNoEdge(f.source) &&
				len(groups[i]) == 1 && len(groups[j]) == 1 && &groups[i][0] != &groups[j][0]
			if !apart && overlap(groups[i], groups[j]) {
				return false
			}
		}
	}
	return true
}

func repeatsNoEdge(p *ir.Path) bool { return p.Unique == ir.Trail || p.Unique == ir.Simple }
