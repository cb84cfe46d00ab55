package vm_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

// graphOf has nodes with the ids 0 to nodes-1, and edges of type T whose w is their number modulo 7.
func graphOf(nodes int, edges func(add func(from, to int))) *store.Snapshot {
	ids := store.Column{Name: "id"}
	for id := range nodes {
		ids.Ints = append(ids.Ints, int64(id))
	}
	table := store.EdgeTable{Type: "T", Columns: []store.Column{{Name: "w"}}}
	edges(func(from, to int) {
		table.Columns[0].Ints = append(table.Columns[0].Ints, int64(len(table.Sources)%7))
		table.Sources, table.Targets = append(table.Sources, value.NodeID(from)), append(table.Targets, value.NodeID(to))
	})
	s := store.New()
	tx := must(s.Begin(context.Background()))
	must(tx.AddNodes(store.NodeTable{Count: nodes, Keys: ids, Columns: []store.Column{ids}}))
	must(0, errors.Join(tx.AddEdges(table), tx.Commit()))
	return s.Snapshot()
}

func clique(first, nodes int, add func(from, to int)) {
	for from := first; from < first+nodes; from++ {
		for to := first; to < first+nodes; to++ {
			if from != to {
				add(from, to)
			}
		}
	}
}

func complete(nodes int) *store.Snapshot {
	return graphOf(nodes, func(add func(from, to int)) { clique(0, nodes, add) })
}

func compile(g *store.Snapshot, query string) *vm.Program {
	program := must(must(cypher.Dialect.Parse(query, frontend.Limits{}))[0].Lower(frontend.Env{Catalog: g.Catalog()}))
	optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g})
	return must(vm.Compile(program, vm.Options{}))
}

func rows(p *vm.Program, in vm.Input) (text []string, err error) {
	m := p.Start(context.Background(), in)
	defer m.Close()
	for {
		if more, err := m.Next(); !more {
			return text, err
		}
		text = append(text, value.List(m.Row()).String())
	}
}

// expect runs the query within a number of steps, so that a search of the wrong complexity fails.
func expect(t *testing.T, g *store.Snapshot, steps int64, query string, want ...string) {
	t.Helper()
	got, err := rows(compile(g, query), vm.Input{Graph: g, Limits: budget.Limits{Steps: steps}})
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%s: %v\n%s", query, err, diff)
	}
}

func TestLongPathsTakeLinearTime(t *testing.T) {
	const n = 200_000
	chain := graphOf(n+1, func(add func(from, to int)) {
		for i := range n {
			add(i, i+1)
		}
	})
	for _, pattern := range []string{
		"p = (a)-[*]->(b)", "p = (a)-[*]-(b)", "p = (a)-[*BFS]->(b)", "p = (a)-[*WSHORTEST (e, n | e.w)]-(b)",
		"p = (a)-[*ALLSHORTEST (e, n | e.w + 1)]-(b)", "p = (a)-[*KSHORTEST|2]-(b)", "p = allShortestPaths((a)-[*]-(b))",
	} {
		expect(t, chain, 50*n, fmt.Sprintf("MATCH (a {id: 0}), (b {id: %d}) MATCH %s RETURN size(nodes(p))", n, pattern), fmt.Sprintf("[%d]", n+1))
	}
}

// Node 0 joins a clique to node 1. Every node of the clique seems near the end, but only by way of the path itself.
func TestSelectorsGiveUpOnDeadEnds(t *testing.T) {
	g := graphOf(30, func(add func(from, to int)) {
		add(0, 1)
		add(0, 2)
		clique(2, 28, add)
	})
	expect(t, g, 2e7, "MATCH (a {id: 0}), (b {id: 1}) MATCH p = (a)-[*KSHORTEST|2]-(b) RETURN length(p)", "[1]")
	expect(t, g, 2e7, "MATCH p = SHORTEST 2 (a {id: 0})--+(b {id: 1}) RETURN length(p)", "[1]")
	expect(t, g, 1e5, "MATCH p = ANY SHORTEST (a {id: 0})--+(a) RETURN length(p)")
	expect(t, g, 1e5, "MATCH (a {id: 0})-[*]-(b) RETURN count(DISTINCT b)", "[29]")
}

func TestLimitStopsTheSearch(t *testing.T) {
	expect(t, complete(20), 1e4, "MATCH (a {id: 0})-[*10]->(b) WITH b LIMIT 5 RETURN count(*)", "[5]")
}

func TestMemoryFollowsTheLengthOfPathsAndNotTheirNumber(t *testing.T) {
	g := complete(12)
	in := vm.Input{Graph: g, Limits: budget.Limits{Memory: 64 << 10}}
	if got, err := rows(compile(g, "MATCH p = ({id: 0})-[*5]->() RETURN count(nodes(p)[2])"), in); err != nil || !slices.Equal(got, []string{"[153780]"}) {
		t.Errorf("got %v, %v", got, err)
	}
	var failure *diag.Error
	if _, err := rows(compile(g, "MATCH p = ({id: 0})-[*5]->() RETURN collect(p)"), in); !errors.As(err, &failure) || failure.Kind != diag.Limit {
		t.Errorf("keeping the paths gave %v, want a limit error", err)
	}
}

func TestErrorOfAHelperEndsTheQuery(t *testing.T) {
	g := complete(16)
	_, err := rows(compile(g, "MATCH ({id: 0})-->(m)-[*4]->(b) RETURN sum(b.id / (m.id - 15))"), vm.Input{Graph: g, Threads: 4})
	var failure *diag.Error
	if !errors.As(err, &failure) || failure.Class != diag.ArithmeticError || !failure.Span.Known() {
		t.Errorf("got %#v, want an arithmetic error with a position", err)
	}
}

// BenchmarkEdges reports the same allocations on a graph with a hundred times the paths.
func BenchmarkEdges(b *testing.B) {
	for _, nodes := range []int{10, 30} {
		g := complete(nodes)
		for name, query := range map[string]string{
			"folded": "MATCH ({id: 0})-[*1..4]->(b) RETURN count(*), sum(b.id)",
			"kernel": "MATCH ({id: 0})-[*1..4 (e, n | e.w >= 3)]->(b) RETURN count(*), sum(b.id)",
			"scalar": "MATCH ({id: 0})-[*1..4 (e, n | e.w + n.id > 4)]->(b) RETURN sum(b.id + 1)",
		} {
			b.Run(fmt.Sprint(name, "/nodes=", nodes), func(b *testing.B) {
				program := compile(g, query)
				b.ReportAllocs()
				for b.Loop() {
					must(rows(program, vm.Input{Graph: g}))
				}
			})
		}
	}
}
