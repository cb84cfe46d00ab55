package irutil

import (
	"iter"
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// ConstantMax returns g's greatest number of rounds, unless that is computed at run time.
func ConstantMax(g *ir.Group) (rounds int64, isConst bool) {
	if v, ok := ConstantOf(g.Max); g.Max == nil || ok && v.IsNull() {
		return Unbounded, true
	}
	rounds, isConst = ir.IntConst(g.Max)
	return rounds, isConst && rounds >= 0
}

func RepeatsNoEdge(p *ir.Path) bool { return p.Unique == ir.Trail || p.Unique == ir.Simple }

func AllSingle(p *ir.Path) bool {
	return !slices.ContainsFunc(p.Groups, func(g ir.Group) bool { return !g.Single() })
}

// Covers reports whether the parts hold all the edges of p.
func Covers(parts []ir.Expr, p *ir.Path) bool {
	return !slices.ContainsFunc(p.Groups, func(g ir.Group) bool {
		return !slices.ContainsFunc(parts, func(part ir.Expr) bool { return Is(part, g.Edges) || Is(part, g.Edge) && g.Single() })
	})
}

// Unbounded is the length of a pattern that has no known bound.
const Unbounded = math.MaxInt64

// EachCondition visits the Admit, Emit and Continue conditions that p has.
func EachCondition(p *ir.Path, visit func(*ir.Expr)) {
	each := func(cond *ir.Expr) {
		if *cond != nil {
			visit(cond)
		}
	}
	for i := range p.Groups {
		g := &p.Groups[i]
		for j := range g.Steps {
			each(&g.Steps[j].Admit)
		}
		each(&g.Emit)
		each(&g.Continue)
	}
}

func ArcsOf(groups []ir.Group) iter.Seq[ir.Arc] {
	return func(yield func(ir.Arc) bool) {
		for i := range groups {
			for _, step := range groups[i].Steps {
				for _, arc := range step.Arcs {
					if !yield(arc) {
						return
					}
				}
			}
		}
	}
}

// Overlap reports whether one edge could be crossed in both a and b.
func Overlap(a, b []ir.Group) bool {
	for x := range ArcsOf(a) {
		for y := range ArcsOf(b) {
			if x.Type == "" || y.Type == "" || x.Type == y.Type {
				return true
			}
		}
	}
	return false
}

// Stride is the number of edges for each unit of g's bounds.
func Stride(g *ir.Group) int64 {
	if g.Open {
		return 1
	}
	return int64(len(g.Steps))
}

// Lengths returns bounds on the number of edges in the groups.
func Lengths(groups ...ir.Group) (least, most int64) {
	for i := range groups {
		g := &groups[i]
		if rounds, ok := SmallConst(g.Min); ok {
			least += rounds * Stride(g)
		}
		if rounds, ok := SmallConst(g.Max); !ok {
			most = Unbounded
		} else if most != Unbounded {
			most += rounds * Stride(g)
		}
	}
	return least, most
}

// FixedLength returns the number of edges in the groups, if it is always the same.
func FixedLength(groups ...ir.Group) (int64, bool) {
	least, most := Lengths(groups...)
	return least, least == most
}

func MayBeEmpty(g *ir.Group) bool {
	rounds, ok := ir.IntConst(g.Min)
	return !ok || rounds < 1
}

// StartsEarly reports whether p has one group, which may end after one step or none.
func StartsEarly(p *ir.Path) bool {
	least, ok := ir.IntConst(p.Groups[0].Min)
	return ok && least <= 1 && len(p.Groups) == 1
}

// PerPath reports whether the paths of p do not compete for nodes or edges.
func PerPath(p *ir.Path) bool { return p.Unique.Of == ir.Nothing || p.Unique.Within == ir.PerPath }

// Competition says how the paths of p crowd each other out, or is "" if p gives every path that passes its conditions.
func Competition(p *ir.Path) string {
	switch {
	case p.Selector.Keep != ir.Every:
		return "it filters the paths that the selector has chosen"
	case p.Limit != nil:
		return "it filters the paths that the limit has kept"
	case !PerPath(p):
		return "a path that it rejects still uses up its nodes or edges"
	default:
		return ""
	}
}

// Enumerates reports whether p gives every path that passes its conditions.
func Enumerates(p *ir.Path) bool { return Competition(p) == "" }

func IsWalk(p *ir.Path, e ir.Expr, part ir.Part, back int) bool {
	w, ok := e.(*ir.Walk)
	return ok && w.Cursor == p.Cursor && w.Part == part && w.Back == back
}

func AnyWalk(*ir.Walk) bool        { return true }
func BeyondNode(w *ir.Walk) bool   { return !w.AtNode() }
func BeyondStep(w *ir.Walk) bool   { return !w.Local() }
func PreviousEdge(w *ir.Walk) bool { return w.Part == ir.WalkEdge && w.Back == 1 }

// ReplaceWalks replaces each Walk of p in e, in place.
func ReplaceWalks(p *ir.Path, e ir.Expr, with func(*ir.Walk) ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if w, ok := e.(*ir.Walk); ok && w.Cursor == p.Cursor {
			return with(w)
		}
		return e
	})
}

// Unguarded returns c if term is "there is no previous edge, or c", and else nil.
func Unguarded(p *ir.Path, term ir.Expr) ir.Expr {
	if or, ok := term.(*ir.Or); ok && len(or.Terms) == 2 {
		if guard, ok := or.Terms[0].(*ir.IsNull); ok && IsWalk(p, guard.Of, ir.WalkEdge, 1) {
			return or.Terms[1]
		}
	}
	return nil
}

// DiffersFrom reports whether term says that the node at the end of p's path is not v.
func DiffersFrom(p *ir.Path, term, v ir.Expr) bool {
	c, ok := Oriented(term, func(e ir.Expr) bool { return IsWalk(p, e, ir.WalkNode, 0) })
	_, named := v.(*ir.Var)
	return ok && named && c.Op == ir.Ne && c.Right == v
}

// PartOf returns the groups of p whose edges v holds, or nil.
func PartOf(p *ir.Path, v ir.Expr) []ir.Group {
	if Is(v, p.Path) {
		return p.Groups
	}
	for i := range p.Groups {
		if g := &p.Groups[i]; Is(v, g.Edges) || Is(v, g.Edge) && g.Single() {
			return p.Groups[i : i+1]
		}
	}
	return nil
}

// OneWay reports whether p crosses every edge in the same direction.
func OneWay(p *ir.Path) bool {
	var directions ir.Direction
	for arc := range ArcsOf(p.Groups) {
		directions |= arc.Direction
	}
	return directions != ir.Both
}

// Plain reports whether p has nothing that ties it to its direction, or to the numbering of its groups.
func Plain(p *ir.Path) bool { return p.Accumulators == nil && !Planned(p) }

// Planned reports whether p has been fitted to the operators after it, so that only choices of method may follow.
func Planned(p *ir.Path) bool {
	return p.Summary != nil || p.Fallback != nil || p.Plan.Driver == ir.Sweep
}

// Long is the length beyond which listing paths is hopeless on most graphs.
const Long = 6

// IsAccumulator returns a test for the readings of one accumulator of p.
func IsAccumulator(p *ir.Path, index int) func(ir.Expr) bool {
	return func(e ir.Expr) bool {
		w, ok := e.(*ir.Walk)
		return ok && w.Cursor == p.Cursor && w.Part == ir.WalkAccumulator && w.Index == index
	}
}

// AnyAccumulator reports whether w reads one.
func AnyAccumulator(w *ir.Walk) bool { return w.Part == ir.WalkAccumulator }

// EachInnerExpr visits the expressions of p that can read its path.
func EachInnerExpr(p *ir.Path, visit func(*ir.Expr)) {
	EachCondition(p, visit)
	for i := range p.Accumulators {
		visit(&p.Accumulators[i].Step)
	}
}

// DropUnreadAccumulators removes those that have no variable, and that no condition depends on.
func DropUnreadAccumulators(p *ir.Path) {
	if p.Accumulators == nil {
		return
	}
	read := make([]bool, len(p.Accumulators))
	var mark func(e *ir.Expr)
	keep := func(index int) {
		if !read[index] {
			read[index] = true
			mark(&p.Accumulators[index].Step)
		}
	}
	mark = func(e *ir.Expr) {
		p.Sees(*e, func(w *ir.Walk) bool {
			if AnyAccumulator(w) {
				keep(w.Index)
			}
			return false
		})
	}
	EachCondition(p, mark)
	for i, a := range p.Accumulators {
		if a.Var != nil {
			keep(i)
		}
	}
	renumbered, all := make([]int, len(read)), p.Accumulators
	p.Accumulators = nil
	for i := len(all) - 1; i >= 0 && p.Fallback != nil; i-- {
		if at := len(p.Outputs()) - Count(p.Summary != nil) + i; !read[i] {
			p.Fallback.Values = slices.Delete(p.Fallback.Values, at, at+1)
		}
	}
	for i, a := range all {
		if renumbered[i] = len(p.Accumulators); read[i] {
			p.Accumulators = append(p.Accumulators, a)
		}
	}
	EachInnerExpr(p, func(e *ir.Expr) {
		ReplaceWalks(p, *e, func(w *ir.Walk) ir.Expr {
			if AnyAccumulator(w) {
				w.Index = renumbered[w.Index]
			}
			return w
		})
	})
}

// Count is 1 for true, and 0 for false.
func Count(b bool) int {
	if b {
		return 1
	}
	return 0
}

// Reversed returns the arcs as seen from their other ends.
func Reversed(arcs []ir.Arc) []ir.Arc {
	arcs = slices.Clone(arcs)
	for i := range arcs {
		arcs[i].Direction = arcs[i].Direction.Reverse()
	}
	return arcs
}

// ShareAnArc reports whether an edge could be crossed in one direction by both a and b.
func ShareAnArc(a, b []ir.Arc) bool {
	return slices.ContainsFunc(a, func(x ir.Arc) bool {
		return slices.ContainsFunc(b, func(y ir.Arc) bool {
			return x.Direction&y.Direction != 0 && (x.Type == "" || y.Type == "" || x.Type == y.Type)
		})
	})
}

// Unordered reports whether p gives the same rows wherever it runs, whether or not it is told its end, and in no promised order.
func Unordered(p *ir.Path) bool {
	return !Planned(p) && p.Limit == nil && p.Order == ir.AnyOrder && PerPath(p)
}

// IsChain reports whether p is only some single edges in a row, each of which could be a pattern of its own.
func IsChain(p *ir.Path) bool {
	return Unordered(p) && Plain(p) && AllSingle(p) && p.Selector.Keep == ir.Every && p.Unique.Of != ir.Nodes &&
		p.Cost == nil && p.Length == nil && p.Path == nil
}

// IsBareEdge reports whether p is a chain of one edge, with no conditions and no lists.
func IsBareEdge(p *ir.Path) bool {
	g := p.Last()
	return len(p.Groups) == 1 && IsChain(p) && g.Steps[0].Admit == nil && g.Emit == nil && g.Edges == nil && g.Nodes == nil
}

// OneWayArcs gives the arcs, and one that goes both ways as two.
func OneWayArcs(arcs []ir.Arc) iter.Seq[ir.Arc] {
	return func(yield func(ir.Arc) bool) {
		for _, arc := range arcs {
			for _, d := range [...]ir.Direction{ir.Out, ir.In} {
				if arc.Direction&d != 0 && !yield(ir.Arc{Type: arc.Type, Direction: d}) {
					return
				}
			}
		}
	}
}

// MixesTypes reports whether the steps differ in their types of edge. Distances to the end are measured by any of the
// steps at each level, so for such steps they reach many more nodes than the pattern can, and prune few.
func MixesTypes(steps []ir.Step) bool {
	sameType := func(a, b ir.Arc) bool { return a.Type == b.Type }
	return slices.ContainsFunc(steps, func(step ir.Step) bool { return !slices.EqualFunc(step.Arcs, steps[0].Arcs, sameType) })
}
