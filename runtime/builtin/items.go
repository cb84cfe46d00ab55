package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Lists that are indexed only from the start, and lists as sets.
func init() {
	register(
		declare("inCoercing", binary(memberBy(ir.Coercing)), kinds.Any, kinds.List|kinds.Unknown).gives(kinds.Bool|kinds.Null).with(Safe),
		declare("itemFromStart", binary(itemFromStart), indexable, kinds.Int|kinds.String).gives(kinds.Any).with(Strict|ReadsGraph),
		typed("a slice", sliceThrough, kinds.List, kinds.Int, kinds.Int).optional(1).as("sliceThrough").gives(kinds.List).with(Safe),
		typed("a range test", requirePair, kinds.List).as("requirePair").gives(kinds.List),
		typed("listContains", binary(hasItem), kinds.List, kinds.Any).as("hasItem").gives(kinds.Int).nonNegative().with(Safe),
		typed("append", binary(appendItem), kinds.List, kinds.Any).as("appendItem").gives(kinds.List).with(Safe),
		typed("intersection", itemsByMembership(true), kinds.List, kinds.List).as("itemsIn").gives(kinds.List).with(Safe),
		typed("difference", itemsByMembership(false), kinds.List, kinds.List).as("itemsNotIn").gives(kinds.List).with(Safe),
		typed("listUnion", binary(itemsOfBoth), kinds.List, kinds.List).as("itemsOfBoth").gives(kinds.List).with(Safe),
	)
}

func appendItem(env *Env, list, item value.Value) (value.Value, error) {
	return Add(env, list, value.List([]value.Value{item}))
}

func itemFromStart(env *Env, of, index value.Value) (value.Value, error) {
	if of.Kind() == value.ListKind && index.Kind() == value.IntKind && index.Int() < 0 {
		return value.Null, nil
	}
	return subscript(env, of, index)
}

// sliceThrough includes its last index.
func sliceThrough(env *Env, args []value.Value) (value.Value, error) {
	last := int64(len(args[0].List()))
	if len(args) > 2 {
		last = max(-1, min(args[2].Int(), last))
	}
	return sliceList(env, []value.Value{args[0], value.Int(max(0, args[1].Int())), value.Int(last + 1)})
}

func requirePair(_ *Env, args []value.Value) (value.Value, error) {
	if n := len(args[0].List()); n != 2 {
		return value.Null, badArgument("a range is a list of its two ends, not of %d items", n)
	}
	return args[0], nil
}

// hasItem is 1 or 0.
func hasItem(env *Env, list, item value.Value) (value.Value, error) {
	found, err := isMember(env, ir.Coercing, item, list)
	return boolToInt(found), err
}

// itemsByMembership keeps the items of its first list that are, or are not, in its second.
func itemsByMembership(wanted bool) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		others, err := sortedItems(env, args[1:])
		if err != nil {
			return value.Null, err
		}
		var kept []value.Value
		for _, item := range args[0].List() {
			if err := env.visit(item); err != nil {
				return value.Null, err
			}
			if _, found := slices.BinarySearchFunc(others.List(), item, value.Compare); found == wanted {
				kept = append(kept, item)
			}
		}
		return value.List(kept), nil
	}
}

func itemsOfBoth(env *Env, a, b value.Value) (value.Value, error) {
	both, err := Add(env, a, b)
	if err != nil {
		return value.Null, err
	}
	return distinctItems(env, []value.Value{both})
}
