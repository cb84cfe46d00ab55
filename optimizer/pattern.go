package optimizer

import (
	"iter"
	"maps"
	"math"

	"github.com/pathvm/pathvm/ir"
)

// unbounded is the length of a pattern that has no known bound.
const unbounded = math.MaxInt64

// eachCondition visits the Admit, Emit and Continue conditions that p has.
func eachCondition(p *ir.Path, visit func(*ir.Expr)) {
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

func arcsOf(groups []ir.Group) iter.Seq[ir.Arc] {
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

// overlap reports whether one edge could be crossed in both a and b.
func overlap(a, b []ir.Group) bool {
	for x := range arcsOf(a) {
		for y := range arcsOf(b) {
			if x.Type == "" || y.Type == "" || x.Type == y.Type {
				return true
			}
		}
	}
	return false
}

// stride is the number of edges for each unit of g's bounds.
func stride(g *ir.Group) int64 {
	if g.Open {
		return 1
	}
	return int64(len(g.Steps))
}

// lengths returns bounds on the number of edges in the groups.
func lengths(groups ...ir.Group) (least, most int64) {
	for i := range groups {
		g := &groups[i]
		if rounds, ok := smallConst(g.Min); ok {
			least += rounds * stride(g)
		}
		if rounds, ok := smallConst(g.Max); !ok {
			most = unbounded
		} else if most != unbounded {
			most += rounds * stride(g)
		}
	}
	return least, most
}

// fixedLength returns the number of edges in the groups, if it is always the same.
func fixedLength(groups ...ir.Group) (int64, bool) {
	least, most := lengths(groups...)
	return least, least == most
}

func mayBeEmpty(g *ir.Group) bool {
	rounds, ok := ir.IntConst(g.Min)
	return !ok || rounds < 1
}

// startsEarly reports whether p has one group, which may end after one step or none.
func startsEarly(p *ir.Path) bool {
	least, ok := ir.IntConst(p.Groups[0].Min)
	return ok && least <= 1 && len(p.Groups) == 1
}

// perPath reports whether the paths of p do not compete for nodes or edges.
func perPath(p *ir.Path) bool { return p.Unique.Of == ir.Nothing || p.Unique.Within == ir.PerPath }

// competition says how the paths of p crowd each other out, or is "" if p gives every path that passes its conditions.
func competition(p *ir.Path) string {
	switch {
	case p.Selector.Keep != ir.Every:
		return "it filters the paths that the selector has chosen"
	case p.Limit != nil:
		return "it filters the paths that the limit has kept"
	case !perPath(p):
		return "a path that it rejects still uses up its nodes or edges"
	default:
		return ""
	}
}

// enumerates reports whether p gives every path that passes its conditions.
func enumerates(p *ir.Path) bool { return competition(p) == "" }

func isWalk(p *ir.Path, e ir.Expr, part ir.Part, back int) bool {
	w, ok := e.(*ir.Walk)
	return ok && w.Cursor == p.Cursor && w.Part == part && w.Back == back
}

func anyWalk(*ir.Walk) bool        { return true }
func beyondNode(w *ir.Walk) bool   { return !w.AtNode() }
func beyondStep(w *ir.Walk) bool   { return !w.Local() }
func previousEdge(w *ir.Walk) bool { return w.Part == ir.WalkEdge && w.Back == 1 }

// replaceWalks replaces each Walk of p in e, in place.
func replaceWalks(p *ir.Path, e ir.Expr, with func(*ir.Walk) ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if w, ok := e.(*ir.Walk); ok && w.Cursor == p.Cursor {
			return with(w)
		}
		return e
	})
}

// unguarded returns c if term is "there is no previous edge, or c", and else nil.
func unguarded(p *ir.Path, term ir.Expr) ir.Expr {
	if or, ok := term.(*ir.Or); ok && len(or.Terms) == 2 {
		if guard, ok := or.Terms[0].(*ir.IsNull); ok && isWalk(p, guard.Of, ir.WalkEdge, 1) {
			return or.Terms[1]
		}
	}
	return nil
}

// differsFrom reports whether term says that the node at the end of p's path is not v.
func differsFrom(p *ir.Path, term, v ir.Expr) bool {
	c, ok := oriented(term, func(e ir.Expr) bool { return isWalk(p, e, ir.WalkNode, 0) })
	_, named := v.(*ir.Var)
	return ok && named && c.Op == ir.Ne && c.Right == v
}

// partOf returns the groups of p whose edges v holds, or nil.
func partOf(p *ir.Path, v ir.Expr) []ir.Group {
	if is(v, p.Path) {
		return p.Groups
	}
	for i := range p.Groups {
		if g := &p.Groups[i]; is(v, g.Edges) || is(v, g.Edge) && g.Single() {
			return p.Groups[i : i+1]
		}
	}
	return nil
}

// output returns the variable in one of p's slots, which it fills if need be.
func (o *optimizer) output(p *ir.Path, slot **ir.Var) *ir.Var {
	if *slot == nil {
		// The new variable is as optional as the others, wherever it is asked for.
		known := map[*ir.Var]*fact{}
		var optional *ir.Block
		ir.Defines(p, func(v **ir.Var) {
			if known[*v] = o.facts[*v]; known[*v] != nil {
				optional = known[*v].optional
			}
		})
		*slot = &ir.Var{Span: p.Span}
		o.learnPath(p)
		if len(known) > 0 {
			o.facts[*slot].optional = optional
		}
		maps.Copy(o.facts, known)
	}
	return *slot
}
