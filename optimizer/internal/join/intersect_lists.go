package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// IntersectLists closes a cycle while its last node is found. The filter that it adds becomes a kernel of that step,
// which marks the neighbours of the earlier node and then passes over each list once.
var IntersectLists = &pass.Pass{
	Name:    "intersect-lists",
	Summary: "keeps only the neighbours that a later edge will link to a known node, by intersecting the two lists",
	After:   []*pass.Pass{OrderJoins},
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; len(*b) <= longestBlock && i < len(*b); i++ {
			if p, ok := (*b)[i].(*ir.Path); ok && !o.Writes && irutil.IsBareEdge(p) && o.PlainNode(p.From) != nil && o.PlainNode(p.To) != nil && p.From != p.To {
				from, to, step := definer(*b, p.From), definer(*b, p.To), &p.Last().Steps[0]
				if at := max(from, to); at >= 0 && isPath((*b)[at]) && p.Last().Node == nil && !endsLongChain(*b, i) {
					if from > to { // the marks are those of the node that changes less often
						p.From, p.To, step.Arcs = p.To, p.From, irutil.Reversed(step.Arcs)
					}
					linked := irutil.Compare(&ir.Degree{Span: p.Span, Of: p.From, To: p.To, Arcs: step.Arcs}, ir.Gt, ir.Int(0))
					*b = slices.Insert(*b, i, ir.Op(irutil.Filter(linked)))
					i++
				}
			}
		}
	},
}
