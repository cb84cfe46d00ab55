package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var quantifiers = &pass{
	name:    "quantifiers",
	summary: "tests all() and none() over the edges or nodes of a path at each step",
	path:    func(s *site) { s.absorbEverywhere(func(f *ir.Filter) bool { return pushQuantifier(s, f) }) },
}

// trimmed is a stretch that may lack its first or its last node.
type trimmed struct {
	stretch
	noFirst, noLast bool
}

func pushQuantifier(s *site, f *ir.Filter) (needless bool) {
	q, attempted := universal(f)
	if q == nil {
		remarkExistential(s, f)
		return false
	}
	list, ok := trimmedOf(s, q.List)
	if !ok || !s.mayPrune(f) {
		return false
	}
	group := list.first
	if list.nodes && !list.noFirst {
		if group == 0 && s.bareNode(s.path.From) == nil {
			return false
		}
		group = max(group-1, 0) // the first node is tested on leaving the group before
	}
	terms := ir.Conjuncts(q.Cond)
	unreadable := func(term ir.Expr) bool { return !s.readableIn(group, term) || s.path.Sees(term, anyWalk) }
	needless = !slices.ContainsFunc(terms, unreadable) && (attempted || !s.testFails(q.Cond))
	for _, term := range terms {
		switch {
		case unreadable(term):
			s.remark(term, readsResult)
		case needless:
			testEach(s, list, q.Var, term)
		default:
			testEach(s, list, q.Var, s.clone(term))
		}
	}
	return needless
}

func remarkExistential(s *site, f *ir.Filter) {
	if q, ok := f.Cond.(*ir.Quantified); ok && s.Remark != nil {
		if _, ok := s.stretchOf(q.List); ok {
			s.remark(f, "not tested during the search: a later step could still make it true")
		}
	}
}

func trimmedOf(s *site, list ir.Expr) (t trimmed, ok bool) {
	c, _ := s.resolve(list).(*ir.Call)
	if c == nil || c.Func != ir.FuncSlice && c.Func != funcTail {
		t.stretch, ok = s.stretchOf(list)
		return t, ok
	}
	if t.stretch, ok = s.stretchOf(c.Args[0]); !ok || !t.nodes {
		return t, false
	}
	from := int64(1)
	if len(c.Args) > 1 {
		from, ok = ir.IntConst(c.Args[1])
	}
	if t.noFirst, t.noLast = from == 1, len(c.Args) > 2; t.noLast {
		to, _ := ir.IntConst(c.Args[2])
		k, measured := s.excess(t.stretch, c.Args[2])
		ok = ok && (to == -1 || measured && k == 0) && (!t.noFirst || t.end == t.first+1)
	}
	return t, ok && (from == 0 || from == 1)
}

// testEach makes the search test term, which it consumes, with each item of the list as item.
func testEach(s *site, list trimmed, item *ir.Var, term ir.Expr) {
	on := func(term ir.Expr, back int) ir.Expr {
		return s.stepTest(substitute(term, item, func() ir.Expr { return s.element(list.stretch, back) }))
	}
	groups := s.groups(list.stretch)
	switch {
	case list.noFirst && list.noLast:
		groups[0].Continue = ir.Conjoin(groups[0].Continue, on(term, 0))
		return
	case list.noLast:
		s.admit(groups, on(term, 1))
		return
	case !list.nodes || list.noFirst:
	case list.first == 0:
		first := substitute(s.clone(term), item, func() ir.Expr { return masked(s.path.From, list.mask) })
		s.insertBefore(filter(s.stepTest(first)))
	default:
		before := &s.path.Groups[list.first-1]
		before.Emit = ir.Conjoin(before.Emit, on(s.clone(term), 0))
	}
	s.admit(groups, on(term, 0))
}
