package ngql

import (
	"context"
	"errors"
	"slices"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// foldingLimits bound the work on the constants of one statement. What exceeds them is left for run time.
var foldingLimits = budget.Limits{Memory: 1 << 20, Steps: 1 << 22}

// fold evaluates e if its operands are constants. NebulaGraph does too, and reports overflow and
// wrong types as semantic errors.
func (l *lowerer) fold(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.List:
		if items, ok := constants(e.Items); ok {
			return constant(e.Span, value.List(items))
		}
	case *ir.Map:
		if values, ok := constants(e.Values); ok {
			entries := make([]value.Entry, len(values))
			for i, v := range values {
				entries[i] = value.Entry{Key: e.Keys[i], Value: v}
			}
			return constant(e.Span, value.Map(entries))
		}
	case *ir.Call:
		if args, ok := constants(e.Args); ok {
			return l.foldCall(e, args)
		}
	default:
		return foldLogic(e)
	}
	return e
}

// foldLogic is fold for the nodes that are no calls of the library. It leaves logic on unknown values alone.
func foldLogic(e ir.Expr) ir.Expr {
	var operands []ir.Expr
	ir.Operands(e, func(operand *ir.Expr) { operands = append(operands, *operand) })
	values, ok := constants(operands)
	if !ok {
		return e
	}
	booleans := !slices.ContainsFunc(values, func(v value.Value) bool { return v.Kind() != value.BoolKind })
	switch e := e.(type) {
	case *ir.Compare:
		return constant(e.Span, builtin.Compare(e.Op, e.Rules, values[0], values[1]))
	case *ir.IsNull:
		return constant(e.Span, value.Bool(values[0].IsNull()))
	case *ir.Not:
		if booleans {
			return constant(e.Span, value.Bool(values[0].IsFalse()))
		}
	case *ir.And:
		if booleans {
			return constant(e.Span, value.Bool(!slices.ContainsFunc(values, value.Value.IsFalse)))
		}
	case *ir.Or:
		if booleans {
			return constant(e.Span, value.Bool(slices.ContainsFunc(values, value.Value.IsTrue)))
		}
	case *ir.Case:
		for _, arm := range e.Arms {
			if when := arm.When.(*ir.Const).Value; when.IsTrue() {
				return arm.Then
			} else if !when.IsFalse() {
				return e
			}
		}
		return e.Else
	}
	return e
}

func (l *lowerer) foldCall(e *ir.Call, args []value.Value) ir.Expr {
	function := l.Library.Function(e.Func)
	if function.Traits&(builtin.Volatile|builtin.Hosted) != 0 {
		return e
	}
	if l.folding == nil {
		l.folding = &builtin.Env{Context: context.Background(), Budget: new(budget.Budget)}
		l.folding.Budget.Start(l.folding.Context, foldingLimits)
	}
	result, err := function.ApplyAs(e.As, l.folding, args)
	if err == nil {
		return constant(e.Span, result)
	}
	if failure, ok := errors.AsType[*diag.Error](err); ok && (failure.Class == diag.ArithmeticError || failure.Class == diag.TypeError) {
		panic(semanticError(e.Span, "%v", err))
	}
	return e // it may need the clock, or more memory
}

func constants(exprs []ir.Expr) ([]value.Value, bool) {
	if slices.ContainsFunc(exprs, func(e ir.Expr) bool { return !isConstant(e) }) {
		return nil, false
	}
	values := make([]value.Value, len(exprs))
	for i, e := range exprs {
		values[i] = e.(*ir.Const).Value
	}
	return values, true
}

func isConstant(e ir.Expr) bool {
	_, ok := e.(*ir.Const)
	return ok
}
