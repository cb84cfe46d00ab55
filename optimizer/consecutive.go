package optimizer

import "github.com/pathvm/pathvm/ir"

var consecutive = &pass{
	name:    "consecutive",
	summary: "turns all() over the positions of a path into a test of each step against those before it",
	path:    func(s *site) { s.absorbEverywhere(func(f *ir.Filter) bool { return pushConsecutive(s, f) }) },
}

// window is how a condition reads a path around position i.
type window struct {
	stretch
	reach int64 // the condition for i can be tested at step i+reach
	least int64 // it reads no index below i+least
}

func pushConsecutive(s *site, f *ir.Filter) (needless bool) {
	q, attempted := universal(f)
	if q == nil {
		return false
	}
	limits, ok := callOf(s.resolve(q.List), ir.FuncRange)
	if !ok || len(limits) > 2 && !ir.Same(limits[2], ir.Int(1)) {
		return false
	}
	w, ok := windowOf(s, q)
	if !ok || !s.mayPrune(f) {
		return false
	}
	from, isConst := smallConst(limits[0])
	to, measured := s.excess(w.stretch, limits[1])
	before, fixed := fixedLength(s.path.Groups[:w.first]...)
	firstStep := from + w.reach
	const farthest = 64
	if !isConst || !measured || !fixed || to+w.reach != 0 || from+w.least < 0 || firstStep < 1 || before+firstStep > farthest {
		s.remark(f, "not tested during the search: its range does not run from a fixed position to the last step")
		return false
	}
	cond := q.Cond
	if needless = attempted || !s.testFails(q.Cond); !needless {
		cond = s.clone(cond)
	}
	cond = ir.RewriteExpr(cond, func(e ir.Expr) ir.Expr {
		if st, k, ok := indexed(s, e, q.Var); ok {
			return s.element(st, int(w.reach-stepOf(st, k)))
		}
		return e
	})
	for _, term := range ir.Conjuncts(cond) {
		if term = s.stepTest(term); firstStep > 1 {
			term = s.afterSteps(int(before+firstStep-1), term)
		}
		s.admit(s.groups(w.stretch), term)
	}
	return needless
}

// windowOf succeeds if q's condition reads the path, and its variable, only as items of one stretch near that position.
func windowOf(s *site, q *ir.Quantified) (w window, ok bool) {
	found, other, group := false, false, 0
	ir.Inspect(q.Cond, func(n ir.Node) bool {
		e, _ := n.(ir.Expr)
		st, k, isItem := indexed(s, e, q.Var)
		walk, isWalk := n.(*ir.Walk)
		switch v, isVar := n.(*ir.Var); {
		case isItem && !found:
			w, found = window{st, stepOf(st, k), k}, true
		case isItem:
			other = other || st.first != w.first || st.end != w.end
			w.reach, w.least = max(w.reach, stepOf(st, k)), min(w.least, k)
		case isWalk && walk.Cursor == s.path.Cursor:
			other = true
		case isVar:
			other, group = other || v == q.Var, max(group, s.boundIn(v))
		}
		return !isItem
	})
	if found && (other || group > w.first) {
		s.remark(q, readsResult)
		return w, false
	}
	return w, found
}

// indexed returns st and k if e is the item of st at i+k.
func indexed(s *site, e ir.Expr, i *ir.Var) (st stretch, k int64, ok bool) {
	args, ok := callOf(e, ir.FuncIndex)
	if !ok {
		return st, 0, false
	}
	base, k := offset(args[1])
	st, ok = s.stretchOf(args[0])
	return st, k, ok && is(base, i)
}

// stepOf returns the step, counted from 1, that reaches the item at an index.
func stepOf(st stretch, index int64) int64 {
	if st.nodes {
		return index
	}
	return index + 1
}
