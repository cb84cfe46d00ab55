package plan

import (
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var TypeWeights = &pass.Pass{
	Name:       "type-weights",
	Formerly:   []string{"weights"},
	Summary:    "tells a cheapest-first search that its weights are all integers, or all floats, and never negative",
	Methodical: true,
	Path: func(s *analysis.Site) {
		if p := s.Path; p.Cost != nil && p.Summary == nil {
			if p.Plan.Weights = s.WeightsOf(p); !s.StartCosts(p) {
				p.StartCost = nil
			}
		}
	},
}
