package ngql

import (
	"errors"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// nGQL's operators answer a bad operand with a null that says why, and pass empty on. Overflow is still an error.
func init() {
	fn.Register(
		lenientOperator("lenientAdd", common.Add, false),
		lenientOperator("lenientSubtract", common.Subtract, false),
		lenientOperator("lenientMultiply", common.Multiply, false),
		lenientOperator("lenientDivide", common.Divide, true),
		lenientOperator("lenientModulo", func(env *fn.Env, a, b value.Value) (value.Value, error) {
			if !a.IsNumber() || !b.IsNumber() {
				return badType, nil
			}
			return common.Modulo(env, a, b)
		}, true),
		fn.Typed("orderOfDurations", func(*fn.Env, []value.Value) (value.Value, error) {
			return badType, nil
		}, kinds.Any, kinds.Any).Gives(kinds.Null).With(fn.Total),
		fn.Declare("ifKeyed", fn.Binary(ifKeyed), kinds.Any, kinds.Any).Gives(kinds.Any).With(fn.Total),
		fn.Declare("keysIfMap", keysIfMap, kinds.Any).Gives(kinds.Any).With(fn.Total),
	)
	for _, op := range []struct {
		scalar, aggregate string
		combine           func(a, b int64) int64
	}{
		{"bitAnd", "andOfBits", func(a, b int64) int64 { return a & b }},
		{"bitOr", "orOfBits", func(a, b int64) int64 { return a | b }},
		{"bitXor", "xorOfBits", func(a, b int64) int64 { return a ^ b }},
	} {
		fn.Register(fn.Typed(op.scalar, fn.Binary(func(_ *fn.Env, a, b value.Value) (value.Value, error) {
			return value.Int(op.combine(a.Int(), b.Int())), nil
		}), kinds.Int, kinds.Int).Gives(kinds.Int).With(fn.Safe))
		fn.RegisterAggregates(fn.DeclareAggregate(op.aggregate, func() fn.Accumulator { return &bitFold{combine: op.combine} }, kinds.Any).Gives(kinds.Int | kinds.Null).With(fn.Total))
	}
}

var (
	badType         = value.NullBecause("BAD_TYPE")
	dividedByZero   = value.NullBecause("DIV_BY_ZERO")
	unknownProperty = value.NullBecause("UNKNOWN_PROP")
)

func lenientOperator(name string, apply fn.Operator, divides bool) fn.Declaration {
	return fn.Declare(name, fn.Binary(func(env *fn.Env, a, b value.Value) (value.Value, error) {
		switch {
		case a.IsNull() || a.IsUnknown() && !b.IsNull():
			return a, nil
		case b.IsUnknown():
			return b, nil
		case divides && a.Kind() == value.IntKind && b.Equal(value.Int(0)):
			return dividedByZero, nil
		}
		return nullOnBadOperand(apply(env, a, b))
	}), kinds.Any, kinds.Any).Gives(kinds.Quantity | kinds.Instant | kinds.String | kinds.List | kinds.Unknown)
}

// ifKeyed returns result if owner is a value that has keys.
func ifKeyed(_ *fn.Env, owner, result value.Value) (value.Value, error) {
	switch {
	case owner.IsUnknown():
		return value.Null, nil
	case !kinds.Keyed.Has(owner.Kind()):
		return badType, nil
	}
	return result, nil
}

// keysIfMap returns what IN looks among.
func keysIfMap(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() != value.MapKind {
		return args[0], nil
	}
	entries := args[0].Entries()
	return fn.ListOf(entries, func(e value.Entry) value.Value { return value.String(e.Key) }), env.Spend(len(entries))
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

func (f *bitFold) Add(_ *fn.Env, args []value.Value) error {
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

func (f *bitFold) Result(*fn.Env) (value.Value, error) { return f.bits, nil }
