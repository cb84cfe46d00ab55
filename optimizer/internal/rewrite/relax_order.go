package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var RelaxOrder = &pass.Pass{
	Name:     "relax-order",
	Formerly: []string{"order"},
	Summary:  "lets a search run depth first, in constant memory, where nothing can tell",
	Path: func(s *analysis.Site) {
		p := s.Path
		if p.Order == ir.AnyOrder || s.HasEffect(p) {
			return
		}
		if takesFirstOfMany(p) && !s.FailsUnless(p.From, kinds.Node) {
			p.Order, p.Selector = ir.AnyOrder, ir.Selector{Keep: ir.AnyShortest}
		}
		if !irutil.Enumerates(p) {
			return
		}
		// Depth first could follow one endless walk, past an answer that is near.
		if _, longest := irutil.Lengths(p.Groups...); (p.Unique.Of != ir.Nothing || longest != irutil.Unbounded) && !s.OrderMatters() {
			p.Order = ir.AnyOrder
		}
	},
}

// takesFirstOfMany reports whether p lists long paths by length only to keep the first that passes a test, which is a shortest one.
func takesFirstOfMany(p *ir.Path) bool {
	_, longest := irutil.Lengths(p.Groups...)
	limit, _ := ir.IntConst(p.Limit)
	return limit == 1 && longest > irutil.Long && p.Order == ir.BreadthFirst && p.Selector.Keep == ir.Every && p.Cost == nil &&
		irutil.RepeatsNoEdge(p) && (p.Last().Emit != nil || p.To != nil)
}
