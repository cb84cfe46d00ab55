package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var arcs = &pass{
	name:    "arcs",
	summary: "turns a test of an edge's type into the choice of neighbour lists",
	path:    narrowArcs,
}

func narrowArcs(s *site) {
	p := s.path
	// A step is weighed before it is tested, so an edge of another type may have an error to raise.
	if p.Cost != nil && s.weightsOf(p) == ir.UnknownWeights || s.hasEffect(p) {
		return
	}
	for i := range p.Groups {
		for j := range p.Groups[i].Steps {
			step := &p.Groups[i].Steps[j]
			dropTerms(&step.Admit, func(term ir.Expr) bool {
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
		if term.Label != "" && isWalk(p, term.Of, ir.WalkEdge, 0) {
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
