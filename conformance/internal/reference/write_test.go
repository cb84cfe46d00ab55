package reference_test

import (
	"testing"

	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
)

// A pattern must see a change both later in the statement that makes it, where the catalog
// does not know of it yet, and after the commit, where plans rely on the catalog.
func TestReadsAfterWritesAgreeWithReference(t *testing.T) {
	t.Parallel()
	l := languages[0]
	rapid.Check(t, func(t *rapid.T) {
		s := drawStore(t, nil, usualLabels...)
		change, query := l.grammar.draw(t, "change"), l.grammar.draw(t, "pattern")
		optimized := func(text string, g store.Reader) *ir.Program {
			program := l.parse(t, text, g)()
			optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g})
			return program
		}
		before := s.Snapshot()

		both := must(s.Begin(t.Context()))
		rows, err := execute(optimized(change+" WITH count(*) AS changed "+query, both), both, 1)
		both.Rollback()

		alone := must(s.Begin(t.Context()))
		must(execute(optimized(change, alone), alone, 1))
		must(0, alone.Commit())
		after := s.Snapshot()

		// A commit may move elements, so each run is judged on the state that it read.
		lower := l.parse(t, query, after)
		want := expected(t, lower(), after)
		if problem := mismatch(expected(t, lower(), alone), rows, err); problem != "" {
			t.Fatalf("in one statement:\n%s\n%s\n%s\n%s", change, query, describe(before), problem)
		}
		if problem := judge(optimized(query, after), after, want); problem != "" {
			t.Fatalf("after the commit:\n%s\n%s\n%s\n%s", change, query, describe(before), problem)
		}
	})
}
