package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/property"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// In nGQL each label (tag) of a node has properties of its own.
//
// Such a property is stored under its plain name, where every dialect finds it. Only while two
// labels of one node disagree about it is each label's value also stored as "label.name". The plain
// value is then one of those. If it is not, another dialect has written it since, for every label.
func init() {
	const reads = fn.Safe | fn.ReadsGraph
	fn.Register(
		fn.Typed("labelProperty", func(env *fn.Env, args []value.Value) (value.Value, error) {
			return labelProperty(env, args[0], args[1].Str(), args[2].Str()), nil
		}, kinds.Node, kinds.String, kinds.String).Gives(kinds.Any).With(reads),
		fn.Typed("labelProperties", func(env *fn.Env, args []value.Value) (value.Value, error) {
			return value.Map(labelEntries(env, args[0], args[1].Str())), nil
		}, kinds.Element, kinds.String).Gives(kinds.Map).With(reads),
		fn.Typed("declaredProperties", declaredProperties, kinds.Keyed).Gives(kinds.Map).With(reads),
		fn.Typed("labelUpdate", labelUpdate, kinds.Node, kinds.String, kinds.Map).Gives(kinds.Map|kinds.Null).With(fn.ReadsGraph|fn.Volatile),
		fn.Typed("attribute", fn.Binary(attribute), kinds.Any, kinds.String).Gives(kinds.Any).With(fn.ReadsGraph),
		fn.Typed("attribute", fn.Binary(tagOrAttribute), kinds.Any, kinds.String).As("tagOrAttribute").Gives(kinds.Any).With(fn.ReadsGraph),
		fn.Typed("holdsData", func(env *fn.Env, args []value.Value) (value.Value, error) {
			_, absent := args[0].AbsentKey()
			return value.Bool(!absent && (len(env.Graph.Labels(args[0].Node())) > 0 || len(unlabelledEntries(env, args[0])) > 0)), nil
		}, kinds.Node).Gives(kinds.Bool).With(reads),
		fn.Typed("rank", func(env *fn.Env, args []value.Value) (value.Value, error) {
			return edgeRank(env, args[0].Edge()), nil
		}, kinds.Edge).Gives(kinds.Int).With(reads),
		fn.Declare("withRank", withRank, kinds.Any, kinds.Int).Gives(kinds.Any).With(fn.ReadsGraph),
		fn.Typed("typeOrdinal", func(env *fn.Env, args []value.Value) (value.Value, error) {
			return typeOrdinal(env, args[0].Edge()), nil
		}, kinds.Edge).Gives(kinds.Int).With(reads),
		fn.Typed("otherEnd", otherEnd, kinds.Edge, kinds.Node).Gives(kinds.Node).With(reads),
	)
}

// storedProperty reads a property whatever the element's view.
func storedProperty(env *fn.Env, of value.Value, name string) value.Value {
	element, id := fn.Locate(of)
	return env.Graph.Property(element, id, env.Graph.Symbols().Lookup(name))
}

func labelProperty(env *fn.Env, node value.Value, label, name string) value.Value {
	if !fn.VisibleIn(node).Shows(name) {
		return value.Null
	}
	plain := storedProperty(env, node, name)
	if labels := env.Graph.Labels(node.Node()); len(labels) > 1 && !plain.IsNull() {
		for _, other := range labels {
			if storedProperty(env, node, env.Graph.Symbols().Name(other)+"."+name).Equal(plain) {
				return storedProperty(env, node, label+"."+name)
			}
		}
	}
	return plain
}

// labelEntries returns the visible properties that belong to one label of an element. A
// declared label has all that it declares, null or not. Any other has whatever is stored.
func labelEntries(env *fn.Env, of value.Value, name string) (entries []value.Entry) {
	element, _ := fn.Locate(of)
	label := env.Graph.Catalog().Label(element, name)
	if label == nil || !label.Declared {
		entries, _ = env.Properties(of)
		return slices.DeleteFunc(entries, func(e value.Entry) bool {
			if element == schema.Edge {
				return e.Key == value.RankProperty
			}
			owner, _, qualified := strings.Cut(e.Key, ".")
			return qualified && slices.Contains(env.Labels(value.Node(of.Node())), owner)
		})
	}
	for p := range label.Own() {
		switch {
		case !fn.VisibleIn(of).Shows(p.Name):
		case element == schema.Node:
			entries = append(entries, value.Entry{Key: p.Name, Value: labelProperty(env, of, name, p.Name)})
		default:
			entries = append(entries, value.Entry{Key: p.Name, Value: storedProperty(env, of, p.Name)})
		}
	}
	return value.Map(entries).Entries()
}

// unlabelledEntries returns the visible properties of a node that has no label, apart from the copy of its key.
func unlabelledEntries(env *fn.Env, node value.Value) []value.Entry {
	if _, absent := node.AbsentKey(); absent || len(env.Graph.Labels(node.Node())) > 0 { // a view hides its labels
		return nil
	}
	entries, _ := env.Properties(node)
	return slices.DeleteFunc(entries, func(e value.Entry) bool {
		return (e.Key == property.KeyCopy || e.Key == "_id") && e.Value.Equal(env.Key(node))
	})
}

// declaredProperties merges the properties of all the labels of an element.
func declaredProperties(env *fn.Env, args []value.Value) (value.Value, error) {
	var entries []value.Entry
	switch of := args[0]; of.Kind() {
	case value.MapKind:
		return of, nil
	case value.EdgeKind:
		entries = labelEntries(env, of, env.Type(of.Edge()))
	default:
		labels := env.Labels(of)
		if len(labels) == 0 {
			entries = unlabelledEntries(env, of)
		}
		for _, label := range slices.Backward(labels) { // so that the first label wins
			entries = append(entries, labelEntries(env, of, label)...)
		}
	}
	return value.Map(entries), env.Spend(len(entries))
}

// labelUpdate returns the changes to a node's stored properties that give one label the values
// in a map, and leave the other labels theirs. An empty value gives the property up.
func labelUpdate(env *fn.Env, args []value.Value) (value.Value, error) {
	if _, absent := args[0].AbsentKey(); absent {
		return value.Null, nil
	}
	node, label := value.Node(args[0].Node()), args[1].Str()
	labels := env.Labels(node)
	if !slices.Contains(labels, label) {
		labels = append(labels, label)
	}
	var changes []value.Entry
	for _, given := range args[2].Entries() {
		var owners []value.Entry // each label that has the property, with its value
		for _, other := range labels {
			p := env.Graph.Catalog().Label(schema.Node, other).Property(given.Key)
			if other == label && given.Value.Kind() != value.EmptyKind {
				owners = append(owners, value.Entry{Key: label, Value: given.Value})
			} else if other != label && p != nil && p.Declared {
				owners = append(owners, value.Entry{Key: other, Value: labelProperty(env, node, other, given.Key)})
			}
			if qualified := other + "." + given.Key; len(labels) > 1 {
				changes = append(changes, value.Entry{Key: qualified})
			}
		}
		plain := value.Entry{Key: given.Key}
		if len(owners) == 0 && given.Key == property.KeyCopy {
			plain.Value = env.Key(node)
		}
		disagree := slices.ContainsFunc(owners, func(e value.Entry) bool { return !e.Value.Equal(owners[0].Value) })
		for _, owner := range owners {
			if plain.Value.IsNull() {
				plain.Value = owner.Value
			}
			if disagree {
				changes = append(changes, value.Entry{Key: owner.Key + "." + given.Key, Value: owner.Value})
			}
		}
		changes = append(changes, plain)
	}
	return value.Map(changes), env.Spend(len(changes))
}

// attribute is like ir.Property, but also knows the parts of an element, and a node's label as the map of its properties.
func attribute(env *fn.Env, of, key value.Value) (value.Value, error) {
	switch name := key.Str(); of.Kind() {
	case value.NodeKind:
		if name == "_vid" {
			return env.Key(of), nil
		}
		if slices.Contains(env.Labels(of), name) {
			return value.Map(labelEntries(env, of, name)), nil
		}
	case value.EdgeKind:
		source, target := env.Graph.Ends(of.Edge())
		switch name {
		case "_src":
			return env.Graph.Key(source), nil
		case "_dst":
			return env.Graph.Key(target), nil
		case "_type":
			return value.String(env.Type(of.Edge())), nil
		case value.RankProperty:
			return edgeRank(env, of.Edge()), nil
		}
	}
	v, err := env.Property(of, key.Str())
	if err != nil && of.Kind().IsInstant() {
		return unknownProperty, nil
	}
	return nullOnBadOperand(v, err)
}

// tagOrAttribute is attribute, except that a node has only its labels for keys.
func tagOrAttribute(env *fn.Env, of, key value.Value) (value.Value, error) {
	if of.Kind() == value.NodeKind && key.Str() != "_vid" && !slices.Contains(env.Labels(of), key.Str()) {
		return value.Null, nil
	}
	return attribute(env, of, key)
}

func edgeRank(env *fn.Env, edge value.EdgeID) value.Value {
	if rank := storedProperty(env, value.Edge(edge), value.RankProperty); rank.Kind() == value.IntKind {
		return rank
	}
	return value.Int(0)
}

func withRank(env *fn.Env, args []value.Value) (value.Value, error) {
	switch rank := args[1]; {
	case rank.Kind() != value.IntKind:
		return value.Null, fn.WrongKind("the rank of an edge", kinds.Int, rank)
	case rank.Int() == 0:
		return args[0], nil
	default:
		return common.MergeMaps(env, []value.Value{args[0], value.Map([]value.Entry{{Key: value.RankProperty, Value: rank}})})
	}
}

func typeOrdinal(env *fn.Env, edge value.EdgeID) value.Value {
	return value.Int(int64(env.Graph.Catalog().Ordinal(schema.Edge, env.Type(edge))))
}

// otherEnd is the end of an edge that is not the given node, or that node on a self-loop.
func otherEnd(env *fn.Env, args []value.Value) (value.Value, error) {
	source, target := env.Graph.Ends(args[0].Edge())
	if source == args[1].Node() {
		return value.Node(target), nil
	}
	return value.Node(source), nil
}
