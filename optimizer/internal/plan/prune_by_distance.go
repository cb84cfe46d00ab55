package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var PruneByDistance = &pass.Pass{
	Name:       "prune-by-distance",
	Formerly:   []string{"prune"},
	Summary:    "cuts the branches that are too far from a known end",
	After:      []*pass.Pass{BindEnd, rewrite.PushLength},
	Methodical: true,
	Path: func(s *analysis.Site) {
		const worthwhile = 3 // shorter paths are listed sooner than distances are measured
		p := s.Path
		_, longest := irutil.Lengths(p.Groups...)
		switch hopsMatter := p.Cost != nil && p.Last().Max != nil && p.Fallback == nil; {
		case p.To == nil || !irutil.PerPath(p) || s.HasEffect(p):
		case p.Summary != nil:
			// A search for the best path stops on arrival, which may be long before all the distances are measured.
			p.Plan.Prune = longest <= farBound || p.Summary.Merge != ir.MergeBest && p.Selector.Keep == ir.Every
		case !p.Settles() || hopsMatter:
			p.Plan.Prune = longest >= worthwhile+int64(irutil.Count(irutil.AllSingle(p))) && !isCheapMixedChain(s) || p.Selector.Keep != ir.Every
		}
	},
}

// isCheapMixedChain reports whether the pattern is a chain of several types that is listed sooner than its distances are measured.
func isCheapMixedChain(s *analysis.Site) bool {
	const cheap = 1 << 18 // edges
	if !irutil.AllSingle(s.Path) || !irutil.MixesTypes(irutil.StepsOf(s.Path.Groups)) {
		return false
	}
	e := s.NewEstimator()
	e.Survey(ir.Block{s.Path})
	forward, _ := e.Reach(s.Path)
	return forward.Work < cheap
}
