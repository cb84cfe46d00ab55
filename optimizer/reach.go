package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var reach = &pass{
	name:    "reach",
	summary: "finds one path to each end instead of all, where only the different ends are read",
	path:    searchForEnds,
}

func searchForEnds(s *site) {
	p := s.path
	if !mayReach(s) {
		return
	}
	settles := p.Memoryless() && startsEarly(p)
	if p.Unique == (ir.Uniqueness{Of: ir.Nodes, Within: ir.Global}) {
		// This is the same search by another name.
		if settles && p.Order == ir.BreadthFirst && !s.orderMatters() {
			p.Unique, p.Selector, p.Order = ir.Simple, ir.Selector{Keep: ir.AnyShortest}, ir.AnyOrder
		}
		return
	}
	switch {
	case p.Selector.Keep == ir.AnyShortest || !onlyEndsMatter(s):
	case !settles:
		s.remark(p, "every path is listed, though only their ends are read: whether a path may end or go on depends on how it came")
	default:
		if p.Selector = (ir.Selector{Keep: ir.AnyShortest}); p.Unique != ir.Simple {
			p.Unique = ir.Trail
		}
	}
}

// mayReach reports whether a search by levels could stand for the pattern, and gain by it.
func mayReach(s *site) bool {
	p := s.path
	_, longest := lengths(p.Groups...)
	return longest > 1 && p.Limit == nil && !p.Selector.Greedy && p.Cost == nil && s.judge(p.From).is(node) && !s.hasEffect(p)
}

// onlyEndsMatter reports whether one shortest trail to each end of the pattern gives the same answer as all its paths.
func onlyEndsMatter(s *site) bool {
	p, g := s.path, s.path.Last()
	return p.Path == nil && g.Edge == nil && g.Edges == nil && g.Nodes == nil &&
		(p.Length == nil || p.Selector.Keep == ir.AllShortest || onlyLeast(s, p.Length)) &&
		reachesAsTrails(p) && p.Order == ir.AnyOrder && keepsOne(p.Selector) && !s.repeatsMatter()
}

// reachesAsTrails reports whether p ends at the nodes that trails or simple paths do.
// Only a walk without a direction can come back to its start over the edge that it left by.
func reachesAsTrails(p *ir.Path) bool {
	var directions ir.Direction
	for arc := range arcsOf(p.Groups) {
		directions |= arc.Direction
	}
	return repeatsNoEdge(p) || p.Unique.Of == ir.Nothing && directions != ir.Both
}

// keepsOne reports whether the selector keeps a shortest path to every end.
func keepsOne(selector ir.Selector) bool {
	k, isConst := ir.IntConst(selector.Count)
	return selector.Count == nil || isConst && k > 0
}

// onlyLeast reports whether v goes straight into an Aggregate, which reads nothing of it but its minimum.
func onlyLeast(s *site, v *ir.Var) bool {
	if len(s.later()) == 0 {
		return false
	}
	a, ok := s.later()[0].(*ir.Aggregate)
	return ok && !slices.ContainsFunc(a.Keys, func(key ir.Binding) bool { return reads(key.Value, v) }) &&
		!slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool {
			return slices.ContainsFunc(c.Args, func(arg ir.Expr) bool { return reads(arg, v) && (c.Func != ir.FuncMin || !is(arg, v)) })
		})
}
