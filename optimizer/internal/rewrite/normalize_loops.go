package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// This file has the part of normalize-lists that deals with loops.

// overItems makes a loop over all the positions of a list one over its items, if it reads only the item at each.
func overItems(o *analysis.Context, position *ir.Var, over *ir.Expr, parts ...*ir.Expr) {
	limits, ok := irutil.CallOf(*over, ir.FuncRange)
	if !ok || len(limits) != 2 || !ir.Same(limits[0], ir.Int(0)) {
		return
	}
	var list ir.Expr
	isItem := func(n ir.Node) bool {
		c, ok := n.(*ir.Call)
		if ok = ok && c.Func == ir.FuncIndex && irutil.Is(c.Args[1], position) && isLastPosition(o, limits[1], c.Args[0]); ok && list == nil {
			list = c.Args[0]
		}
		return ok && ir.Same(list, c.Args[0])
	}
	for _, part := range parts {
		ir.Inspect(*part, func(n ir.Node) bool {
			ok = ok && n != ir.Node(position)
			return !isItem(n)
		})
	}
	if !ok || list == nil || o.Infer(list).May(kinds.Unknown) {
		return
	}
	*over = o.Clone(list)
	for _, part := range parts {
		*part = ir.RewriteExpr(*part, func(e ir.Expr) ir.Expr {
			if isItem(e) {
				return position
			}
			return e
		})
	}
	o.Know(position, o.Infer(list).Item())
}

// overPairs makes a test of each pair of adjacent items one of each position.
func overPairs(o *analysis.Context, q *ir.Quantified) {
	args, ok := irutil.CallOf(q.List, "apoc.coll.pairsMin")
	if !ok || !isPathPart(o, args[0]) || o.Infer(args[0]).May(kinds.Unknown) {
		return
	}
	item := func(offset int64) ir.Expr {
		return irutil.Call(q.Span, ir.FuncIndex, o.Clone(args[0]), irutil.Call(q.Span, ir.FuncAdd, q.Var, ir.Int(offset)))
	}
	q.Cond = ir.RewriteExpr(irutil.Substitute(q.Cond, q.Var, func() ir.Expr { return &ir.List{Span: q.Span, Items: []ir.Expr{item(0), item(1)}} }), fieldOfLiteral)
	q.List = irutil.Call(q.Span, ir.FuncRange, ir.Int(0), irutil.Call(q.Span, ir.FuncSubtract, irutil.Call(q.Span, ir.FuncSize, args[0]), ir.Int(2)))
	o.Learn(q)
}

// skipFirstPosition starts the range of "all(i IN range(k, n) WHERE i = k OR c)" one later.
func skipFirstPosition(q *ir.Quantified) {
	limits, isRange := irutil.CallOf(q.List, ir.FuncRange)
	or, isOr := q.Cond.(*ir.Or)
	if !isRange || !isOr || q.Quantifier != ir.All || len(limits) != 2 || len(or.Terms) != 2 {
		return
	}
	c, ok := irutil.Oriented(or.Terms[0], func(e ir.Expr) bool { return irutil.Is(e, q.Var) })
	if first, isConst := irutil.SmallConst(limits[0]); ok && isConst && c.Op == ir.Eq && ir.Same(c.Right, limits[0]) {
		limits[0], q.Cond = ir.Int(first+1), or.Terms[1]
	}
}

// membership returns "x IN list" for "any(item IN list WHERE item = x)", which a hash set can answer; or nil.
func membership(o *analysis.Context, q *ir.Quantified) ir.Expr {
	c, ok := irutil.Oriented(q.Cond, func(e ir.Expr) bool { return irutil.Is(e, q.Var) })
	if !ok || q.Quantifier != ir.Any || c.Op != ir.Eq || c.Rules != ir.ThreeValued || irutil.Reads(c.Right, q.Var) || !o.Cheap(c.Right) ||
		!o.Infer(q.List).Is(kinds.List) || isPathPart(o, q.List) {
		return nil
	}
	return irutil.Call(q.Span, ir.FuncIn, c.Right, q.List)
}

// conjunction returns all() for a reduce() that starts from true and joins each test with AND, or nil.
func conjunction(o *analysis.Context, r *ir.Reduce) *ir.Quantified {
	terms := ir.Conjuncts(r.Step)
	if init, _ := irutil.ConstantOf(r.Init); !init.IsTrue() || len(terms) < 2 || !irutil.Is(terms[0], r.Total) {
		return nil
	}
	cond := ir.Conjoin(terms[1:]...)
	if irutil.Reads(cond, r.Total) || !o.Movable(cond) || o.Infer(cond).May(kinds.Empty) && o.Infer(r.List).Item().May(kinds.Empty) {
		return nil
	}
	return &ir.Quantified{Span: r.Span, Quantifier: ir.All, Var: r.Var, List: r.List, Cond: cond}
}

// isVacuous reports whether all() holds wherever a guard does, which says that a list is too short for the range to have any position.
func isVacuous(o *analysis.Context, all, guard ir.Expr) bool {
	q, isAll := all.(*ir.Quantified)
	c, compares := guard.(*ir.Compare)
	if !isAll || !compares || q.Quantifier != ir.All || c.Op != ir.Eq && c.Op != ir.Lt && c.Op != ir.Le || o.Infer(c.Left).Kinds != kinds.Int || o.Fails(c) {
		return false
	}
	limits, isRange := irutil.CallOf(q.List, ir.FuncRange)
	if !isRange || len(limits) != 2 {
		return false
	}
	first, hasFirst := irutil.SmallConst(limits[0])
	most, hasMost := irutil.SmallConst(c.Right)
	size, k := irutil.Offset(limits[1])
	return hasFirst && hasMost && ir.Same(size, c.Left) && most-int64(irutil.Count(c.Op == ir.Lt))+k < first
}

// unrolled writes out a test of each of a few constants against a path, so that each can become a fold; or returns nil.
func unrolled(o *analysis.Context, q *ir.Quantified) ir.Expr {
	const few = 4
	items, _ := irutil.ConstantOf(q.List)
	if n := len(items.List()); n == 0 || n > few || q.Quantifier == ir.Single || !o.Movable(q) ||
		!ir.Contains(q.Cond, func(n ir.Node) bool { e, ok := n.(ir.Expr); return ok && isPathPart(o, e) }) {
		return nil
	}
	var terms []ir.Expr
	for _, item := range items.List() {
		terms = append(terms, o.Clone(irutil.Substitute(ir.Clone(q.Cond), q.Var, func() ir.Expr { return irutil.Constant(q.Span, item) })))
	}
	switch q.Quantifier {
	case ir.Any:
		return &ir.Or{Span: q.Span, Terms: terms}
	case ir.None:
		terms = negations(terms)
	}
	return &ir.And{Span: q.Span, Terms: terms}
}
