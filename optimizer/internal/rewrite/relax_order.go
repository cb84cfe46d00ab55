package rewrite

import (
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
		if p.Order == ir.AnyOrder || !irutil.Enumerates(p) || s.HasEffect(p) {
			return
		}
		// Depth first could follow one endless walk, past an answer that is near.
		if _, longest := irutil.Lengths(p.Groups...); (p.Unique.Of != ir.Nothing || longest != irutil.Unbounded) && !s.OrderMatters() {
			p.Order = ir.AnyOrder
		}
	},
}
