package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var FusePaths = &pass.Pass{
	Name:     "fuse-paths",
	Formerly: []string{"fuse"},
	Summary:  "joins patterns that go on from each other into one",
	After:    []*pass.Pass{Unnest, SplitFilters},
	Path: func(s *analysis.Site) {
		for fuseNext(s) {
		}
	},
}

// fuseNext appends the next pattern to this one. The Filters and Lets between them end up after both.
func fuseNext(s *analysis.Site) bool {
	p, between := s.Path, s.RowOps(s.Later())
	if len(between) == len(s.Later()) {
		return false
	}
	q, ok := s.Later()[len(between)].(*ir.Path)
	if !ok || !irutil.Is(q.From, p.Last().Node) || p.To != nil || len(p.Groups) >= analysis.MaxLookahead/4 || !fusible(p) || !fusible(q) ||
		s.HasEffect(p) || s.HasEffect(q) || !continues(s, q) {
		return false
	}
	rest := lookahead(s)
	unique, ok := jointUniqueness(s, q, rest)
	if !ok && s.Ordered && !s.Optimistic && repeatsFreely(p) && repeatsFreely(q) {
		unique, ok = ir.Uniqueness{}, true
	}
	if !ok {
		return false
	}
	// A node that can be looked up is better as the end of one search and the start of another.
	if a := s.AccessBy("", irutil.ConditionsOf(rest), analysis.Variable(p.Last().Node, rest)); !s.Optimistic && a.ProbeAt >= 0 && s.Matches(a.Label, a.Probe) <= analysis.Few {
		return false
	}
	irutil.EachCondition(q, func(cond *ir.Expr) {
		*cond = irutil.ReplaceWalks(q, *cond, func(w *ir.Walk) ir.Expr { return s.Walk(w.Part, w.Back) })
	})
	p.Groups, p.To, p.Unique = append(p.Groups, q.Groups...), q.To, unique
	s.RemoveLater(len(between))
	s.LearnPath(p)
	return true
}

func fusible(p *ir.Path) bool {
	return irutil.Plain(p) && irutil.Enumerates(p) && p.Order == ir.AnyOrder && p.Cost == nil && p.Length == nil && p.Path == nil
}

// continues reports whether q means the same, and loses nothing, as the later groups of the site's pattern.
func continues(s *analysis.Site, q *ir.Path) bool {
	p := s.Path
	// The passes that follow need to know how deep in the path a repeated group begins.
	if _, fixed := irutil.FixedLength(p.Groups...); !fixed && !irutil.AllSingle(q) && !s.Optimistic {
		return false
	}
	ok := s.ReadableIn(0, q.To) && !s.SearchFails(q)
	for i := range q.Groups {
		g := &q.Groups[i]
		ok = ok && s.ReadableIn(0, g.Min) && s.ReadableIn(0, g.Max) && !s.CountFails(g.Min) && !s.CountFails(g.Max) &&
			!q.Sees(g.Emit, irutil.BeyondNode) && (g.Edge == nil || !irutil.MayBeEmpty(g))
	}
	irutil.EachCondition(q, func(cond *ir.Expr) {
		ok = ok && !q.Sees(*cond, irutil.BeyondStep) && s.ReadableIn(len(p.Groups), *cond)
	})
	return ok
}

// lookahead returns the operators after the site that a Filter could be moved up across.
func lookahead(s *analysis.Site) ir.Block {
	rest := s.Later()
	for i, op := range rest {
		if i == analysis.MaxLookahead || !irutil.PerRow(op) || s.HasEffect(op) {
			return rest[:i]
		}
	}
	return rest
}

// jointUniqueness returns the uniqueness under which the site's pattern and q together give the rows that survive rest.
func jointUniqueness(s *analysis.Site, q *ir.Path, rest ir.Block) (ir.Uniqueness, bool) {
	p := s.Path
	trail := func(p *ir.Path) bool {
		_, most := irutil.Lengths(p.Groups...)
		return p.Unique == ir.Trail || p.Unique.Of == ir.Nothing && most <= 1
	}
	if !trail(p) || !trail(q) {
		return ir.Uniqueness{}, false
	}
	if !irutil.Overlap(p.Groups, q.Groups) {
		// A repeated group by itself may yet become a search for reachability.
		return ir.Trail, irutil.AllSingle(p) && irutil.AllSingle(q) || s.Optimistic
	}
	return ir.Trail, slices.ContainsFunc(irutil.ConditionsOf(rest), func(cond ir.Expr) bool {
		parts, ok := irutil.CallOf(cond, ir.FuncDistinctEdges)
		return ok && irutil.Covers(parts, p) && irutil.Covers(parts, q)
	})
}

// repeatsFreely reports whether p is a chain whose uniqueness rejects nothing.
func repeatsFreely(p *ir.Path) bool {
	return irutil.IsChain(p) && (p.Unique.Of == ir.Nothing || crossesEachTypeOnce(p))
}
