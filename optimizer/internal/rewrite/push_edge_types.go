package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushEdgeTypes = &pass.Pass{
	Name:     "push-edge-types",
	Formerly: []string{"arcs"},
	Summary:  "turns a test of an edge's type into the choice of neighbour lists",
	Path:     narrowArcs,
}

func narrowArcs(s *analysis.Site) {
	p := s.Path
	// A step is weighed before it is tested, so an edge of another type may have an error to raise.
	if p.Cost != nil && s.WeightsOf(p) == ir.UnknownWeights || s.HasEffect(p) {
		return
	}
	for i := range p.Groups {
		for j := range p.Groups[i].Steps {
			step := &p.Groups[i].Steps[j]
			irutil.DropTerms(&step.Admit, func(term ir.Expr) bool {
				types, ok := typesIn(p, term)
				if ok {
					step.Arcs = restricted(step.Arcs, types)
				}
				return ok
			})
		}
	}
}

// typesIn returns the types if term says only that the step's edge has one of them.
func typesIn(p *ir.Path, term ir.Expr) (types []string, ok bool) {
	switch term := term.(type) {
	case *ir.HasLabel:
		if term.Label != "" && irutil.IsWalk(p, term.Of, ir.WalkEdge, 0) {
			return []string{term.Label}, true
		}
	case *ir.Or:
		for _, alternative := range term.Terms {
			more, ok := typesIn(p, alternative)
			if !ok {
				return nil, false
			}
			types = append(types, more...)
		}
		return types, true
	}
	return nil, false
}

func restricted(all []ir.Arc, types []string) (kept []ir.Arc) {
	for _, arc := range all {
		for _, name := range types {
			if narrow := (ir.Arc{Type: name, Direction: arc.Direction}); (arc.Type == "" || arc.Type == name) && !slices.Contains(kept, narrow) {
				kept = append(kept, narrow)
			}
		}
	}
	return kept
}
