package pathvm_test

import (
	"context"
	"errors"
	"iter"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/pathvm/pathvm"
)

func TestFunctionsInEveryDialect(t *testing.T) {
	g := graphOf(t, `CREATE ({id: 'a'})-[:road {km: 2}]->({id: 'b'})-[:road {km: 3}]->({id: 'c'})`)
	must(t, g.RegisterFunction("isEven", func(n int) bool { return n%2 == 0 }))
	expect(t, g, `MATCH ({id: 'a'})-[* (e, n | iseven(e.km))]->(b) RETURN b.id`, "'b'")
	expect(t, g.Session(inUQL), `n({_id == "a"}).re({isEven(km)})[:3].n() as p return count(p)`, "1")
	expect(t, g.Session(inNGQL), `GO 1 TO 3 STEPS FROM "a" OVER road WHERE isEven(road.km) YIELD dst(edge)`, `"b"`)
	if !slices.Contains(g.Words(pathvm.UQL), "isEven") {
		t.Error("the function is not among the words")
	}
}

func TestPureFunctionPrunesTheSearch(t *testing.T) {
	g := graphOf(t, completeGraph).Session(pathvm.MaxSteps(100_000))
	const query = `MATCH p = ({id: 1})-[*]->(b) WHERE all(n IN nodes(p) WHERE isSmall(n.id)) RETURN DISTINCT b.id`
	isSmall := func(id int) bool { return id < 3 }
	must(t, g.RegisterFunction("isSmall", isSmall))
	wantError(t, failure(t, g, query, nil), pathvm.ErrLimit, "step limit")
	must(t, g.RegisterPureFunction("isSmall", isSmall))
	expect(t, g, query, "1", "2")
}

func TestFunctionSignatures(t *testing.T) {
	g, calls := graphOf(t, `CREATE (:A {id: 1})`), 0
	for name, f := range map[string]any{
		"glue":      func(_ context.Context, glue string, parts ...string) string { return strings.Join(parts, glue) },
		"orZero":    func(n *int) bool { return n == nil },
		"my.itself": func(n pathvm.Node) (pathvm.Node, error) { return n, nil },
		"tick":      func() int { calls++; return calls },
	} {
		must(t, g.RegisterFunction(name, f))
	}
	expect(t, g, `MATCH (a) RETURN glue('-', 'a', 'b'), glue('-'), glue(null), orZero(null), my.itself(a) = a`, "'a-b' | '' | null | true | true")
	expect(t, g, `UNWIND [0, 0] AS i RETURN tick()`, "1", "2")
	must(t, g.RegisterFunction("TICK", func() int { return 0 }))
	for range 10 {
		must(t, g.RegisterFunction("other", time.Now))
		expect(t, g, `UNWIND [0, 0] AS i RETURN tick()`, "0", "0")
	}
	wantError(t, failure(t, g, `RETURN glue(1)`, nil), pathvm.ErrRuntime, "argument 1 of function glue: cannot use 1 as a Go string")
	wantError(t, failure(t, g, `RETURN glue()`, nil), pathvm.ErrSemantic, "glue")
	for _, bad := range []any{nil, 3, (func() int)(nil), func() {}, func() error { return nil }, func() (int, int) { return 0, 0 }} {
		wantError(t, g.RegisterFunction("bad", bad), pathvm.ErrSemantic, "")
	}
}

func TestFunctionFailures(t *testing.T) {
	g, mine := pathvm.New(), errors.New("mine")
	must(t, g.RegisterFunction("fails", func() (int, error) { return 0, mine }))
	must(t, g.RegisterFunction("panics", func() int { panic("oops") }))
	must(t, g.RegisterFunction("odd", func() any { return t }))
	must(t, g.RegisterFunction("slow", func() int { time.Sleep(5 * time.Millisecond); return 1 }))
	must(t, g.RegisterFunction("waits", func(ctx context.Context) (int, error) { <-ctx.Done(); return 0, ctx.Err() }))
	same(t, 8, wantError(t, failure(t, g, `RETURN fails()`, nil), mine, "function fails failed: mine").Column)
	wantError(t, failure(t, g, `CREATE ({x: panics()})`, nil), pathvm.ErrRuntime, "function panics panicked: oops")
	wantError(t, failure(t, g, `RETURN odd()`, nil), pathvm.ErrRuntime, "the result of function odd")
	for _, query := range []string{`UNWIND range(1, 100000) AS i RETURN slow()`, `RETURN waits()`} {
		wantError(t, failure(t, g, query, nil, pathvm.Timeout(10*time.Millisecond)), pathvm.ErrLimit, "timeout of 10ms")
	}
	expect(t, g, `CREATE () WITH 1 AS x MATCH (n) RETURN count(n)`, "1")
}

func TestFunctionsThatUseTheGraph(t *testing.T) {
	g := pathvm.New()
	run := func(ctx context.Context, text string) (bool, error) {
		_, err := g.Exec(ctx, text, nil)
		return true, err
	}
	must(t, g.RegisterFunction("run", func(text string) (bool, error) { return run(context.Background(), text) }))
	must(t, g.RegisterFunction("runAside", func(ctx context.Context, text string) (bool, error) {
		done := make(chan error)
		go func() { _, err := run(ctx, text); done <- err }()
		return true, <-done
	}))
	for _, name := range []string{"run", "runAside"} {
		exec(t, g, `RETURN `+name+`('CREATE (:Inner)')`)
		exec(t, g, `CREATE (:Outer {x: `+name+`('MATCH (n) RETURN n')})`)
		wantError(t, failure(t, g, `CREATE (:Lost {x: `+name+`('CREATE (:Lost)')})`, nil), pathvm.ErrRuntime, "from inside another write")
	}
	must(t, g.RegisterProcedure(pathvm.Procedure{Name: "write", Call: func(context.Context, []any) iter.Seq2[[]any, error] {
		return func(yield func([]any, error) bool) {
			_, err := run(context.Background(), `CREATE (:Lost)`)
			yield(nil, err)
		}
	}}))
	wantError(t, failure(t, g, `CREATE (n:Lost) WITH n CALL write() RETURN n`, nil), pathvm.ErrRuntime, "from inside another write")
	expect(t, g, `MATCH (n) RETURN labels(n), count(*)`, "['Inner'] | 2", "['Outer'] | 2")
}

var counting = pathvm.Procedure{
	Name:    "count.up",
	Inputs:  []pathvm.Field{{Name: "to", Type: pathvm.TypeInt}},
	Outputs: []pathvm.Field{{Name: "n", Type: pathvm.TypeInt}, {Name: "twice", Type: pathvm.TypeFloat}},
	Call: func(_ context.Context, args []any) iter.Seq2[[]any, error] {
		return func(yield func([]any, error) bool) {
			for n := int64(1); n <= args[0].(int64); n++ {
				if !yield([]any{n, 2 * n}, nil) {
					return
				}
			}
		}
	},
}

func TestProcedures(t *testing.T) {
	g := pathvm.New()
	must(t, g.RegisterProcedure(counting))
	expect(t, g, `CALL count.up(2)`, "1 | 2.0", "2 | 4.0")
	expect(t, g, `CALL count.up(9000000000) YIELD n RETURN n LIMIT 1`, "1")
	wantError(t, failure(t, g, `CALL count.up('x')`, nil), pathvm.ErrSemantic, "")
	wantError(t, failure(t, g, `CALL count.up(9000000000)`, nil, pathvm.Timeout(10*time.Millisecond)), pathvm.ErrLimit, "timeout")
	wantError(t, g.RegisterProcedure(pathvm.Procedure{Name: "x"}), pathvm.ErrSemantic, "needs a Name and a Call")

	for message, rows := range map[string]iter.Seq2[[]any, error]{
		"failed: mine":                      func(yield func([]any, error) bool) { yield(nil, errors.New("mine")) },
		"panicked: oops":                    func(yield func([]any, error) bool) { yield([]any{1, 2}, nil); panic("oops") },
		"gave 1 values for 2 outputs":       func(yield func([]any, error) bool) { yield([]any{1}, nil) },
		"gave null for n: expected integer": func(yield func([]any, error) bool) { yield([]any{nil, 1}, nil) },
	} {
		broken := counting
		broken.Call = func(context.Context, []any) iter.Seq2[[]any, error] { return rows }
		must(t, g.RegisterProcedure(broken))
		wantError(t, failure(t, g, `CALL count.up(1)`, nil), pathvm.ErrRuntime, message)
	}
}
