package builtin

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare(ir.FuncCoalesce, firstNotNull, kinds.Any).variadic().gives(kinds.Any).with(Total),
		declare("nullIf", binary(nullIf), kinds.Any, kinds.Any).gives(kinds.Any).with(Total),
		declare("fail", raise, kinds.String, kinds.String).gives(kinds.Any).with(Volatile),
		declare("assert", assertTrue, kinds.Bool, kinds.Any).optional(1).gives(kinds.Bool).with(Volatile),
		typed("XOR", exclusiveOr, kinds.Bool, kinds.Bool).as("xor").gives(kinds.Bool).with(Safe),
	)
}

func firstNotNull(_ *Env, args []value.Value) (value.Value, error) {
	for _, arg := range args {
		if !arg.IsNull() {
			return arg, nil
		}
	}
	return value.Null, nil
}

func nullIf(_ *Env, a, b value.Value) (value.Value, error) {
	if equality(ir.ThreeValued, a, b).IsTrue() {
		return value.Null, nil
	}
	return a, nil
}

// raise fails with a diag.Class and a message.
func raise(_ *Env, args []value.Value) (value.Value, error) {
	return value.Null, diag.Failf(diag.Class(args[0].Str()), "%s", args[1].Str())
}

func exclusiveOr(_ *Env, args []value.Value) (value.Value, error) {
	return value.Bool(args[0].IsTrue() != args[1].IsTrue()), nil
}

func assertTrue(_ *Env, args []value.Value) (value.Value, error) {
	switch {
	case args[0].IsTrue():
		return args[0], nil
	case len(args) > 1:
		return value.Null, badArgument("assertion failed: %s", scalarText(args[1]))
	default:
		return value.Null, badArgument("assertion failed")
	}
}
