package hosted_test

import (
	"context"
	"flag"
	"iter"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/runtime/graph"
)

var benchNodes = flag.Int("nodes", 100_000, "the size of the graph in BenchmarkInterfaces, which has ten edges for each node")

var searches = [][2]string{
	{"reach-4-hops", `MATCH (a:N {id: $a})-[:E*1..4]->(b) WITH DISTINCT b RETURN sum(b.id)`},
	{"reach-all", `MATCH (a:N {id: $a})-[:E*]->(b) WITH DISTINCT b RETURN sum(b.id)`},
	{"trails", `MATCH (a:N {id: $a})-[:E*1..5]->(b) RETURN sum(b.id)`},
	{"trails-filtered", `MATCH (a:N {id: $a})-[:E*1..6 (e, n | e.weight >= 50)]->(b) RETURN sum(b.id)`},
	{"shortest", `MATCH (a:N {id: $a})-[r:E *BFS]->(b:N {id: $b}) RETURN sum(size(r))`},
	{"cheapest", `MATCH (a:N {id: $a})-[:E *WSHORTEST (e, n | e.weight) total]->(b:N {id: $b}) RETURN sum(total)`},
	{"cheapest-to-all", `MATCH (a:N {id: $a})-[:E *WSHORTEST (e, n | e.weight) total]->(b) RETURN sum(total)`},
}

// weightedGraph returns a random graph in both forms. The schema promises all that is true of it.
func weightedGraph(b *testing.B, size int) (graph.Source, *graph.Dense) {
	random, labels := rand.New(rand.NewPCG(1, 1)), []string{"N"}
	nodes, edges := make([]graph.Node, size), make([]graph.Edge, 10*size)
	for i := range nodes {
		nodes[i] = graph.Node{Key: int64(i), Labels: labels, Properties: map[string]any{"id": int64(i)}}
	}
	for i := range edges {
		from, to := nodes[random.IntN(size)].Key, nodes[random.IntN(size)].Key
		edges[i] = graph.Edge{Type: "E", From: from, To: to, Properties: map[string]any{"weight": 1 + random.Int64N(100)}}
	}
	source := hostedtest.NewMemory(nodes, edges)
	schema, err := source.Schema(b.Context())
	if err != nil {
		b.Fatal(err)
	}
	schema.Nodes[0].Properties[0] = graph.Property{Name: "id", Kind: graph.Int, Required: true, NonNegative: true, IsKey: true}
	schema.Edges[0].Properties[0] = graph.Property{Name: "weight", Kind: graph.Int, Required: true, NonNegative: true}
	return indexedByKey{Source: source}, hostedtest.Dense(nodes, edges)
}

// indexedByKey finds a node by its id without a scan, which would hide the cost of a short search.
type indexedByKey struct {
	graph.Source
	graph.View
}

func (s indexedByKey) Begin(ctx context.Context) (_ graph.View, err error) {
	s.View, err = s.Source.Begin(ctx)
	return s, err
}

func (s indexedByKey) Scan(ctx context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	if filter.Property != "id" {
		return s.View.Scan(ctx, filter)
	}
	return func(yield func(graph.Key, error) bool) { yield(filter.Value, nil) }
}

// BenchmarkNewDenseState compares the first query on a dense state with a copy of the same graph.
func BenchmarkNewDenseState(b *testing.B) {
	source, dense := weightedGraph(b, *benchNodes)
	for name, open := range map[string]func() (*pathvm.Graph, error){
		"OpenDense": func() (*pathvm.Graph, error) { return pathvm.OpenDense(hostedtest.Fixed(dense)), nil },
		"CopyFrom":  func() (*pathvm.Graph, error) { g := pathvm.New(); return g, g.CopyFrom(b.Context(), source) },
	} {
		b.Run(name, func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				g, err := open()
				if err == nil {
					_, err = g.Exec(b.Context(), `RETURN 1`, nil)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

// BenchmarkInterfaces reports the time of searches through each interface, over their time on the store.
// The three take turns, and the median turn counts, so that a busy machine moves the ratios little.
func BenchmarkInterfaces(b *testing.B) {
	source, dense := weightedGraph(b, *benchNodes)
	stored := pathvm.New()
	if err := stored.CopyFrom(b.Context(), source); err != nil {
		b.Fatal(err)
	}
	graphs := []*pathvm.Graph{stored, pathvm.OpenDense(hostedtest.Fixed(dense)), pathvm.Open(source)}
	for _, search := range searches {
		b.Run(search[0], func(b *testing.B) {
			var turns [3][]time.Duration
			for _, g := range graphs[:2] {
				timeSearch(b, g, search[1]) // the first search builds indexes
			}
			for b.Loop() {
				var answers [3]int
				for i, g := range graphs {
					var took time.Duration
					answers[i], took = timeSearch(b, g, search[1])
					turns[i] = append(turns[i], took)
				}
				if answers[1] != answers[0] || answers[2] != answers[0] {
					b.Fatalf("the answers differ: %v", answers)
				}
			}
			b.ReportMetric(median(turns[0]), "ns/op")
			b.ReportMetric(median(turns[1])/median(turns[0]), "dense/store")
			b.ReportMetric(median(turns[2])/median(turns[0]), "source/store")
		})
	}
}

// timeSearch returns the sum of the answers for some pairs of nodes, and the mean time of one search. A quick
// search is repeated, so that it is not timed on a processor's cache that another graph has filled.
func timeSearch(b *testing.B, g *pathvm.Graph, query string) (sum int, mean time.Duration) {
	const pairs = 4
	start, runs := time.Now(), 0
	for ; time.Since(start) < 100*time.Millisecond; runs += pairs {
		sum = 0
		for i := range pairs {
			answer, err := pathvm.One[int](g.Query(b.Context(), query, pathvm.Params{"a": i, "b": pairs + i}))
			if err != nil {
				b.Fatal(err)
			}
			sum += answer
		}
	}
	return sum, time.Since(start) / time.Duration(runs)
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2])
}
