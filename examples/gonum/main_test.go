package main

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/graph/path"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/pathvm/pathvm"
)

func TestCostsAgreeWithGonum(t *testing.T) {
	const nodes, gap = 300, 7
	g, random := simple.NewWeightedDirectedGraph(0, 0), rand.New(rand.NewPCG(1, 1))
	for range 4 * nodes {
		if from, to := simple.Node(gap*random.IntN(nodes)), simple.Node(gap*random.IntN(nodes)); from != to {
			g.SetWeightedEdge(g.NewWeightedEdge(from, to, float64(random.IntN(100))/4))
		}
	}
	want, got := map[int64]float64{}, map[int64]float64{}
	cheapest := path.DijkstraFrom(simple.Node(0), g)
	for id := int64(gap); id < gap*nodes; id += gap {
		if cost := cheapest.WeightTo(id); !math.IsInf(cost, 1) {
			want[id] = cost
		}
	}
	result, err := pathvm.OpenDense(newSource(g)).Query(t.Context(),
		`MATCH (a:Node {id: 0})-[:EDGE *WSHORTEST (e, n | e.weight) cost]->(b) WHERE b <> a RETURN b.id, cost`, nil)
	if err != nil {
		t.Fatal(err)
	}
	for row, err := range result.Rows() {
		var id int64
		var cost float64
		if err == nil {
			err = row.Scan(&id, &cost)
		}
		if err != nil {
			t.Fatal(err)
		}
		got[id] = cost
	}
	if diff := cmp.Diff(want, got); diff != "" || len(want) < nodes/2 {
		t.Errorf("of %d costs (-gonum +pathvm):\n%s", len(want), diff)
	}
}

func Example() {
	main()
	// Output: with no leg over 6 km: [10 30 40 50], 14.5 km
}
