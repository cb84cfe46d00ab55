package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Lists that are indexed only from the start, and lists as sets.
func init() {
	register(
		Function{"inCoercing", 2, 2, 0, binary(memberBy(ir.Coercing))},
		Function{"itemFromStart", 2, 2, Strict | ReadsGraph, binary(itemFromStart)},
		typed("a slice", sliceThrough, aList, anInteger, anInteger).optional(1).as("sliceThrough"),
		typed("a range test", requirePair, aList).as("requirePair"),
		typed("listContains", binary(hasItem), aList, anyValue).as("hasItem"),
		typed("append", binary(func(env *Env, list, item value.Value) (value.Value, error) {
			return Add(env, list, value.List([]value.Value{item}))
		}), aList, anyValue).as("appendItem"),
		typed("intersection", itemsByMembership(true), aList, aList).as("itemsIn"),
		typed("difference", itemsByMembership(false), aList, aList).as("itemsNotIn"),
		typed("listUnion", binary(itemsOfBoth), aList, aList).as("itemsOfBoth"),
	)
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
