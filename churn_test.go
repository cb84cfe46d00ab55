package pathvm_test

import (
	"fmt"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/pathvm/pathvm"
)

// churn keeps a chain of so many nodes, and each round adds a batch at one end and deletes one at the other.
type churn struct {
	graph       *pathvm.Graph
	live, batch int
	created     int
}

func (c *churn) exec(t testing.TB, query string, params pathvm.Params) {
	t.Helper()
	if _, err := c.graph.Exec(t.Context(), query, params); err != nil {
		t.Fatal(err)
	}
}

func (c *churn) until(t testing.TB, created int) {
	for ; c.created < created; c.created += c.batch {
		params := pathvm.Params{"first": c.created, "batch": c.batch, "live": c.live}
		c.exec(t, `UNWIND range($first, $first + $batch - 1) AS i CREATE (n:N {i: i, name: 'n' + toString(i)})
			WITH n MATCH (before:N {i: n.i - 1}) CREATE (before)-[:E {i: n.i}]->(n)`, params)
		c.exec(t, `MATCH (n:N) WHERE n.i < $first + $batch - $live DETACH DELETE n`, params)
	}
}

func liveHeap() float64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc)
}

// growth is the memory of the graph after so many nodes were created, over that when it first had its full size.
func (c *churn) growth(t testing.TB, created int) float64 {
	(&churn{graph: pathvm.New(), live: 1, batch: 1}).until(t, 2) // so that tables which are built once do not count
	empty := liveHeap()
	c.until(t, c.live)
	fresh := liveHeap() - empty
	c.until(t, created)
	defer runtime.KeepAlive(c)
	return (liveHeap() - empty) / fresh
}

// Run it with -benchtime 1x. Each node is created and deleted, and so is its edge.
func BenchmarkChurn(b *testing.B) {
	for b.Loop() {
		b.ReportMetric((&churn{graph: pathvm.New(), live: 1000, batch: 100}).growth(b, 10_000_000), "heap/fresh")
	}
}

func TestIDsOutliveChurn(t *testing.T) {
	c := &churn{graph: pathvm.New(), live: 20, batch: 5}
	c.until(t, 300)
	path := filepath.Join(t.TempDir(), "graph")
	if err := c.graph.Save(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	var err error
	if c.graph, err = pathvm.OpenFile(t.Context(), path); err != nil {
		t.Fatal(err)
	}
	c.until(t, 400)
	for _, q := range []struct {
		dialect     pathvm.Dialect
		query, want string
	}{
		{pathvm.Cypher, `MATCH (n)-[e]->() RETURN collect(DISTINCT [id(n) - n.i, e.i - id(e)]) AS x`, "[[0 1]]"},
		{pathvm.Cypher, `MATCH (n) WHERE id(n) IN [-1, 0, 5, 379, 390, 400] RETURN collect(n.i) AS x`, "[390]"},
		{pathvm.Cypher, `MATCH (n) WHERE elementId(n) = 'n399' RETURN n.i`, "399"},
		{pathvm.Cypher, `CALL apoc.path.subgraphNodes(398, {relationshipFilter: '>', minLevel: 1}) YIELD node RETURN node.i`, "399"},
		{pathvm.UQL, `find().nodes({_id == "_:385"}) as n return n._uuid`, "385"},
		{pathvm.UQL, `find().edges({i == 390}) as e return [e._uuid, e._from_uuid, e._to_uuid]`, "[389 389 390]"},
	} {
		if got, err := pathvm.One[any](c.graph.Query(t.Context(), q.query, nil, pathvm.WithDialect(q.dialect))); err != nil || fmt.Sprint(got) != q.want {
			t.Errorf("%s\ngot %v, %v; want %s", q.query, got, err, q.want)
		}
	}
	edge, err := pathvm.One[pathvm.Edge](c.graph.Query(t.Context(), `MATCH ()-[e {i: 399}]->() RETURN e`, nil))
	if err != nil || edge.ID != 398 {
		t.Fatalf("got %v, %v", edge, err)
	}
	c.until(t, 415)
	if same, err := pathvm.One[bool](c.graph.Query(t.Context(), `MATCH ()-[e {i: 399}]->() RETURN e = $e`, pathvm.Params{"e": edge})); err != nil || !same {
		t.Errorf("an edge from an earlier result is not found again: %v", err)
	}
}
