package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var PruneByDistance = &pass.Pass{
	Name:     "prune-by-distance",
	Formerly: []string{"prune"},
	Summary:  "cuts the branches that are too far from a known end",
	After:    []*pass.Pass{BindEnd, rewrite.PushLength},
	Path: func(s *analysis.Site) {
		const worthwhile = 3 // shorter paths are listed sooner than distances are measured
		p := s.Path
		hopsMatter := p.Cost != nil && p.Last().Max != nil
		if p.To == nil || !irutil.PerPath(p) || p.Settles() && !hopsMatter || s.HasEffect(p) {
			return
		}
		_, longest := irutil.Lengths(p.Groups...)
		p.Plan.Prune = longest >= worthwhile || p.Selector.Keep != ir.Every
	},
}
