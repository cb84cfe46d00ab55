package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/property"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Functions that hold keys and properties to what the catalog declares, converting as little as
// possible. They are Volatile because they read the catalog, which is not there while constants are folded.
func init() {
	const traits = fn.ReadsGraph | fn.Volatile
	fn.Register(
		fn.Typed("checkedKey", property.CheckedKey, kinds.Any).Gives(kinds.Key).With(traits),
		fn.Declare("newKey", property.NewKey, kinds.Key).Gives(kinds.Key).With(traits),
		fn.Typed("nodeOrAbsent", nodeOrAbsent, kinds.Key).Gives(kinds.Node).With(traits),
		fn.Typed("withDefaults", withDefaults, kinds.Map, kinds.String, kinds.String).Gives(kinds.Map).With(traits),
		fn.Typed("conformed", conformed, kinds.Map, kinds.String, kinds.String).Gives(kinds.Map).With(traits),
	)
}

func nodeOrAbsent(env *fn.Env, args []value.Value) (value.Value, error) {
	if node, found := store.NodeByKeyText(env.Graph, value.KeyText(args[0])); found {
		return value.Node(node), nil
	}
	return value.AbsentNode(args[0]), nil
}

// labelNamed takes a schema.Element as text, and the name of a label. It may return nil.
func labelNamed(env *fn.Env, element, name value.Value) *schema.Label {
	if element.Str() == schema.Edge.String() {
		return env.Graph.Catalog().Label(schema.Edge, name.Str())
	}
	return env.Graph.Catalog().Label(schema.Node, name.Str())
}

// withDefaults adds to a map the declared properties of a label that it leaves out.
func withDefaults(env *fn.Env, args []value.Value) (value.Value, error) {
	defaults, err := property.DefaultEntries(env, labelNamed(env, args[1], args[2]), args[0])
	if err != nil {
		return value.Null, err
	}
	entries := append(defaults, args[0].Entries()...)
	return value.Map(entries), env.Spend(len(entries))
}

// conformed applies Conform to each value of a map that a label declares.
func conformed(env *fn.Env, args []value.Value) (_ value.Value, err error) {
	entries, label := slices.Clone(args[0].Entries()), labelNamed(env, args[1], args[2])
	for i, e := range entries {
		if p := label.Property(e.Key); p != nil {
			if entries[i].Value, err = property.Conform(p, e.Value); err != nil {
				return value.Null, err
			}
			if strings.HasPrefix(p.Type.Name, "set(") && !entries[i].Value.IsNull() {
				if entries[i].Value, err = orderedSet(env, []value.Value{entries[i].Value}); err != nil {
					return value.Null, err
				}
			}
		}
	}
	return value.Map(entries), env.Spend(len(entries))
}
