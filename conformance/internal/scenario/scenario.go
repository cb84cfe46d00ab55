// Package scenario carries out the steps of a scenario, through the public API alone.
package scenario

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"sync"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/cell"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

// Runner runs scenarios of one dialect, several at once if need be.
type Runner struct {
	Dialect pathvm.Dialect
	Options []pathvm.Option
	// Graphs is the folder of named graphs. If empty, it is the nearest graphs/ above each file.
	Graphs string

	named sync.Map // a script's path to the func() (*pathvm.Graph, error) that builds it once
}

// Failure says which step failed, and why.
type Failure struct {
	Line    int
	Query   string // the latest one, if any
	Message string
}

// Result is the outcome of a scenario.
type Result struct {
	Failure *Failure // nil if it passed
	// UncheckedPlans counts the steps that expect a vendor's own execution plan, which pathvm does not have.
	UncheckedPlans int
}

// state is what the steps of one scenario share.
type state struct {
	*Runner
	ctx  context.Context
	file string

	graph *pathvm.Graph
	// borrowed is the script of the named graph while graph is a read-only session on the shared copy.
	borrowed string
	params   pathvm.Params
	lists    map[string]cell.List
	hashes   map[string]cell.Value

	query          string
	answer         *answer
	uncheckedPlans int
	// watch says whether the graph is recorded before each query, and before holds the record.
	watch  bool
	before snapshot
}

type definition struct {
	pattern *regexp.Regexp
	run     func(s *state, step feature.Step, groups []string) error
}

func define(pattern string, run func(*state, feature.Step, []string) error) definition {
	return definition{regexp.MustCompile(`^(?:` + pattern + `)\s*:?$`), run}
}

const hashed = `(?:, and the columns \[?([\d, ]+)\]? should be hashed)?`

var definitions = []definition{
	define(`an empty graph|any graph|drop the used space`, (*state).emptyGraph),
	define(`the (\S+) graph`, (*state).namedGraph),
	define(`graph "([^"]+)"`, (*state).namedGraph),
	define(`a graph with space named "([^"]+)"`, (*state).namedGraph),
	define(`load "([^"]+)" csv data to a new space`, (*state).namedGraph),
	define(`create a space with following options`, (*state).createSpace),
	define(`wait \d+ seconds?|wait all indexes ready`, func(*state, feature.Step, []string) error { return nil }),
	define(`having executed`, (*state).prepare),
	define(`with new (\w+ )?index (.+)`, (*state).createIndex),
	define(`parameters are`, (*state).setParameters),
	define(`parameters: (\{.*\})`, (*state).setInlineParameters),
	define(`there exists a procedure ([\w.]+)\((.*)\) :: \((.*)\)`, (*state).addProcedure),
	define(`define some list variables`, (*state).defineLists),

	define(`executing query|executing control query|try to execute query|profiling query|submit a job`, (*state).execute),
	define(`executing query and retrying it on failure every \d+ seconds? for \d+ times?`, (*state).execute), // nothing here is late

	define(`the execution should be successful|wait the job to finish`, (*state).expectSuccess),
	define(`the result should be empty`, (*state).expectRowCount),
	define(`the result should have (\d+) rows?`, (*state).expectRowCount),
	define(`the result should be(?:, in (any )?order)?( \(ignoring element order for lists\))?(, with relax comparison)?`+hashed,
		(*state).expectTable),
	define(`the result should (not )?contain`+hashed, (*state).expectAmongRows),
	define(`the execution plan should be`, (*state).skipPlanCheck),
	define(`an error should be raised`, (*state).expectAnyError),
	define(`an? (\w+) should be raised at (compile time|runtime|any time)(?:[:.].*)?`, (*state).expectError),
	define(`no side effects|the side effects should be`, (*state).expectSideEffects),
}

// Run runs a scenario.
func (r *Runner) Run(ctx context.Context, scenario feature.Scenario) Result {
	s := &state{Runner: r, ctx: ctx, file: scenario.File, lists: map[string]cell.List{}, hashes: map[string]cell.Value{}}
	s.graph = r.newGraph()
	s.watch = r.Dialect == pathvm.Cypher // where a failed query must have no side effects
	for _, step := range scenario.Steps {
		s.watch = s.watch || strings.Contains(step.Text, "side effects")
	}
	failure := s.run(scenario)
	return Result{failure, s.uncheckedPlans}
}

func (s *state) run(scenario feature.Scenario) *Failure {
	for _, step := range scenario.Steps {
		if err := s.do(step); err != nil {
			return &Failure{step.Line, s.query, err.Error()}
		}
	}
	if s.answer == nil {
		return &Failure{scenario.Line, s.query, "the scenario executes no query"}
	}
	if err := s.uncheckedError(); err != nil {
		return &Failure{scenario.Line, s.query, err.Error()}
	}
	return nil
}

func (s *state) do(step feature.Step) error {
	for _, d := range definitions {
		if groups := d.pattern.FindStringSubmatch(step.Text); groups != nil {
			return d.run(s, step, groups[1:])
		}
	}
	return fmt.Errorf("unknown step %q", step.Text)
}

func (s *state) notation() cell.Notation {
	if s.Dialect == pathvm.NGQL {
		return cell.Notation{Tags: true, Lists: s.lists, Hash: s.hash}
	}
	return cell.Notation{Lists: s.lists}
}

func (s *state) parseRows(texts [][]string) ([][]cell.Value, error) {
	rows := make([][]cell.Value, len(texts))
	for i, row := range texts {
		for _, text := range row {
			v, err := s.notation().Parse(text)
			if err != nil {
				return nil, err
			}
			rows[i] = append(rows[i], v)
		}
	}
	return rows, nil
}

// pairs reads a table of two columns with no header.
func pairs(step feature.Step) (map[string]string, error) {
	table := map[string]string{}
	for _, row := range step.Table {
		if len(row) != 2 {
			return nil, errors.New("the step's table must have two columns")
		}
		table[row[0]] = row[1]
	}
	return table, nil
}
