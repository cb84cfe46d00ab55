package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/property"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// A record is a map that describes an element to be written: its properties, with _id or else its two ends.
// These functions read the catalog as the statement has left it so far.
func init() {
	const lookup = fn.ReadsGraph | fn.Volatile
	fn.Register(
		fn.Declare("recordKey", recordKey, kinds.Map).Gives(kinds.Key|kinds.Null).With(lookup),
		fn.Declare("recordEnd", fn.Binary(recordEnd), kinds.Map, kinds.String).Gives(kinds.Node).With(lookup),
		fn.Declare("nodeRecord", newRecord(schema.Node, "_id"), kinds.Map, kinds.Any).Gives(kinds.Map).With(lookup),
		fn.Declare("edgeRecord", newRecord(schema.Edge, "_from", "_to", "_from_uuid", "_to_uuid"), kinds.Map, kinds.Any).Gives(kinds.Map).With(lookup),
		fn.Declare("changedRecord", fn.Binary(changedRecord), kinds.Map, kinds.Element).Gives(kinds.Map).With(lookup),
	)
}

// Admits reports whether the elements of label, which may be nil, can have the property.
// A label that no statement declared takes any.
func Admits(label *schema.Label, property string) bool {
	return label != nil && (label.Property(property) != nil || !label.Declared && label.Name != DefaultSchema)
}

func requireRecord(record value.Value) error {
	if record.Kind() != value.MapKind {
		return diag.Failf(diag.TypeError, "expected a map of properties, not %s", fn.WithArticle(record.Kind()))
	}
	return nil
}

// keyTextIn returns _id, _from or _to as a string, or null.
func keyTextIn(record value.Value, name string) (value.Value, error) {
	switch key, _ := record.Get(name); key.Kind() {
	case value.NullKind:
		return key, requireRecord(record)
	case value.IntKind, value.StringKind:
		return value.String(value.KeyText(key)), nil
	default:
		return value.Null, fn.WrongKind(name, kinds.String, key)
	}
}

// recordKey is an integer in a graph whose keys are. A space that declares the type of its keys holds it to that.
func recordKey(env *fn.Env, args []value.Value) (value.Value, error) {
	key, err := keyTextIn(args[0], "_id")
	catalog := env.Graph.Catalog()
	if number, ok := value.IntKey(key.Str()); ok && (catalog.KeyKind == value.IntKind || catalog.KeyKinds == kinds.Int) {
		key = number
	}
	switch {
	case err != nil || catalog.KeyKind == value.NullKind:
		return key, err
	case key.IsNull():
		return key, fn.BadArgument("a node needs an _id in a space that has a vid_type")
	}
	return property.NewKey(env, []value.Value{key})
}

// recordEnd finds the node at _from or _to: by that key, or by the _uuid under _from_uuid or _to_uuid.
// Each may also hold the node itself.
func recordEnd(env *fn.Env, record, name value.Value) (value.Value, error) {
	byKey, _ := record.Get(name.Str())
	byUUID, _ := record.Get(name.Str() + "_uuid")
	if byUUID.IsNull() {
		return endByKey(env, record, name)
	}
	if byUUID.Kind() == value.NodeKind {
		byUUID = env.ID(byUUID)
	}
	if byUUID.Kind() != value.IntKind {
		return value.Null, fn.WrongKind(name.Str()+"_uuid", kinds.Int|kinds.Node, byUUID)
	}
	node, found := env.NodeByID(byUUID)
	if !found {
		return value.Null, diag.Failf(diag.EntityNotFound, "the %s_uuid of the edge is %s, but no node has that _uuid", name.Str(), byUUID)
	}
	if byKey.IsNull() {
		return node, nil
	}
	same, err := endByKey(env, record, name)
	if err == nil && same.Node() != node.Node() {
		err = fn.BadArgument("the %s and %[1]s_uuid of the edge are different nodes", name.Str())
	}
	return same, err
}

func endByKey(env *fn.Env, record, name value.Value) (value.Value, error) {
	if given, _ := record.Get(name.Str()); given.Kind() == value.NodeKind {
		return value.Node(given.Node()), nil
	}
	text, err := keyTextIn(record, name.Str())
	if err != nil {
		return value.Null, err
	}
	if text.IsNull() {
		return value.Null, fn.BadArgument("an edge needs %s", name.Str())
	}
	node, found := store.NodeByKeyText(env.Graph, text.Str())
	if !found {
		return value.Null, diag.Failf(diag.EntityNotFound, "the %s of the edge is %.60s, but no node has that _id", name.Str(), text)
	}
	return value.Node(node), nil
}

// newRecord makes the properties of a new element from a record and the name of a schema.
func newRecord(element schema.Element, system ...string) fn.Body {
	return fn.Binary(func(env *fn.Env, record, name value.Value) (value.Value, error) {
		if err := requireRecord(record); err != nil {
			return value.Null, err
		}
		entries := slices.DeleteFunc(slices.Clone(record.Entries()), func(e value.Entry) bool { return slices.Contains(system, e.Key) })
		label := env.Graph.Catalog().Label(element, name.Str())
		defaults, err := property.DefaultEntries(env, label, record)
		if err != nil {
			return value.Null, err
		}
		entries = append(entries, defaults...)
		if err := fitEntries(env, entries, element, []string{name.Str()}, false); err != nil {
			return value.Null, err
		}
		if element == schema.Node {
			entries = append(keyCopies(env, label, record), entries...)
		}
		return value.Map(entries), nil
	})
}

// keyCopies repeats a new node's key as _id, and also as id where other nodes do and the label has no use for that name.
func keyCopies(env *fn.Env, label *schema.Label, record value.Value) []value.Entry {
	key, err := recordKey(env, []value.Value{record})
	if err != nil || key.IsNull() {
		return nil
	}
	copies := []value.Entry{{Key: "_id", Value: value.String(value.KeyText(key))}}
	own, others := label.Property(property.KeyCopy), env.Graph.Catalog().Label(schema.Node, "").Property(property.KeyCopy)
	if others != nil && others.Keyed && (own == nil || !own.Declared) {
		copies = append(copies, value.Entry{Key: property.KeyCopy, Value: key})
	}
	return copies
}

func changedRecord(env *fn.Env, record, target value.Value) (value.Value, error) {
	if !kinds.Element.Has(target.Kind()) {
		return value.Null, fn.WrongKind("an update", kinds.Element, target)
	}
	element, _ := fn.Locate(target)
	var schemas []string
	if element == schema.Node {
		schemas = env.Labels(target)
	} else {
		schemas = []string{env.Type(target.Edge())}
	}
	if len(schemas) == 0 {
		schemas = []string{""}
	}
	entries := slices.Clone(record.Entries())
	if err := fitEntries(env, entries, element, schemas, true); err != nil {
		return value.Null, err
	}
	return value.Map(entries), requireRecord(record)
}

// fitEntries converts each value to the type that the first of the schemas to have its property gives it.
// With mixed set, one map serves elements of several schemas, so a null for a property that these lack is no mistake.
func fitEntries(env *fn.Env, entries []value.Entry, element schema.Element, schemas []string, mixed bool) error {
	catalog := env.Graph.Catalog()
	for i, e := range entries {
		if slices.Contains(systemProperties, e.Key) {
			return fn.BadArgument("the system property %s cannot be set", e.Key)
		}
		var declared *schema.Property
		admitted := mixed && e.Value.IsNull()
		for _, name := range slices.Backward(schemas) {
			label := catalog.Label(element, name)
			if admitted = admitted || Admits(label, e.Key); label.Property(e.Key) != nil {
				declared = label.Property(e.Key)
			}
		}
		if !admitted {
			return fn.BadArgument("the %s schema %s has no property %s", element, strings.Join(schemas, ", "), e.Key)
		}
		var err error
		if entries[i].Value, err = property.Fit(env, declared, e.Value); err != nil {
			return err
		}
	}
	return env.Spend(len(entries))
}

var systemProperties = []string{"_id", "_uuid", "_from", "_to", "_from_uuid", "_to_uuid"}
