package pathvm_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
)

const twoHops = `MATCH (:A {id: $id})-->()-->(c) RETURN c.id`

func randomGraph(t testing.TB, nodeCount, edgeCount int) *pathvm.Graph {
	nodes, edges := hostedtest.Random(1, nodeCount, edgeCount)
	return hostedtest.Copy(t, nodes, edges)
}

// twoHopRunner returns a function that runs a prepared query and reads its rows.
func twoHopRunner(t testing.TB, g *pathvm.Graph) func() {
	program, err := g.Compile(twoHops)
	must(t, err)
	ctx, params := t.Context(), pathvm.Params{"id": "n0"}
	return func() {
		result, err := program.Run(ctx, params)
		if err != nil {
			t.Fatal(err)
		}
		for row, err := range result.Rows() {
			if err == nil {
				_, err = pathvm.Get[string](row, 0)
			}
			if err != nil {
				t.Fatal(err)
			}
		}
	}
}

func TestRowsDoNotAllocate(t *testing.T) {
	// About 10,000 rows. The bound leaves room for the race detector, which empties pools at random.
	if allocations := testing.AllocsPerRun(20, twoHopRunner(t, randomGraph(t, 100, 10_000))); allocations > 40 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkPreparedTwoHops(b *testing.B) {
	for _, degree := range []int{3, 30} {
		b.Run(fmt.Sprint("degree-", degree), func(b *testing.B) {
			run := twoHopRunner(b, randomGraph(b, 1000, 1000*degree))
			b.ReportAllocs()
			for b.Loop() {
				run()
			}
		})
	}
}

func repeat(b *testing.B, run func() error) {
	b.ReportAllocs()
	for b.Loop() {
		if err := run(); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkCachedQuery(b *testing.B) {
	g, ctx, params := pathvm.New(), b.Context(), pathvm.Params{"x": 1}
	repeat(b, func() error { _, err := g.Exec(ctx, `RETURN $x`, params); return err })
}

func BenchmarkCompile(b *testing.B) {
	g := pathvm.New(pathvm.CacheSize(0))
	exec(b, g, `CREATE (:town {id: 'a'})-[:road {km: 10}]->(:town {id: 'b'})`)
	for _, c := range [][2]string{
		{"cypher", `MATCH p = (:town {id: 'a'})-[r:road*1..3]->(:town {id: 'b'}) WHERE all(e IN r WHERE e.km > 5) RETURN p`},
		{"uql", `n({_id == "a"}).re({@road && km > 5})[:3].n({_id == "b"}) as p return p`},
		{"ngql", `FIND ALL PATH FROM "a" TO "b" OVER road WHERE road.km > 5 UPTO 3 STEPS YIELD path AS p`},
	} {
		b.Run(c[0], func(b *testing.B) {
			repeat(b, func() error { _, err := g.Compile(c[1], pathvm.WithDialect(pathvm.Dialect(c[0]))); return err })
		})
	}
}

// BenchmarkSmallWrites shows that the time of a statement does not grow with their number.
func BenchmarkSmallWrites(b *testing.B) {
	for _, count := range []int{10_000, 100_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			for b.Loop() {
				b.StopTimer()
				g := graphOf(b, fmt.Sprintf(`UNWIND range(0, %d) AS i CREATE (:N {serial: i})`, count-1))
				b.StartTimer()
				for i := range count {
					changes, err := g.Exec(b.Context(), `MATCH (a:N {serial: $a}) MATCH (b:N {serial: $b}) CREATE (a)-[:E]->(b)`,
						pathvm.Params{"a": i, "b": i * 7919 % count})
					if err != nil || changes.EdgesCreated != 1 {
						b.Fatal(changes, err)
					}
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*count), "ns/statement")
		})
	}
}

var fillEdges = flag.Int("edges", 1_000_000, "the size of the graph in BenchmarkFill")

// BenchmarkFill compares the ways to get one graph into memory: ten edges for each node, with two integers each.
func BenchmarkFill(b *testing.B) {
	ctx, folder := b.Context(), b.TempDir()
	files := []pathvm.File{
		{Path: filepath.Join(folder, "nodes.csv"), Holds: pathvm.Nodes, Label: "N"},
		{Path: filepath.Join(folder, "edges.csv"), Holds: pathvm.Edges, Label: "E"},
	}
	eachEdge := func(visit func(from, to, weight, time int)) {
		random := rand.New(rand.NewPCG(1, 1))
		for range *fillEdges {
			visit(random.IntN(*fillEdges/10), random.IntN(*fillEdges/10), random.IntN(100), random.IntN(1e9))
		}
	}
	nodeText, edgeText := []byte("id\n"), []byte("src,dst,weight,time\n")
	for id := range *fillEdges / 10 {
		nodeText = fmt.Appendln(nodeText, id)
	}
	eachEdge(func(from, to, weight, time int) {
		edgeText = fmt.Appendf(edgeText, "%d,%d,%d,%d\n", from, to, weight, time)
	})
	g, saved := pathvm.New(), filepath.Join(folder, "graph")
	must(b, errors.Join(os.WriteFile(files[0].Path, nodeText, 0o600), os.WriteFile(files[1].Path, edgeText, 0o600), g.Load(ctx, files), g.Save(ctx, saved)))

	b.Run("Save", func(b *testing.B) { repeat(b, func() error { return g.Save(ctx, saved) }) })
	b.Run("Load", func(b *testing.B) { repeat(b, func() error { return pathvm.New().Load(ctx, files) }) })
	b.Run("OpenFile", func(b *testing.B) { repeat(b, func() error { _, err := pathvm.OpenFile(ctx, saved); return err }) })
	b.Run("Add", func(b *testing.B) {
		nodes, edges, labels := make([]pathvm.Node, *fillEdges/10), make([]pathvm.Edge, 0, *fillEdges), []string{"N"}
		for id := range nodes {
			nodes[id] = pathvm.Node{Key: id, Labels: labels, Properties: properties{"id": id}}
		}
		eachEdge(func(from, to, weight, time int) {
			edges = append(edges, pathvm.Edge{Type: "E", From: from, To: to, Properties: properties{"weight": weight, "time": time}})
		})
		runtime.GC()
		repeat(b, func() error { return pathvm.New().Add(ctx, nodes, edges) })
	})
}
