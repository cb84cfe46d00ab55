package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var fuse = &pass{
	name:    "fuse",
	summary: "joins patterns that go on from each other into one",
	path: func(s *site) {
		for fuseNext(s) {
		}
	},
}

// fuseNext appends the next pattern to this one. The Filters and Lets between them end up after both.
func fuseNext(s *site) bool {
	p, between := s.path, s.tail(s.later())
	if len(between) == len(s.later()) {
		return false
	}
	q, ok := s.later()[len(between)].(*ir.Path)
	if !ok || !is(q.From, p.Last().Node) || p.To != nil || len(p.Groups) >= horizon/4 || !fusible(p) || !fusible(q) ||
		s.hasEffect(p) || s.hasEffect(q) || !continues(s, q) {
		return false
	}
	rest := lookahead(s)
	unique, ok := jointUniqueness(p, q, rest)
	if !ok {
		return false
	}
	// A node that can be looked up is better as the end of one search and the start of another.
	if a := s.accessBy("", conditionsOf(rest), variable(p.Last().Node, rest)); a.probeAt >= 0 && s.matches(a.label, a.probe) <= few {
		return false
	}
	eachCondition(q, func(cond *ir.Expr) {
		*cond = replaceWalks(q, *cond, func(w *ir.Walk) ir.Expr { return s.walk(w.Part, w.Back) })
	})
	p.Groups, p.To, p.Unique = append(p.Groups, q.Groups...), q.To, unique
	s.removeLater(len(between))
	s.learnPath(p)
	return true
}

func fusible(p *ir.Path) bool {
	return enumerates(p) && p.Order == ir.AnyOrder && p.Cost == nil && p.Length == nil && p.Path == nil
}

// continues reports whether q means the same, and loses nothing, as the later groups of the site's pattern.
func continues(s *site, q *ir.Path) bool {
	p := s.path
	// The passes that follow need to know how deep in the path a repeated group begins.
	if _, fixed := fixedLength(p.Groups...); !fixed && !allSingle(q) {
		return false
	}
	ok := s.readableIn(0, q.To) && !s.searchFails(q)
	for i := range q.Groups {
		g := &q.Groups[i]
		ok = ok && s.readableIn(0, g.Min) && s.readableIn(0, g.Max) && !s.countFails(g.Min) && !s.countFails(g.Max) &&
			!q.Sees(g.Emit, beyondNode) && (g.Edge == nil || !mayBeEmpty(g))
	}
	eachCondition(q, func(cond *ir.Expr) { ok = ok && !q.Sees(*cond, beyondStep) && s.readableIn(len(p.Groups), *cond) })
	return ok
}

func allSingle(p *ir.Path) bool {
	return !slices.ContainsFunc(p.Groups, func(g ir.Group) bool { return !g.Single() })
}

// lookahead returns the operators after the site that a Filter could be moved up across.
func lookahead(s *site) ir.Block {
	rest := s.later()
	for i, op := range rest {
		if i == horizon || !perRow(op) || s.hasEffect(op) {
			return rest[:i]
		}
	}
	return rest
}

// jointUniqueness returns the uniqueness under which p and q together give the rows that survive rest.
func jointUniqueness(p, q *ir.Path, rest ir.Block) (ir.Uniqueness, bool) {
	trail := func(p *ir.Path) bool {
		_, most := lengths(p.Groups...)
		return p.Unique == ir.Trail || p.Unique.Of == ir.Nothing && most <= 1
	}
	if !trail(p) || !trail(q) {
		return ir.Uniqueness{}, false
	}
	if !overlap(p.Groups, q.Groups) {
		// A repeated group by itself may yet become a search for reachability.
		return ir.Trail, allSingle(p) && allSingle(q)
	}
	return ir.Trail, slices.ContainsFunc(conditionsOf(rest), func(cond ir.Expr) bool {
		parts, ok := callOf(cond, ir.FuncDistinctEdges)
		return ok && covers(parts, p) && covers(parts, q)
	})
}

// covers reports whether the parts hold all the edges of p.
func covers(parts []ir.Expr, p *ir.Path) bool {
	return !slices.ContainsFunc(p.Groups, func(g ir.Group) bool {
		return !slices.ContainsFunc(parts, func(part ir.Expr) bool { return is(part, g.Edges) || is(part, g.Edge) && g.Single() })
	})
}
