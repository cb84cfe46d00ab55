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
	items := args[0].List()
	if err := env.Afford(int64(len(items)), 3*value.Bytes); err != nil {
		return value.Null, err
	}
	var kept []value.Value
	slots := make([]int, 2*len(items)) // an open hash table of positions in kept, plus one
	for _, item := range items {
		if err := env.Visit(item); err != nil {
			return value.Null, err
		}
		slot := int(value.Hash(item) % uint64(len(slots)))
		for slots[slot] != 0 && !value.Equivalent(kept[slots[slot]-1], item) {
			slot = (slot + 1) % len(slots)
		}
		if slots[slot] == 0 {
			kept = append(kept, item)
			slots[slot] = len(kept)
		}
	}
	return value.List(kept), nil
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
func SortValues(env *fn.Env, items []value.Value) (err error) {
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
		return value.Compare(a, b)
	})
	return nil
}
