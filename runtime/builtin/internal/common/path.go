package common

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Typed(ir.FuncLength, fn.Unary(pathLength), kinds.Path).Gives(kinds.Int).NonNegative().With(fn.Safe),
		fn.Typed(ir.FuncNodes, fn.Unary(nodesOfPath), kinds.Path).GivesListOf(kinds.Node).With(fn.Safe),
		fn.Typed("relationships", fn.Unary(EdgesOfPath), kinds.Path).As(ir.FuncEdges).GivesListOf(kinds.Edge).With(fn.Safe),
		fn.Typed("isSimplePath", isSimplePath, kinds.Path).Gives(kinds.Bool).With(fn.Safe),
		fn.Typed("reversePath", reversePath, kinds.Path).Gives(kinds.Path).With(fn.Safe),
		fn.Typed(ir.FuncPath, BuildPath, kinds.Node, kinds.Edge|kinds.List|kinds.Path).Optional(1).Variadic().Gives(kinds.Path).With(fn.ReadsGraph),
		fn.Declare(ir.FuncDistinctEdges, edgesAreDistinct, kinds.Any).Optional(1).Variadic().Gives(kinds.Bool).With(fn.Strict|fn.Total),
	)
}

func pathLength(path value.Value) value.Value { return value.Int(int64(len(path.Route().Edges))) }

func nodesOfPath(path value.Value) value.Value {
	return fn.ListOf(path.Route().Nodes, func(id value.NodeID) value.Value { return value.Node(id).Through(path.View()) })
}

// EdgesOfPath lists the edges of a path.
func EdgesOfPath(path value.Value) value.Value {
	return fn.ListOf(path.Route().Edges, func(id value.EdgeID) value.Value { return value.Edge(id).Through(path.View()) })
}

func reversePath(env *fn.Env, args []value.Value) (value.Value, error) {
	route := args[0].Route()
	nodes, edges := slices.Clone(route.Nodes), slices.Clone(route.Edges)
	slices.Reverse(nodes)
	slices.Reverse(edges)
	return value.Path(nodes, edges).Through(args[0].View()), env.Spend(len(edges))
}

// BuildPath takes a node, and then edges, lists of edges or paths that lead on from it.
func BuildPath(env *fn.Env, args []value.Value) (value.Value, error) {
	var edges []value.EdgeID
	for _, part := range args[1:] {
		var ok bool
		if edges, ok = appendEdgeIDs(edges, part); !ok {
			return value.Null, fn.BadArgument("a list in a path must hold only edges")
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
			return value.Null, fn.BadArgument("edge %d of the path does not touch the node before it", i+1)
		}
	}
	path := value.Path(nodes, edges)
	if view := args[0].View(); view != nil {
		path = path.Through(view)
	}
	return path, env.Spend(len(edges))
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

func edgesAreDistinct(env *fn.Env, args []value.Value) (value.Value, error) {
	edges := make([]value.EdgeID, 0, 32)
	for _, part := range args {
		edges, _ = appendEdgeIDs(edges, part)
	}
	slices.Sort(edges)
	return value.Bool(len(slices.Compact(edges)) == len(edges)), env.Spend(len(edges))
}

// isSimplePath reports whether no node repeats.
func isSimplePath(env *fn.Env, args []value.Value) (value.Value, error) {
	nodes := args[0].Route().Nodes
	distinct := slices.Compact(slices.Sorted(slices.Values(nodes)))
	return value.Bool(len(distinct) == len(nodes)), env.Spend(len(nodes))
}
