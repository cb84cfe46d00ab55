package builtin

import (
	"errors"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// Operations that answer a bad operand with a null that says why, and pass empty on. Overflow is still an error.
func init() {
	register(
		lenientOperator("lenientAdd", Add, false),
		lenientOperator("lenientSubtract", subtract, false),
		lenientOperator("lenientMultiply", multiply, false),
		lenientOperator("lenientDivide", divide, true),
		lenientOperator("lenientModulo", func(env *Env, a, b value.Value) (value.Value, error) {
			if !a.IsNumber() || !b.IsNumber() {
				return badType, nil
			}
			return modulo(env, a, b)
		}, true),
	)
	for _, op := range []struct {
		scalar, aggregate string
		combine           func(a, b int64) int64
	}{
		{"bitAnd", "andOfBits", func(a, b int64) int64 { return a & b }},
		{"bitOr", "orOfBits", func(a, b int64) int64 { return a | b }},
		{"bitXor", "xorOfBits", func(a, b int64) int64 { return a ^ b }},
	} {
		register(typed(op.scalar, binary(func(_ *Env, a, b value.Value) (value.Value, error) {
			return value.Int(op.combine(a.Int(), b.Int())), nil
		}), kinds.Int, kinds.Int).gives(kinds.Int).with(Safe))
		registerAggregates(aggregate(op.aggregate, func() Accumulator { return &bitFold{combine: op.combine} }, kinds.Any).gives(kinds.Int | kinds.Null).with(Total))
	}
}

var (
	badType         = value.NullBecause("BAD_TYPE")
	dividedByZero   = value.NullBecause("DIV_BY_ZERO")
	unknownProperty = value.NullBecause("UNKNOWN_PROP")
)

func lenientOperator(name string, apply func(env *Env, a, b value.Value) (value.Value, error), divides bool) Function {
	return declare(name, binary(func(env *Env, a, b value.Value) (value.Value, error) {
		switch {
		case a.IsNull() || a.IsUnknown() && !b.IsNull():
			return a, nil
		case b.IsUnknown():
			return b, nil
		case divides && a.Kind() == value.IntKind && b.Equal(value.Int(0)):
			return dividedByZero, nil
		}
		return nullOnBadOperand(apply(env, a, b))
	}), kinds.Any, kinds.Any).gives(kinds.Quantity | kinds.Instant | kinds.String | kinds.List | kinds.Unknown)
}

func nullOnBadOperand(result value.Value, err error) (value.Value, error) {
	if failure, ok := errors.AsType[*diag.Error](err); ok && failure.Class == diag.TypeError {
		return badType, nil
	}
	return result, err
}

// bitFold combines the bits of integers.
type bitFold struct {
	combine func(a, b int64) int64
	bits    value.Value
}

func (f *bitFold) Add(_ *Env, args []value.Value) error {
	switch {
	case args[0].Kind() != value.IntKind || f.bits.Reason() != "":
		f.bits = badType
	case f.bits.IsNull():
		f.bits = args[0]
	default:
		f.bits = value.Int(f.combine(f.bits.Int(), args[0].Int()))
	}
	return nil
}

func (f *bitFold) Result(*Env) (value.Value, error) { return f.bits, nil }
