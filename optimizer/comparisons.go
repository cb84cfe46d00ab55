package optimizer

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// truthOfComparison is the part of the conditions pass that deals with comparisons.
func (o *optimizer) truthOfComparison(c *ir.Compare) ir.Expr {
	if _, ok := c.Left.(*ir.Const); ok {
		c.Left, c.Op, c.Right = c.Right, c.Op.Flip(), c.Left
	}
	if c.Rules != ir.ThreeValued && rulesAgree(c, o.judge(c.Left), o.judge(c.Right)) {
		c.Rules = ir.ThreeValued
	}
	if c.Op == ir.Eq || c.Op == ir.Ne {
		o.compareElements(c)
	}
	right, ok := constantOf(c.Right)
	if !ok {
		return c
	}
	if args, ok := callOf(c.Left, funcType); ok && c.Op == ir.Eq && right.Str() != "" && o.judge(args[0]).is(edge) {
		return &ir.HasLabel{Span: c.Span, Of: args[0], Label: right.Str()}
	}
	if c.Op == ir.Eq && right.IsTrue() && o.judge(c.Left).is(boolean) {
		if _, stored := c.Left.(*ir.Property); !stored {
			return o.truth(c.Left)
		}
	}
	if n, ok := ir.IntConst(c.Right); ok {
		return o.truthOfCount(c, n)
	}
	return c
}

// rulesAgree reports whether c is true for the same such operands as it would be under ir.ThreeValued.
func rulesAgree(c *ir.Compare, a, b fact) bool {
	nested := a.may(container) && b.may(container)
	if c.Rules == ir.Coercing {
		coerces := func(a, b fact) bool {
			return a.may(boolean) && b.may(value.Numbers) || a.may(text) && b.may(instant) ||
				a.may(value.KindsOf(value.DateKind)) && b.may(value.KindsOf(value.LocalDateTimeKind))
		}
		return !nested && !coerces(a, b) && !coerces(b, a)
	}
	switch c.Op {
	case ir.Eq:
		return !nested && (!a.may(empty) || !b.may(empty))
	case ir.Ne:
		return !nested && !a.may(empty) && !b.may(empty)
	default:
		return true
	}
}

// compareElements compares two elements themselves, where c compares the same identifier of each.
func (o *optimizer) compareElements(c *ir.Compare) {
	a, b := o.identified(c.Left), o.identified(c.Right)
	if a != nil && b != nil && o.judge(a).is(node) == o.judge(b).is(node) && identifier(c.Left) == identifier(c.Right) {
		c.Left, c.Right, c.Rules = a, b, ir.ThreeValued
	}
}

// identifier returns the function by which e identifies an element. A property that does so is the key.
func identifier(e ir.Expr) string {
	if c, ok := e.(*ir.Call); ok {
		return c.Func
	}
	return ir.FuncKey
}

// truthOfCount simplifies a comparison with n that asks only whether there is anything to count.
func (o *optimizer) truthOfCount(c *ir.Compare, n int64) ir.Expr {
	some := n == 0 && (c.Op == ir.Gt || c.Op == ir.Ne) || n == 1 && c.Op == ir.Ge
	none := n == 0 && (c.Op == ir.Eq || c.Op == ir.Le) || n == 1 && c.Op == ir.Lt
	if !some && !none || !o.movable(c) {
		return c
	}
	if body, ok := counted(c.Left); ok {
		exists := &ir.Exists{Span: c.Span, Body: body}
		o.learn(exists)
		if none {
			return negation(exists)
		}
		return exists
	}
	if args, ok := callOf(c.Left, ir.FuncSize); ok && none {
		if kept, ok := args[0].(*ir.Comprehension); ok && kept.Cond != nil {
			passes := kept.Cond
			if !o.decided(passes) {
				passes = call(c.Span, ir.FuncCoalesce, passes, constant(c.Span, value.False))
			}
			return o.truth(&ir.Quantified{Span: c.Span, Quantifier: ir.None, Var: kept.Var, List: kept.List, Cond: passes})
		}
	}
	return c
}

// decided reports whether cond compares two numbers, and so is true or false.
func (o *optimizer) decided(cond ir.Expr) bool {
	c, ok := cond.(*ir.Compare)
	return ok && o.judge(c.Left).kinds.Within(value.Numbers) && o.judge(c.Right).kinds.Within(value.Numbers)
}

// counted returns the block whose rows e counts.
func counted(e ir.Expr) (ir.Block, bool) {
	if args, ok := callOf(e, ir.FuncSize); ok {
		if rows, ok := args[0].(*ir.Collect); ok {
			return rows.Body, true
		}
	}
	if query, ok := e.(*ir.Subquery); ok && len(query.Body) > 0 {
		last := len(query.Body) - 1
		if a, ok := query.Body[last].(*ir.Aggregate); ok && len(a.Keys) == 0 && len(a.Calls) == 1 {
			count := a.Calls[0]
			return query.Body[:last], count.Func == ir.FuncCount && len(count.Args) == 0 && is(query.Value, count.Var)
		}
	}
	return nil, false
}
