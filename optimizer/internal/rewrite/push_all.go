package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushAll = &pass.Pass{
	Name:     "push-all",
	Formerly: []string{"quantifiers"},
	Summary:  "tests all() and none() over the edges or nodes of a path at each step",
	After:    []*pass.Pass{DistributeAll, SimplePaths, HoistInvariants},
	Path:     func(s *analysis.Site) { s.AbsorbEverywhere(func(f *ir.Filter) bool { return pushQuantifier(s, f) }) },
}

// trimmedSegment is a segment that may lack its first or its last node.
type trimmedSegment struct {
	analysis.Segment
	noFirst, noLast bool
}

func pushQuantifier(s *analysis.Site, f *ir.Filter) (needless bool) {
	q, attempted := analysis.Universal(f)
	if q == nil {
		return false
	}
	list, ok := trimmedOf(s, q.List)
	if !ok || !s.MayPrune(f) {
		return false
	}
	group := list.First
	if list.Nodes && !list.noFirst {
		if group == 0 && s.PlainNode(s.Path.From) == nil {
			return false
		}
		group = max(group-1, 0) // the first node is tested on leaving the group before
	}
	terms := ir.Conjuncts(q.Cond)
	unreadable := func(term ir.Expr) bool { return !s.ReadableIn(group, term) || s.Path.Sees(term, irutil.AnyWalk) }
	needless = !slices.ContainsFunc(terms, unreadable) && (attempted || !s.TestFails(q.Cond))
	for _, term := range terms {
		switch {
		case unreadable(term):
			s.Remark(term, analysis.ReadsResult)
		case needless:
			testEach(s, list, q.Var, term)
		default:
			f.Attempted = true
			testEach(s, list, q.Var, s.Clone(term))
		}
	}
	return needless
}

func trimmedOf(s *analysis.Site, list ir.Expr) (t trimmedSegment, ok bool) {
	c, _ := s.Resolve(list).(*ir.Call)
	if c == nil || c.Func != ir.FuncSlice && c.Func != irutil.FuncTail {
		t.Segment, ok = s.SegmentOf(list)
		return t, ok
	}
	if t.Segment, ok = s.SegmentOf(c.Args[0]); !ok || !t.Nodes {
		return t, false
	}
	from := int64(1)
	if len(c.Args) > 1 {
		from, ok = ir.IntConst(c.Args[1])
	}
	if t.noFirst, t.noLast = from == 1, len(c.Args) > 2; t.noLast {
		to, _ := ir.IntConst(c.Args[2])
		k, measured := s.Excess(t.Segment, c.Args[2])
		ok = ok && (to == -1 || measured && k == 0) && (!t.noFirst || t.End == t.First+1)
	}
	return t, ok && (from == 0 || from == 1)
}

// testEach makes the search test term, which it consumes, with each item of the list as item.
func testEach(s *analysis.Site, list trimmedSegment, item *ir.Var, term ir.Expr) {
	on := func(term ir.Expr, back int) ir.Expr {
		return stepTest(s, irutil.Substitute(term, item, func() ir.Expr { return s.Element(list.Segment, back) }))
	}
	groups := s.Groups(list.Segment)
	switch {
	case list.noFirst && list.noLast:
		groups[0].Continue = ir.Conjoin(groups[0].Continue, on(term, 0))
		return
	case list.noLast:
		s.Admit(groups, on(term, 1))
		return
	case !list.Nodes || list.noFirst:
	case list.First == 0:
		first := irutil.Substitute(s.Clone(term), item, func() ir.Expr { return irutil.Masked(s.Path.From, list.Mask) })
		s.InsertBefore(irutil.Filter(stepTest(s, first)))
	default:
		before := &s.Path.Groups[list.First-1]
		before.Emit = ir.Conjoin(before.Emit, on(s.Clone(term), 0))
	}
	s.Admit(groups, on(term, 0))
}

// stepTest turns a term of an all(), rewritten to read the path, into a condition that cannot fail.
func stepTest(s *analysis.Site, term ir.Expr) ir.Expr {
	return s.Safely(truth(s.Context, ir.RewriteExpr(term, s.ThroughMask)))
}
