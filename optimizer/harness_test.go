package optimizer_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
)

var dialects = map[string]frontend.Dialect{"cypher": cypher.Dialect, "uql": uql.Dialect, "ngql": ngql.Dialect}

// The graph of the tests has 1000 nodes N {id, name, age, city}, of which the first 20 are also Few.
// The key is id, and only city has few values. Edges E have weight, time, a signed gain and a float km.
// Edges F have a weight that is sometimes missing, and a note of mixed kinds.
var graph = sync.OnceValue(func() *store.Snapshot {
	const count = 1000
	nodes := store.NodeTable{Count: count, Labels: []string{"N"}, RowLabels: make([][]string, count)}
	var ids, ages, weights, gains []int64
	var names, cities []string
	var kms []float64
	var notes []value.Value
	var missing []bool
	var sources, next, far []value.NodeID
	for i := range int64(count) {
		if i < 20 {
			nodes.RowLabels[i] = []string{"Few"}
		}
		ids, ages, weights, gains = append(ids, i), append(ages, i%90), append(weights, i%7), append(gains, i%7-3)
		names, cities = append(names, fmt.Sprint("n", i)), append(cities, fmt.Sprint("c", i%3))
		kms, missing = append(kms, float64(i)/8), append(missing, i%5 == 0)
		notes = append(notes, []value.Value{value.Int(i), value.True, value.String("x")}[i%3])
		sources, next, far = append(sources, value.NodeID(i)), append(next, value.NodeID((i+1)%count)), append(far, value.NodeID(i*7%count))
	}
	nodes.Keys = store.Column{Ints: ids}
	nodes.Columns = []store.Column{{Name: "id", Ints: ids}, {Name: "name", Strings: names}, {Name: "age", Ints: ages}, {Name: "city", Strings: cities}}

	s := store.New()
	tx := must(s.Begin(context.Background()))
	must(tx.AddNodes(nodes))
	must(0, tx.AddEdges(store.EdgeTable{Type: "E", Sources: sources, Targets: next, Columns: []store.Column{
		{Name: "weight", Ints: weights}, {Name: "time", Ints: ids}, {Name: "gain", Ints: gains}, {Name: "km", Floats: kms},
	}}))
	must(0, tx.AddEdges(store.EdgeTable{Type: "F", Sources: sources, Targets: far, Columns: []store.Column{
		{Name: "weight", Ints: weights, Missing: missing}, {Name: "note", Values: notes},
	}}))
	must(0, tx.Commit())
	return s.Snapshot()
})

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func options() optimizer.Options {
	return optimizer.Options{Catalog: graph().Catalog(), Statistics: graph()}
}

// parse reads a query written as "dialect> text".
func parse(t testing.TB, query string) frontend.Statement {
	t.Helper()
	name, text, _ := strings.Cut(query, "> ")
	statements, err := dialects[name].Parse(text, 500)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return statements[0]
}

func lower(t testing.TB, s frontend.Statement) *ir.Program {
	t.Helper()
	p, err := s.Lower(frontend.Env{Catalog: graph().Catalog()})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// optimize verifies the program after every pass.
func optimize(t *testing.T, p *ir.Program, o optimizer.Options) {
	t.Helper()
	trace := o.Trace
	o.Trace = func(pass string, p *ir.Program) {
		if err := ir.Verify(p); err != nil {
			t.Fatalf("after %s: %v\n%s", pass, err, p)
		}
		if trace != nil {
			trace(pass, p)
		}
	}
	optimizer.Optimize(p, o)
}
