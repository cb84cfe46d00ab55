package reference_test

import (
	"context"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
)

// The reference's graphs are too small for a search to be shared out, or for a level to be found from
// the far side. On larger ones, the optimized program on several threads must agree with the plain one.
func TestLargeSearchesAgreeWithPlainOnes(t *testing.T) {
	dense, wide := randomGraph(30, 300), randomGraph(70_000, 300_000)
	for query, g := range map[string]*store.Snapshot{
		"MATCH ({id: 0})-[r*1..5]->(b) RETURN count(*), sum(b.id), sum(size(r))":                                              dense,
		"MATCH ({id: 0})-[r*4]-(b) RETURN b, count(*), min(r[3].w), max(r[0].w)":                                              dense,
		"MATCH (a)-[e]->(m)-[f]->()-[g]->()-[h]->(b) WHERE e.w <= f.w RETURN a, m, count(*), sum(h.w)":                        dense,
		"MATCH ({id: 0})-[r*..6]->({id: 1}) WHERE reduce(sum = 0, e IN r | sum + e.w) < 40 RETURN size(r), count(*)":          dense,
		"MATCH (a)-->(b) WHERE a.id < 2000 WITH b, count(*) AS n RETURN n, count(DISTINCT b), count(DISTINCT b.id)":           wide,
		"MATCH ()-[*4]->() WITH count(*) AS c LIMIT 0 WITH count(*) AS d MATCH ()-[*4]->() RETURN d, count(*)":                dense,
		"MATCH ()-[e]->(b) WITH b.id AS id, sum(e.w) AS x, count(*) AS n, avg(e.w) AS m ORDER BY x DESC, id LIMIT 9 RETURN *": wide,
		"MATCH (a)-[e]->() WHERE e.w > 2 RETURN a, count(*), sum(e.w), max(e.w)":                                              wide,
		"MATCH (a)-->(b) RETURN sum(COUNT { (b)-[f WHERE f.w > 4]->() }), count(DISTINCT a)":                                  wide,
		"MATCH (a)-->(b)-->(c), (a)-->(c) RETURN count(*), sum(a.id)":                                                         wide,
		"MATCH (a {id: 2})-[*6]->(a) RETURN count(*)":                                                                         dense,
		"MATCH (a) OPTIONAL MATCH (a)-[e]->(b) WHERE e.w > 4 RETURN a.id % 3, count(*), count(b), sum(b.id)":                  wide,
	} {
		t.Run(query, func(t *testing.T) { expectAgreement(t, g, query, query) })
	}
	for _, arrow := range []string{"->", "-"} {
		// A condition, even one that always holds, makes a BFS read the frontier's lists.
		expectAgreement(t, wide, "MATCH ({id: 0})-[r *BFS]"+arrow+"(b) RETURN size(r), count(*), sum(b.id)",
			"MATCH ({id: 0})-[r *BFS (e, n | e.w >= 0)]"+arrow+"(b) RETURN size(r), count(*), sum(b.id)")
	}
	// The plain plan of a join by value is quadratic, so the same pairs are counted by grouping.
	expectAgreement(t, wide, "MATCH (a)-[e]->(), ()-[f]->(b) WHERE e.w = 1 AND f.w = 2 AND a.id % 1000 = b.id % 1000 RETURN count(*)",
		"MATCH (a)-[e]->(b) WHERE e.w IN [1, 2] WITH CASE e.w WHEN 1 THEN a.id ELSE b.id END % 1000 AS k, sum(2 - e.w) * sum(e.w - 1) AS n RETURN sum(n)")
	const cheapest = "MATCH ({id: 0})-[*WSHORTEST (e, n | e.w) total]->(b) RETURN count(*), sum(total)"
	expectAgreement(t, wide, cheapest, cheapest)
}

// No plain plan could answer these on a large graph, so one thread is the judge of several.
func TestLargeStateSearchesAgreeOnAnyThreads(t *testing.T) {
	g := randomGraph(30_000, 150_000)
	for _, query := range []string{
		"MATCH (a)-[r*]->(b) WHERE a.id < 500 AND all(i IN range(1, size(r) - 1) WHERE r[i - 1].w < r[i].w) RETURN count(DISTINCT b), sum(DISTINCT b.id)",
		"MATCH ({id: 0})-[e WHERE e.w < 7]->+(m) MATCH (m)-[f WHERE f.w IN [8, 9]]->+(b) WHERE b.id % 2 = 0 RETURN DISTINCT b",
		"MATCH p = ({id: 0})-[*8..9]->(b) WITH b, min(length(p)) AS hops RETURN hops, count(*), sum(b.id)",
		"MATCH ({id: 0})-[r*]->(b) WHERE all(i IN range(1, size(r) - 1) WHERE r[i - 1].w < r[i].w) RETURN count(*), sum(reduce(t = 0, e IN r | t + e.w))",
		"MATCH p = ALL SHORTEST ({id: 0})-[r]->+(b) WHERE b.id > 0 RETURN count(*), sum(reduce(t = 0, e IN r | t + e.w))",
		"MATCH ({id: 0})-[r*..9]->({id: 7}) WHERE single(e IN r WHERE e.w = 3) RETURN min(size(r))",
	} {
		program := must(must(cypher.Dialect.Parse(query, frontend.Limits{}))[0].Lower(frontend.Env{Catalog: g.Catalog()}))
		optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g})
		want := must(execute(program, g, 1))
		if diff := cmp.Diff(bag(want), bag(must(execute(program, g, 4)))); diff != "" || len(want) == 0 {
			t.Errorf("%s\n%v(-one +four):\n%s", query, program, diff)
		}
	}
}

func expectAgreement(t *testing.T, g *store.Snapshot, query, plainQuery string) {
	t.Helper()
	lower := func(query string) *ir.Program {
		return must(must(cypher.Dialect.Parse(query, frontend.Limits{}))[0].Lower(frontend.Env{Catalog: g.Catalog()}))
	}
	want, program := must(execute(lower(plainQuery), g, 1)), lower(query)
	optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g})
	if diff := cmp.Diff(bag(want), bag(must(execute(program, g, 4)))); diff != "" || len(want) == 0 {
		t.Errorf("%s\n%v(-plain +optimized):\n%s", query, program, diff)
	}
}

func randomGraph(nodes, edges int) *store.Snapshot {
	random := rand.New(rand.NewPCG(1, 2))
	ids := store.Column{Name: "id"}
	for id := range nodes {
		ids.Ints = append(ids.Ints, int64(id))
	}
	table := store.EdgeTable{Type: "T", Columns: []store.Column{{Name: "w"}}}
	for range edges {
		table.Sources = append(table.Sources, value.NodeID(random.IntN(nodes)))
		table.Targets = append(table.Targets, value.NodeID(random.IntN(nodes)))
		table.Columns[0].Ints = append(table.Columns[0].Ints, random.Int64N(10))
	}
	s := store.New()
	tx := must(s.Begin(context.Background()))
	must(tx.AddNodes(store.NodeTable{Count: nodes, Keys: ids, Columns: []store.Column{ids}}))
	must(0, tx.AddEdges(table))
	must(0, tx.Commit())
	return s.Snapshot()
}
