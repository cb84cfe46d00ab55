package main

import (
	"cmp"
	"context"
	"slices"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/pathvm/pathvm/runtime/graph"
)

// source is one state of a gonum graph. A host whose graph changes would make another after each
// change, and keep the latest in an atomic.Pointer.
type source struct{ state *graph.Dense }

func (s source) Dense(context.Context) (*graph.Dense, error) { return s.state, nil }

// newSource numbers the nodes, since gonum's ids may have gaps, and lists the edges of each in turn.
// Nodes have the label Node and the property id. Edges have the type EDGE and the property weight.
func newSource(g gonum.WeightedDirected) source {
	nodes := gonum.NodesOf(g.Nodes())
	slices.SortFunc(nodes, func(a, b gonum.Node) int { return cmp.Compare(a.ID(), b.ID()) })
	ids, numbers := make([]int64, len(nodes)), make(map[int64]uint32, len(nodes))
	for number, node := range nodes {
		ids[number], numbers[node.ID()] = node.ID(), uint32(number)
	}

	starts := make([]uint32, 1, len(nodes)+1)
	var targets []uint32
	var weights []float64
	for _, from := range ids {
		for neighbours := g.From(from); neighbours.Next(); {
			to := neighbours.Node().ID()
			targets, weights = append(targets, numbers[to]), append(weights, g.WeightedEdge(from, to).Weight())
		}
		starts = append(starts, uint32(len(targets)))
	}

	return source{&graph.Dense{
		Starts: starts, Targets: targets,
		Keys:   graph.Column{Ints: ids},
		Labels: []string{"Node"}, Type: "EDGE",
		NodeProperties: []graph.Column{{Name: "id", Ints: ids}},
		EdgeProperties: []graph.Column{{Name: "weight", Floats: weights}},
	}}
}
