package builtin

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		Function{ir.FuncCoalesce, 1, Variadic, Total, firstNotNull},
		Function{"nullIf", 2, 2, Total, binary(nullIf)},
		Function{"fail", 2, 2, Volatile, raise},
		Function{"assert", 1, 2, Volatile, assertTrue},
		typed("XOR", exclusiveOr, aBoolean, aBoolean).as("xor"),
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
