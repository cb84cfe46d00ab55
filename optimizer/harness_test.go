package optimizer_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

var dialects = map[string]frontend.Dialect{"cypher": cypher.Dialect, "uql": uql.Dialect, "ngql": ngql.Dialect}

// The graph of the tests has 240 nodes N {id, name, age, city}, of which the first 16 are also Few.
// The key is id, and only city has few values. Edges E have weight, time, a signed gain, a float km,
// and a toll that may be near the greatest integer.
// Edges F have a weight that is sometimes missing, and a note of mixed kinds. All edges stay within
// islands of 8 nodes, so that even a query that is not optimized can list its trails.
var graph = sync.OnceValue(func() *store.Snapshot {
	const count, island = 240, 8
	nodes := store.NodeTable{Count: count, Labels: []string{"N"}, RowLabels: make([][]string, count)}
	var ids, ages []int64
	var names, cities []string
	for i := range int64(count) {
		if i < 2*island {
			nodes.RowLabels[i] = []string{"Few"}
		}
		ids, ages = append(ids, i), append(ages, i*5%9)
		names, cities = append(names, fmt.Sprint("n", i)), append(cities, fmt.Sprint("c", i%3))
	}
	nodes.Keys = store.Column{Ints: ids}
	nodes.Columns = []store.Column{{Name: "id", Ints: ids}, {Name: "name", Strings: names}, {Name: "age", Ints: ages}, {Name: "city", Strings: cities}}

	edges := func(name string, ends ...[2]value.NodeID) store.EdgeTable {
		table := store.EdgeTable{Type: name}
		for first := value.NodeID(0); first < count; first += island {
			for _, e := range ends {
				table.Sources, table.Targets = append(table.Sources, first+e[0]), append(table.Targets, first+e[1])
			}
		}
		return table
	}
	e := edges("E", [][2]value.NodeID{{1, 2}, {1, 3}, {2, 3}, {2, 3}, {3, 4}, {4, 5}, {3, 5}, {5, 6}, {6, 1}, {4, 4}, {5, 2}, {0, 1}, {6, 7}}...)
	f := edges("F", [][2]value.NodeID{{1, 4}, {4, 2}, {2, 5}, {5, 1}, {3, 1}, {7, 5}, {2, 0}}...)
	e.Columns = []store.Column{{Name: "weight"}, {Name: "time"}, {Name: "gain"}, {Name: "km"}, {Name: "toll"}}
	for i := range int64(len(e.Sources)) {
		for j, v := range []int64{(i*5 + 3) % 7, i % 13, i%7 - 3} {
			e.Columns[j].Ints = append(e.Columns[j].Ints, v)
		}
		e.Columns[3].Floats = append(e.Columns[3].Floats, float64(i%11)/8)
		e.Columns[4].Ints = append(e.Columns[4].Ints, []int64{1, 2, 1<<53 + 1, 1 << 53, 1, 1, 1, 1, 1, 1, 1, 1, math.MaxInt64}[i%13])
	}
	f.Columns = []store.Column{{Name: "weight"}, {Name: "note"}}
	for i := range int64(len(f.Sources)) {
		weight, note := &f.Columns[0], &f.Columns[1]
		weight.Ints, weight.Missing = append(weight.Ints, i%4), append(weight.Missing, i%5 == 2)
		note.Values = append(note.Values, []value.Value{value.Int(i), value.True, value.String("x")}[i%3])
	}

	s := store.New()
	tx := must(s.Begin(context.Background()))
	must(tx.AddNodes(nodes))
	must(0, errors.Join(tx.AddEdges(e), tx.AddEdges(f), tx.Commit()))
	return s.Snapshot()
})

var params = map[string]value.Value{
	"a": value.Int(1), "b": value.Int(5), "n": value.Int(3), "name": value.String("n5"),
	"ids": value.List([]value.Value{value.Int(1), value.Float(1), value.Int(5), value.Null}),
}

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
	statements, err := dialects[name].Parse(text, frontend.Limits{})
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

// answer runs a program that only reads, and returns its rows in sorted order, or else its error.
func answer(t *testing.T, p *ir.Program) (rows []string) {
	t.Helper()
	code := must(vm.Compile(p, vm.Options{}))
	input := vm.Input{Graph: graph(), Limits: budget.Limits{Steps: 1e8}}
	for _, param := range code.Params() {
		input.Params = append(input.Params, params[param.Name])
	}
	m := code.Start(t.Context(), input)
	defer m.Close()
	for {
		more, err := m.Next()
		if err != nil {
			return []string{"error: " + err.Error()}
		}
		if !more {
			slices.Sort(rows)
			return rows
		}
		rows = append(rows, value.List(m.Row()).String())
	}
}
