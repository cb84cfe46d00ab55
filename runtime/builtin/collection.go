package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		typed("values", propertyValues, kinds.Keyed).gives(kinds.List).with(Safe|ReadsGraph),
		typed("a map projection", mergeMaps, kinds.Keyed, kinds.Keyed).as("mergeMaps").gives(kinds.Map).with(Safe|ReadsGraph),
		typed("orderedSet", orderedSet, kinds.Any).gives(kinds.List).with(Total),
		typed("toSet", distinctItems, kinds.List).gives(kinds.List).with(Safe),
		typed("sort", sortedItems, kinds.List).gives(kinds.List).with(Safe),
	)
}

func propertyValues(env *Env, args []value.Value) (value.Value, error) {
	entries, err := env.Properties(args[0])
	return listOf(entries, func(e value.Entry) value.Value { return e.Value }), err
}

// mergeMaps prefers the later value of a key.
func mergeMaps(env *Env, args []value.Value) (value.Value, error) {
	var merged []value.Entry
	for _, arg := range args {
		entries, err := env.Properties(arg)
		if err != nil {
			return value.Null, err
		}
		merged = append(merged, entries...)
	}
	return value.Map(merged), env.spend(len(merged))
}

// orderedSet makes a value.Set of the items of a list, or of any other value alone.
func orderedSet(env *Env, args []value.Value) (value.Value, error) {
	if err := env.produce(args[0].Size()); err != nil {
		return value.Null, err
	}
	items := slices.Clone(asItems(args[0]))
	if err := env.sort(items); err != nil {
		return value.Null, err
	}
	return value.Set(slices.CompactFunc(items, value.Equivalent)), nil
}

// distinctItems keeps the first of equivalent items.
func distinctItems(env *Env, args []value.Value) (value.Value, error) {
	items := args[0].List()
	if err := env.afford(int64(len(items)), 3*value.Bytes); err != nil {
		return value.Null, err
	}
	var kept []value.Value
	slots := make([]int, 2*len(items)) // an open hash table of positions in kept, plus one
	for _, item := range items {
		if err := env.visit(item); err != nil {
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

func sortedItems(env *Env, args []value.Value) (value.Value, error) {
	if err := env.afford(int64(len(args[0].List())), value.Bytes); err != nil {
		return value.Null, err
	}
	items := slices.Clone(args[0].List())
	if err := env.sort(items); err != nil {
		return value.Null, err
	}
	return value.List(items), nil
}

// sort puts items in the total order, unless the budget runs out first.
func (env *Env) sort(items []value.Value) (err error) {
	type stop struct{}
	defer func() { // the only way out of SortFunc
		if r := recover(); r != nil && r != (stop{}) {
			panic(r)
		}
	}()
	slices.SortFunc(items, func(a, b value.Value) int {
		if err = env.visit(a); err != nil {
			panic(stop{})
		}
		return value.Compare(a, b)
	})
	return nil
}
