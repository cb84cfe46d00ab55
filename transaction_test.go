package pathvm_test

import (
	"context"
	"errors"
	"sync"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
)

const countAll = `MATCH (n) OPTIONAL MATCH (n)-[e]->() RETURN count(DISTINCT n), count(e)`

func TestUpdateCommitsAllAtOnce(t *testing.T) {
	g := graphOf(t, `CREATE (:A {id: 1, x: 1}); CREATE CONSTRAINT FOR (a:A) REQUIRE a.x IS UNIQUE`)
	const lacking = `MATCH (a:A) WHERE a.x IS NULL RETURN count(a)`
	program, err := g.Compile(`MATCH (a {id: 1}), (b {id: 2}) CREATE (a)-[:E]->(b)`)
	must(t, err)
	revision := g.Revision()
	must(t, g.Update(t.Context(), func(ctx context.Context, tx *pathvm.Graph) error {
		expect(t, tx, lacking, "0")
		must(t, tx.Add(ctx, []pathvm.Node{{Labels: []string{"A"}, Properties: map[string]any{"id": 2}}}, nil))
		expect(t, tx, lacking, "1") // the plan is for what the transaction has written
		wantError(t, failure(t, tx, `CREATE (), (:A {x: 1})`, nil), pathvm.ErrRuntime, "uniqueness")
		_, err := program.On(tx).Run(ctx, nil)
		expect(t, tx, countAll, "2 | 1")
		expect(t, g, countAll, "1 | 0")
		same(t, revision, g.Revision())
		return err
	}))
	expect(t, g, countAll, "2 | 1")
	expect(t, g, lacking, "1")
	same(t, revision+1, g.Revision())
}

func TestUpdateRollsBack(t *testing.T) {
	g, own := graphOf(t, `CREATE ({id: 1})`), errors.New("own")
	update := func(ctx context.Context, end func() error) error {
		return g.Update(ctx, func(_ context.Context, tx *pathvm.Graph) error {
			exec(t, tx, `MATCH (a) CREATE (a)-[:E]->({id: 2}); CREATE CONSTRAINT FOR (a:A) REQUIRE a.x IS UNIQUE`)
			return end()
		})
	}
	same(t, true, errors.Is(update(t.Context(), func() error { return own }), own))
	ctx, cancel := context.WithCancel(t.Context())
	wantError(t, update(ctx, func() error { cancel(); return nil }), context.Canceled, "cancelled")
	func() {
		defer func() { same[any](t, "mine", recover()) }()
		_ = update(t.Context(), func() error { panic("mine") })
	}()
	expect(t, g, countAll, "1 | 0")
	exec(t, g, `CREATE (:A {x: 1, id: 2}), (:A {x: 1})`)

	must(t, g.Update(t.Context(), func(ctx context.Context, tx *pathvm.Graph) error {
		for _, end := range []error{own, nil} {
			_ = tx.Update(ctx, func(_ context.Context, inner *pathvm.Graph) error {
				exec(t, inner, `MATCH (a {id: 1}) CREATE (a)-[:E]->()`)
				return end
			})
		}
		return nil
	}))
	expect(t, g, countAll, "4 | 1")
}

func TestViewSeesOneState(t *testing.T) {
	g := graphOf(t, `CREATE ()`)
	must(t, g.View(t.Context(), func(ctx context.Context, tx *pathvm.Graph) error {
		exec(t, g, `MATCH (a) CREATE (a)-[:E]->()`)
		expect(t, tx, countAll, "1 | 0")
		wantError(t, failure(t, tx, `CREATE ()`, nil), pathvm.ErrSemantic, "read-only")
		wantError(t, tx.Add(ctx, []pathvm.Node{{}}, nil), pathvm.ErrSemantic, "read-only")
		return nil
	}))
	expect(t, g, countAll, "2 | 1")
}

func TestMisusedTransactions(t *testing.T) {
	g := pathvm.New()
	var kept *pathvm.Graph
	var result *pathvm.Result
	must(t, g.Update(t.Context(), func(ctx context.Context, tx *pathvm.Graph) (err error) {
		wantError(t, failure(t, g, `CREATE ()`, nil), pathvm.ErrRuntime, "inside another write")
		wantError(t, failure(t, tx, `USE default`, nil, inNGQL), pathvm.ErrSemantic, "stays in one space")
		kept = tx.Session()
		result, err = tx.Query(ctx, `RETURN 1`, nil)
		return err
	}))
	wantError(t, failure(t, kept, `CREATE ()`, nil), pathvm.ErrSemantic, "has ended")
	wantError(t, kept.Add(t.Context(), nil, nil), pathvm.ErrSemantic, "has ended")
	for _, err := range result.Rows() {
		wantError(t, err, pathvm.ErrSemantic, "has ended")
	}
	wantError(t, pathvm.Open(hostedtest.NewMemory(nil, nil)).View(t.Context(), nil), pathvm.ErrSemantic, "no transactions")
}

func TestTransactionsTakeTurns(t *testing.T) {
	g := graphOf(t, `CREATE ({n: 0})`)
	var wg sync.WaitGroup
	for range 40 {
		wg.Go(func() {
			err := g.Update(t.Context(), func(ctx context.Context, tx *pathvm.Graph) error {
				read := first(t, tx, `MATCH (a) RETURN a.n`, nil)[0]
				_, err := tx.Exec(ctx, `MATCH (a) SET a.n = $read + 1 CREATE (a)-[:E]->(a)`, pathvm.Params{"read": read})
				return err
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	wg.Wait()
	expect(t, g, `MATCH (a)-->() RETURN a.n, count(*)`, "40 | 40")
}
