package hosted_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/runtime/graph"
)

func TestFetchesInBatches(t *testing.T) {
	nodes, edges := hostedtest.Random(1, 5000, 25000)
	source := hostedtest.NewMemory(nodes, edges)
	copied, hosted := hostedtest.Copy(t, nodes, edges), pathvm.Open(source)
	for query, most := range map[string]int64{
		`MATCH ({id: 'n0'})-[r *BFS]->(b) RETURN count(b), max(size(r))`:                     20,
		`MATCH ({id: 'n0'})-[r *BFS]->({id: 'n4999'}) RETURN size(r)`:                        20,
		`MATCH ({id: 'n0'})-[r *BFS (e, n | e.w > 1 AND n.size > 0)]-(b) RETURN sum(b.size)`: 120,
		`MATCH (a)-[e]->(b) RETURN sum(a.size + e.w + b.size)`:                               150,
		`MATCH ({id: 'n0'})-[*1..4]->(b) RETURN count(*)`:                                    50,
		`MATCH ({id: 'n0'})-[*WSHORTEST (e, n | e.w) total]->(b) RETURN sum(total)`:          120,
		`MATCH (a:A) WHERE EXISTS { MATCH (b:B) WHERE b.size >= a.size } RETURN count(a)`:    150,
		`MATCH (a) WITH a LIMIT 1 RETURN count(a.id)`:                                        2,
		`MATCH ({id: 'n0'})-[:R]->(b) WITH DISTINCT b MATCH (b)--(c) RETURN sum(c.size)`:     20,
	} {
		source.Requests.Store(0)
		if diff := cmp.Diff(hostedtest.Rows(t, copied, query), hostedtest.Rows(t, hosted, query)); diff != "" {
			t.Errorf("%s:\n%s", query, diff)
		}
		if got := source.Requests.Load(); got > most {
			t.Errorf("%s: %d requests, want at most %d", query, got, most)
		}
	}
}

func TestCachesAreBounded(t *testing.T) {
	nodes, edges := hostedtest.Random(2, 20_000, 0)
	for _, n := range nodes {
		n.Properties["text"] = strings.Repeat("x", 5000)
	}
	g := pathvm.Open(hostedtest.NewMemory(nodes, edges))
	const query = `MATCH (a) RETURN sum(size(a.text))`
	if got := hostedtest.Rows(t, g, query, pathvm.MaxMemory(16<<20)); !slices.Equal(got, []string{"100000000"}) {
		t.Errorf("reading 100 MB within 16 MiB gave %v", got)
	}
	_, err := hostedtest.TryRows(t, g, query, pathvm.MaxMemory(1<<20))
	if !errors.Is(err, pathvm.ErrLimit) || !strings.Contains(err.Error(), "memory limit") {
		t.Errorf("with no room for the ids: %v", err)
	}
}

func TestAnswersSurviveEviction(t *testing.T) {
	nodes, edges := hostedtest.Random(3, 1500, 4000)
	for _, e := range edges {
		e.Properties["text"] = strings.Repeat("x", 2000)
	}
	const query = `MATCH (a:A)-[e]->()<-[f]-(c) WHERE e.w < f.w RETURN count(*), sum(c.size), sum(size(f.text))`
	want := hostedtest.Rows(t, hostedtest.Copy(t, nodes, edges), query)
	got := hostedtest.Rows(t, pathvm.Open(hostedtest.NewMemory(nodes, edges)), query, pathvm.MaxMemory(12<<20))
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// faulty runs a fault in place of Edges.
type faulty struct {
	graph.Source
	graph.View
	fault func(context.Context) (graph.Edge, error)
}

func (f faulty) Begin(ctx context.Context) (_ graph.View, err error) {
	f.View, err = f.Source.Begin(ctx)
	return f, err
}

func (f faulty) Edges(ctx context.Context, _ graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	return func(yield func(graph.Edge, error) bool) { yield(f.fault(ctx)) }
}

func TestFailuresBecomeErrors(t *testing.T) {
	broken := errors.New("disk on fire")
	for message, c := range map[string]struct {
		fault func(context.Context) (graph.Edge, error)
		is    error
	}{
		"disk on fire":            {func(context.Context) (graph.Edge, error) { return graph.Edge{}, broken }, broken},
		"panicked: oops":          {func(context.Context) (graph.Edge, error) { panic("oops") }, pathvm.ErrIO},
		"or an int64, not int":    {func(context.Context) (graph.Edge, error) { return graph.Edge{From: 1, To: 2}, nil }, pathvm.ErrIO},
		"which was not asked for": {func(context.Context) (graph.Edge, error) { return graph.Edge{From: "x", To: "y"}, nil }, pathvm.ErrIO},
		"timeout of 300ms":        {func(ctx context.Context) (graph.Edge, error) { <-ctx.Done(); return graph.Edge{}, broken }, context.DeadlineExceeded},
	} {
		source := hostedtest.NewMemory(hostedtest.Random(1, 5, 5))
		g := pathvm.Open(faulty{Source: source, fault: c.fault}, pathvm.Timeout(300*time.Millisecond))
		_, err := hostedtest.TryRows(t, g, `MATCH (a)-->(b) RETURN b`)
		if !errors.Is(err, c.is) || !strings.Contains(fmt.Sprint(err), message) || source.Open.Load() != 0 {
			t.Errorf("want %q, got %v with %d views open", message, err, source.Open.Load())
		}
	}
}

func TestAbandonedResultsHoldNothing(t *testing.T) {
	source := hostedtest.NewMemory(hostedtest.Random(1, 500, 500))
	g, before := pathvm.Open(source), runtime.NumGoroutine()
	for i := range 100 {
		result, err := g.Query(t.Context(), `MATCH (a) RETURN a`, nil)
		if err != nil {
			t.Fatal(err)
		}
		if i%2 == 0 {
			for _, err := range result.Rows() {
				if err != nil {
					t.Fatal(err)
				}
				break
			}
		}
	}
	if open, goroutines := source.Open.Load(), runtime.NumGoroutine()-before; open != 0 || goroutines > 0 {
		t.Errorf("left %d views and %d goroutines", open, goroutines)
	}
}

func TestSourceIsReadOnly(t *testing.T) {
	g := pathvm.Open(hostedtest.NewMemory(hostedtest.Random(1, 2, 2)))
	_, err := g.Exec(t.Context(), `CREATE ()`, nil)
	for _, err := range []error{err, g.Add(t.Context(), []pathvm.Node{{}}, nil)} {
		if !strings.Contains(fmt.Sprint(err), "read-only") {
			t.Errorf("got %v", err)
		}
	}
}

type swapping struct{ graph.Source }

func TestProgramsFollowTheSchema(t *testing.T) {
	source := &swapping{hostedtest.NewMemory([]graph.Node{{Key: "a", Labels: []string{"Old"}}}, nil)}
	g := pathvm.Open(source)
	const query = `MATCH (n:New) RETURN n.x`
	if got := hostedtest.Rows(t, g, query); len(got) != 0 {
		t.Fatalf("got %v", got)
	}
	source.Source = hostedtest.NewMemory([]graph.Node{{Key: "a", Labels: []string{"New"}, Properties: map[string]any{"x": 1}}}, nil)
	if got := hostedtest.Rows(t, g, query); !slices.Equal(got, []string{"1"}) {
		t.Errorf("got %v", got)
	}
}
