package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

var uniqueness = &pass{
	name:    "uniqueness",
	summary: "drops the tests of uniqueness that the pattern implies, and the conditions that its uniqueness implies",
	path:    simplifyUniqueness,
}

func simplifyUniqueness(s *site) {
	p := s.path
	if s.hasEffect(p) {
		return
	}
	if p.Unique == ir.Trail && shortestAreSimple(s) {
		p.Unique = ir.Simple
	}
	if p.Unique == ir.Simple {
		dropImpliedBySimple(p)
	}
	if p.Unique == ir.Trail && p.Selector.Keep == ir.Every && (crossesEachTypeOnce(p) || climbs(p)) {
		p.Unique = ir.Uniqueness{}
	}
}

// shortestAreSimple reports whether p's selector can keep no trail that repeats a node.
// A shortest trail repeats none but its start, and that only if it must take a step to get there.
func shortestAreSimple(s *site) bool {
	p := s.path
	if !p.Settles() || p.Selector.Greedy || p.Cost != nil && p.Selector.Keep != ir.AnyShortest {
		return false
	}
	return mayBeEmpty(p.Last()) || endsDiffer(s) ||
		slices.ContainsFunc(ir.Conjuncts(p.Last().Emit), func(term ir.Expr) bool { return differsFrom(p, term, p.From) })
}

// endsDiffer reports whether From and To are certainly two nodes.
func endsDiffer(s *site) bool {
	p := s.path
	if s.bareNode(p.From) == nil || s.bareNode(p.To) == nil {
		return false
	}
	a, _ := s.judge(p.From).origin.(*ir.Scan)
	b, _ := s.judge(p.To).origin.(*ir.Scan)
	if a != nil && b != nil && a.By == b.By && a.Property == b.Property && !s.writes {
		x, xKnown := constantOf(a.Value)
		if y, yKnown := constantOf(b.Value); xKnown && yKnown && !value.Equivalent(x, y) {
			return true
		}
	}
	for _, op := range slices.Backward(s.earlier()) {
		f, ok := op.(*ir.Filter)
		if !ok {
			break
		}
		if c, ok := oriented(f.Cond, func(e ir.Expr) bool { return e == p.From }); ok && c.Op == ir.Ne && c.Right == p.To {
			return true
		}
	}
	return false
}

func dropImpliedBySimple(p *ir.Path) {
	if shortest, _ := lengths(p.Groups...); shortest > 0 {
		dropTerms(&p.Last().Emit, func(term ir.Expr) bool { return differsFrom(p, term, p.From) })
	}
	// A path that goes on from To cannot come back to it.
	pastTo := func(term ir.Expr) bool { return differsFrom(p, term, p.To) }
	dropTerms(&p.Last().Continue, func(term ir.Expr) bool {
		or, ok := term.(*ir.Or)
		return pastTo(term) || ok && slices.ContainsFunc(or.Terms, pastTo)
	})
}

// crossesEachTypeOnce reports whether no step of p repeats, and no two can take the same edge.
func crossesEachTypeOnce(p *ir.Path) bool {
	for i := range p.Groups {
		if _, most := lengths(p.Groups[i]); most > 1 || overlap(p.Groups[:i], p.Groups[i:i+1]) {
			return false
		}
	}
	return true
}

// climbs reports whether a property rises or falls strictly along p, so that no edge can come twice.
func climbs(p *ir.Path) bool {
	of := func(e ir.Expr, back int) (name string, ok bool) {
		property, ok := e.(*ir.Property)
		if !ok {
			return "", false
		}
		return property.Name, isWalk(p, property.Of, ir.WalkEdge, back)
	}
	return len(p.Groups) == 1 && len(p.Last().Steps) == 1 && slices.ContainsFunc(ir.Conjuncts(p.Last().Steps[0].Admit), func(term ir.Expr) bool {
		c, ok := oriented(unguarded(p, term), func(e ir.Expr) bool { _, ok := of(e, 0); return ok })
		now, _ := of(c.Left, 0)
		before, isPrevious := of(c.Right, 1)
		return ok && isPrevious && now == before && (c.Op == ir.Lt || c.Op == ir.Gt) && c.Rules != ir.Coercing
	})
}
