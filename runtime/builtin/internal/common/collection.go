package common

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Typed("values", propertyValues, kinds.Keyed).Gives(kinds.List).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("a map projection", MergeMaps, kinds.Keyed, kinds.Keyed).As("mergeMaps").Gives(kinds.Map).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("toSet", DistinctItems, kinds.List).Gives(kinds.List).With(fn.Safe),
		fn.Typed("sort", SortedItems, kinds.List).Gives(kinds.List).With(fn.Safe),
	)
}

func propertyValues(env *fn.Env, args []value.Value) (value.Value, error) {
	entries, err := env.Properties(args[0])
	return fn.ListOf(entries, func(e value.Entry) value.Value { return e.Value }), err
}

// MergeMaps prefers the later value of a key.
func MergeMaps(env *fn.Env, args []value.Value) (value.Value, error) {
	var merged []value.Entry
	for _, arg := range args {
		entries, err := env.Properties(arg)
		if err != nil {
			return value.Null, err
		}
		merged = append(merged, entries...)
	}
	return value.Map(merged), env.Spend(len(merged))
}

// DistinctItems keeps the first of equivalent items.
func DistinctItems(env *fn.Env, args []value.Value) (value.Value, error) {
	bag, err := NewBag(env, args[0].List())
	return value.List(bag.Items), err
}

// SortedItems takes a list, and gives its items in the total order.
func SortedItems(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Afford(int64(len(args[0].List())), value.Bytes); err != nil {
		return value.Null, err
	}
	items := slices.Clone(args[0].List())
	if err := SortValues(env, items); err != nil {
		return value.Null, err
	}
	return value.List(items), nil
}

// SortValues puts items in the total order, unless the budget runs out first.
func SortValues(env *fn.Env, items []value.Value) error { return SortFunc(env, items, value.Compare) }

// SortFunc is SortValues for another order.
func SortFunc(env *fn.Env, items []value.Value, compare func(a, b value.Value) int) (err error) {
	type stop struct{}
	defer func() { // the only way out of SortFunc
		if r := recover(); r != nil && r != (stop{}) {
			panic(r)
		}
	}()
	slices.SortFunc(items, func(a, b value.Value) int {
		if err = env.Visit(a); err != nil {
			panic(stop{})
		}
		return compare(a, b)
	})
	return nil
}
