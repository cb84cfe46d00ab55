package cypher

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// The part of apoc.coll that takes lists for sets, or counts their items. Null mostly stands for the empty list.
// A set keeps its items in order of first appearance.
func init() {
	fn.Register(
		setOperator("apoc.coll.unionAll", concatenated, eitherList),
		setOperator("apoc.coll.union", distinct(concatenated), eitherList),
		setOperator("apoc.coll.disjunction", distinct(inOneOnly), eitherList),
		setOperator("apoc.coll.removeAll", onlyInFirst, firstList),
		setOperator("apoc.coll.subtract", distinct(onlyInFirst), firstList),
		setOperator("apoc.coll.intersection", distinct(inBoth), nil),

		fn.Nullable("apoc.coll.contains", containsItem, kinds.List, kinds.Any).Gives(kinds.Bool).With(fn.Safe),
		fn.Nullable("apoc.coll.containsAll", containsAll, kinds.List, kinds.List).Gives(kinds.Bool).With(fn.Safe),
		fn.Nullable("apoc.coll.isEqualCollection", sameItems, kinds.List, kinds.List).Gives(kinds.Bool).With(fn.Safe),
		fn.Nullable("apoc.coll.occurrences", occurrences, kinds.List, kinds.Any).Gives(kinds.Int).NonNegative().With(fn.Safe),

		counting("apoc.coll.containsDuplicates", func(list value.Value, b common.Bag) value.Value {
			return value.Bool(len(b.Items) < len(list.List()))
		}).Gives(kinds.Bool),
		counting("apoc.coll.different", func(list value.Value, b common.Bag) value.Value {
			return value.Bool(!list.IsNull() && len(b.Items) == len(list.List()))
		}).Gives(kinds.Bool),
		counting("apoc.coll.duplicates", frequent(2, func(item value.Value, _ int) value.Value { return item })).Gives(kinds.List),
		counting("apoc.coll.duplicatesWithCount", frequent(2, itemWithCount)).GivesListOf(kinds.Map),
		counting("apoc.coll.frequencies", frequent(1, itemWithCount)).GivesListOf(kinds.Map),
		counting("apoc.coll.frequenciesAsMap", countsByText).Gives(kinds.Map),
	)
}

type listOperator func(env *fn.Env, a, b []value.Value) ([]value.Value, error)

// setOperator declares a function of two lists. If one is null, onNull may give the result in place of the operator.
func setOperator(name string, operator listOperator, onNull func(a, b value.Value) (value.Value, bool)) fn.Declaration {
	return fn.Nullable(name, fn.Binary(func(env *fn.Env, a, b value.Value) (value.Value, error) {
		if onNull != nil {
			if result, decided := onNull(a, b); decided {
				return result, nil
			}
		}
		items, err := operator(env, a.List(), b.List())
		return value.List(items), err
	}), kinds.List, kinds.List).Gives(kinds.List).OrNull().With(fn.Safe)
}

func eitherList(a, b value.Value) (value.Value, bool) {
	if a.IsNull() {
		return b, true
	}
	return a, b.IsNull()
}

func firstList(a, _ value.Value) (value.Value, bool) { return a, a.IsNull() }

func concatenated(env *fn.Env, a, b []value.Value) ([]value.Value, error) {
	both, err := common.Add(env, value.List(a), value.List(b))
	return both.List(), err
}

func inBoth(env *fn.Env, a, b []value.Value) ([]value.Value, error) {
	return common.Sift(env, a, b, (*common.Bag).Has, true)
}

func onlyInFirst(env *fn.Env, a, b []value.Value) ([]value.Value, error) {
	return common.Sift(env, a, b, (*common.Bag).Has, false)
}

func inOneOnly(env *fn.Env, a, b []value.Value) ([]value.Value, error) {
	first, err := onlyInFirst(env, a, b)
	if err != nil {
		return nil, err
	}
	second, err := onlyInFirst(env, b, a)
	return append(first, second...), err
}

func distinct(operator listOperator) listOperator {
	return func(env *fn.Env, a, b []value.Value) ([]value.Value, error) {
		items, err := operator(env, a, b)
		if err != nil {
			return nil, err
		}
		bag, err := common.NewBag(env, items)
		return bag.Items, err
	}
}

func containsItem(env *fn.Env, args []value.Value) (value.Value, error) {
	return value.Bool(slices.ContainsFunc(args[0].List(), equalTo(args[1]))), env.Visit(args[0])
}

// containsAll is false of an empty list, whatever is asked for, as in APOC.
func containsAll(env *fn.Env, args []value.Value) (value.Value, error) {
	missing, err := onlyInFirst(env, args[1].List(), args[0].List())
	return value.Bool(len(args[0].List()) > 0 && !args[1].IsNull() && len(missing) == 0), err
}

func sameItems(env *fn.Env, args []value.Value) (value.Value, error) {
	a, b := args[0].List(), args[1].List()
	unmatched, err := common.Sift(env, a, b, (*common.Bag).Take, false)
	return value.Bool(args[0].IsNull() == args[1].IsNull() && len(a) == len(b) && len(unmatched) == 0), err
}

func occurrences(env *fn.Env, args []value.Value) (value.Value, error) {
	matches, err := inBoth(env, args[0].List(), args[1:])
	return value.Int(int64(len(matches))), err
}

// counting declares a function of a list that needs the counts of its items.
func counting(name string, result func(list value.Value, counts common.Bag) value.Value) fn.Declaration {
	return fn.Nullable(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		bag, err := common.NewBag(env, args[0].List())
		if err = cmp.Or(err, env.Afford(int64(len(bag.Items)), 6*value.Bytes)); err != nil {
			return value.Null, err
		}
		return result(args[0], bag), nil
	}, kinds.List).With(fn.Safe)
}

// frequent lists the items that occur at least so often, each as show has it.
func frequent(least int, show func(item value.Value, count int) value.Value) func(value.Value, common.Bag) value.Value {
	return func(_ value.Value, b common.Bag) value.Value {
		var shown []value.Value
		for i, item := range b.Items {
			if b.Counts[i] >= least {
				shown = append(shown, show(item, b.Counts[i]))
			}
		}
		return value.List(shown)
	}
}

func itemWithCount(item value.Value, count int) value.Value {
	return value.Map([]value.Entry{{Key: "item", Value: item}, {Key: "count", Value: value.Int(int64(count))}})
}

func countsByText(_ value.Value, b common.Bag) value.Value {
	entries := make([]value.Entry, len(b.Items))
	for i, item := range b.Items {
		entries[i] = value.Entry{Key: common.ScalarText(item), Value: value.Int(int64(b.Counts[i]))}
	}
	return value.Map(entries)
}
