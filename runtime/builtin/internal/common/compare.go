package common

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/value"
)

// Compare evaluates an ir.Compare.
func Compare(op ir.Relation, rules ir.Rules, a, b value.Value) value.Value {
	if op == ir.Eq || op == ir.Ne {
		same := equality(rules, a, b)
		if op == ir.Eq || same.IsNull() {
			return same
		}
		return value.Bool(same.IsFalse())
	}
	switch order, undecided := ordering(rules, a, b); undecided {
	case decided:
		return value.Bool(op.Holds(order))
	case byNaN:
		return value.False
	case byEmpty:
		return value.Empty
	default:
		return value.Null
	}
}

// equality is true, false or null.
func equality(rules ir.Rules, a, b value.Value) value.Value {
	if a.IsUnknown() || b.IsUnknown() {
		if rules != ir.EmptyAware || a.IsNull() || b.IsNull() {
			return value.Null
		}
		return value.Bool(a.Kind() == b.Kind())
	}
	a, b, alike := align(rules, a, b)
	switch {
	case !alike || fn.IsNaN(a):
		return value.False
	case a.Kind() == value.ListKind:
		return allEqual(a.List(), b.List(), func(x, y value.Value) value.Value { return equality(rules, x, y) })
	case a.Kind() == value.MapKind:
		return allEqual(a.Entries(), b.Entries(), func(x, y value.Entry) value.Value {
			if x.Key != y.Key {
				return value.False
			}
			return equality(rules, x.Value, y.Value)
		})
	default:
		return value.Bool(value.Equivalent(a, b))
	}
}

func allEqual[T any](a, b []T, equal func(x, y T) value.Value) value.Value {
	if len(a) != len(b) {
		return value.False
	}
	result := value.True
	for i := range a {
		same := equal(a[i], b[i])
		if same.IsFalse() {
			return same
		}
		if same.IsNull() {
			result = same
		}
	}
	return result
}

// indecision is why two values have no order.
type indecision uint8

const (
	decided indecision = iota
	byNull             // or by kinds that do not compare
	byEmpty
	byNaN
)

func ordering(rules ir.Rules, a, b value.Value) (int, indecision) {
	if a.IsUnknown() || b.IsUnknown() {
		if rules != ir.EmptyAware || a.IsNull() || b.IsNull() {
			return 0, byNull
		}
		return 0, byEmpty
	}
	a, b, alike := align(rules, a, b)
	switch {
	case !alike, a.Kind() == value.DurationKind && a.Period() != b.Period():
		return 0, byNull
	case fn.IsNaN(a) || fn.IsNaN(b):
		return 0, byNaN
	case a.Kind() == value.ListKind:
		return firstDifference(rules, a.List(), b.List(), func(v value.Value) value.Value { return v })
	case a.Kind() == value.MapKind && slices.EqualFunc(a.Entries(), b.Entries(), sameKey):
		return firstDifference(rules, a.Entries(), b.Entries(), func(e value.Entry) value.Value { return e.Value })
	default:
		return value.Compare(a, b), decided
	}
}

func sameKey(a, b value.Entry) bool { return a.Key == b.Key }

func firstDifference[T any](rules ir.Rules, a, b []T, valueOf func(T) value.Value) (int, indecision) {
	for i := range min(len(a), len(b)) {
		if order, undecided := ordering(rules, valueOf(a[i]), valueOf(b[i])); order != 0 || undecided != decided {
			return order, undecided
		}
	}
	return cmp.Compare(len(a), len(b)), decided
}

// align applies the coercions of the rules, and reports whether the results are of kinds that compare.
func align(rules ir.Rules, a, b value.Value) (_, _ value.Value, alike bool) {
	if rules == ir.Coercing && a.Kind() != b.Kind() {
		a, b = startOfDay(a, b.Kind()), startOfDay(b, a.Kind())
		a, b = CoerceToward(a, b.Kind()), CoerceToward(b, a.Kind())
	}
	return a, b, a.Kind() == b.Kind() || a.IsNumber() && b.IsNumber()
}

// startOfDay makes a datetime of a date that meets something with a time of day.
func startOfDay(v value.Value, other value.Kind) value.Value {
	if v.Kind() == value.DateKind && (other == value.LocalDateTimeKind || other == value.StringKind) {
		return value.Instant(value.LocalDateTimeKind, v.Time())
	}
	return v
}

// CoerceToward makes a number of a boolean, and an instant of a string that meets one.
func CoerceToward(v value.Value, other value.Kind) value.Value {
	switch {
	case v.Kind() == value.BoolKind:
		return fn.BoolToInt(v)
	case v.Kind() == value.StringKind && other.IsInstant():
		if instant, ok := temporal.ParseLoosely(other, v.Str()); ok {
			return instant
		}
	}
	return v
}
