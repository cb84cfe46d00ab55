package uql

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// UQL's lists are indexed only from the start, and also serve as sets.
func init() {
	fn.Register(
		fn.Declare(ir.FuncInCoercing, fn.Binary(common.MemberBy(ir.Coercing)), kinds.Any, kinds.List|kinds.Unknown).Gives(kinds.Bool|kinds.Null).With(fn.Safe),
		fn.Declare("itemFromStart", fn.Binary(itemFromStart), common.Indexable, kinds.Int|kinds.String).Gives(kinds.Any).With(fn.Strict|fn.ReadsGraph),
		fn.Typed("a slice", sliceThrough, kinds.List, kinds.Int, kinds.Int).Optional(1).As("sliceThrough").Gives(kinds.List).With(fn.Safe),
		fn.Typed("a range test", requirePair, kinds.List).As("requirePair").Gives(kinds.List),
		fn.Typed("listContains", fn.Binary(hasItem), kinds.List, kinds.Any).As("hasItem").Gives(kinds.Int).NonNegative().With(fn.Safe),
		fn.Typed("append", fn.Binary(appendItem), kinds.List, kinds.Any).As("appendItem").Gives(kinds.List).With(fn.Safe),
		fn.Typed("intersection", itemsByMembership(true), kinds.List, kinds.List).As("itemsIn").Gives(kinds.List).With(fn.Safe),
		fn.Typed("difference", itemsByMembership(false), kinds.List, kinds.List).As("itemsNotIn").Gives(kinds.List).With(fn.Safe),
		fn.Typed("setOf", setOf, kinds.Any).Gives(kinds.List).With(fn.Total),
		fn.Typed("listUnion", fn.Binary(itemsOfBoth), kinds.List, kinds.List).As("itemsOfBoth").Gives(kinds.List).With(fn.Safe),
	)
}

func appendItem(env *fn.Env, list, item value.Value) (value.Value, error) {
	return common.Add(env, list, value.List([]value.Value{item}))
}

func itemFromStart(env *fn.Env, of, index value.Value) (value.Value, error) {
	if of.Kind() == value.ListKind && index.Kind() == value.IntKind && index.Int() < 0 {
		return value.Null, nil
	}
	return common.Subscript(env, of, index)
}

// sliceThrough includes its last index.
func sliceThrough(env *fn.Env, args []value.Value) (value.Value, error) {
	last := int64(len(args[0].List()))
	if len(args) > 2 {
		last = max(-1, min(args[2].Int(), last))
	}
	return common.SliceList(env, []value.Value{args[0], value.Int(max(0, args[1].Int())), value.Int(last + 1)})
}

func requirePair(_ *fn.Env, args []value.Value) (value.Value, error) {
	if n := len(args[0].List()); n != 2 {
		return value.Null, fn.BadArgument("a range is a list of its two ends, not of %d items", n)
	}
	return args[0], nil
}

// hasItem is 1 or 0.
func hasItem(env *fn.Env, list, item value.Value) (value.Value, error) {
	found, err := common.IsMember(env, ir.Coercing, item, list)
	return fn.BoolToInt(found), err
}

// itemsByMembership keeps the items of its first list that are, or are not, matched by one of its second.
// Each of those matches once.
func itemsByMembership(wanted bool) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		kept, err := common.Sift(env, args[0].List(), args[1].List(), (*common.Bag).Take, wanted)
		return value.List(kept), err
	}
}

// setOf takes a value that is no list for a list of one item.
func setOf(env *fn.Env, args []value.Value) (value.Value, error) {
	bag, err := common.NewBag(env, fn.AsItems(args[0]))
	return value.List(bag.Items), err
}

func itemsOfBoth(env *fn.Env, a, b value.Value) (value.Value, error) {
	both, err := common.Add(env, a, b)
	if err != nil {
		return value.Null, err
	}
	return common.DistinctItems(env, []value.Value{both})
}
