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

// IntArgument returns an optional argument.
func IntArgument(args []value.Value, i int, otherwise int64) int64 {
	if i < len(args) {
		return args[i].Int()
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
