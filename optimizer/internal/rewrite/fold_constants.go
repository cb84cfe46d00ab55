package rewrite

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var FoldConstants = &pass.Pass{
	Name:     "fold-constants",
	Formerly: []string{"constants"},
	Summary:  "evaluates what does not depend on the rows",
	After:    []*pass.Pass{Inline},
	Expr:     evaluate,
}

// evaluate simplifies e, whose operands are simplified already.
func evaluate(o *analysis.Context, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.And:
		return evaluateConnective(o, e, &e.Terms, value.False)
	case *ir.Or:
		return evaluateConnective(o, e, &e.Terms, value.True)
	case *ir.Case:
		return evaluateCase(e)
	case *ir.Bind:
		return evaluateBind(o, e)
	case *ir.Param, *ir.Walk:
		return e
	}
	known := true
	ir.Operands(e, func(operand *ir.Expr) {
		_, ok := (*operand).(*ir.Const)
		known = known && ok
	})
	if known {
		var args []value.Value
		ir.Operands(e, func(operand *ir.Expr) { args = append(args, (*operand).(*ir.Const).Value) })
		if v, ok := o.Apply(e, args); ok {
			return irutil.Constant(e.Where(), v)
		}
	}
	return e
}

// evaluateConnective simplifies an And or an Or, whose result is decided by a term with that value.
func evaluateConnective(o *analysis.Context, e ir.Expr, terms *[]ir.Expr, decisive value.Value) ir.Expr {
	decided := false
	*terms = slices.DeleteFunc(*terms, func(term ir.Expr) bool {
		v, ok := irutil.ConstantOf(term)
		decided = decided || ok && v.Equal(decisive)
		return ok && v.Kind() == value.BoolKind && !v.Equal(decisive)
	})
	switch {
	case decided && o.Movable(e):
		return irutil.Constant(e.Where(), decisive)
	case len(*terms) == 0:
		return irutil.Constant(e.Where(), value.Bool(decisive.IsFalse()))
	case len(*terms) == 1 && o.Infer((*terms)[0]).Is(kinds.Bool):
		return (*terms)[0]
	default:
		return e
	}
}

func evaluateCase(e *ir.Case) ir.Expr {
	e.Arms = slices.DeleteFunc(e.Arms, func(arm ir.Arm) bool {
		v, ok := irutil.ConstantOf(arm.When)
		return ok && (v.IsFalse() || v.IsUnknown())
	})
	if len(e.Arms) == 0 {
		return cmp.Or(e.Else, ir.Expr(irutil.Constant(e.Span, value.Null)))
	}
	if v, ok := irutil.ConstantOf(e.Arms[0].When); ok && v.IsTrue() {
		return e.Arms[0].Then
	}
	return e
}

func evaluateBind(o *analysis.Context, e *ir.Bind) ir.Expr {
	switch e.Value.(type) {
	case *ir.Var, *ir.Param, *ir.Walk:
		return irutil.Substitute(e.Body, e.Var, func() ir.Expr { return ir.Clone(e.Value) })
	case *ir.Const:
		return ir.RewriteExpr(irutil.Substitute(e.Body, e.Var, func() ir.Expr { return ir.Clone(e.Value) }), func(e ir.Expr) ir.Expr { return evaluate(o, e) })
	default:
		return e
	}
}
