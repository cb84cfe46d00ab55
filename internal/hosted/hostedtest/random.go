package hostedtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/runtime/graph"
)

// Random returns a multigraph with self-loops and missing properties. Node i has the key "n<i>",
// also as its property id, the label A or B, and perhaps a size. Edges are of type R or S, and
// have a weight w and perhaps a time t.
func Random(seed uint64, nodeCount, edgeCount int) (nodes []graph.Node, edges []graph.Edge) {
	r := rand.New(rand.NewPCG(seed, 1))
	sometimes := func() any {
		if r.IntN(5) == 0 {
			return nil
		}
		return r.Int64N(6)
	}
	key := func(i int) string { return fmt.Sprint("n", i) }
	for i := range nodeCount {
		properties := map[string]any{"id": key(i), "size": sometimes()}
		nodes = append(nodes, graph.Node{Key: key(i), Labels: []string{[]string{"A", "B"}[i%2]}, Properties: properties})
	}
	for i := range edgeCount {
		properties := map[string]any{"w": 1 + r.Int64N(4), "t": sometimes()}
		edges = append(edges, graph.Edge{Type: []string{"R", "S"}[i%2], From: key(r.IntN(nodeCount)), To: key(r.IntN(nodeCount)), Properties: properties})
	}
	return nodes, edges
}

// Copy returns a graph in memory with the same elements.
func Copy(t testing.TB, nodes []graph.Node, edges []graph.Edge) *pathvm.Graph {
	t.Helper()
	copiedNodes, copiedEdges := make([]pathvm.Node, len(nodes)), make([]pathvm.Edge, len(edges))
	for i, n := range nodes {
		copiedNodes[i] = pathvm.Node{Key: n.Key, Labels: n.Labels, Properties: n.Properties}
	}
	for i, e := range edges {
		copiedEdges[i] = pathvm.Edge{Type: e.Type, From: e.From, To: e.To, Properties: e.Properties}
	}
	g := pathvm.New()
	if err := g.Add(t.Context(), copiedNodes, copiedEdges); err != nil {
		t.Fatal(err)
	}
	return g
}

// Rows returns the rows of a query as text, sorted.
func Rows(t testing.TB, g *pathvm.Graph, query string, options ...pathvm.Option) []string {
	t.Helper()
	rows, err := TryRows(t, g, query, options...)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return rows
}

// TryRows is Rows for a query that may fail.
func TryRows(t testing.TB, g *pathvm.Graph, query string, options ...pathvm.Option) (rows []string, _ error) {
	result, err := g.Query(t.Context(), query, nil, options...)
	if err != nil {
		return nil, err
	}
	for row, err := range result.Rows() {
		cells := make([]string, row.Len())
		for i := 0; err == nil && i < len(cells); i++ {
			cells[i], err = row.Text(i)
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, strings.Join(cells, " | "))
	}
	slices.Sort(rows)
	return rows, nil
}
