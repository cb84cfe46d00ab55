package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var PushConsecutive = &pass.Pass{
	Name:     "push-consecutive",
	Formerly: []string{"consecutive"},
	Summary:  "turns all() over the positions of a path into a test of each step against those before it",
	After:    []*pass.Pass{HoistFilters},
	Path:     func(s *analysis.Site) { s.AbsorbEverywhere(func(f *ir.Filter) bool { return pushConsecutive(s, f) }) },
}

// window is how a condition reads a path around position i.
type window struct {
	analysis.Segment
	reach int64 // the condition for i can be tested at step i+reach
	least int64 // it reads no index below i+least
}

func pushConsecutive(s *analysis.Site, f *ir.Filter) (needless bool) {
	q, attempted := analysis.Universal(f)
	if q == nil {
		return false
	}
	limits, ok := irutil.CallOf(s.Resolve(q.List), ir.FuncRange)
	if !ok || len(limits) > 2 && !ir.Same(limits[2], ir.Int(1)) {
		return false
	}
	w, ok := windowOf(s, q)
	if !ok || !s.MayPrune(f) {
		return false
	}
	from, isConst := irutil.SmallConst(limits[0])
	to, measured := s.Excess(w.Segment, limits[1])
	before, fixed := irutil.FixedLength(s.Path.Groups[:w.First]...)
	firstStep := from + w.reach
	const farthest = 64
	if !isConst || !measured || !fixed || to+w.reach != 0 || from+w.least < 0 || firstStep < 1 || before+firstStep > farthest {
		s.Remark(f, "not tested during the search: its range does not run from a fixed position to the last step")
		return false
	}
	cond := q.Cond
	if needless = attempted || !s.TestFails(q.Cond); !needless {
		cond, f.Attempted = s.Clone(cond), true
	}
	cond = ir.RewriteExpr(cond, func(e ir.Expr) ir.Expr {
		if st, k, ok := indexed(s, e, q.Var); ok {
			return s.Element(st, int(w.reach-stepOf(st, k)))
		}
		return e
	})
	for _, term := range ir.Conjuncts(cond) {
		if term = stepTest(s, term); firstStep > 1 {
			term = s.AfterSteps(int(before+firstStep-1), term)
		}
		s.Admit(s.Groups(w.Segment), term)
	}
	return needless
}

// windowOf succeeds if q's condition reads the path, and its variable, only as items of one segment near that position.
func windowOf(s *analysis.Site, q *ir.Quantified) (w window, ok bool) {
	found, other, group := false, false, 0
	ir.Inspect(q.Cond, func(n ir.Node) bool {
		e, _ := n.(ir.Expr)
		st, k, isItem := indexed(s, e, q.Var)
		walk, isWalk := n.(*ir.Walk)
		switch v, isVar := n.(*ir.Var); {
		case isItem && !found:
			w, found = window{st, stepOf(st, k), k}, true
		case isItem:
			other = other || st.First != w.First || st.End != w.End
			w.reach, w.least = max(w.reach, stepOf(st, k)), min(w.least, k)
		case isWalk && walk.Cursor == s.Path.Cursor:
			other = true
		case isVar:
			other, group = other || v == q.Var, max(group, s.BoundIn(v))
		}
		return !isItem
	})
	if found && (other || group > w.First) {
		s.Remark(q, analysis.ReadsResult)
		return w, false
	}
	return w, found
}

// indexed returns st and k if e is the item of st at i+k.
func indexed(s *analysis.Site, e ir.Expr, i *ir.Var) (st analysis.Segment, k int64, ok bool) {
	args, ok := irutil.CallOf(e, ir.FuncIndex)
	if !ok {
		return st, 0, false
	}
	base, k := irutil.Offset(args[1])
	st, ok = s.SegmentOf(args[0])
	return st, k, ok && irutil.Is(base, i)
}

// stepOf returns the step, counted from 1, that reaches the item at an index.
func stepOf(st analysis.Segment, index int64) int64 {
	if st.Nodes {
		return index
	}
	return index + 1
}
