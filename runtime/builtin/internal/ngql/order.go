package ngql

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// keyedOrder maps a value to one that value.Compare sorts in this order: empty, booleans, numbers,
// strings, temporal values, nodes by key, edges, paths, lists, maps, null.
func init() {
	fn.Register(fn.Declare("keyedOrder", func(env *fn.Env, args []value.Value) (value.Value, error) {
		if err := env.Produce(8 * args[0].Size()); err != nil {
			return value.Null, err
		}
		return keyedOrder(env, args[0]), nil
	}, kinds.Any).Gives(kinds.List).With(fn.Total | fn.ReadsGraph))
}

var keyedRank = map[value.Kind]int64{
	value.EmptyKind: 0, value.BoolKind: 1, value.IntKind: 2, value.FloatKind: 2, value.StringKind: 3,
	value.DateKind: 4, value.LocalTimeKind: 5, value.ZonedTimeKind: 5, value.LocalDateTimeKind: 6,
	value.ZonedDateTimeKind: 6, value.DurationKind: 7, value.NodeKind: 8, value.EdgeKind: 9, value.PathKind: 10,
	value.ListKind: 11, value.MapKind: 12, value.NullKind: 13,
}

func keyedOrder(env *fn.Env, v value.Value) value.Value {
	key := []value.Value{value.Int(keyedRank[v.Kind()])}
	switch v.Kind() {
	case value.NodeKind:
		key = append(key, env.Key(v))
	case value.EdgeKind:
		source, target := env.Graph.Ends(v.Edge())
		key = append(key, env.Graph.Key(source), env.Graph.Key(target), typeOrdinal(env, v.Edge()), edgeRank(env, v.Edge()))
	case value.PathKind:
		route := v.Route()
		key = append(key, env.Graph.Key(route.Nodes[0]))
		for i, edge := range route.Edges {
			key = append(key, env.Graph.Key(route.Nodes[i+1]), typeOrdinal(env, edge), edgeRank(env, edge))
		}
	case value.ListKind:
		for _, item := range v.List() {
			key = append(key, keyedOrder(env, item))
		}
	default:
		key = append(key, v)
	}
	return value.List(key)
}
