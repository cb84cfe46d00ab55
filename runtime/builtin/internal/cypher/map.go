package cypher

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// apoc.map. A node or an edge may stand for a map, and so may null for an empty one.
func init() {
	fn.Register(
		fn.Nullable("apoc.map.fromPairs", building(fromPairs), kinds.List).Gives(kinds.Map),
		fn.Nullable("apoc.map.fromLists", building(fromLists), kinds.List, kinds.List).Gives(kinds.Map),
		fn.Nullable("apoc.map.fromValues", building(fromValues), kinds.List).Gives(kinds.Map),
		ofMap("apoc.map.setPairs", setting(fromPairs), kinds.List).Gives(kinds.Map),
		ofMap("apoc.map.setLists", setting(fromLists), kinds.List, kinds.List).Gives(kinds.Map),
		ofMap("apoc.map.setValues", setting(fromValues), kinds.List).Gives(kinds.Map),
		ofMap("apoc.map.setKey", setting(fromKeyAndValue), kinds.String, kinds.Any).Gives(kinds.Map),
		fn.Nullable("apoc.map.merge", common.MergeMaps, kinds.Keyed, kinds.Keyed).Gives(kinds.Map).With(fn.Safe|fn.ReadsGraph),
		fn.Nullable("apoc.map.mergeList", mergeList, kinds.List).Gives(kinds.Map).With(fn.ReadsGraph),

		ofMap("apoc.map.get", getValue, kinds.String, kinds.Any, kinds.Bool).Optional(2).Gives(kinds.Any),
		ofMap("apoc.map.mget", getValues, kinds.List, kinds.List, kinds.Bool).Optional(2).Gives(kinds.List).OrNull(),
		ofMap("apoc.map.submap", submap, kinds.List, kinds.List, kinds.Bool).Optional(2).Gives(kinds.Map).OrNull(),
		ofMap("apoc.map.values", valuesOfKeys, kinds.List, kinds.Bool).Optional(2).Gives(kinds.List),
		ofMap("apoc.map.sortedProperties", sortedPairs, kinds.Bool).Optional(1).GivesListOf(kinds.List),

		ofMap("apoc.map.removeKey", removeKeys, kinds.String, kinds.Map).Optional(1).Gives(kinds.Map),
		ofMap("apoc.map.removeKeys", removeKeys, kinds.List, kinds.Map).Optional(1).Gives(kinds.Map),
		ofMap("apoc.map.clean", cleanMap, kinds.List, kinds.List).Gives(kinds.Map),
		ofMap("apoc.map.flatten", flattenMap, kinds.String).Optional(1).Gives(kinds.Map),

		fn.Typed("apoc.map.groupBy", groupBy(func(group []value.Value) value.Value { return group[len(group)-1] }), kinds.List, kinds.String).
			Gives(kinds.Map).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("apoc.map.groupByMulti", groupBy(value.List), kinds.List, kinds.String).Gives(kinds.Map).With(fn.Safe|fn.ReadsGraph),
	)
}

// A mapFunction takes a map or null, and the arguments after it.
type mapFunction func(env *fn.Env, m value.Value, more []value.Value) (value.Value, error)

// ofMap declares a function whose first argument is a map, or an element that stands for its properties.
func ofMap(name string, f mapFunction, more ...value.Kinds) fn.Declaration {
	return fn.Nullable(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		m := args[0]
		if kinds.Element.Has(m.Kind()) {
			entries, _ := env.Properties(m) // fails only on other kinds
			m = value.Map(entries)
		}
		return f(env, m, args[1:])
	}, append([]value.Kinds{kinds.Keyed}, more...)...).With(fn.ReadsGraph)
}

// An entryReader finds keys and values in its arguments.
type entryReader func(args []value.Value) (keys, values []value.Value, err error)

func fromKeyAndValue(args []value.Value) (keys, values []value.Value, err error) {
	return args[:1], args[1:], nil
}

func fromLists(args []value.Value) (keys, values []value.Value, err error) {
	if keys, values = args[0].List(), args[1].List(); len(keys) != len(values) {
		err = fn.BadArgument("the lists must be of one size, but there are %d keys and %d values", len(keys), len(values))
	}
	return keys, values, err
}

// fromPairs skips an empty pair, and takes null for a missing value.
func fromPairs(args []value.Value) (keys, values []value.Value, err error) {
	for _, pair := range args[0].List() {
		if items := pair.List(); len(items) > 0 {
			keys, values = append(keys, items[0]), append(values, fn.Argument(items, 1))
		}
	}
	return keys, values, requireItems("the pairs of a map", args[0], kinds.List)
}

// fromValues reads keys and values in turn, and skips a null key.
func fromValues(args []value.Value) (keys, values []value.Value, err error) {
	for pair := range slices.Chunk(args[0].List(), 2) {
		if len(pair) < 2 {
			return nil, nil, fn.BadArgument("the key %.60s has no value after it", pair[0])
		}
		if !pair[0].IsNull() {
			keys, values = append(keys, pair[0]), append(values, pair[1])
		}
	}
	return keys, values, nil
}

func building(read entryReader) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		return setting(read)(env, value.Null, args)
	}
}

// setting adds entries to a map, in the place of those with the same keys.
func setting(read entryReader) mapFunction {
	return func(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
		keys, values, err := read(more)
		if err = cmp.Or(err, env.Produce(int64(len(m.Entries())+len(keys))*2*value.Bytes)); err != nil {
			return value.Null, err
		}
		entries := slices.Clone(m.Entries())
		for i, key := range keys {
			if !kinds.Scalar.Has(key.Kind()) {
				return value.Null, diag.Failf(diag.TypeError, "the key of a map cannot be %s", fn.WithArticle(key.Kind()))
			}
			entries = append(entries, value.Entry{Key: common.ScalarText(key), Value: values[i]})
		}
		return value.Map(entries), nil
	}
}

func mergeList(env *fn.Env, args []value.Value) (value.Value, error) {
	return common.MergeMaps(env, args[0].List())
}

// getValue takes a key, a value for when it is missing, and whether to fail if that is null too.
func getValue(_ *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	if v, found := m.Get(more[0].Str()); found && !more[0].IsNull() {
		return v, nil
	}
	otherwise := fn.Argument(more, 1)
	if otherwise.IsNull() && !fn.Argument(more, 2).IsFalse() {
		return value.Null, fn.BadArgument("the map has no key %.60s", more[0])
	}
	return otherwise, nil
}

// getValues is getValue for lists of keys and of values.
func getValues(env *fn.Env, m value.Value, more []value.Value) (_ value.Value, err error) {
	if err := requireItems("the keys of a map", more[0], kinds.String); err != nil || m.IsNull() || more[0].IsNull() {
		return value.Null, err
	}
	values := make([]value.Value, len(more[0].List()))
	for i, key := range more[0].List() {
		otherwise := fn.Argument(fn.Argument(more, 1).List(), i)
		if values[i], err = getValue(env, m, []value.Value{key, otherwise, fn.Argument(more, 2)}); err != nil {
			return value.Null, err
		}
	}
	return value.List(values), env.Spend(len(values))
}

func submap(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	values, err := getValues(env, m, more)
	if err != nil || values.IsNull() {
		return value.Null, err
	}
	return building(fromLists)(env, []value.Value{more[0], values})
}

// valuesOfKeys skips the keys that are missing, unless true follows them.
func valuesOfKeys(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	keys := fn.Argument(more, 0)
	var values []value.Value
	for _, key := range keys.List() {
		if v, found := m.Get(key.Str()); found || fn.Argument(more, 1).IsTrue() {
			values = append(values, v)
		}
	}
	return value.List(values), cmp.Or(requireItems("the keys of a map", keys, kinds.String), env.Visit(keys))
}

// sortedPairs lists [key, value] in order of key. It ignores case unless false follows.
func sortedPairs(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	entries := slices.Clone(m.Entries())
	if !fn.Argument(more, 0).IsFalse() {
		slices.SortStableFunc(entries, func(a, b value.Entry) int { return strings.Compare(strings.ToLower(a.Key), strings.ToLower(b.Key)) })
	}
	return generate(env, int64(len(entries)), 3*value.Bytes, func(i int) value.Value {
		return value.List([]value.Value{value.String(entries[i].Key), entries[i].Value})
	})
}

// removeKeys takes a key or a list of them, and the setting recursive.
func removeKeys(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	keys, err := common.NewBag(env, fn.AsItems(more[0]))
	if err = cmp.Or(err, env.Produce(m.Size())); err != nil {
		return value.Null, err
	}
	recursive, _ := fn.Argument(more, 1).Get("recursive")
	return withoutKeys(m, &keys, recursive.IsTrue()), nil
}

// withoutKeys, if it is recursive, also drops the maps and lists that are left empty.
func withoutKeys(m value.Value, keys *common.Bag, recursive bool) value.Value {
	isEmpty := func(v value.Value) bool { return kinds.Container.Has(v.Kind()) && len(v.Entries())+len(v.List()) == 0 }
	within := func(v value.Value) value.Value {
		if v.Kind() == value.MapKind {
			return withoutKeys(v, keys, true)
		}
		return v
	}
	var kept []value.Entry
	for _, e := range m.Entries() {
		if recursive && e.Value.Kind() == value.ListKind {
			items := fn.ListOf(e.Value.List(), within).List()
			e.Value = value.List(slices.DeleteFunc(items, func(v value.Value) bool { return v.Kind() == value.MapKind && isEmpty(v) }))
		} else if recursive {
			e.Value = within(e.Value)
		}
		if !keys.Has(value.String(e.Key)) && (!recursive || !isEmpty(e.Value)) {
			kept = append(kept, e)
		}
	}
	return value.Map(kept)
}

// cleanMap drops the given keys, nulls, and the given values, which may also be given as their text.
func cleanMap(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	keys, keysErr := common.NewBag(env, more[0].List())
	values, valuesErr := common.NewBag(env, more[1].List())
	if err := cmp.Or(keysErr, valuesErr, env.Produce(m.Size())); err != nil {
		return value.Null, err
	}
	return value.Map(slices.DeleteFunc(slices.Clone(m.Entries()), func(e value.Entry) bool {
		return keys.Has(value.String(e.Key)) || e.Value.IsNull() || values.Has(e.Value) || values.Has(value.String(common.ScalarText(e.Value)))
	})), nil
}

// flattenMap joins the keys of nested maps with a delimiter, which is a dot unless one is given.
func flattenMap(env *fn.Env, m value.Value, more []value.Value) (value.Value, error) {
	delimiter := fn.TextArgument(more, 0, ".")
	var flat []value.Entry
	var bytes int64
	var add func(prefix string, m value.Value) error
	add = func(prefix string, m value.Value) (err error) {
		for _, e := range m.Entries() {
			bytes += int64(len(prefix)+len(e.Key)) + 2*value.Bytes
			if err = cmp.Or(env.Afford(bytes, 1), env.Spend(1)); err == nil && e.Value.Kind() == value.MapKind {
				err = add(prefix+e.Key+delimiter, e.Value)
			} else {
				flat = append(flat, value.Entry{Key: prefix + e.Key, Value: e.Value})
			}
			if err != nil {
				return err
			}
		}
		return nil
	}
	err := add("", m)
	return value.Map(flat), err
}

// groupBy keys maps or elements by the text of one of their properties, and shows each group as show does.
func groupBy(show func(group []value.Value) value.Value) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		if err := env.Produce(4 * args[0].Size()); err != nil {
			return value.Null, err
		}
		groups := map[string][]value.Value{}
		for _, item := range args[0].List() {
			if key, err := env.Property(item, args[1].Str()); err == nil && !key.IsNull() {
				text := common.ScalarText(key)
				groups[text] = append(groups[text], item)
			}
		}
		entries := make([]value.Entry, 0, len(groups))
		for key, group := range groups {
			entries = append(entries, value.Entry{Key: key, Value: show(group)})
		}
		return value.Map(entries), nil
	}
}
