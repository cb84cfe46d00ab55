package ngql

import (
	"math"
	"math/rand/v2"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// nGQL's powers and random numbers are integers where Cypher's are floats.
func init() {
	fn.Register(
		fn.Typed("exactPower", fn.Binary(exactPower), kinds.Number, kinds.Number).Gives(kinds.Number),
		fn.Typed("random32", randomInteger(func() int64 { return int64(int32(rand.Uint32())) }), kinds.Int, kinds.Int).Optional(2).Gives(kinds.Int).With(fn.Volatile),
		fn.Typed("random64", randomInteger(func() int64 { return int64(rand.Uint64()) }), kinds.Int, kinds.Int).Optional(2).Gives(kinds.Int).With(fn.Volatile),
	)
}

// exactPower is an integer if both operands are.
func exactPower(_ *fn.Env, base, exponent value.Value) (value.Value, error) {
	approximate := math.Pow(base.Float(), exponent.Float())
	if base.Kind() != value.IntKind || exponent.Kind() != value.IntKind {
		return value.Float(approximate), nil
	}
	if exponent.Int() < 0 || math.Abs(base.Float()) <= 1 {
		return common.Exactly(checked.Truncate(approximate))
	}
	result, fits := int64(1), true
	for n := exponent.Int(); n > 0 && fits; n-- {
		result, fits = checked.Multiply(result, base.Int())
	}
	return common.Exactly(result, fits)
}

// randomInteger takes no bounds, an upper one, or both. The upper bound is excluded.
func randomInteger(unbounded func() int64) fn.Body {
	return func(_ *fn.Env, args []value.Value) (value.Value, error) {
		if len(args) == 0 {
			return value.Int(unbounded()), nil
		}
		low, high := int64(0), args[len(args)-1].Int()
		if len(args) == 2 {
			low = args[0].Int()
		}
		if low > high {
			return value.Null, fn.BadArgument("there is no random number from %d up to %d", low, high)
		}
		return value.Int(low + int64(rand.Uint64N(max(1, uint64(high-low))))), nil
	}
}
