package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/builtin"
)

var FuseAggregate = &pass.Pass{
	Name:       "fuse-aggregate",
	Formerly:   []string{"fold"},
	Summary:    "aggregates inside the last step, a neighbour list at a time",
	After:      []*pass.Pass{ChooseDriver},
	Methodical: true,
	Path: func(s *analysis.Site) {
		if len(s.Later()) == 0 || !givesLists(s.Path) {
			return
		}
		if a, ok := s.Later()[0].(*ir.Aggregate); ok {
			s.Path.Plan.Fold = foldable(s, a)
		}
	},
}

// givesLists reports whether p's driver finds its results a list of nodes at a time.
func givesLists(p *ir.Path) bool {
	switch p.Plan.Driver {
	case ir.TreeSearch:
		return irutil.PerPath(p) && p.Selector.Keep == ir.Every && p.Order != ir.BreadthFirst && p.Cost == nil
	case ir.StateSearch:
		return p.Last().Edge == nil
	case ir.Sweep:
		return true
	case ir.BFS:
		return p.To == nil && p.Selector.Keep != ir.AllShortest && p.Last().Edge == nil
	default:
		return false
	}
}

// foldable reports whether the keys and arguments of a can be computed for a whole list of the pattern's last steps.
func foldable(s *analysis.Site, a *ir.Aggregate) bool {
	p := s.Path
	inHand := func(v *ir.Var) bool {
		return v == p.Last().Node || v == p.Last().Edge || v == p.Length || !irutil.Defines(p, v) || p.Plan.Driver == ir.Sweep ||
			p.Plan.Driver == ir.StateSearch && (v == p.Total || v == p.Summary.Element || slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.Var == v })) ||
			p.Plan.Driver == ir.TreeSearch && s.BoundIn(v) < len(p.Groups)
	}
	// Lists come in another order than their paths.
	needsOrder := p.Order == ir.DepthFirst && (len(a.Keys) > 0 || slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool { return s.FoldOf(c.Func) == builtin.NoFold }))
	return p.Limit == nil && !needsOrder && !s.HasEffect(a) && !s.HasSubquery(a) && !irutil.ReadsAny(a, func(v *ir.Var) bool { return !inHand(v) }) &&
		!slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool { return len(c.Args) > 1 })
}
