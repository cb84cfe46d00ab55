package cypher

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// What SET and REMOVE need beside the machine's writes.
func init() {
	fn.Register(
		fn.Nullable("nestedChange", nestedChange, kinds.Any, kinds.List, kinds.Any).Gives(kinds.List).With(fn.ReadsGraph|fn.Volatile),
		fn.Declare("notListOfMaps", notListOfMaps, kinds.Any).Gives(kinds.Any),
	)
}

// nestedChange turns SET x.a.b = v, given as x, [a, b] and v, into the change of one property: [element, key, value].
// The element is the last one on the way. What follows it is a place within the maps and lists of its property.
func nestedChange(env *fn.Env, args []value.Value) (_ value.Value, err error) {
	owner, keys := args[0], args[1].List()
	for len(keys) > 1 && !kinds.Element.Has(owner.Kind()) {
		if owner, err = subscript(env, owner, keys[0]); err != nil {
			return value.Null, err
		}
		keys = keys[1:]
	}
	changed := args[2]
	if len(keys) > 1 {
		var old value.Value
		if old, err = subscript(env, owner, keys[0]); err == nil {
			changed, err = withValueAt(env, old, keys[1:], changed)
		}
	}
	return value.List([]value.Value{owner, fn.Argument(keys, 0), changed}), err
}

func subscript(env *fn.Env, of, key value.Value) (value.Value, error) {
	if of.IsUnknown() {
		return value.Null, nil
	}
	return common.Subscript(env, of, key)
}

// withValueAt returns a copy of a map or a list with v at the end of the keys. It makes the maps that are missing,
// and takes a key out for a null.
func withValueAt(env *fn.Env, container value.Value, keys []value.Value, v value.Value) (value.Value, error) {
	switch {
	case len(keys) == 0, container.IsNull() && v.IsNull():
		return v, nil
	case !(kinds.Container | kinds.Null).Has(container.Kind()):
		return value.Null, diag.Failf(diag.TypeError, "cannot change %.60s within %s: expected a map", keys[0], fn.WithArticle(container.Kind()))
	case container.IsNull():
		container = value.Map(nil)
	}
	key := keys[0]
	inner, err := common.Subscript(env, container, key)
	if err == nil {
		inner, err = withValueAt(env, inner, keys[1:], v)
	}
	if err = cmp.Or(err, env.Produce(container.Size())); err != nil {
		return value.Null, err
	}
	if size := int64(len(container.List())); container.Kind() == value.ListKind {
		if key.Int() < -size || key.Int() >= size {
			return value.Null, fn.BadArgument("cannot change index %d of a list of size %d", key.Int(), size)
		}
		return splice(env, container, (key.Int()+size)%size, 1, []value.Value{inner})
	}
	entries := slices.DeleteFunc(slices.Clone(container.Entries()), func(e value.Entry) bool { return e.Key == key.Str() })
	if !inner.IsNull() {
		entries = append(entries, value.Entry{Key: key.Str(), Value: inner})
	}
	return value.Map(entries), nil
}

// notListOfMaps returns its argument, unless that is what openCypher forbids SET n.key to store.
func notListOfMaps(_ *fn.Env, args []value.Value) (value.Value, error) {
	if slices.ContainsFunc(args[0].List(), func(item value.Value) bool { return item.Kind() == value.MapKind }) {
		return value.Null, diag.Failf(diag.TypeError, "SET n.key cannot store a list of maps: write SET n += {key: …}")
	}
	return args[0], nil
}
