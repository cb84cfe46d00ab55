package common

import (
	"math"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	const shiftable = kinds.Quantity | kinds.Instant
	fn.Register(
		fn.Declare(ir.FuncAdd, fn.Binary(Add), kinds.Known, kinds.Known).Gives(shiftable|kinds.String|kinds.List).With(fn.Strict),
		fn.Declare(ir.FuncSubtract, fn.Binary(Subtract), shiftable, shiftable).Gives(shiftable).With(fn.Strict),
		fn.Declare("multiply", fn.Binary(Multiply), kinds.Quantity, kinds.Quantity).Gives(kinds.Quantity).With(fn.Strict),
		fn.Declare("divide", fn.Binary(Divide), kinds.Quantity, kinds.Number).Gives(kinds.Quantity).With(fn.Strict),
		fn.Typed("modulo", fn.Binary(Modulo), kinds.Number, kinds.Number).Gives(kinds.Number),
		fn.Typed("a power", floatOperator(math.Pow), kinds.Number, kinds.Number).As("power").Gives(kinds.Float).With(fn.Safe),
		fn.Typed("a minus sign", negate, kinds.Quantity).As("negate").Gives(kinds.Quantity),
		fn.Typed("a plus sign", fn.Unary(func(v value.Value) value.Value { return v }), kinds.Quantity).As("positive").Gives(kinds.Quantity).With(fn.Safe),
	)
}

// Add evaluates ir.FuncAdd. It is null if a or b is null or empty.
func Add(env *fn.Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return Exactly(checked.Add(a.Int(), b.Int()))
	case a.IsNumber() && b.IsNumber():
		return value.Float(a.Float() + b.Float()), nil
	case a.IsUnknown() || b.IsUnknown():
		return value.Null, nil
	case x == value.ListKind || y == value.ListKind:
		return concatLists(env, a, b)
	case x == value.StringKind && kinds.Scalar.Has(y), y == value.StringKind && kinds.Scalar.Has(x):
		return concatTexts(env, convertedText(a), convertedText(b))
	case y == value.DurationKind && kinds.Temporal.Has(x):
		return temporal.Shift(a, b.Period(), +1)
	case x == value.DurationKind && y.IsInstant():
		return temporal.Shift(b, a.Period(), +1)
	default:
		return value.Null, wrongOperands("+", a, b)
	}
}

// Subtract is a - b, for operands that are not null.
func Subtract(_ *fn.Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return Exactly(checked.Subtract(a.Int(), b.Int()))
	case a.IsNumber() && b.IsNumber():
		return value.Float(a.Float() - b.Float()), nil
	case y == value.DurationKind && kinds.Temporal.Has(x):
		return temporal.Shift(a, b.Period(), -1)
	case x == y && x.IsInstant():
		return temporal.Elapsed(b, a), nil
	default:
		return value.Null, wrongOperands("-", a, b)
	}
}

// Multiply is a * b, for operands that are not null.
func Multiply(_ *fn.Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return Exactly(checked.Multiply(a.Int(), b.Int()))
	case a.IsNumber() && b.IsNumber():
		return value.Float(a.Float() * b.Float()), nil
	case x == value.DurationKind && b.IsNumber():
		return temporal.Multiply(a.Period(), b)
	case y == value.DurationKind && a.IsNumber():
		return temporal.Multiply(b.Period(), a)
	default:
		return value.Null, wrongOperands("*", a, b)
	}
}

// Divide is a / b, for operands that are not null. Integers give an integer.
func Divide(_ *fn.Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		if b.Int() == 0 {
			return value.Null, divisionByZero()
		}
		return Exactly(a.Int()/b.Int(), a.Int() != math.MinInt64 || b.Int() != -1)
	case a.IsNumber() && b.IsNumber():
		return value.Float(a.Float() / b.Float()), nil
	case x == value.DurationKind && b.IsNumber():
		if b.Float() == 0 {
			return value.Null, divisionByZero()
		}
		return temporal.Divide(a.Period(), b)
	default:
		return value.Null, wrongOperands("/", a, b)
	}
}

// Modulo is a % b, for two numbers.
func Modulo(_ *fn.Env, a, b value.Value) (value.Value, error) {
	switch {
	case a.Kind() == value.FloatKind || b.Kind() == value.FloatKind:
		return value.Float(math.Mod(a.Float(), b.Float())), nil
	case b.Int() == 0:
		return value.Null, divisionByZero()
	default:
		return value.Int(a.Int() % b.Int()), nil
	}
}

func negate(env *fn.Env, args []value.Value) (value.Value, error) {
	return Multiply(env, args[0], value.Int(-1))
}

func floatOperator(f func(x, y float64) float64) fn.Body {
	return func(_ *fn.Env, args []value.Value) (value.Value, error) {
		return value.Float(f(args[0].Float(), args[1].Float())), nil
	}
}

// Exactly returns the result of checked arithmetic.
func Exactly(result int64, fits bool) (value.Value, error) {
	if !fits {
		return value.Null, diag.Failf(diag.ArithmeticError, "integer overflow")
	}
	return value.Int(result), nil
}

func divisionByZero() error { return diag.Failf(diag.ArithmeticError, "division by zero") }

func wrongOperands(operator string, a, b value.Value) error {
	return diag.Failf(diag.TypeError, "cannot apply %s to %s and %s", operator, fn.WithArticle(a.Kind()), fn.WithArticle(b.Kind()))
}
