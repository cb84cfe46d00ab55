package rewrite

import (
	"cmp"
	"math"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var PushLength = &pass.Pass{
	Name:     "push-length",
	Formerly: []string{"bounds"},
	Summary:  "turns a test of a path's length into bounds of the search",
	After:    []*pass.Pass{ReadPathParts, HoistFilters},
	Path:     func(s *analysis.Site) { s.AbsorbEverywhere(func(f *ir.Filter) bool { return pushBound(s, f) }) },
}

func pushBound(s *analysis.Site, f *ir.Filter) (needless bool) {
	var st analysis.Segment
	var k int64
	c, ok := irutil.Oriented(f.Cond, func(e ir.Expr) (ok bool) {
		st, k, ok = s.Measured(e)
		return ok
	})
	if !ok || c.Op == ir.Ne {
		return false
	}
	groups := s.Groups(st)
	n, isConst := irutil.SmallConst(c.Right)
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
	shortest, longest := irutil.Lengths(groups...)
	if needless = least <= shortest && longest <= most; !needless {
		s.MayPrune(f)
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
		return n + 1, irutil.Unbounded
	case ir.Ge:
		return n, irutil.Unbounded
	default:
		return n, n
	}
}

// mayBound reports whether the paths that pass an upper, or else a lower, bound do not depend on those that fail it.
func mayBound(s *analysis.Site, st analysis.Segment, upper bool) bool {
	switch p := s.Path; {
	case s.InEmit:
		return true
	case p.Limit != nil:
		return false
	case p.Selector.Keep != ir.Every:
		return upper && p.Cost == nil && s.Whole(st)
	default:
		return irutil.PerPath(p) || len(p.Groups) == 1 && (!upper || p.Order == ir.BreadthFirst)
	}
}

func lowerMax(groups []ir.Group, most int64) {
	shortest, _ := irutil.Lengths(groups...)
	for i := range groups {
		g := &groups[i]
		own, _ := irutil.Lengths(*g)
		room := most - (shortest - own)
		if rounds, isConst := irutil.ConstantMax(g); isConst && most != irutil.Unbounded && room >= 0 && room/irutil.Stride(g) < rounds {
			g.Max = ir.Int(room / irutil.Stride(g))
		}
	}
}

func raiseMin(groups []ir.Group, least int64) {
	for i := range groups {
		g := &groups[i]
		_, before := irutil.Lengths(groups[:i]...)
		_, after := irutil.Lengths(groups[i+1:]...)
		if rounds, isConst := irutil.SmallConst(g.Min); isConst && rounds >= 0 && before != irutil.Unbounded && after != irutil.Unbounded {
			if needed := (least - before - after + irutil.Stride(g) - 1) / irutil.Stride(g); needed > rounds {
				g.Min = ir.Int(needed)
			}
		}
	}
}

// capAtRunTime stops a group at a bound such as a parameter, if that turns out to be a number in range.
func capAtRunTime(s *analysis.Site, groups []ir.Group, c ir.Compare) {
	g := &groups[0]
	rounds, isConst := irutil.ConstantMax(g)
	if !isConst || len(groups) > 1 || !s.Independent(c.Right) || s.Fails(c.Right) {
		return
	}
	bound := func() ir.Expr { return s.Clone(c.Right) }
	inRange := ir.Conjoin(irutil.Compare(bound(), ir.Ge, ir.Int(0)), irutil.Compare(bound(), ir.Le, ir.Int(min(rounds, math.MaxInt32))))
	g.Max = &ir.Case{
		Span: c.Span,
		Arms: []ir.Arm{{When: inRange, Then: irutil.Call(c.Span, irutil.FuncToInteger, bound())}},
		Else: cmp.Or(g.Max, ir.Expr(irutil.Constant(c.Span, value.Null))),
	}
}
