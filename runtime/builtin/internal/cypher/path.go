package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Typed("path.elements", fn.Unary(elementsOfPath), kinds.Path).GivesListOf(kinds.Element).With(fn.Safe),
		fn.Nullable("apoc.path.create", chainEdges, kinds.Node, kinds.List).As("path.chain").Optional(1).Gives(kinds.Path).OrNull().With(fn.ReadsGraph),
		fn.Typed("path.create", followEdges, kinds.Node, kinds.List).As("path.follow").Gives(kinds.Path).With(fn.ReadsGraph),
		fn.Typed("path.combine", appendPath, kinds.Path, kinds.Path).As("path.append").Gives(kinds.Path).With(fn.ReadsGraph),
		fn.Declare("path.join", fn.Binary(joinPaths), kinds.Path|kinds.Null, kinds.Path|kinds.Null).Gives(kinds.Path|kinds.Null),
		fn.Typed("apoc.path.slice", clipPath, kinds.Path, kinds.Int, kinds.Int).As("path.clip").Optional(2).Gives(kinds.Path).With(fn.Safe),
		fn.Typed("path.slice", slicePath, kinds.Path, kinds.Int, kinds.Int).Optional(2).Gives(kinds.Path),
	)
}

// elementsOfPath lists nodes and edges in turn.
func elementsOfPath(path value.Value) value.Value {
	route := path.Route()
	elements := append(make([]value.Value, 0, 2*len(route.Edges)+1), value.Node(route.Nodes[0]).Through(path.View()))
	for i, edge := range route.Edges {
		elements = append(elements, value.Edge(edge).Through(path.View()), value.Node(route.Nodes[i+1]).Through(path.View()))
	}
	return value.List(elements)
}

// chainEdges makes a path of a node and a list of edges, skipping nulls.
func chainEdges(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].IsNull() {
		return value.Null, nil
	}
	edges := slices.DeleteFunc(slices.Clone(fn.Argument(args, 1).List()), value.Value.IsNull)
	return common.BuildPath(env, []value.Value{args[0], value.List(edges)})
}

// followEdges makes a path of a node and a list of edges, up to a null or an edge that does not lead on.
// An edge leads backwards only where some edge points that way.
func followEdges(env *fn.Env, args []value.Value) (value.Value, error) {
	nodes, edges := []value.NodeID{args[0].Node()}, []value.EdgeID(nil)
	for _, item := range args[1].List() {
		if item.IsNull() {
			break
		}
		if item.Kind() != value.EdgeKind {
			return value.Null, fn.WrongKind("a step of a path", kinds.Edge, item)
		}
		last := nodes[len(edges)]
		source, next := env.Graph.Ends(item.Edge())
		if source != last {
			if next != last || !pointsAt(env, last, source) {
				break
			}
			next = source
		}
		nodes, edges = append(nodes, next), append(edges, item.Edge())
	}
	return value.Path(nodes, edges), env.Spend(len(edges))
}

func pointsAt(env *fn.Env, source, target value.NodeID) bool {
	packed, loose := env.Graph.Neighbours(source, store.Outgoing, store.Any)
	return slices.Contains(packed.Nodes, target) || slices.Contains(loose.Nodes, target)
}

// appendPath walks on from the end of one path along the edges of another.
func appendPath(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Afford(args[0].Size()+args[1].Size(), 1); err != nil {
		return value.Null, err
	}
	return common.BuildPath(env, []value.Value{value.Node(args[0].Route().Nodes[0]), args[0], args[1]})
}

// joinPaths needs the second path to start where the first ends. If one is null it gives the other.
func joinPaths(env *fn.Env, first, second value.Value) (value.Value, error) {
	for _, path := range []value.Value{first, second} {
		if !path.IsNull() && path.Kind() != value.PathKind {
			return value.Null, fn.WrongKind("apoc.path.combine", kinds.Path, path)
		}
	}
	switch p, q := first.Route(), second.Route(); {
	case p == nil:
		return second, nil
	case q == nil:
		return first, nil
	case p.Nodes[len(p.Edges)] != q.Nodes[0]:
		return value.Null, fn.BadArgument("the paths do not meet: the second must start where the first ends")
	default:
		if err := env.Produce(first.Size() + second.Size()); err != nil {
			return value.Null, err
		}
		return value.Path(slices.Concat(p.Nodes, q.Nodes[1:]), slices.Concat(p.Edges, q.Edges)), nil
	}
}

// clipPath takes a path, an offset and a length, both clamped. The length -1 is all the rest.
func clipPath(_ *fn.Env, args []value.Value) (value.Value, error) {
	route := args[0].Route()
	size := int64(len(route.Edges))
	from, to := max(0, min(fn.IntArgument(args, 1, 0), size)), size
	if length := fn.IntArgument(args, 2, -1); length != -1 {
		to = from + max(0, min(length, size-from))
	}
	return value.Path(route.Nodes[from:to+1], route.Edges[from:to]), nil
}

// slicePath is clipPath for an offset that must be within the path.
func slicePath(env *fn.Env, args []value.Value) (value.Value, error) {
	if offset, size := fn.IntArgument(args, 1, 0), len(args[0].Route().Edges); offset < 0 || offset > int64(size) {
		return value.Null, fn.BadArgument("the offset %d is outside a path of length %d", offset, size)
	}
	return clipPath(env, args)
}
