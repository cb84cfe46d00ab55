package optimizer

import (
	"cmp"
	"math"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

var bounds = &pass{
	name:    "bounds",
	summary: "turns a test of a path's length into bounds of the search",
	path:    func(s *site) { s.absorbEverywhere(func(f *ir.Filter) bool { return pushBound(s, f) }) },
}

func pushBound(s *site, f *ir.Filter) (needless bool) {
	var st stretch
	var k int64
	c, ok := oriented(f.Cond, func(e ir.Expr) (ok bool) {
		st, k, ok = s.measured(e)
		return ok
	})
	if !ok || c.Op == ir.Ne {
		return false
	}
	groups := s.groups(st)
	n, isConst := smallConst(c.Right)
	if !isConst {
		if c.Op != ir.Gt && c.Op != ir.Ge && k >= 0 && mayBound(s, st, true) {
			capAtRunTime(s, groups, c)
		}
		return false
	}
	least, most := admitted(c.Op, n-k)
	if mayBound(s, st, true) {
		lowerMax(groups, most)
	}
	if mayBound(s, st, false) {
		raiseMin(groups, least)
	}
	shortest, longest := lengths(groups...)
	if needless = least <= shortest && longest <= most; !needless {
		s.mayPrune(f)
	}
	return needless
}

// admitted returns the lengths that stand in the relation to n.
func admitted(op ir.Relation, n int64) (least, most int64) {
	switch op {
	case ir.Lt:
		return 0, n - 1
	case ir.Le:
		return 0, n
	case ir.Gt:
		return n + 1, unbounded
	case ir.Ge:
		return n, unbounded
	default:
		return n, n
	}
}

// mayBound reports whether the paths that pass an upper, or else a lower, bound do not depend on those that fail it.
func mayBound(s *site, st stretch, upper bool) bool {
	switch p := s.path; {
	case s.inEmit:
		return true
	case p.Limit != nil:
		return false
	case p.Selector.Keep != ir.Every:
		return upper && p.Cost == nil && s.whole(st)
	default:
		return perPath(p) || len(p.Groups) == 1 && (!upper || p.Order == ir.BreadthFirst)
	}
}

func lowerMax(groups []ir.Group, most int64) {
	shortest, _ := lengths(groups...)
	for i := range groups {
		g := &groups[i]
		own, _ := lengths(*g)
		room := most - (shortest - own)
		if rounds, isConst := constantMax(g); isConst && most != unbounded && room >= 0 && room/stride(g) < rounds {
			g.Max = ir.Int(room / stride(g))
		}
	}
}

// constantMax returns g's greatest number of rounds, unless that is computed at run time.
func constantMax(g *ir.Group) (rounds int64, isConst bool) {
	if v, ok := constantOf(g.Max); g.Max == nil || ok && v.IsNull() {
		return unbounded, true
	}
	rounds, isConst = ir.IntConst(g.Max)
	return rounds, isConst && rounds >= 0
}

func raiseMin(groups []ir.Group, least int64) {
	for i := range groups {
		g := &groups[i]
		_, before := lengths(groups[:i]...)
		_, after := lengths(groups[i+1:]...)
		if rounds, isConst := smallConst(g.Min); isConst && rounds >= 0 && before != unbounded && after != unbounded {
			if needed := (least - before - after + stride(g) - 1) / stride(g); needed > rounds {
				g.Min = ir.Int(needed)
			}
		}
	}
}

// capAtRunTime stops a group at a bound such as a parameter, if that turns out to be a number in range.
func capAtRunTime(s *site, groups []ir.Group, c ir.Compare) {
	g := &groups[0]
	rounds, isConst := constantMax(g)
	if !isConst || len(groups) > 1 || !s.independent(c.Right) || s.fails(c.Right) {
		return
	}
	bound := func() ir.Expr { return s.clone(c.Right) }
	inRange := ir.Conjoin(compare(bound(), ir.Ge, ir.Int(0)), compare(bound(), ir.Le, ir.Int(min(rounds, math.MaxInt32))))
	g.Max = &ir.Case{
		Span: c.Span,
		Arms: []ir.Arm{{When: inRange, Then: call(c.Span, funcToInteger, bound())}},
		Else: cmp.Or(g.Max, ir.Expr(constant(c.Span, value.Null))),
	}
}
