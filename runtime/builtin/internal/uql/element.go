package uql

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// DefaultSchema is the schema of a node that has no label.
const DefaultSchema = "default"

// What elements have beside their properties, in UQL: one schema, and a key that is text.
func init() {
	same := fn.Unary(func(v value.Value) value.Value { return v })
	fn.Register(
		fn.Typed(".@", schemaName, kinds.Element).As("schemaName").Gives(kinds.String).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("a system property", fn.Binary(systemProperty), kinds.Keyed, kinds.String).As("systemProperty").Gives(kinds.Any).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("the search", same, kinds.Edge).As("requireEdge").Gives(kinds.Edge).With(fn.Safe),
		fn.Typed("a lookup", same, kinds.Number|kinds.String).As("requireNumberOrString").Gives(kinds.Number|kinds.String).With(fn.Safe),
		fn.Declare("asUUID", asUUID, kinds.Any).Gives(kinds.Any&^kinds.Element).With(fn.Total|fn.ReadsGraph),
		fn.Typed("pnodeIds", nodeKeyTexts, kinds.Path).As("nodeKeyTexts").GivesListOf(kinds.String).With(fn.Safe|fn.ReadsGraph),
		fn.Typed("pedgeUuids", edgeIDs, kinds.Path).As("edgeIDs").GivesListOf(kinds.Int).With(fn.Safe|fn.ReadsGraph),
	)
}

func edgeIDs(env *fn.Env, args []value.Value) (value.Value, error) {
	return fn.ListOf(common.EdgesOfPath(args[0]).List(), env.ID), nil
}

// asUUID puts the _uuid in the place of a node or an edge, also among the items of a list.
func asUUID(env *fn.Env, args []value.Value) (value.Value, error) {
	one := func(v value.Value) value.Value {
		if kinds.Element.Has(v.Kind()) {
			return env.ID(v)
		}
		return v
	}
	if items := args[0].List(); len(items) > 0 {
		return fn.ListOf(items, one), env.Spend(len(items))
	}
	return one(args[0]), nil
}

// schemaName is an edge's type or a node's first label.
func schemaName(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.EdgeKind {
		return common.TypeOfEdge(env, args)
	}
	return value.String(append(env.Labels(args[0]), DefaultSchema)[0]), nil
}

func systemProperty(env *fn.Env, of, name value.Value) (value.Value, error) {
	keyText := func(node value.Value) value.Value { return value.String(value.KeyText(env.Key(node))) }
	switch {
	case of.Kind() == value.MapKind:
		return env.Property(of, name.Str())
	case name.Str() == "_uuid":
		return env.ID(of), nil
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
		return env.ID(value.Node(source)), nil
	case "_to_uuid":
		return env.ID(value.Node(target)), nil
	}
	return value.Null, nil
}

func nodeKeyTexts(env *fn.Env, args []value.Value) (value.Value, error) {
	nodes := args[0].Route().Nodes
	keyText := func(node value.NodeID) value.Value { return value.String(value.KeyText(env.Graph.Key(node))) }
	return fn.ListOf(nodes, keyText), env.Spend(len(nodes))
}
