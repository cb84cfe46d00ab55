package common

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare(ir.FuncCoalesce, firstNotNull, kinds.Any).Variadic().Gives(kinds.Any).With(fn.Total),
		fn.Declare("nullIf", fn.Binary(nullIf), kinds.Any, kinds.Any).Gives(kinds.Any).With(fn.Total),
		fn.Declare("kind", fn.Unary(func(v value.Value) value.Value { return value.String(v.Kind().String()) }), kinds.Any).Gives(kinds.String).With(fn.Total),
		fn.Declare("fail", raise, kinds.String, kinds.String).Gives(kinds.Any).With(fn.Volatile),
		fn.Declare("assert", assertTrue, kinds.Bool, kinds.Any).Optional(1).Gives(kinds.Bool).With(fn.Volatile),
		fn.Typed("XOR", exclusiveOr, kinds.Bool, kinds.Bool).As("xor").Gives(kinds.Bool).With(fn.Safe),
	)
}

func firstNotNull(_ *fn.Env, args []value.Value) (value.Value, error) {
	for _, arg := range args {
		if !arg.IsNull() {
			return arg, nil
		}
	}
	return value.Null, nil
}

func nullIf(_ *fn.Env, a, b value.Value) (value.Value, error) {
	if equality(ir.ThreeValued, a, b).IsTrue() {
		return value.Null, nil
	}
	return a, nil
}

// raise fails with a diag.Class and a message.
func raise(_ *fn.Env, args []value.Value) (value.Value, error) {
	return value.Null, diag.Failf(diag.Class(args[0].Str()), "%s", args[1].Str())
}

func exclusiveOr(_ *fn.Env, args []value.Value) (value.Value, error) {
	return value.Bool(args[0].IsTrue() != args[1].IsTrue()), nil
}

func assertTrue(_ *fn.Env, args []value.Value) (value.Value, error) {
	switch {
	case args[0].IsTrue():
		return args[0], nil
	case len(args) > 1:
		return value.Null, fn.BadArgument("assertion failed: %s", ScalarText(args[1]))
	default:
		return value.Null, fn.BadArgument("assertion failed")
	}
}
