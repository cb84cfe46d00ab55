package plan

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var Reach = &pass.Pass{
	Name:    "reach",
	Summary: "finds one path to each end instead of all, where only the different ends are read",
	Path:    searchForEnds,
}

func searchForEnds(s *analysis.Site) {
	p := s.Path
	if !mayReach(s) {
		return
	}
	settles := p.Memoryless() && irutil.StartsEarly(p)
	if p.Unique == (ir.Uniqueness{Of: ir.Nodes, Within: ir.Global}) {
		// This is the same search by another name.
		if settles && p.Order == ir.BreadthFirst && !s.OrderMatters() {
			p.Unique, p.Selector, p.Order = ir.Simple, ir.Selector{Keep: ir.AnyShortest}, ir.AnyOrder
		}
		return
	}
	switch {
	case p.Selector.Keep == ir.AnyShortest || !onlyEndsMatter(s):
	case !settles:
		s.Remark(p, "every path is listed, though only their ends are read: whether a path may end or go on depends on how it came")
	default:
		if p.Selector = (ir.Selector{Keep: ir.AnyShortest}); p.Unique != ir.Simple {
			p.Unique = ir.Trail
		}
	}
}

// mayReach reports whether a search by levels could stand for the pattern, and gain by it.
func mayReach(s *analysis.Site) bool {
	p := s.Path
	_, longest := irutil.Lengths(p.Groups...)
	return longest > 1 && p.Limit == nil && !p.Selector.Greedy && p.Cost == nil && s.Infer(p.From).Is(kinds.Node) && !s.HasEffect(p)
}

// onlyEndsMatter reports whether one shortest trail to each end of the pattern gives the same answer as all its paths.
func onlyEndsMatter(s *analysis.Site) bool {
	p, g := s.Path, s.Path.Last()
	return p.Path == nil && g.Edge == nil && g.Edges == nil && g.Nodes == nil &&
		(p.Length == nil || p.Selector.Keep == ir.AllShortest || onlyLeast(s, p.Length)) &&
		reachesAsTrails(p) && p.Order == ir.AnyOrder && keepsOne(p.Selector) && !s.RepeatsMatter()
}

// reachesAsTrails reports whether p ends at the nodes that trails or simple paths do.
// Only a walk without a direction can come back to its start over the edge that it left by.
func reachesAsTrails(p *ir.Path) bool {
	var directions ir.Direction
	for arc := range irutil.ArcsOf(p.Groups) {
		directions |= arc.Direction
	}
	return irutil.RepeatsNoEdge(p) || p.Unique.Of == ir.Nothing && directions != ir.Both
}

// keepsOne reports whether the selector keeps a shortest path to every end.
func keepsOne(selector ir.Selector) bool {
	k, isConst := ir.IntConst(selector.Count)
	return selector.Count == nil || isConst && k > 0
}

// onlyLeast reports whether v goes straight into an Aggregate, which reads nothing of it but its minimum.
func onlyLeast(s *analysis.Site, v *ir.Var) bool {
	if len(s.Later()) == 0 {
		return false
	}
	a, ok := s.Later()[0].(*ir.Aggregate)
	return ok && !slices.ContainsFunc(a.Keys, func(key ir.Binding) bool { return irutil.Reads(key.Value, v) }) &&
		!slices.ContainsFunc(a.Calls, func(c ir.AggregateCall) bool {
			return slices.ContainsFunc(c.Args, func(arg ir.Expr) bool { return irutil.Reads(arg, v) && (c.Func != ir.FuncMin || !irutil.Is(arg, v)) })
		})
}
