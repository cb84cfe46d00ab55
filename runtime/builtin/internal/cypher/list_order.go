package cypher

import (
	"cmp"
	"slices"
	"strings"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// The least and greatest items of a list, and sorting, in Neo4j's coll and in apoc.coll.
func init() {
	fn.Register(
		fn.Typed("coll.min", extremeItem(-1, false), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Typed("coll.max", extremeItem(+1, false), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Typed("apoc.coll.min", extremeItem(-1, true), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Typed("apoc.coll.max", extremeItem(+1, true), kinds.List).Gives(kinds.Any).With(fn.Safe),
		fn.Nullable("apoc.coll.sort", common.SortedItems, kinds.List).Gives(kinds.List).With(fn.Safe),
		fn.Nullable("apoc.coll.sortText", sortTexts, kinds.List, kinds.Map).Optional(1).GivesListOf(kinds.String),
		fn.Nullable("apoc.coll.sortMaps", sortByFields, kinds.List, kinds.String).Gives(kinds.List).With(fn.ReadsGraph),
		fn.Nullable("apoc.coll.sortMulti", sortByFields, kinds.List, kinds.List, kinds.Int, kinds.Int).Optional(3).Gives(kinds.List).With(fn.ReadsGraph),
	)
}

// extremeItem is the least or the greatest item in the order of ORDER BY, where null comes last.
func extremeItem(sign int, skipNulls bool) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		best, found := value.Null, false
		for _, item := range args[0].List() {
			if (!skipNulls || !item.IsNull()) && (!found || value.Compare(item, best)*sign > 0) {
				best, found = item, true
			}
		}
		return best, env.Visit(args[0])
	}
}

// sortTexts orders strings as a dictionary does: by letter, then by accent, then by case.
func sortTexts(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := cmp.Or(requireItems("apoc.coll.sortText", args[0], kinds.String), env.Produce(args[0].Size())); err != nil {
		return value.Null, err
	}
	locale, _ := fn.Argument(args, 1).Get("locale")
	collator, items := collate.New(language.Make(locale.Str())), slices.Clone(args[0].List())
	err := common.SortFunc(env, items, func(a, b value.Value) int {
		return cmp.Or(collator.CompareString(a.Str(), b.Str()), value.Compare(a, b))
	})
	return value.List(items), err
}

// sortByFields takes maps or elements, one field or a list of them, a limit and how many to skip.
// A field sorts downwards unless it starts with ^. Null is the least value.
func sortByFields(env *fn.Env, args []value.Value) (value.Value, error) {
	var fields []value.Value
	if given := fn.Argument(args, 1); !given.IsNull() {
		fields = fn.AsItems(given)
	}
	if err := requireItems("the fields to sort by", value.List(fields), kinds.String); err != nil {
		return value.Null, err
	}
	rows, err := rowsToSort(env, args[0].List(), fields)
	if err != nil {
		return value.Null, err
	}
	err = common.SortFunc(env, rows, func(a, b value.Value) int {
		for i, field := range fields {
			order := compareNullsFirst(a.List()[i], b.List()[i])
			if !strings.HasPrefix(field.Str(), "^") {
				order = -order
			}
			if order != 0 {
				return order
			}
		}
		return value.Compare(a.List()[len(fields)], b.List()[len(fields)])
	})
	rows = rows[max(0, min(fn.IntArgument(args, 3, 0), int64(len(rows)))):]
	if limit := fn.IntArgument(args, 2, -1); 0 <= limit && limit < int64(len(rows)) {
		rows = rows[:limit]
	}
	return fn.ListOf(rows, func(row value.Value) value.Value { return args[0].List()[row.List()[len(fields)].Int()] }), err
}

// rowsToSort returns a list for each item: its fields, and then its index, which keeps ties in their order.
func rowsToSort(env *fn.Env, items, fields []value.Value) (_ []value.Value, err error) {
	if err := env.Produce(int64(len(items)) * int64(len(fields)+3) * value.Bytes); err != nil {
		return nil, err
	}
	rows := make([]value.Value, len(items))
	for i, item := range items {
		row := append(make([]value.Value, len(fields), len(fields)+1), value.Int(int64(i)))
		for j, field := range fields {
			if row[j], err = env.Property(item, strings.TrimPrefix(field.Str(), "^")); err != nil {
				return nil, err
			}
		}
		rows[i] = value.List(row)
	}
	return rows, nil
}

func compareNullsFirst(a, b value.Value) int {
	if a.IsNull() != b.IsNull() {
		return value.Compare(b, a)
	}
	return value.Compare(a, b)
}

// requireItems fails unless all the items of a list are of the given kinds.
func requireItems(function string, list value.Value, want value.Kinds) error {
	for _, item := range list.List() {
		if !want.Has(item.Kind()) {
			return diag.Failf(diag.TypeError, "%s: an item of the list must be %s, not %s", function, fn.DescribeKinds(want), fn.WithArticle(item.Kind()))
		}
	}
	return nil
}
