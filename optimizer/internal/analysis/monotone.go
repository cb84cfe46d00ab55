package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// Present is a use beside those of package ir: it matters only whether the value is null. Any order serves for it.
const Present = ir.Summed + 1

// Both returns the use that serves two uses.
func Both(a, b ir.Use) ir.Use {
	switch {
	case a == ir.Unread || a == b && a != ir.Varied || a == Present && b != ir.Unread:
		return b
	case b == ir.Unread || b == Present:
		return a
	default:
		return ir.Exact
	}
}

func opposite(use ir.Use) ir.Use {
	switch use {
	case ir.Least:
		return ir.Greatest
	case ir.Greatest:
		return ir.Least
	default:
		return use
	}
}

// UseInTest returns how a condition, which is better true, uses the subject.
func (o *Context) UseInTest(cond ir.Expr, subject func(ir.Expr) bool) ir.Use {
	return o.useInTest(cond, subject, ir.Greatest)
}

func (o *Context) useInTest(cond ir.Expr, subject func(ir.Expr) bool, want ir.Use) (use ir.Use) {
	switch cond := cond.(type) {
	case *ir.Not:
		return o.useInTest(cond.Of, subject, opposite(want))
	case *ir.And, *ir.Or:
		ir.Operands(cond, func(term *ir.Expr) { use = Both(use, o.useInTest(*term, subject, want)) })
		return use
	case *ir.Compare:
		c, ok := irutil.Oriented(cond, subject)
		if ok && c.Op == ir.Ne && want == ir.Greatest && c.Rules == ir.ThreeValued && !mentions(c.Right, subject) {
			return ir.Varied
		}
	}
	return o.UseIn(cond, subject, want)
}

// UseIn returns how the subject must be kept for e to be kept as wanted. That is ir.Least or ir.Greatest only if e is
// monotone in the subject, among values that can be compared with each other.
func (o *Context) UseIn(e ir.Expr, subject func(ir.Expr) bool, want ir.Use) (use ir.Use) {
	switch {
	case e == nil || !mentions(e, subject) || want == ir.Unread:
		return ir.Unread
	case subject(e):
		return want
	}
	if test, ok := e.(*ir.IsNull); ok && subject(test.Of) {
		return Present
	}
	if want != ir.Least && want != ir.Greatest {
		return ir.Exact
	}
	switch e := e.(type) {
	case *ir.Compare:
		if e.Op <= ir.Ne || e.Rules == ir.Coercing && (o.Infer(e.Left).Kinds|o.Infer(e.Right).Kinds).Has(value.StringKind) {
			return ir.Exact
		}
		if e.Op == ir.Lt || e.Op == ir.Le {
			want = opposite(want)
		}
		return Both(o.UseIn(e.Left, subject, want), o.UseIn(e.Right, subject, opposite(want)))
	case *ir.And, *ir.Or, *ir.Not:
		if use = o.useInTest(e, subject, want); use != ir.Varied && o.InferOnStep(e).Kinds == kinds.Bool {
			return use
		}
	case *ir.Case:
		if o.extremum(e, subject) != ir.Unread {
			return want
		}
		for _, arm := range e.Arms {
			use = Both(use, Both(o.UseIn(arm.When, subject, ir.Exact), o.UseIn(arm.Then, subject, want)))
		}
		return Both(use, o.UseIn(e.Else, subject, want))
	case *ir.Call:
		return o.useInCall(e, subject, want)
	}
	return ir.Exact
}

func (o *Context) useInCall(c *ir.Call, subject func(ir.Expr) bool, want ir.Use) ir.Use {
	if slices.ContainsFunc(c.Args, func(arg ir.Expr) bool { return !o.Infer(arg).Is(kinds.Number) }) {
		return ir.Exact
	}
	first, last := c.Args[0], c.Args[len(c.Args)-1]
	scales := func(e ir.Expr) bool { return !mentions(e, subject) && o.Infer(e).NonNegative }
	switch {
	case c.Func == ir.FuncAdd, c.Func == ir.FuncCoalesce && len(c.Args) == 2:
		return Both(o.UseIn(first, subject, want), o.UseIn(last, subject, want))
	case c.Func == ir.FuncSubtract:
		return Both(o.UseIn(first, subject, want), o.UseIn(last, subject, opposite(want)))
	case c.Func == irutil.FuncNegate:
		return o.UseIn(first, subject, opposite(want))
	case c.Func == ir.FuncMultiply && scales(first):
		return o.UseIn(last, subject, want)
	case c.Func == irutil.FuncToFloat, c.Func == ir.FuncMultiply && scales(last):
		return o.UseIn(first, subject, want)
	case c.Func == irutil.FuncDivide && scales(last) && o.Infer(last).nonZero && kinds.Sole(o.Infer(c).Kinds) != value.NullKind:
		return o.UseIn(first, subject, want) // unless some of the divisions truncate
	default:
		return ir.Exact
	}
}
