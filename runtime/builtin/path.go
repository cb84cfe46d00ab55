package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		typed(ir.FuncLength, unary(pathLength), kinds.Path).gives(kinds.Int).nonNegative().with(Safe),
		typed(ir.FuncNodes, unary(nodesOfPath), kinds.Path).givesListOf(kinds.Node).with(Safe),
		typed("relationships", unary(edgesOfPath), kinds.Path).as(ir.FuncEdges).givesListOf(kinds.Edge).with(Safe),
		typed("reversePath", reversePath, kinds.Path).gives(kinds.Path).with(Safe),
		typed(ir.FuncPath, buildPath, kinds.Node, kinds.Edge|kinds.List|kinds.Path).optional(1).variadic().gives(kinds.Path).with(ReadsGraph),
		declare(ir.FuncDistinctEdges, edgesAreDistinct, kinds.Any).optional(1).variadic().gives(kinds.Bool).with(Strict|Total),
	)
}

func pathLength(path value.Value) value.Value { return value.Int(int64(len(path.Route().Edges))) }

func nodesOfPath(path value.Value) value.Value {
	return listOf(path.Route().Nodes, func(id value.NodeID) value.Value { return value.Node(id).Through(path.View()) })
}

func edgesOfPath(path value.Value) value.Value {
	return listOf(path.Route().Edges, func(id value.EdgeID) value.Value { return value.Edge(id).Through(path.View()) })
}

func reversePath(env *Env, args []value.Value) (value.Value, error) {
	route := args[0].Route()
	nodes, edges := slices.Clone(route.Nodes), slices.Clone(route.Edges)
	slices.Reverse(nodes)
	slices.Reverse(edges)
	return value.Path(nodes, edges).Through(args[0].View()), env.spend(len(edges))
}

func buildPath(env *Env, args []value.Value) (value.Value, error) {
	var edges []value.EdgeID
	for _, part := range args[1:] {
		var ok bool
		if edges, ok = appendEdgeIDs(edges, part); !ok {
			return value.Null, badArgument("a list in a path must hold only edges")
		}
	}
	nodes := make([]value.NodeID, 1, len(edges)+1)
	nodes[0] = args[0].Node()
	for i, edge := range edges {
		switch source, target := env.Graph.Ends(edge); nodes[i] {
		case source:
			nodes = append(nodes, target)
		case target:
			nodes = append(nodes, source)
		default:
			return value.Null, badArgument("edge %d of the path does not touch the node before it", i+1)
		}
	}
	path := value.Path(nodes, edges)
	if view := args[0].View(); view != nil {
		path = path.Through(view)
	}
	return path, env.spend(len(edges))
}

// appendEdgeIDs appends an edge, or those of a list or a path, and reports whether there was nothing else.
func appendEdgeIDs(edges []value.EdgeID, part value.Value) (_ []value.EdgeID, ok bool) {
	switch part.Kind() {
	case value.EdgeKind:
		return append(edges, part.Edge()), true
	case value.PathKind:
		return append(edges, part.Route().Edges...), true
	}
	ok = part.Kind() == value.ListKind
	for _, item := range part.List() {
		if item.Kind() == value.EdgeKind {
			edges = append(edges, item.Edge())
		} else {
			ok = false
		}
	}
	return edges, ok
}

func edgesAreDistinct(env *Env, args []value.Value) (value.Value, error) {
	edges := make([]value.EdgeID, 0, 32)
	for _, part := range args {
		edges, _ = appendEdgeIDs(edges, part)
	}
	slices.Sort(edges)
	return value.Bool(len(slices.Compact(edges)) == len(edges)), env.spend(len(edges))
}
