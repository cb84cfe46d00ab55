package growth

import (
	"context"
	"iter"

	"github.com/pathvm/pathvm/runtime/graph"
)

// source is a network in a host's own storage. It never changes, so it is its own view.
type source struct {
	schema  *graph.Schema
	nodes   []graph.Node
	out, in map[graph.Key][]graph.Edge
}

func newSource(n *network) *source {
	s := &source{out: map[graph.Key][]graph.Edge{}, in: map[graph.Key][]graph.Edge{}}
	for _, node := range n.nodes {
		s.nodes = append(s.nodes, graph.Node{Key: node.Key, Labels: node.Labels, Properties: node.Properties})
	}
	counts := map[string]int{}
	for id, e := range n.edges {
		edge := graph.Edge{ID: id, Type: e.Type, From: e.From, To: e.To, Properties: e.Properties}
		s.out[e.From], s.in[e.To] = append(s.out[e.From], edge), append(s.in[e.To], edge)
		counts[e.Type]++
	}
	number := func(name string, kind graph.Kind) graph.Property {
		return graph.Property{Name: name, Kind: kind, Required: true, NonNegative: true, IsKey: name == "id"}
	}
	ofNodes := []graph.Property{
		number("id", graph.Int), number("group", graph.Int), number("twin", graph.Int), number("x", graph.Float), number("y", graph.Float),
	}
	ofEdges := []graph.Property{number("w", graph.Int), number("time", graph.Int), number("share", graph.Float)}
	s.schema = &graph.Schema{
		Nodes: []graph.Label{{Name: "N", Count: len(n.nodes), Properties: ofNodes}},
		Edges: []graph.Label{{Name: "E", Count: counts["E"], Properties: ofEdges}, {Name: "F", Count: counts["F"], Properties: ofEdges}},
	}
	return s
}

func (s *source) Schema(context.Context) (*graph.Schema, error) { return s.schema, nil }

func (s *source) Begin(context.Context) (graph.View, error) { return s, nil }

func (*source) Close() {}

// Scan narrows by an integer property, as a host with indexes would.
func (s *source) Scan(_ context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	return func(yield func(graph.Key, error) bool) {
		if filter.Label != "" && filter.Label != "N" {
			return
		}
		wanted, narrowed := filter.Value.(int64)
		for _, node := range s.nodes {
			if has, isInt := node.Properties[filter.Property].(int64); narrowed && isInt && has != wanted {
				continue
			}
			if !yield(node.Key, nil) {
				return
			}
		}
	}
}

func (s *source) Nodes(_ context.Context, keys []graph.Key) iter.Seq2[graph.Node, error] {
	return func(yield func(graph.Node, error) bool) {
		for _, key := range keys {
			if id, isInt := key.(int64); isInt && id >= 0 && id < int64(len(s.nodes)) && !yield(s.nodes[id], nil) {
				return
			}
		}
	}
}

func (s *source) Edges(_ context.Context, filter graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	lists := s.out
	if filter.Incoming {
		lists = s.in
	}
	return func(yield func(graph.Edge, error) bool) {
		for _, key := range filter.Nodes {
			for _, edge := range lists[key] {
				if (filter.Type == "" || filter.Type == edge.Type) && !yield(edge, nil) {
					return
				}
			}
		}
	}
}
