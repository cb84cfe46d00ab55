package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var MergeSteps = &pass.Pass{
	Name:     "merge-steps",
	Formerly: []string{"roll"},
	Summary:  "turns a run of like steps into one step that repeats",
	After:    []*pass.Pass{PushStepFilters, DeadCode},
	Path:     mergeGroups,
}

func mergeGroups(s *analysis.Site) {
	p := s.Path
	if len(p.Groups) == 1 || !irutil.Plain(p) || !irutil.Enumerates(p) || s.HasEffect(p) {
		return
	}
	for i := range p.Groups {
		// The node after a single step is better tested with the step, a neighbour list at a time.
		if g := &p.Groups[i]; g.Single() && g.Emit != nil && !s.TestFails(g.Emit) {
			g.Steps[0].Admit, g.Emit = ir.Conjoin(g.Steps[0].Admit, g.Emit), nil
		}
	}
	kept := p.Groups[:1]
	for i := 1; i < len(p.Groups); i++ {
		if !mergeInto(s, &kept[len(kept)-1], &p.Groups[i], len(kept) == 1) {
			kept = append(kept, p.Groups[i])
		}
	}
	p.Groups = kept
}

// mergeInto makes g stand for itself and next, if it can.
func mergeInto(s *analysis.Site, g, next *ir.Group, isFirst bool) bool {
	p := s.Path
	_, gFixed := irutil.FixedLength(*g)
	_, nextFixed := irutil.FixedLength(*next)
	// Two groups that both vary can share one path in several ways, and each way is a row.
	if !mergeable(g) || !mergeable(next) || !gFixed && !nextFixed || !slices.Equal(g.Steps[0].Arcs, next.Steps[0].Arcs) ||
		g.Emit != nil || g.Node != nil || g.Edge != nil {
		return false
	}
	own, extra := ir.Conjuncts(g.Steps[0].Admit), ir.Conjuncts(next.Steps[0].Admit)
	for _, term := range own {
		at := slices.IndexFunc(extra, func(other ir.Expr) bool {
			return ir.Same(term, other) || !irutil.MayBeEmpty(g) && ir.Same(irutil.Unguarded(p, term), other)
		})
		if at < 0 {
			return false
		}
		extra = slices.Delete(extra, at, at+1)
	}
	admit, emit := g.Steps[0].Admit, next.Emit
	for _, term := range extra {
		switch {
		case s.TestFails(term):
			return false
		case isFirst && g.Single() && p.Sees(term, irutil.PreviousEdge):
			admit = ir.Conjoin(admit, s.AfterSteps(1, term))
		case next == p.Last() && next.Single() && !p.Sees(term, irutil.BeyondNode):
			emit = ir.Conjoin(emit, term)
		default:
			return false
		}
	}
	least, most := irutil.Lengths(*g, *next)
	g.Steps[0].Admit, g.Emit, g.Node, g.Edge, g.Min, g.Max = admit, emit, next.Node, next.Edge, ir.Int(least), nil
	if most != irutil.Unbounded {
		g.Max = ir.Int(most)
	}
	return true
}

func mergeable(g *ir.Group) bool {
	least, hasMin := irutil.SmallConst(g.Min)
	most, hasMax := irutil.SmallConst(g.Max)
	return len(g.Steps) == 1 && g.Continue == nil && g.Edges == nil && g.Nodes == nil &&
		hasMin && least >= 0 && (g.Max == nil || hasMax && least <= most)
}
