package optimizer

import (
	"cmp"

	"github.com/pathvm/pathvm/ir"
)

// stretch is a list of the edges, or of the nodes, of consecutive groups of a pattern.
type stretch struct {
	first, end int // the groups, end excluded
	nodes      bool
	mask       *ir.Masked // that it is seen through, or nil
}

func (s *site) groups(st stretch) []ir.Group { return s.path.Groups[st.first:st.end] }

func (s *site) whole(st stretch) bool { return st.first == 0 && st.end == len(s.path.Groups) }

// stretchOf returns the part of the path that list is.
func (s *site) stretchOf(list ir.Expr) (stretch, bool) {
	list, mask := s.peel(list)
	if c, ok := list.(*ir.Call); ok && (c.Func == ir.FuncEdges || c.Func == ir.FuncNodes) {
		whole, inner := s.peel(c.Args[0])
		return stretch{0, len(s.path.Groups), c.Func == ir.FuncNodes, cmp.Or(mask, inner)}, is(whole, s.path.Path) || isWalk(s.path, whole, ir.WalkPath, 0)
	}
	for i := range s.path.Groups {
		if g := &s.path.Groups[i]; is(list, g.Edges) || is(list, g.Nodes) {
			return stretch{i, i + 1, is(list, g.Nodes), mask}, true
		}
	}
	return stretch{}, false
}

// measured returns st and k if e is k more than the number of edges in st.
func (s *site) measured(e ir.Expr) (st stretch, k int64, ok bool) {
	base, k := offset(s.resolve(e))
	if base = s.resolve(base); is(base, s.path.Length) || isWalk(s.path, base, ir.WalkDepth, 0) {
		return stretch{end: len(s.path.Groups)}, k, true
	}
	if args, isSize := callOf(base, ir.FuncSize); isSize {
		if st, ok = s.stretchOf(args[0]); st.nodes {
			k++
		}
	}
	return st, k, ok
}

// excess returns k if e is k more than the number of edges in st.
func (s *site) excess(st stretch, e ir.Expr) (k int64, ok bool) {
	if n, isConst := smallConst(e); isConst {
		length, fixed := fixedLength(s.groups(st)...)
		return n - length, fixed
	}
	measured, k, ok := s.measured(e)
	return k, ok && measured.first == st.first && measured.end == st.end
}

// element returns an item of st, back steps from the end of the path.
func (s *site) element(st stretch, back int) ir.Expr {
	if st.nodes {
		return masked(s.walk(ir.WalkNode, back), st.mask)
	}
	return masked(s.walk(ir.WalkEdge, back), st.mask)
}

// universal returns the all() that f tests, and whether that is only an early attempt.
func universal(f *ir.Filter) (q *ir.Quantified, attempted bool) {
	cond, attempted := unattempted(f.Cond)
	if q, ok := cond.(*ir.Quantified); ok && q.Quantifier == ir.All {
		return q, attempted
	}
	return nil, false
}

// stepTest turns a term of an all(), rewritten to read the path, into a condition that cannot fail.
func (s *site) stepTest(term ir.Expr) ir.Expr {
	return s.safely(s.truth(ir.RewriteExpr(term, s.throughMask)))
}

// mayPrune reports whether the pattern may stop at the paths that f would reject, and remarks if not.
func (s *site) mayPrune(f *ir.Filter) bool {
	if s.inEmit {
		return true
	}
	reason := competition(s.path)
	if reason != "" {
		s.remark(f, "not tested during the search: "+reason)
	}
	return reason == ""
}

const readsResult = "not tested during the search: it reads a value that is known only when the path is complete"
