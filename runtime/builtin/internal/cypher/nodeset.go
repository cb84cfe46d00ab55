package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// A node set is a sorted list, so that a search can ask about each node that it enters.
func init() {
	const references = kinds.Node | kinds.Int | kinds.String | kinds.List | kinds.Null
	fn.Register(
		fn.Declare("nodeList", resolveNodes, references).GivesListOf(kinds.Node).With(fn.ReadsGraph|fn.Volatile),
		fn.Declare("nodeSet", resolveNodeSet, references).GivesListOf(kinds.Node|kinds.Null).With(fn.ReadsGraph|fn.Volatile),
		fn.Declare("inNodeSet", fn.Binary(inNodeSet), kinds.Any, kinds.Any).Gives(kinds.Bool).With(fn.Strict|fn.Total),
	)
}

// resolveNodes lists the nodes that a node, an id, an element id or a list of them stands for.
// Null is the empty list, and a null in a list is skipped.
func resolveNodes(env *fn.Env, args []value.Value) (value.Value, error) {
	var nodes []value.Value
	for _, item := range fn.AsItems(args[0]) {
		if item.IsNull() {
			continue
		}
		node, err := resolveNode(env, item)
		if err != nil {
			return value.Null, err
		}
		nodes = append(nodes, node)
	}
	return value.List(nodes), env.Spend(len(nodes))
}

func resolveNode(env *fn.Env, reference value.Value) (value.Value, error) {
	id := reference
	switch reference.Kind() {
	case value.NodeKind:
		return reference, nil
	case value.IntKind:
	case value.StringKind:
		id = value.Null
		if digits, ok := strings.CutPrefix(reference.Str(), "n"); ok {
			id, _ = value.IntKey(digits)
		}
	default:
		return value.Null, diag.Failf(diag.TypeError, "expected a node, an id or a list of them, not %s", fn.WithArticle(reference.Kind()))
	}
	node, found := env.NodeByID(id)
	if !found {
		return value.Null, diag.Failf(diag.EntityNotFound, "no node has the id %s", reference)
	}
	return node, nil
}

// resolveNodeSet keeps a list of nothing but nulls from becoming empty, which would mean no filter.
func resolveNodeSet(env *fn.Env, args []value.Value) (value.Value, error) {
	nodes, err := resolveNodes(env, args)
	if err != nil {
		return value.Null, err
	}
	if len(nodes.List()) == 0 && len(args[0].List()) > 0 {
		return args[0], nil
	}
	return common.SortedItems(env, []value.Value{nodes})
}

func inNodeSet(_ *fn.Env, node, set value.Value) (value.Value, error) {
	_, found := slices.BinarySearchFunc(set.List(), node, value.Compare)
	return value.Bool(found), nil
}
