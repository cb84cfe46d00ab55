package pathvm_test

import (
	"context"
	"fmt"
	"runtime"
	"testing"

	"github.com/pathvm/pathvm"
)

// nodesWithNames returns nodes that have an id and three properties each, out of that many names.
func nodesWithNames(first, count, names int) []pathvm.Node {
	nodes := make([]pathvm.Node, count)
	for i := range nodes {
		id := first + i
		nodes[i] = pathvm.Node{Key: id, Labels: []string{"N"}, Properties: properties{"id": id}}
		for j := range 3 {
			nodes[i].Properties[fmt.Sprint("p", (3*id+j)%names)] = j
		}
	}
	return nodes
}

// BenchmarkPropertyNames shows what the number of names in a graph does to work on elements that each have few.
func BenchmarkPropertyNames(b *testing.B) {
	const count = 30_000
	for _, names := range []int{10, 10_000} {
		ctx, nodes, g := b.Context(), nodesWithNames(0, count, names), pathvm.New()
		must(b, g.Add(ctx, nodes, nil))
		query := func(text string) func() error { return func() error { _, err := g.Exec(ctx, text, nil); return err } }
		next := count
		for _, c := range []struct {
			name string
			run  func() error
		}{
			{"Add", func() error { return pathvm.New().Add(ctx, nodes, nil) }},
			{"keys", query(`MATCH (n) RETURN sum(size(keys(n)))`)},
			{"SET", query(`MATCH (n) SET n.seen = 1`)},
			{"Add-one", func() error { next++; return g.Add(ctx, nodesWithNames(next, 1, names), nil) }},
		} {
			b.Run(fmt.Sprint(c.name, "/", names), func(b *testing.B) { repeat(b, c.run) })
		}
	}
}

// A write that has to index or copy the catalog allocates for each name in it.
func TestSmallWritesIgnoreTheNumberOfNames(t *testing.T) {
	bytesPerWrite := func(names int) uint64 {
		const count, writes = 3500, 100
		g, nodes := pathvm.New(), nodesWithNames(0, count+writes, names)
		must(t, g.Add(t.Context(), nodes[:count], nil))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		for i := range writes {
			must(t, g.Update(t.Context(), func(ctx context.Context, tx *pathvm.Graph) error {
				return tx.Add(ctx, nodes[count+i:][:1], nil)
			}))
		}
		runtime.ReadMemStats(&after)
		return (after.TotalAlloc - before.TotalAlloc) / writes
	}
	if few, many := bytesPerWrite(10), bytesPerWrite(10_000); many > 2*few {
		t.Errorf("a write takes %d bytes among 10 names, and %d among 10,000", few, many)
	}
}
