package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// truthOfComparison is truth for a comparison.
func truthOfComparison(o *analysis.Context, c *ir.Compare) ir.Expr {
	if _, ok := c.Left.(*ir.Const); ok {
		c.Left, c.Op, c.Right = c.Right, c.Op.Flip(), c.Left
	}
	if c.Rules != ir.ThreeValued && rulesAgree(c, o.Infer(c.Left), o.Infer(c.Right)) {
		c.Rules = ir.ThreeValued
	}
	if c.Op == ir.Eq || c.Op == ir.Ne {
		compareElements(o, c)
	}
	if all := keepsAll(o, c); all != nil {
		return truth(o, all)
	}
	right, ok := irutil.ConstantOf(c.Right)
	if !ok {
		return c
	}
	if args, ok := irutil.CallOf(c.Left, irutil.FuncType); ok && c.Op == ir.Eq && right.Str() != "" && o.Infer(args[0]).Is(kinds.Edge) {
		return &ir.HasLabel{Span: c.Span, Of: args[0], Label: right.Str()}
	}
	if c.Op == ir.Eq && right.IsTrue() && o.Infer(c.Left).Is(kinds.Bool) {
		if _, stored := c.Left.(*ir.Property); !stored {
			return truth(o, c.Left)
		}
	}
	if n, ok := ir.IntConst(c.Right); ok {
		return truthOfCount(o, c, n)
	}
	return c
}

// rulesAgree reports whether c is true for the same such operands as it would be under ir.ThreeValued.
func rulesAgree(c *ir.Compare, a, b analysis.Fact) bool {
	nested := a.May(kinds.Container) && b.May(kinds.Container)
	if c.Rules == ir.Coercing {
		coerces := func(a, b analysis.Fact) bool {
			return a.May(kinds.Bool) && b.May(value.Numbers) || a.May(kinds.String) && b.May(kinds.Instant) ||
				a.May(value.KindsOf(value.DateKind)) && b.May(value.KindsOf(value.LocalDateTimeKind))
		}
		return !nested && !coerces(a, b) && !coerces(b, a)
	}
	switch c.Op {
	case ir.Eq:
		return !nested && (!a.May(kinds.Empty) || !b.May(kinds.Empty))
	case ir.Ne:
		return !nested && !a.May(kinds.Empty) && !b.May(kinds.Empty)
	default:
		return true
	}
}

// compareElements compares two elements themselves, where c compares the same identifier of each.
func compareElements(o *analysis.Context, c *ir.Compare) {
	a, b := o.Identified(c.Left), o.Identified(c.Right)
	if a != nil && b != nil && o.Infer(a).Is(kinds.Node) == o.Infer(b).Is(kinds.Node) && identifier(c.Left) == identifier(c.Right) {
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

// testsEmptiness reports whether comparing a count with n asks only if there is something to count, or only if there is nothing.
func testsEmptiness(op ir.Relation, n int64) (some, none bool) {
	return n == 0 && (op == ir.Gt || op == ir.Ne) || n == 1 && op == ir.Ge, n == 0 && (op == ir.Eq || op == ir.Le) || n == 1 && op == ir.Lt
}

// existence returns a test for a row, if c asks no more of a subquery that counts them; or nil.
func existence(o *analysis.Context, written *ir.Compare) ir.Expr {
	c, ok := irutil.Oriented(written, func(e ir.Expr) bool { _, ok := counted(e); return ok })
	n, isConst := ir.IntConst(c.Right)
	some, none := testsEmptiness(c.Op, n)
	if !ok || !isConst || !some && !none || !o.Movable(written) {
		return nil
	}
	body, _ := counted(c.Left)
	exists := &ir.Exists{Span: c.Span, Body: body}
	if o.Learn(exists); none {
		return irutil.Negation(exists)
	}
	return exists
}

// truthOfCount makes none() of a test that no item of a list passes a filter.
func truthOfCount(o *analysis.Context, c *ir.Compare, n int64) ir.Expr {
	args, ok := irutil.CallOf(c.Left, ir.FuncSize)
	if _, none := testsEmptiness(c.Op, n); !ok || !none || !o.Movable(c) {
		return c
	}
	kept, ok := args[0].(*ir.Comprehension)
	if !ok || kept.Cond == nil {
		return c
	}
	passes := kept.Cond
	if !decided(o, passes) {
		passes = irutil.Call(c.Span, ir.FuncCoalesce, passes, irutil.Constant(c.Span, value.False))
	}
	return truth(o, &ir.Quantified{Span: c.Span, Quantifier: ir.None, Var: kept.Var, List: kept.List, Cond: passes})
}

// keepsAll returns all() for a test that a filter leaves a part of a path as long as it was, or nil.
func keepsAll(o *analysis.Context, c *ir.Compare) ir.Expr {
	for _, sides := range [...][2]ir.Expr{{c.Left, c.Right}, {c.Right, c.Left}} {
		args, ok := irutil.CallOf(sides[0], ir.FuncSize)
		if !ok || c.Op != ir.Eq {
			continue
		}
		kept, ok := args[0].(*ir.Comprehension)
		if ok && kept.Cond != nil && isLastPosition(o, irutil.Call(c.Span, ir.FuncSubtract, sides[1], ir.Int(1)), kept.List) && o.Movable(c) {
			return &ir.Quantified{Span: c.Span, Quantifier: ir.All, Var: kept.Var, List: kept.List, Cond: kept.Cond}
		}
	}
	return nil
}

// decided reports whether cond compares two numbers, and so is true or false.
func decided(o *analysis.Context, cond ir.Expr) bool {
	c, ok := cond.(*ir.Compare)
	return ok && o.Infer(c.Left).Kinds.Within(value.Numbers) && o.Infer(c.Right).Kinds.Within(value.Numbers)
}

// counted returns the block whose rows e counts.
func counted(e ir.Expr) (ir.Block, bool) {
	if args, ok := irutil.CallOf(e, ir.FuncSize); ok {
		if rows, ok := args[0].(*ir.Collect); ok {
			return rows.Body, true
		}
	}
	if query, ok := e.(*ir.Subquery); ok {
		if a, call := irutil.Aggregated(query); call != nil && call.Func == ir.FuncCount && len(call.Args) == 0 && a.Weights == nil {
			return query.Body[:len(query.Body)-1], true
		}
	}
	return nil, false
}
