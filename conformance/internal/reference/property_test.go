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
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm"
)

// The tests are seeded. To explore, pass -rapid.seed=0 and a larger -rapid.checks.
func init() {
	must(0, flag.Set("rapid.seed", "1"))
	must(0, flag.Set("rapid.checks", "1500"))
	must(0, flag.Set("rapid.nofailfile", "true"))
}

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

// setting says which passes run.
type setting struct {
	name string
	skip func(pass string) bool
}

func settings() []setting {
	all := []setting{{"no pass", func(string) bool { return true }}, {"all passes", func(string) bool { return false }}}
	for _, pass := range optimizer.Passes() {
		all = append(all, setting{"only " + pass.Name, func(name string) bool { return name != pass.Name }})
		all = append(all, setting{"all but " + pass.Name, func(name string) bool { return name == pass.Name }})
	}
	return all
}

func TestMachineAgreesWithReference(t *testing.T) {
	for _, l := range languages {
		t.Run(l.name, func(t *testing.T) {
			t.Parallel()
			rapid.Check(t, func(t *rapid.T) {
				g, query := drawGraph(t, dates), l.grammar.draw(t, "query")
				lower := l.parse(t, query, g)
				rows, err := reference.Run(lower(), g)
				if err != nil {
					t.Fatalf("the reference failed: %v\n%s\n%s", err, query, describe(g))
				}
				tried := map[string]bool{}
				for _, s := range settings() {
					program := lower()
					optimizer.Optimize(program, optimizer.Options{Catalog: g.Catalog(), Statistics: g, Skip: s.skip})
					if text := program.String(); !tried[text] {
						tried[text] = true
						if problem := judge(program, g, rows); problem != "" {
							t.Fatalf("with %s:\n%s\n%s\n%s%s", s.name, query, describe(g), text, problem)
						}
					}
				}
			})
		})
	}
}

func judge(program *ir.Program, g store.Reader, want [][]value.Value) (problem string) {
	if err := ir.Verify(program); err != nil {
		return err.Error()
	}
	for _, threads := range []int{1, 4} {
		got, err := execute(program, g, threads)
		if err != nil {
			return err.Error()
		}
		if diff := cmp.Diff(bag(want), bag(got)); diff != "" {
			return fmt.Sprintf("on %d threads (-reference +machine):\n%s", threads, diff)
		}
	}
	return ""
}

func execute(program *ir.Program, g store.Reader, threads int) (rows [][]value.Value, err error) {
	code, err := vm.Compile(program, vm.Options{})
	if err != nil {
		return nil, err
	}
	m := code.Start(context.Background(), vm.Input{Graph: g, Threads: threads})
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
