package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// DefaultSchema is the schema of a node that has no label.
const DefaultSchema = "default"

// What elements have beside their properties, for a dialect in which each has one schema and a text key.
func init() {
	same := unary(func(v value.Value) value.Value { return v })
	register(
		typed(".@", schemaName, kinds.Element).as("schemaName").gives(kinds.String).with(Safe|ReadsGraph),
		typed("a system property", binary(systemProperty), kinds.Keyed, kinds.String).as("systemProperty").gives(kinds.Any).with(Safe|ReadsGraph),
		typed("the search", same, kinds.Node).as("requireNode").gives(kinds.Node).with(Safe),
		typed("the search", same, kinds.Edge).as("requireEdge").gives(kinds.Edge).with(Safe),
		typed("a lookup", same, kinds.Number|kinds.String).as("requireNumberOrString").gives(kinds.Number|kinds.String).with(Safe),
		typed("pnodeIds", nodeKeyTexts, kinds.Path).as("nodeKeyTexts").givesListOf(kinds.String).with(Safe|ReadsGraph),
		typed("pedgeUuids", unary(edgeIDs), kinds.Path).as("edgeIDs").givesListOf(kinds.Int).with(Safe),
		typed("isSimplePath", isSimplePath, kinds.Path).gives(kinds.Bool).with(Safe),
	)
}

func edgeIDs(path value.Value) value.Value { return listOf(edgesOfPath(path).List(), denseID) }

// schemaName is an edge's type or a node's first label.
func schemaName(env *Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.EdgeKind {
		return typeOfEdge(env, args)
	}
	return value.String(append(env.Labels(args[0]), DefaultSchema)[0]), nil
}

func systemProperty(env *Env, of, name value.Value) (value.Value, error) {
	keyText := func(node value.Value) value.Value { return value.String(value.KeyText(env.Key(node))) }
	switch {
	case of.Kind() == value.MapKind:
		return env.Property(of, name.Str())
	case name.Str() == "_uuid":
		return denseID(of), nil
	case of.Kind() == value.NodeKind && name.Str() == "_id":
		return keyText(of), nil
	case of.Kind() == value.NodeKind:
		return value.Null, nil
	}
	switch source, target := env.Graph.Ends(of.Edge()); name.Str() {
	case "_from":
		return keyText(value.Node(source)), nil
	case "_to":
		return keyText(value.Node(target)), nil
	case "_from_uuid":
		return value.Int(int64(source)), nil
	case "_to_uuid":
		return value.Int(int64(target)), nil
	}
	return value.Null, nil
}

func nodeKeyTexts(env *Env, args []value.Value) (value.Value, error) {
	nodes := args[0].Route().Nodes
	keyText := func(node value.NodeID) value.Value { return value.String(value.KeyText(env.Graph.Key(node))) }
	return listOf(nodes, keyText), env.spend(len(nodes))
}

// isSimplePath reports whether no node repeats.
func isSimplePath(env *Env, args []value.Value) (value.Value, error) {
	nodes := args[0].Route().Nodes
	distinct := slices.Compact(slices.Sorted(slices.Values(nodes)))
	return value.Bool(len(distinct) == len(nodes)), env.spend(len(nodes))
}
