package common

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	const reads = fn.Safe | fn.ReadsGraph
	fn.Register(
		fn.Typed(ir.FuncID, idOf, kinds.Element).Gives(kinds.Int).NonNegative().With(reads),
		fn.Typed("elementId", elementIDOf, kinds.Element).Gives(kinds.String).With(reads),
		fn.Typed(ir.FuncKey, keyOfNode, kinds.Node).Gives(kinds.Key).With(reads),
		fn.Typed(ir.FuncKeyText, keyTextOfNode, kinds.Node).Gives(kinds.String).With(reads),
		fn.Typed("labels", labelList, kinds.Node).GivesListOf(kinds.String).With(reads),
		fn.Typed("type", TypeOfEdge, kinds.Edge).Gives(kinds.String).With(reads),
		fn.Typed("startNode", endOfEdge(0), kinds.Edge).Gives(kinds.Node).With(reads),
		fn.Typed("endNode", endOfEdge(1), kinds.Edge).Gives(kinds.Node).With(reads),
		fn.Typed("properties", propertyMap, kinds.Keyed).Gives(kinds.Map).With(reads),
		fn.Typed("keys", propertyNames, kinds.Keyed).GivesListOf(kinds.String).With(reads),
		fn.Typed("degree", degreeOn(store.Outgoing, store.Incoming), kinds.Node).Gives(kinds.Int).NonNegative().With(reads),
		fn.Typed("inDegree", degreeOn(store.Incoming), kinds.Node).Gives(kinds.Int).NonNegative().With(reads),
		fn.Typed("outDegree", degreeOn(store.Outgoing), kinds.Node).Gives(kinds.Int).NonNegative().With(reads),
		fn.Typed("the search", fn.Unary(func(v value.Value) value.Value { return v }), kinds.Node).As("requireNode").Gives(kinds.Node).With(fn.Safe),
		fn.Declare("alive", requireAlive, kinds.Any).Gives(kinds.Any).With(fn.ReadsGraph|fn.Volatile),
	)
}

func idOf(env *fn.Env, args []value.Value) (value.Value, error) { return env.ID(args[0]), nil }

func elementIDOf(env *fn.Env, args []value.Value) (value.Value, error) {
	return env.ElementID(args[0]), nil
}

func keyOfNode(env *fn.Env, args []value.Value) (value.Value, error) { return env.Key(args[0]), nil }

func keyTextOfNode(env *fn.Env, args []value.Value) (value.Value, error) {
	return value.String(value.KeyText(env.Key(args[0]))), nil
}

func labelList(env *fn.Env, args []value.Value) (value.Value, error) {
	return fn.ListOf(env.Labels(args[0]), value.String), nil
}

// TypeOfEdge takes an edge.
func TypeOfEdge(env *fn.Env, args []value.Value) (value.Value, error) {
	return value.String(env.Type(args[0].Edge())), nil
}

func endOfEdge(end int) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		var ends [2]value.NodeID
		ends[0], ends[1] = env.Graph.Ends(args[0].Edge())
		return value.Node(ends[end]).Through(args[0].View()), nil
	}
}

func degreeOn(sides ...store.Side) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		degree := 0
		if node := args[0].Node(); env.Graph.HasNode(node) {
			for _, side := range sides {
				packed, loose := env.Graph.Neighbours(node, side, store.Any)
				degree += len(packed.Edges) + len(loose.Edges)
			}
		}
		return value.Int(int64(degree)), nil
	}
}

func propertyMap(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.MapKind {
		return args[0], nil
	}
	entries, err := env.Properties(args[0])
	return value.Map(entries), err
}

func propertyNames(env *fn.Env, args []value.Value) (value.Value, error) {
	entries, err := env.Properties(args[0])
	return fn.ListOf(entries, func(e value.Entry) value.Value { return value.String(e.Key) }), err
}

// requireAlive returns its argument, unless that is a deleted element.
func requireAlive(env *fn.Env, args []value.Value) (value.Value, error) {
	v := args[0]
	if v.Kind() == value.NodeKind && !env.Graph.HasNode(v.Node()) || v.Kind() == value.EdgeKind && !env.Graph.HasEdge(v.Edge()) {
		return value.Null, diag.Failf(diag.EntityNotFound, "the %s has been deleted", v.Kind())
	}
	return v, nil
}
