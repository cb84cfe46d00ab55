package hosted_test

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// numbered returns nodes whose keys, and ids, are 0 to count-1. Their property twice is twice that.
func numbered(count int64) (nodes []graph.Node) {
	for i := range count {
		nodes = append(nodes, graph.Node{Key: i, Labels: []string{"N"}, Properties: map[string]any{"id": i, "twice": 2 * i}})
	}
	return nodes
}

// indexed is a graph.ValueScanner for the property twice.
type indexed struct {
	*hostedtest.Memory
	graph.View
	count int64
}

func newIndexed(count int64) indexed {
	return indexed{Memory: hostedtest.NewMemory(numbered(count), nil), count: count}
}

func (x indexed) Begin(ctx context.Context) (_ graph.View, err error) {
	x.View, err = x.Memory.Begin(ctx)
	return x, err
}

func (x indexed) Scan(ctx context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	return x.ScanValues(ctx, filter.Label, filter.Property, []any{filter.Value})
}

func (x indexed) ScanValues(_ context.Context, _, property string, values []any) iter.Seq2[graph.Key, error] {
	x.Requests.Add(1)
	return func(yield func(graph.Key, error) bool) {
		for _, v := range values {
			i, _ := v.(int64)
			if property == "twice" && i%2 != 0 {
				continue
			} else if property == "twice" {
				i /= 2
			}
			if 0 <= i && i < x.count && !yield(i, nil) {
				return
			}
		}
	}
}

func TestBatchesRecoverAfterAHub(t *testing.T) {
	const spokes = 70_000
	var edges []graph.Edge
	for i := range int64(spokes) {
		edges = append(edges, graph.Edge{Type: "E", From: int64(0), To: i + 1})
	}
	source := hostedtest.NewMemory(numbered(1), edges)
	for _, query := range []string{`MATCH ({id: 0})-[*BFS]->(b) RETURN count(*)`, `MATCH ({id: 0})-[*1..2]->(b) RETURN count(*)`} {
		source.Requests.Store(0)
		got := hostedtest.Rows(t, pathvm.Open(source), query)
		if requests := source.Requests.Load(); !slices.Equal(got, []string{fmt.Sprint(spokes)}) || requests > 12 {
			t.Errorf("%s: got %v in %d requests", query, got, requests)
		}
	}
}

func TestSeparateMatchesReadNoMoreThanOnePattern(t *testing.T) {
	source := hostedtest.NewMemory(hostedtest.Random(1, 5000, 40_000))
	given := func(query string) int64 {
		source.Given.Store(0)
		hostedtest.Rows(t, pathvm.Open(source), query)
		return source.Given.Load()
	}
	want := given(`MATCH ({id: 'n1'})-[*3]->() RETURN count(*)`)
	if got := given(`MATCH ({id: 'n1'})-->(a) MATCH (a)-->(b) MATCH (b)-->() RETURN count(*)`); got != want || want < 200 {
		t.Errorf("read %d items, want %d", got, want)
	}
}

func TestRangesAreLookedUpInBatches(t *testing.T) {
	source := newIndexed(3000)
	for query, want := range map[string]string{
		`MATCH (a:N) WHERE a.id IN range(1, 2000) RETURN count(a), sum(a.twice)`:               "2000 | 4002000",
		`MATCH (a:N) WHERE a.twice IN range(1, 2000) RETURN count(a), sum(a.id)`:               "1000 | 500500",
		`UNWIND range(9000, -9000, -9) AS i MATCH (a:N {id: i}) RETURN count(a), max(a.twice)`: "334 | 5994",
	} {
		source.Requests.Store(0)
		got := hostedtest.Rows(t, pathvm.Open(source), query)
		if requests := source.Requests.Load(); !slices.Equal(got, []string{want}) || requests > 45 {
			t.Errorf("%s: got %v in %d requests, want %s", query, got, requests, want)
		}
	}
}

func TestAnnouncedListsAreLookedUpInBatches(t *testing.T) {
	source := newIndexed(3000)
	known, err := hosted.NewSource(source, func(x any) (value.Value, error) { return value.Int(x.(int64)), nil }).Schema(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	label, twice := known.Symbols().Lookup("N"), known.Symbols().Lookup("twice")
	for name, c := range map[string]struct {
		item func(key int64) value.Value
		find func(*hosted.Reader, value.Value) (value.NodeID, bool)
	}{
		"by key": {value.Int, (*hosted.Reader).NodeByKey},
		"by key text": {
			func(key int64) value.Value { return value.String(fmt.Sprint(key)) },
			func(r *hosted.Reader, v value.Value) (value.NodeID, bool) { return store.NodeByKeyText(r, v.Str()) },
		},
		"by property": {
			func(key int64) value.Value { return value.Float(float64(2 * key)) },
			func(r *hosted.Reader, v value.Value) (value.NodeID, bool) {
				found := append(r.NodesByProperty(nil, label, twice, v), value.NoNode)
				return found[0], len(found) == 2
			},
		},
	} {
		var keys []int64
		var items []value.Value
		for i := range int64(2000) { // in no order, and a quarter absent
			keys, items = append(keys, i*i%4001), append(items, c.item(i*i%4001))
		}
		r := known.Open(t.Context(), 0)
		source.Requests.Store(0)
		r.PrefetchLookups(0, items)
		for i, key := range keys {
			r.PrefetchLookups(1, items[i:i+1]) // an inner loop
			if id, found := c.find(r, items[i]); found != (key < source.count) || found && r.Key(id).Int() != key {
				t.Fatalf("%s: looking for %d gave %v, %t", name, key, id, found)
			}
		}
		r.Close()
		if requests := source.Requests.Load(); requests > 20 {
			t.Errorf("%s: %d requests", name, requests)
		}
	}
}
