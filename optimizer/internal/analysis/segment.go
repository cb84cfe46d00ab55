package analysis

import (
	"cmp"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Segment is a list of the edges, or of the nodes, of consecutive groups of a pattern.
type Segment struct {
	First, End int // the groups, end excluded
	Nodes      bool
	Mask       *ir.Masked // that it is seen through, or nil
}

func (s *Site) Groups(st Segment) []ir.Group { return s.Path.Groups[st.First:st.End] }

func (s *Site) Whole(st Segment) bool { return st.First == 0 && st.End == len(s.Path.Groups) }

// SegmentOf returns the part of the path that list is.
func (s *Site) SegmentOf(list ir.Expr) (Segment, bool) {
	list, mask := s.Peel(list)
	if c, ok := list.(*ir.Call); ok && (c.Func == ir.FuncEdges || c.Func == ir.FuncNodes) {
		whole, inner := s.Peel(c.Args[0])
		return Segment{0, len(s.Path.Groups), c.Func == ir.FuncNodes, cmp.Or(mask, inner)}, irutil.Is(whole, s.Path.Path) || irutil.IsWalk(s.Path, whole, ir.WalkPath, 0)
	}
	for i := range s.Path.Groups {
		if g := &s.Path.Groups[i]; irutil.Is(list, g.Edges) || irutil.Is(list, g.Nodes) {
			return Segment{i, i + 1, irutil.Is(list, g.Nodes), mask}, true
		}
	}
	return Segment{}, false
}

// Measured returns st and k if e is k more than the number of edges in st.
func (s *Site) Measured(e ir.Expr) (st Segment, k int64, ok bool) {
	base, k := irutil.Offset(s.Resolve(e))
	if base = s.Resolve(base); irutil.Is(base, s.Path.Length) || irutil.IsWalk(s.Path, base, ir.WalkDepth, 0) {
		return Segment{End: len(s.Path.Groups)}, k, true
	}
	if args, isSize := irutil.CallOf(base, ir.FuncSize); isSize {
		if st, ok = s.SegmentOf(args[0]); st.Nodes {
			k++
		}
	}
	return st, k, ok
}

// Excess returns k if e is k more than the number of edges in st.
func (s *Site) Excess(st Segment, e ir.Expr) (k int64, ok bool) {
	if n, isConst := irutil.SmallConst(e); isConst {
		length, fixed := irutil.FixedLength(s.Groups(st)...)
		return n - length, fixed
	}
	measured, k, ok := s.Measured(e)
	return k, ok && measured.First == st.First && measured.End == st.End
}

// Element returns an item of st, back steps from the end of the path.
func (s *Site) Element(st Segment, back int) ir.Expr {
	if st.Nodes {
		return irutil.Masked(s.Walk(ir.WalkNode, back), st.Mask)
	}
	return irutil.Masked(s.Walk(ir.WalkEdge, back), st.Mask)
}

// Universal returns the all() that f tests, and whether that is only an early attempt.
func Universal(f *ir.Filter) (q *ir.Quantified, attempted bool) {
	cond, attempted := irutil.Unattempted(f.Cond)
	if q, ok := cond.(*ir.Quantified); ok && q.Quantifier == ir.All {
		return q, attempted
	}
	return nil, false
}

// MayPrune reports whether the pattern may stop at the paths that f would reject, and remarks if not.
func (s *Site) MayPrune(f *ir.Filter) bool {
	if s.InEmit {
		return true
	}
	reason := irutil.Competition(s.Path)
	if reason != "" {
		s.Remark(f, "not tested during the search: "+reason)
	}
	return reason == ""
}

const ReadsResult = "not tested during the search: it reads a value that is known only when the path is complete"
