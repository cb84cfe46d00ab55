package cypher

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// Lists by position: Neo4j's coll, and that part of apoc.coll. APOC gives a list back
// unchanged for an index that is out of range, where Neo4j fails.
func init() {
	fn.Register(
		fn.Typed("coll.flatten", flattenToDepth, kinds.List, kinds.Int).Optional(1).Gives(kinds.List),
		fn.Typed("coll.indexOf", indexOf, kinds.List, kinds.Any).Gives(kinds.Int).With(fn.Safe),
		fn.Nullable("coll.insert", insertStrictly, kinds.List, kinds.Int, kinds.Any).Gives(kinds.List).OrNull(),
		fn.Typed("coll.remove", removeStrictly, kinds.List, kinds.Int).Gives(kinds.List),

		fn.Nullable("apoc.coll.flatten", flattenOnceOrFully, kinds.List, kinds.Bool).Optional(1).Gives(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.indexOf", indexOf, kinds.List, kinds.Any).Gives(kinds.Int).With(fn.Safe),
		edit("apoc.coll.set", func(args []value.Value) (int64, []value.Value) { return replacing(1, args[2]) }, kinds.Any),
		edit("apoc.coll.insert", func(args []value.Value) (int64, []value.Value) { return replacing(0, args[2]) }, kinds.Any),
		edit("apoc.coll.insertAll", func(args []value.Value) (int64, []value.Value) { return 0, args[2].List() }, kinds.List),
		edit("apoc.coll.remove", func(args []value.Value) (int64, []value.Value) { return fn.IntArgument(args, 2, 1), nil }, kinds.Int).Optional(1),
		fn.Nullable("apoc.coll.reverse", reverseList, kinds.List).Gives(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.fill", fillList, kinds.Any, kinds.Int).Gives(kinds.List),
		fn.Typed("apoc.coll.dropDuplicateNeighbors", dropRepeats, kinds.List).Gives(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.shuffle", shuffleList, kinds.List).Gives(kinds.List).With(fn.Safe|fn.Volatile),
		fn.Typed("apoc.coll.randomItem", randomItem, kinds.List).Gives(kinds.Any).With(fn.Safe|fn.Volatile),
		fn.Nullable("apoc.coll.randomItems", randomItems, kinds.List, kinds.Int, kinds.Bool).Optional(1).Gives(kinds.List).With(fn.Safe|fn.Volatile),
	)
}

func flattenToDepth(env *fn.Env, args []value.Value) (value.Value, error) {
	depth := fn.IntArgument(args, 1, 1)
	if depth < 0 {
		return value.Null, fn.BadArgument("coll.flatten does not take a negative depth")
	}
	return flatten(env, args[0], depth)
}

func flattenOnceOrFully(env *fn.Env, args []value.Value) (value.Value, error) {
	if fn.Argument(args, 1).IsTrue() {
		return flatten(env, args[0], math.MaxInt64)
	}
	return flatten(env, args[0], 1)
}

func flatten(env *fn.Env, list value.Value, depth int64) (value.Value, error) {
	if err := env.Produce(list.Size()); err != nil {
		return value.Null, err
	}
	return value.List(appendFlat(nil, list.List(), depth)), nil
}

func appendFlat(flat, items []value.Value, depth int64) []value.Value {
	for _, item := range items {
		if depth > 0 && item.Kind() == value.ListKind {
			flat = appendFlat(flat, item.List(), depth-1)
		} else {
			flat = append(flat, item)
		}
	}
	return flat
}

// equalTo returns a test for the items that are certainly equal to v. None is equal to null.
func equalTo(v value.Value) func(value.Value) bool {
	return func(item value.Value) bool { return common.Compare(ir.Eq, ir.ThreeValued, item, v).IsTrue() }
}

func indexOf(env *fn.Env, args []value.Value) (value.Value, error) {
	return value.Int(int64(slices.IndexFunc(args[0].List(), equalTo(args[1])))), env.Visit(args[0])
}

// splice puts items in the place of up to n items of a list, from an index that must be within it or at its end.
func splice(env *fn.Env, list value.Value, at, n int64, items []value.Value) (value.Value, error) {
	old := list.List()
	if err := env.Produce(int64(len(old)+len(items)) * value.Bytes); err != nil {
		return value.Null, err
	}
	return value.List(slices.Concat(old[:at], items, old[at+min(n, int64(len(old))-at):])), nil
}

func insertStrictly(env *fn.Env, args []value.Value) (value.Value, error) {
	switch at, size := args[1].Int(), len(args[0].List()); {
	case args[0].IsNull() || args[1].IsNull():
		return value.Null, nil
	case at < 0 || at > int64(size):
		return value.Null, fn.BadArgument("cannot insert at index %d of a list of size %d", at, size)
	default:
		return splice(env, args[0], at, 0, args[2:])
	}
}

func removeStrictly(env *fn.Env, args []value.Value) (value.Value, error) {
	at, size := args[1].Int(), len(args[0].List())
	if at < 0 || at >= int64(size) {
		return value.Null, fn.BadArgument("cannot remove index %d of a list of size %d", at, size)
	}
	return splice(env, args[0], at, 1, nil)
}

// edit declares a function of a list, an index and one more argument. Change says how many items go, and what comes.
func edit(name string, change func(args []value.Value) (int64, []value.Value), third value.Kinds) fn.Declaration {
	return fn.Nullable(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		n, items := change(args)
		at, size := fn.IntArgument(args, 1, -1), int64(len(args[0].List()))
		if args[0].IsNull() || n < 0 || at < 0 || at > size-min(n, 1) {
			return args[0], nil
		}
		return splice(env, args[0], at, n, items)
	}, kinds.List, kinds.Int, third).Gives(kinds.List).OrNull().With(fn.Safe)
}

// replacing is the change that puts an item in the place of n others. With a null it changes nothing.
func replacing(n int64, item value.Value) (int64, []value.Value) {
	if item.IsNull() {
		return 0, nil
	}
	return n, []value.Value{item}
}

// rearranged returns what change makes of a copy of a list's items. Null is the empty list.
func rearranged(env *fn.Env, list value.Value, change func([]value.Value) []value.Value) (value.Value, error) {
	if err := env.Produce(list.Size()); err != nil {
		return value.Null, err
	}
	return value.List(change(slices.Clone(list.List()))), nil
}

func reverseList(env *fn.Env, args []value.Value) (value.Value, error) {
	return rearranged(env, args[0], func(items []value.Value) []value.Value { slices.Reverse(items); return items })
}

func dropRepeats(env *fn.Env, args []value.Value) (value.Value, error) {
	return rearranged(env, args[0], func(items []value.Value) []value.Value { return slices.CompactFunc(items, value.Equivalent) })
}

func shuffleList(env *fn.Env, args []value.Value) (value.Value, error) {
	return rearranged(env, args[0], func(items []value.Value) []value.Value {
		rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
		return items
	})
}

// generate returns the list of item(0) to item(n-1), each of which takes about size bytes.
func generate(env *fn.Env, n, size int64, item func(i int) value.Value) (value.Value, error) {
	if err := env.Afford(n, size); err != nil {
		return value.Null, err
	}
	items := make([]value.Value, n)
	for i := range items {
		if err := env.Spend(1); err != nil {
			return value.Null, err
		}
		items[i] = item(i)
	}
	return value.List(items), nil
}

func fillList(env *fn.Env, args []value.Value) (value.Value, error) {
	n := fn.IntArgument(args, 1, 0)
	if n < 0 {
		return value.Null, fn.BadArgument("apoc.coll.fill does not take a negative count")
	}
	return generate(env, n, args[0].Size(), func(int) value.Value { return args[0] })
}

func randomItem(_ *fn.Env, args []value.Value) (value.Value, error) {
	if items := args[0].List(); len(items) > 0 {
		return items[rand.N(len(items))], nil
	}
	return value.Null, nil
}

// randomItems takes a list, a count, and whether an item may be picked again.
func randomItems(env *fn.Env, args []value.Value) (value.Value, error) {
	items, n := args[0].List(), max(0, fn.IntArgument(args, 1, 0))
	if len(items) > 0 && fn.Argument(args, 2).IsTrue() {
		return generate(env, n, value.Bytes, func(int) value.Value { return items[rand.N(len(items))] })
	}
	shuffled, err := shuffleList(env, args)
	return value.List(shuffled.List()[:min(n, int64(len(shuffled.List())))]), err
}
