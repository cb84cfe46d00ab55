package optimizer

import "github.com/pathvm/pathvm/ir"

var prune = &pass{
	name:    "prune",
	summary: "cuts the branches that are too far from a known end",
	path: func(s *site) {
		const worthwhile = 3 // shorter paths are listed sooner than distances are measured
		p := s.path
		hopsMatter := p.Cost != nil && p.Last().Max != nil
		if p.To == nil || !perPath(p) || p.Settles() && !hopsMatter || s.hasEffect(p) {
			return
		}
		_, longest := lengths(p.Groups...)
		p.Plan.Prune = longest >= worthwhile || p.Selector.Keep != ir.Every
	},
}
