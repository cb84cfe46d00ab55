package builtin

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		typed("path.elements", unary(elementsOfPath), kinds.Path).givesListOf(kinds.Element).with(Safe),
		typed("apoc.path.create", chainEdges, kinds.Node, kinds.List).as("path.chain").optional(1).gives(kinds.Path).with(ReadsGraph),
		typed("path.create", followEdges, kinds.Node, kinds.List).as("path.follow").gives(kinds.Path).with(ReadsGraph),
		typed("path.combine", appendPath, kinds.Path, kinds.Path).as("path.append").gives(kinds.Path).with(ReadsGraph),
		declare("path.join", binary(joinPaths), kinds.Path|kinds.Null, kinds.Path|kinds.Null).gives(kinds.Path|kinds.Null),
		typed("apoc.path.slice", clipPath, kinds.Path, kinds.Int, kinds.Int).as("path.clip").optional(2).gives(kinds.Path).with(Safe),
		typed("path.slice", slicePath, kinds.Path, kinds.Int, kinds.Int).optional(2).gives(kinds.Path),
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
func chainEdges(env *Env, args []value.Value) (value.Value, error) {
	if len(args) == 1 {
		return buildPath(env, args)
	}
	edges := slices.DeleteFunc(slices.Clone(args[1].List()), value.Value.IsNull)
	return buildPath(env, []value.Value{args[0], value.List(edges)})
}

// followEdges makes a path of a node and a list of edges, up to a null or an edge that does not lead on.
// An edge leads backwards only where some edge points that way.
func followEdges(env *Env, args []value.Value) (value.Value, error) {
	nodes, edges := []value.NodeID{args[0].Node()}, []value.EdgeID(nil)
	for _, item := range args[1].List() {
		if item.IsNull() {
			break
		}
		if item.Kind() != value.EdgeKind {
			return value.Null, wrongKind("a step of a path", kinds.Edge, item)
		}
		last := nodes[len(edges)]
		source, next := env.Graph.Ends(item.Edge())
		if source != last {
			if next != last || !env.pointsAt(last, source) {
				break
			}
			next = source
		}
		nodes, edges = append(nodes, next), append(edges, item.Edge())
	}
	return value.Path(nodes, edges), env.spend(len(edges))
}

func (env *Env) pointsAt(source, target value.NodeID) bool {
	packed, loose := env.Graph.Neighbours(source, store.Outgoing, store.Any)
	return slices.Contains(packed.Nodes, target) || slices.Contains(loose.Nodes, target)
}

// appendPath walks on from the end of one path along the edges of another.
func appendPath(env *Env, args []value.Value) (value.Value, error) {
	if err := env.afford(args[0].Size()+args[1].Size(), 1); err != nil {
		return value.Null, err
	}
	return buildPath(env, []value.Value{value.Node(args[0].Route().Nodes[0]), args[0], args[1]})
}

// joinPaths needs the second path to start where the first ends. If one is null it gives the other.
func joinPaths(env *Env, first, second value.Value) (value.Value, error) {
	for _, path := range []value.Value{first, second} {
		if !path.IsNull() && path.Kind() != value.PathKind {
			return value.Null, wrongKind("apoc.path.combine", kinds.Path, path)
		}
	}
	switch p, q := first.Route(), second.Route(); {
	case p == nil:
		return second, nil
	case q == nil:
		return first, nil
	case p.Nodes[len(p.Edges)] != q.Nodes[0]:
		return value.Null, badArgument("the paths do not meet: the second must start where the first ends")
	default:
		if err := env.produce(first.Size() + second.Size()); err != nil {
			return value.Null, err
		}
		return value.Path(slices.Concat(p.Nodes, q.Nodes[1:]), slices.Concat(p.Edges, q.Edges)), nil
	}
}

// clipPath takes a path, an offset and a length, both clamped. The length -1 is all the rest.
func clipPath(_ *Env, args []value.Value) (value.Value, error) {
	route := args[0].Route()
	size := int64(len(route.Edges))
	from, to := max(0, min(intArgument(args, 1, 0), size)), size
	if length := intArgument(args, 2, -1); length != -1 {
		to = from + max(0, min(length, size-from))
	}
	return value.Path(route.Nodes[from:to+1], route.Edges[from:to]), nil
}

// slicePath is clipPath for an offset that must be within the path.
func slicePath(env *Env, args []value.Value) (value.Value, error) {
	if offset, size := intArgument(args, 1, 0), len(args[0].Route().Edges); offset < 0 || offset > int64(size) {
		return value.Null, badArgument("the offset %d is outside a path of length %d", offset, size)
	}
	return clipPath(env, args)
}
