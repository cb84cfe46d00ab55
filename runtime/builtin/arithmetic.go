package builtin

import (
	"math"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	const shiftable = kinds.Quantity | kinds.Instant
	register(
		declare(ir.FuncAdd, binary(Add), kinds.Known, kinds.Known).gives(shiftable|kinds.String|kinds.List).with(Strict),
		declare(ir.FuncSubtract, binary(subtract), shiftable, shiftable).gives(shiftable).with(Strict),
		declare("multiply", binary(multiply), kinds.Quantity, kinds.Quantity).gives(kinds.Quantity).with(Strict),
		declare("divide", binary(divide), kinds.Quantity, kinds.Number).gives(kinds.Quantity).with(Strict),
		typed("modulo", binary(modulo), kinds.Number, kinds.Number).gives(kinds.Number),
		typed("a power", floatOperator(math.Pow), kinds.Number, kinds.Number).as("power").gives(kinds.Float).with(Safe),
		typed("a minus sign", negate, kinds.Quantity).as("negate").gives(kinds.Quantity),
		typed("a plus sign", unary(func(v value.Value) value.Value { return v }), kinds.Quantity).as("positive").gives(kinds.Quantity).with(Safe),
	)
}

// Add evaluates ir.FuncAdd. It is null if a or b is null or empty.
func Add(env *Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return exactly(checked.Add(a.Int(), b.Int()))
	case a.IsNumber() && b.IsNumber():
		return value.Float(a.Float() + b.Float()), nil
	case a.IsUnknown() || b.IsUnknown():
		return value.Null, nil
	case x == value.ListKind || y == value.ListKind:
		return env.concatLists(a, b)
	case x == value.StringKind && kinds.Scalar.Has(y), y == value.StringKind && kinds.Scalar.Has(x):
		return env.concatTexts(convertedText(a), convertedText(b))
	case y == value.DurationKind && kinds.Temporal.Has(x):
		return temporal.Shift(a, b.Period(), +1)
	case x == value.DurationKind && y.IsInstant():
		return temporal.Shift(b, a.Period(), +1)
	default:
		return value.Null, wrongOperands("+", a, b)
	}
}

func subtract(_ *Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return exactly(checked.Subtract(a.Int(), b.Int()))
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

func multiply(_ *Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		return exactly(checked.Multiply(a.Int(), b.Int()))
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

func divide(_ *Env, a, b value.Value) (value.Value, error) {
	switch x, y := a.Kind(), b.Kind(); {
	case x == value.IntKind && y == value.IntKind:
		if b.Int() == 0 {
			return value.Null, divisionByZero()
		}
		return exactly(a.Int()/b.Int(), a.Int() != math.MinInt64 || b.Int() != -1)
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

func modulo(_ *Env, a, b value.Value) (value.Value, error) {
	switch {
	case a.Kind() == value.FloatKind || b.Kind() == value.FloatKind:
		return value.Float(math.Mod(a.Float(), b.Float())), nil
	case b.Int() == 0:
		return value.Null, divisionByZero()
	default:
		return value.Int(a.Int() % b.Int()), nil
	}
}

func negate(env *Env, args []value.Value) (value.Value, error) {
	return multiply(env, args[0], value.Int(-1))
}

func floatOperator(f func(x, y float64) float64) call {
	return func(_ *Env, args []value.Value) (value.Value, error) {
		return value.Float(f(args[0].Float(), args[1].Float())), nil
	}
}

// exactly returns the result of checked arithmetic.
func exactly(result int64, fits bool) (value.Value, error) {
	if !fits {
		return value.Null, diag.Failf(diag.ArithmeticError, "integer overflow")
	}
	return value.Int(result), nil
}

func divisionByZero() error { return diag.Failf(diag.ArithmeticError, "division by zero") }

func wrongOperands(operator string, a, b value.Value) error {
	return diag.Failf(diag.TypeError, "cannot apply %s to %s and %s", operator, aOrAn(a.Kind()), aOrAn(b.Kind()))
}
