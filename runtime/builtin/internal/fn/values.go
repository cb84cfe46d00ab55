package fn

import (
	"math"

	"github.com/pathvm/pathvm/runtime/value"
)

// ListOf returns the list of f for each item.
func ListOf[T any](items []T, f func(T) value.Value) value.Value {
	values := make([]value.Value, len(items))
	for i, item := range items {
		values[i] = f(item)
	}
	return value.List(values)
}

// AsItems returns the items of a list, or else v alone.
func AsItems(v value.Value) []value.Value {
	if v.Kind() == value.ListKind {
		return v.List()
	}
	return []value.Value{v}
}

// Argument returns an optional argument, or null.
func Argument(args []value.Value, i int) value.Value {
	if i < len(args) {
		return args[i]
	}
	return value.Null
}

// IntArgument returns an optional integer, or otherwise if it is absent or null.
func IntArgument(args []value.Value, i int, otherwise int64) int64 {
	if arg := Argument(args, i); !arg.IsNull() {
		return arg.Int()
	}
	return otherwise
}

// TextArgument returns an optional string, or otherwise if it is absent or null.
func TextArgument(args []value.Value, i int, otherwise string) string {
	if arg := Argument(args, i); !arg.IsNull() {
		return arg.Str()
	}
	return otherwise
}

// BoolToInt is 1 for true, and 0 for anything else.
func BoolToInt(v value.Value) value.Value {
	if v.IsTrue() {
		return value.Int(1)
	}
	return value.Int(0)
}

// IsNaN reports whether v is the float NaN.
func IsNaN(v value.Value) bool { return v.Kind() == value.FloatKind && math.IsNaN(v.Float()) }
