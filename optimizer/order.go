package optimizer

import "github.com/pathvm/pathvm/ir"

var order = &pass{
	name:    "order",
	summary: "lets a search run depth first, in constant memory, where nothing can tell",
	path: func(s *site) {
		p := s.path
		if p.Order == ir.AnyOrder || !enumerates(p) || s.hasEffect(p) {
			return
		}
		// Depth first could follow one endless walk, past an answer that is near.
		if _, longest := lengths(p.Groups...); (p.Unique.Of != ir.Nothing || longest != unbounded) && !s.orderMatters() {
			p.Order = ir.AnyOrder
		}
	},
}
