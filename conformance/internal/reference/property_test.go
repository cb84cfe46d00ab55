package reference_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/conformance/internal/reference"
	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/frontend/cypher"
	"github.com/pathvm/pathvm/frontend/ngql"
	"github.com/pathvm/pathvm/frontend/uql"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

// The tests are seeded. To explore, pass -rapid.seed=0 and a larger -rapid.checks.
func init() {
	must(0, flag.Set("rapid.seed", "1"))
	must(0, flag.Set("rapid.checks", "1000"))
	must(0, flag.Set("rapid.nofailfile", "true"))
}

var (
	quick    = flag.Bool("quick", false, "try only the plan that all passes make, so that a long run can draw more queries")
	maxWalks = flag.Int("walks", 5000, "draw again if the reference must list more walks than this")
)

type language struct {
	name    string
	dialect frontend.Dialect
	grammar grammar
}

var languages = []language{{"cypher", cypher.Dialect, cypherGrammar}, {"uql", uql.Dialect, uqlGrammar}, {"ngql", ngql.Dialect, ngqlGrammar}}

// parse returns a function that lowers the query afresh.
func (l language) parse(t *rapid.T, query string, g store.Reader) func() *ir.Program {
	statements, err := l.dialect.Parse(query, frontend.Limits{})
	return func() (program *ir.Program) {
		if err == nil {
			program, err = statements[0].Lower(frontend.Env{Catalog: g.Catalog()})
		}
		if err != nil {
			t.Fatalf("%s\n%v", query, err)
		}
		return program
	}
}

// statistics overstate the sizes of a graph, since a plan must be right whatever they say.
type statistics struct {
	*store.Snapshot
	extra map[string]int // by label or type
}

func drawStatistics(t *rapid.T, g *store.Snapshot) statistics {
	s := statistics{g, map[string]int{}}
	if pick(t, "true", "overstated", "overstated") == "overstated" {
		for _, name := range []string{"A", "B", "T", "U"} {
			s.extra[name] = []int{0, 1e3, 1e4, 1e6}[uniform(t, 4)]
		}
	}
	return s
}

func (s statistics) Count(element schema.Element, label string) int {
	count := s.Snapshot.Count(element, label) + s.extra[label]
	if label == "" && element == schema.Node {
		return count + s.extra["A"] + s.extra["B"]
	} else if label == "" {
		return count + s.extra["T"] + s.extra["U"]
	}
	return count
}

// setting says which passes run.
type setting struct {
	name string
	skip func(pass string) bool
}

var noneAndAll = []setting{{"no pass", func(string) bool { return true }}, {"all passes", func(string) bool { return false }}}

// settings adds each pass alone, and all but each of those that change the program, which it optimizes to find out.
func settings(program *ir.Program, g statistics) []setting {
	if *quick {
		return noneAndAll[1:]
	}
	all, before := slices.Clone(noneAndAll), program.String()
	for _, pass := range optimizer.Passes() {
		all = append(all, setting{"only " + pass.Name, func(name string) bool { return name != pass.Name }})
	}
	optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g, Trace: func(pass string, p *ir.Program) {
		if after := p.String(); after != before {
			all, before = append(all, setting{"all but " + pass, func(name string) bool { return name == pass }}), after
		}
	}})
	return all
}

func TestMachineAgreesWithReference(t *testing.T) {
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, l.agreesWithReference)
		})
	}
}

func (l language) agreesWithReference(t *rapid.T) {
	g := drawGraph(t, dates, wideInts, wideFloats, costly, unordered)
	sizes, query := drawStatistics(t, g), l.grammar.draw(t, "query")
	lower := l.parse(t, query, g)
	rows := expected(t, lower(), g)
	tried := map[string]bool{}
	for _, s := range settings(lower(), sizes) {
		program := lower()
		optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: sizes, Skip: s.skip})
		if text := program.String(); !tried[text] {
			tried[text] = true
			if problem := judge(program, g, rows); problem != "" {
				t.Fatalf("with %s:\n%s\n%s\n%s%s", s.name, query, describe(g), text, problem)
			}
		}
	}
}

// expected draws again if the query may fail, which leaves its answer open. If it may not, no plan may.
func expected(t *rapid.T, program *ir.Program, g store.Reader) [][]value.Value {
	rows, err := reference.Run(program, g, params, *maxWalks)
	if err != nil {
		t.Skip(err)
	}
	return rows
}

func judge(program *ir.Program, g store.Reader, want [][]value.Value) (problem string) {
	if err := ir.Verify(program); err != nil {
		return err.Error()
	}
	for _, threads := range []int{1, 4} {
		got, err := execute(program, g, threads)
		if problem := mismatch(want, got, err); problem != "" {
			return fmt.Sprintf("on %d threads: %s", threads, problem)
		}
	}
	return ""
}

func mismatch(want, got [][]value.Value, err error) (problem string) {
	if err != nil {
		return err.Error()
	}
	if !slices.Equal(bag(want), bag(got)) {
		return "(-reference +machine)\n" + cmp.Diff(bag(want), bag(got))
	}
	return ""
}

func execute(program *ir.Program, g store.Reader, threads int) (rows [][]value.Value, err error) {
	code, err := vm.Compile(program, vm.Options{})
	if err != nil {
		return nil, err
	}
	input := vm.Input{Graph: g, Threads: threads, Limits: budget.Limits{Memory: 1 << 28}} // so that an endless search shows its query
	for _, param := range code.Params() {
		input.Params = append(input.Params, params[param.Name])
	}
	m := code.Start(context.Background(), input)
	defer m.Close()
	for {
		if more, err := m.Next(); !more {
			return rows, err
		}
		rows = append(rows, slices.Clone(m.Row()))
	}
}

func bag(rows [][]value.Value) []string {
	lines := make([]string, len(rows))
	for i, row := range rows {
		lines[i] = strings.Trim(value.List(row).String(), "[]")
	}
	slices.Sort(lines)
	return lines
}
