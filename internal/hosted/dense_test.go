package hosted_test

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"
	"weak"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestDenseAgreesWithTheStore(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		// Few edges among many nodes take another way into the store.
		nodeCount := rapid.SampledFrom([]int{1, 8, 200}).Draw(r, "nodes")
		nodes, edges := hostedtest.Random(rapid.Uint64().Draw(r, "seed"), nodeCount, rapid.IntRange(0, 20).Draw(r, "edges"))
		oneType := rapid.Bool().Draw(r, "one type")
		for i := range edges {
			edges[i].Properties["f"], edges[i].Properties["any"] = float64(i)/2, []any{nil, true, "x", []int{i}}[i%4]
			if oneType {
				edges[i].Type = "R"
			}
		}
		given := hostedtest.Dense(nodes, edges)
		copied, dense := hostedtest.Copy(t, nodes, edges), pathvm.OpenDense(hostedtest.Fixed(given))
		for _, query := range []string{
			`MATCH (a) RETURN labels(a), a.id, a.size, size(keys(a))`,
			`MATCH (a)-[e]-(b) RETURN a.id, type(e), e.w, e.t, e.f, e.any, b.id, startNode(e).id`,
			`MATCH (a:A)-[:R*1..3 (e, n | e.t > 1)]->(b) RETURN a.id, count(*), sum(b.size)`,
			`MATCH ({id: 'n0'})<-[r *BFS]-(b) RETURN b.id, size(r)`,
			`MATCH ({id: 'n0'})-[*WSHORTEST (e, n | e.f) total]->(b) RETURN b.id, total`,
		} {
			if diff := cmp.Diff(hostedtest.Rows(t, copied, query), hostedtest.Rows(t, dense, query)); diff != "" {
				r.Fatalf("%s:\n%s", query, diff)
			}
		}
		if diff := cmp.Diff(hostedtest.Dense(nodes, edges), given); diff != "" {
			r.Fatalf("the host's arrays were changed:\n%s", diff)
		}
	})
}

// triangle has the edges 0→1, 0→2 and 1→2.
func triangle() *graph.Dense {
	return &graph.Dense{
		Starts: []uint32{0, 2, 3, 3}, Targets: []uint32{1, 2, 2}, Labels: []string{"N"}, Type: "E",
		EdgeProperties: []graph.Column{{Name: "w", Ints: []int64{1, 5, 2}}},
	}
}

func wantRows(t *testing.T, g *pathvm.Graph, query string, want ...string) {
	t.Helper()
	if got := hostedtest.Rows(t, g, query); !slices.Equal(got, want) {
		t.Errorf("%s: got %q, want %q", query, got, want)
	}
}

func TestDenseNumbersAreIDsAndKeys(t *testing.T) {
	g := pathvm.OpenDense(hostedtest.Fixed(triangle()))
	wantRows(t, g, `MATCH (a:N)-[e:E]->(b) RETURN id(e), id(a), id(b), e.w`, "0 | 0 | 1 | 1", "1 | 0 | 2 | 5", "2 | 1 | 2 | 2")
	if got := hostedtest.Rows(t, g, `GO FROM 1 OVER E YIELD dst(edge)`, pathvm.WithDialect(pathvm.NGQL)); !slices.Equal(got, []string{"2"}) {
		t.Errorf("by key: got %q", got)
	}
	wantRows(t, pathvm.OpenDense(hostedtest.Fixed(new(graph.Dense))), `MATCH (a) RETURN count(a)`, "0")
}

func TestDenseArraysAreReadInPlace(t *testing.T) {
	given := triangle()
	snapshot, err := hosted.NewDense(hostedtest.Fixed(given), nil).Snapshot(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if list, _ := snapshot.Neighbours(0, store.Outgoing, store.Any); &list.Nodes[0] != (*value.NodeID)(&given.Targets[0]) {
		t.Error("the neighbours were copied")
	}
	if run := snapshot.Run(schema.Edge, snapshot.Symbols().Lookup("w")); &run.Ints[0] != &given.EdgeProperties[0].Ints[0] {
		t.Error("the column was copied")
	}
}

func TestDenseStateIsIndexedOnce(t *testing.T) {
	source := hosted.NewDense(hostedtest.Fixed(hostedtest.Dense(hostedtest.Random(1, 1000, 5000))), nil)
	var snapshots [8]*store.Snapshot
	var wg sync.WaitGroup
	for i := range snapshots {
		wg.Go(func() { snapshots[i], _ = source.Snapshot(t.Context()) })
	}
	if wg.Wait(); snapshots[0] == nil || len(slices.Compact(snapshots[:])) != 1 {
		t.Errorf("got %p", snapshots[:])
	}
}

func TestQueriesFollowTheDenseState(t *testing.T) {
	state := triangle()
	g := pathvm.OpenDense(hostedtest.DenseFunc(func() (*graph.Dense, error) { return state, nil }))
	const query = `MATCH ()-[e]->() RETURN sum(e.w)`
	early, err := g.Query(t.Context(), query, nil)
	oldColumn := weak.Make(&state.EdgeProperties[0].Ints[0])

	state = triangle()
	state.EdgeProperties[0] = graph.Column{Name: "w", Floats: []float64{0.5, 1, 1}}
	wantRows(t, g, query, "2.5")
	if sum, err := pathvm.One[int](early, err); sum != 8 {
		t.Errorf("a result from before the change has %v, %v", sum, err)
	}
	runtime.GC() // the first only ages the pools
	if runtime.GC(); oldColumn.Value() != nil {
		t.Error("the old state is still held")
	}
	runtime.KeepAlive(g)
}

func TestBadDenseStates(t *testing.T) {
	w := func(d *graph.Dense) *graph.Column { return &d.EdgeProperties[0] }
	for _, c := range []struct {
		spoil func(*graph.Dense)
		want  string
	}{
		{func(d *graph.Dense) { d.Starts = nil }, "Starts must go from 0 to 3"},
		{func(d *graph.Dense) { d.Starts[0] = 1 }, "Starts must go from 0 to 3"},
		{func(d *graph.Dense) { d.Starts[1] = 9 }, "never fall"},
		{func(d *graph.Dense) { d.Targets[1] = 3 }, "edge 1 leads to node 3, but there are only 3 nodes"},
		{func(d *graph.Dense) { d.Type = "" }, "an edge needs a type"},
		{func(d *graph.Dense) { d.EdgeTypes = []string{"F"} }, "EdgeTypes needs 3 items, but has 1"},
		{func(d *graph.Dense) { d.NodeLabels = [][]string{nil} }, "NodeLabels needs 3 items, but has 1"},
		{func(d *graph.Dense) { d.Keys.Strings = []string{"a"} }, "the keys: it needs 3 items, but has 1"},
		{func(d *graph.Dense) { d.Keys.Strings = []string{"a", "b", "a"} }, "already exists"},
		{func(d *graph.Dense) { d.Keys.Floats = []float64{1, 2, 3} }, "must be a string or an integer"},
		{func(d *graph.Dense) { d.EdgeProperties = append(d.EdgeProperties, *w(d)) }, `"w": each needs a name of its own`},
		{func(d *graph.Dense) { w(d).Name = "" }, "each needs a name of its own"},
		{func(d *graph.Dense) { w(d).Ints = nil }, `edge property "w": it needs 3 items, but has 0`},
		{func(d *graph.Dense) { w(d).Ints, w(d).Floats = []int64{1, 2}, []float64{3} }, "must be in one slice"},
		{func(d *graph.Dense) { w(d).Missing = []bool{true} }, "Missing needs 3 items"},
		{func(d *graph.Dense) { w(d).Ints, w(d).Values = nil, []any{1, 2i, 3} }, "item 1: "},
		{func(d *graph.Dense) { w(d).Ints, w(d).Values = nil, []any{1, 2, pathvm.Node{Key: 0}} }, "item 2: "},
	} {
		given := triangle()
		c.spoil(given)
		_, err := pathvm.OpenDense(hostedtest.Fixed(given)).Exec(t.Context(), `MATCH (a) RETURN a`, nil)
		if !errors.Is(err, pathvm.ErrIO) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("want %q, got %v", c.want, err)
		}
	}
}

func TestFailingDenseSources(t *testing.T) {
	for want, source := range map[string]hostedtest.DenseFunc{
		"gave no graph":  hostedtest.Fixed(nil),
		"disk on fire":   func() (*graph.Dense, error) { return nil, errors.New("disk on fire") },
		"panicked: oops": func() (*graph.Dense, error) { panic("oops") },
	} {
		_, err := pathvm.OpenDense(source).Exec(t.Context(), `RETURN 1`, nil)
		if !errors.Is(err, pathvm.ErrIO) || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestDenseIsReadOnly(t *testing.T) {
	g, ctx := pathvm.OpenDense(hostedtest.Fixed(triangle())), t.Context()
	_, err := g.Exec(ctx, `MATCH ()-[e]->() SET e.w = 0`, nil)
	for _, err := range []error{err, g.Add(ctx, []pathvm.Node{{}}, nil), g.Update(ctx, func(context.Context, *pathvm.Graph) error { return nil })} {
		if !strings.Contains(fmt.Sprint(err), "read-only") {
			t.Errorf("got %v", err)
		}
	}
	if err := g.Save(ctx, filepath.Join(t.TempDir(), "graph")); !strings.Contains(fmt.Sprint(err), "cannot be saved") {
		t.Errorf("got %v", err)
	}
}

func TestOpenPrefersTheDenseMethod(t *testing.T) {
	nodes, edges := hostedtest.Random(1, 5, 7)
	source := struct {
		*hostedtest.Memory
		hostedtest.DenseFunc
	}{hostedtest.NewMemory(nodes, edges), hostedtest.Fixed(hostedtest.Dense(nodes, edges))}
	wantRows(t, pathvm.Open(source), `MATCH ()-[e]->() RETURN count(e)`, "7")
	if requests := source.Requests.Load(); requests > 0 {
		t.Errorf("%d requests", requests)
	}
}
