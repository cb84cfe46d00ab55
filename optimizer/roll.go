package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var roll = &pass{
	name:    "roll",
	summary: "turns a run of like steps into one step that repeats",
	path:    rollGroups,
}

func rollGroups(s *site) {
	p := s.path
	if len(p.Groups) == 1 || !enumerates(p) || s.hasEffect(p) {
		return
	}
	for i := range p.Groups {
		// The node after a single step is better tested with the step, a neighbour list at a time.
		if g := &p.Groups[i]; g.Single() && g.Emit != nil && !s.testFails(g.Emit) {
			g.Steps[0].Admit, g.Emit = ir.Conjoin(g.Steps[0].Admit, g.Emit), nil
		}
	}
	kept := p.Groups[:1]
	for i := 1; i < len(p.Groups); i++ {
		if !rollInto(s, &kept[len(kept)-1], &p.Groups[i], len(kept) == 1) {
			kept = append(kept, p.Groups[i])
		}
	}
	p.Groups = kept
}

// rollInto makes g stand for itself and next, if it can.
func rollInto(s *site, g, next *ir.Group, isFirst bool) bool {
	p := s.path
	_, gFixed := fixedLength(*g)
	_, nextFixed := fixedLength(*next)
	// Two groups that both vary can share one path in several ways, and each way is a row.
	if !rolls(g) || !rolls(next) || !gFixed && !nextFixed || !slices.Equal(g.Steps[0].Arcs, next.Steps[0].Arcs) ||
		g.Emit != nil || g.Node != nil || g.Edge != nil {
		return false
	}
	own, extra := ir.Conjuncts(g.Steps[0].Admit), ir.Conjuncts(next.Steps[0].Admit)
	for _, term := range own {
		at := slices.IndexFunc(extra, func(other ir.Expr) bool {
			return ir.Same(term, other) || !mayBeEmpty(g) && ir.Same(unguarded(p, term), other)
		})
		if at < 0 {
			return false
		}
		extra = slices.Delete(extra, at, at+1)
	}
	admit, emit := g.Steps[0].Admit, next.Emit
	for _, term := range extra {
		switch {
		case s.testFails(term):
			return false
		case isFirst && g.Single() && p.Sees(term, previousEdge):
			admit = ir.Conjoin(admit, s.afterSteps(1, term))
		case next == p.Last() && next.Single() && !p.Sees(term, beyondNode):
			emit = ir.Conjoin(emit, term)
		default:
			return false
		}
	}
	least, most := lengths(*g, *next)
	g.Steps[0].Admit, g.Emit, g.Node, g.Edge, g.Min, g.Max = admit, emit, next.Node, next.Edge, ir.Int(least), nil
	if most != unbounded {
		g.Max = ir.Int(most)
	}
	return true
}

func rolls(g *ir.Group) bool {
	least, hasMin := smallConst(g.Min)
	most, hasMax := smallConst(g.Max)
	return len(g.Steps) == 1 && g.Continue == nil && g.Edges == nil && g.Nodes == nil &&
		hasMin && least >= 0 && (g.Max == nil || hasMax && least <= most)
}
