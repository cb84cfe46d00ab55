package pathvm_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
)

var (
	inUQL  = pathvm.WithDialect(pathvm.UQL)
	inNGQL = pathvm.WithDialect(pathvm.NGQL)
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func exec(t testing.TB, g *pathvm.Graph, text string, options ...pathvm.Option) pathvm.Changes {
	t.Helper()
	changes, err := g.Exec(t.Context(), text, nil, options...)
	must(t, err)
	return changes
}

// graphOf returns the graph that a Cypher statement creates.
func graphOf(t testing.TB, text string) *pathvm.Graph {
	t.Helper()
	g := pathvm.New()
	exec(t, g, text)
	return g
}

// expect compares the rows of a query, as text and sorted.
func expect(t *testing.T, g *pathvm.Graph, query string, want ...string) {
	t.Helper()
	same(t, want, hostedtest.Rows(t, g, query))
}

func same[T any](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

// withRow calls use on the first row of a query, which must have one.
func withRow(t testing.TB, g *pathvm.Graph, query string, params pathvm.Params, use func(pathvm.Row)) {
	t.Helper()
	result, err := g.Query(t.Context(), query, params)
	must(t, err)
	for row, err := range result.Rows() {
		must(t, err)
		use(row)
		return
	}
	t.Fatalf("%s: no rows", query)
}

func first(t testing.TB, g *pathvm.Graph, query string, params pathvm.Params) (values []any) {
	t.Helper()
	withRow(t, g, query, params, func(row pathvm.Row) {
		var err error
		values, err = row.Values()
		must(t, err)
	})
	return values
}

func failure(t testing.TB, g *pathvm.Graph, query string, params pathvm.Params, options ...pathvm.Option) error {
	_, err := g.Exec(t.Context(), query, params, options...)
	return err
}

// wantError checks that err is an *Error that matches target, and that its message has the text.
func wantError(t *testing.T, err, target error, text string) pathvm.Error {
	t.Helper()
	e, ok := errors.AsType[*pathvm.Error](err)
	if !ok || !errors.Is(err, target) || !strings.Contains(e.Message, text) {
		t.Fatalf("got %.300v, want %v with %q", err, target, text)
	}
	return *e
}

const completeGraph = `UNWIND range(1, 12) AS i CREATE (:N {id: i}); MATCH (a:N), (b:N) WHERE a <> b CREATE (a)-[:E]->(b)`
