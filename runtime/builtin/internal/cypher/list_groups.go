package cypher

import (
	"cmp"
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// The part of apoc.coll that makes lists of lists: pairs, batches and combinations.
func init() {
	fn.Register(
		fn.Typed("apoc.coll.zip", zipLists, kinds.List, kinds.List).GivesListOf(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.zipToRows", zipPadded, kinds.List, kinds.List).GivesListOf(kinds.List).With(fn.Safe),
		fn.Typed("apoc.coll.pairs", adjacentPairs(0), kinds.List).GivesListOf(kinds.List).With(fn.Safe),
		fn.Typed("apoc.coll.pairsMin", adjacentPairs(1), kinds.List).GivesListOf(kinds.List).With(fn.Safe),
		fn.Typed("apoc.coll.pairWithOffset", offsetPairs, kinds.List, kinds.Int).GivesListOf(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.partition", partitionList, kinds.List, kinds.Int).GivesListOf(kinds.List),
		fn.Nullable("apoc.coll.split", splitList, kinds.List, kinds.Any).GivesListOf(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.combinations", combinations, kinds.List, kinds.Int, kinds.Int).Optional(1).GivesListOf(kinds.List).With(fn.Safe),
	)
}

// pairUp pairs each item of first with the item of second that is offset places on, or with null.
func pairUp(env *fn.Env, first, second []value.Value, offset int64) (value.Value, error) {
	return generate(env, int64(len(first)), 3*value.Bytes, func(i int) value.Value {
		pair := []value.Value{first[i], value.Null}
		if j := offset + int64(i); 0 <= j && j < int64(len(second)) {
			pair[1] = second[j]
		}
		return value.List(pair)
	})
}

func zipLists(env *fn.Env, args []value.Value) (value.Value, error) {
	if len(args[1].List()) == 0 {
		return value.List(nil), nil
	}
	return zipPadded(env, args)
}

func zipPadded(env *fn.Env, args []value.Value) (value.Value, error) {
	return pairUp(env, args[0].List(), args[1].List(), 0)
}

// adjacentPairs pairs each item with the next, but for the last few. As in APOC, a lone item gives no pair.
func adjacentPairs(leftOut int) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		items := args[0].List()
		if len(items) < 2 {
			return value.List(nil), nil
		}
		return pairUp(env, items[:len(items)-leftOut], items, 1)
	}
}

func offsetPairs(env *fn.Env, args []value.Value) (value.Value, error) {
	return pairUp(env, args[0].List(), args[0].List(), args[1].Int())
}

func partitionList(env *fn.Env, args []value.Value) (value.Value, error) {
	items, size := args[0].List(), fn.IntArgument(args, 1, 0)
	if size < 1 {
		return value.Null, fn.BadArgument("the size of a batch must be at least 1, not %s", args[1])
	}
	if err := env.Produce(2 * args[0].Size()); err != nil {
		return value.Null, err
	}
	return fn.ListOf(slices.Collect(slices.Chunk(items, int(min(size, math.MaxInt32)))), value.List), nil
}

// splitList gives the runs between the items that equal its second argument, and no empty ones.
func splitList(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Produce(args[0].Size()); err != nil {
		return value.Null, err
	}
	var runs []value.Value
	for rest := args[0].List(); len(rest) > 0; {
		end := slices.IndexFunc(rest, equalTo(args[1]))
		if end < 0 {
			end = len(rest)
		}
		if end > 0 {
			runs = append(runs, value.List(rest[:end]))
		}
		rest = rest[min(end+1, len(rest)):]
	}
	return value.List(runs), nil
}

// combinations takes a list and the least and most items to choose. Those of one size come in APOC's
// order, which is by their last item first.
func combinations(env *fn.Env, args []value.Value) (value.Value, error) {
	items, least, most := args[0].List(), fn.IntArgument(args, 1, 0), fn.IntArgument(args, 2, -1)
	if most == -1 {
		most = least
	}
	var all []value.Value
	var bytes int64
	for size := least; 1 <= size && size <= most && most <= int64(len(items)); size++ {
		chosen := make([]int, size)
		for i := range chosen {
			chosen[i] = i
		}
		for chosen[size-1] < len(items) {
			bytes += (size + 2) * value.Bytes
			if err := cmp.Or(env.Afford(bytes, 1), env.Spend(int(size))); err != nil {
				return value.Null, err
			}
			all = append(all, fn.ListOf(chosen, func(i int) value.Value { return items[i] }))
			nextCombination(chosen)
		}
	}
	return value.List(all), nil
}

// nextCombination moves on the first index that has room to, and takes those before it back to the start.
func nextCombination(chosen []int) {
	i := 0
	for ; i+1 < len(chosen) && chosen[i]+1 == chosen[i+1]; i++ {
		chosen[i] = i
	}
	chosen[i]++
}
