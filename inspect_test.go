package pathvm_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

const (
	chain    = `CREATE (:N {id: 1})-[:T {w: 1}]->(:N {id: 2})-[:T {w: 0}]->(:N {id: 3})`
	filtered = `MATCH (a:N {id: 1})-[r:T*]->(b) WHERE all(e IN r WHERE e.w > 0) RETURN b.id`
)

func TestInspect(t *testing.T) {
	g := graphOf(t, chain)
	inspect := func(options ...pathvm.Option) pathvm.Inspection {
		stages, err := g.Inspect(filtered, options...)
		must(t, err)
		return stages[0]
	}
	stages := inspect()
	if stages.Syntax == "" || stages.Bytecode == "" || stages.IR == stages.Optimized {
		t.Fatalf("got %.200v", stages)
	}
	text := stages.IR
	for _, pass := range stages.Passes {
		same(t, text, pass.Before)
		text = pass.After
	}
	same(t, stages.Optimized, text)
	same(t, stages.IR, inspect(pathvm.NoOptimize()).Optimized)
	same(t, stages.IR, inspect(pathvm.SkipPasses(pathvm.Passes()...)).Optimized)

	_, err := g.Inspect(filtered, pathvm.SkipPasses("nope"))
	wantError(t, err, pathvm.ErrSemantic, `unknown pass "nope"`)
	reached, err := g.Inspect(`RETURN nope`)
	if len(reached) != 1 || reached[0].Syntax == "" || err == nil {
		t.Errorf("got %+v and %v", reached, err)
	}
}

func TestProfile(t *testing.T) {
	program, err := graphOf(t, chain).Compile(filtered)
	must(t, err)
	result, err := program.Run(t.Context(), nil, pathvm.Profile())
	must(t, err)
	for _, err := range result.Rows() {
		must(t, err)
	}
	profile := result.Profile()
	path := profile[slices.IndexFunc(profile, func(op pathvm.Operator) bool { return op.Name == "path" })]
	same(t, [4]int64{1, 2, 1, 1}, [4]int64{path.Rows, path.Seen, path.Admitted, profile[len(profile)-1].Rows})
}

func TestExplainAndProfileGiveRows(t *testing.T) {
	g := graphOf(t, chain)
	for mode, want := range map[string]struct {
		columns string
		created int
	}{"EXPLAIN": {"operator details", 0}, "PROFILE": {"operator details rows time_ms seen admitted", 3}} {
		result, err := g.Query(t.Context(), mode+` MATCH (n:N) CREATE ()`, nil)
		must(t, err)
		same(t, want.columns, strings.Join(result.Columns(), " "))
		same(t, want.created, result.Changes().NodesCreated)
	}
	same(t, any("scan"), first(t, g, `EXPLAIN MATCH (n:N {id: $unset}) RETURN n`, nil)[0])
	same(t, any(int64(3)), first(t, g, `PROFILE MATCH (n:N) RETURN n`, nil)[2])
}

func TestEveryPathFilterThatStaysIsExplained(t *testing.T) {
	g := graphOf(t, chain)
	for rest, want := range map[string]string{
		`WHERE all(e IN r WHERE e.w > 0)`:                 "",
		`WHERE all(e IN r WHERE 1 / e.w > 0)`:             "",
		`WHERE reduce(s = 0, e IN r | s + e.w) < 5`:       "",
		`WHERE any(e IN r WHERE e.w > 0)`:                 "a later step",
		`WHERE all(e IN r WHERE e.w > rand())`:            "once for each row",
		`WHERE all(e IN r WHERE e.w > 0) OR b.id = 1`:     "joined by AND",
		`WHERE all(e IN r[2..] WHERE e.w > 0)`:            "the whole of",
		`WITH r, b LIMIT 5 WHERE all(e IN r WHERE e.w>0)`: "stands between",
	} {
		stages, err := g.Inspect(`MATCH (a)-[r*]->(b) ` + rest + ` RETURN b`)
		must(t, err)
		var remarks []string
		for _, pass := range stages[0].Passes {
			remarks = append(remarks, pass.Remarks...)
		}
		if got := strings.Join(remarks, "\n"); len(remarks) != min(1, len(want)) || !strings.Contains(got, want) {
			t.Errorf("%s: got the remarks %q, want %q", rest, got, want)
		}
	}
}
