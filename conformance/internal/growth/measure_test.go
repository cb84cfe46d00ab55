// Package growth tests that the work of a query grows no faster than it should with the graph.
//
// Each question is asked of a graph and of one four times as large, on which listing the paths would never end.
// Work is counted in the steps of pathvm.MaxSteps, which are the same on every run and every machine.
package growth

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

// How many times the steps may grow when the graph grows fourfold.
const (
	constant  = 2
	linear    = 6
	quadratic = 24
)

// mostSteps stops a query that lists paths on the smaller graph.
const mostSteps = 1 << 20

// question is a row of a table. In its text <last> and <middle> stand for the ids of those nodes, and
// <nodes> for the number of nodes, which is also a bound on hops that cuts off no shortest path.
type question struct {
	shape    *shape
	text     string
	dialect  pathvm.Dialect
	growth   int64
	noSource bool
}

func cypher(s *shape, text string) question {
	return question{shape: s, text: text, dialect: pathvm.Cypher, growth: linear}
}

func uql(s *shape, text string) question {
	return question{shape: s, text: text, dialect: pathvm.UQL, growth: linear}
}

func ngql(s *shape, text string) question {
	return question{shape: s, text: text, dialect: pathvm.NGQL, growth: linear}
}

func (q question) grows(times int64) question {
	q.growth = times
	return q
}

// inStoreOnly keeps a question from the source. One that writes must leave the graph as it was.
func (q question) inStoreOnly() question {
	q.noSource = true
	return q
}

// kind is one thing to ask, in several phrasings.
type kind struct {
	name      string
	questions []question
}

// instance is a network that is ready for queries.
type instance struct {
	*pathvm.Graph
	placeholders *strings.Replacer
}

func open(t *testing.T, n *network, hosted bool) instance {
	t.Helper()
	g := pathvm.New()
	if hosted {
		g = pathvm.Open(newSource(n))
	} else if err := g.Add(t.Context(), n.nodes, n.edges); err != nil {
		t.Fatal(err)
	}
	err := errors.Join(
		g.RegisterPureFunction("isOdd", func(w int64) bool { return w%2 == 1 }),
		g.RegisterPureFunction("isBefore", func(a, b int64) bool { return a < b }))
	if err != nil {
		t.Fatal(err)
	}
	return instance{g, strings.NewReplacer(
		"<last>", strconv.Itoa(len(n.nodes)-1), "<middle>", strconv.Itoa(n.middle), "<nodes>", strconv.Itoa(len(n.nodes)))}
}

// answer gives the rows as sorted lines.
func (in instance) answer(t *testing.T, q question, options ...pathvm.Option) ([]string, error) {
	result, err := in.Query(t.Context(), in.placeholders.Replace(q.text), nil, append(options, pathvm.WithDialect(q.dialect))...)
	if err != nil {
		return nil, err
	}
	var lines []string
	for row, err := range result.Rows() {
		if err != nil {
			return nil, err
		}
		line, err := row.AppendJSON(nil)
		if err != nil {
			return nil, err
		}
		lines = append(lines, string(line))
	}
	slices.Sort(lines)
	return lines, nil
}

// steps finds the least limit that lets the query finish, to within a tenth.
func (in instance) steps(t *testing.T, q question) (int64, error) {
	tooFew, enough := int64(0), int64(mostSteps)
	if _, err := in.answer(t, q, pathvm.MaxSteps(enough)); err != nil {
		return 0, err
	}
	for enough-tooFew > max(1, enough/10) {
		limit := min(max(256, 4*tooFew), (tooFew+enough)/2)
		switch _, err := in.answer(t, q, pathvm.MaxSteps(limit)); {
		case err == nil:
			enough = limit
		case errors.Is(err, pathvm.ErrLimit):
			tooFew = limit
		default:
			return 0, err
		}
	}
	return enough, nil
}

// storage is the built-in store or a host's source, with the instances that have been built in it.
type storage struct {
	hosted bool
	built  map[*shape]sizes
}

type sizes struct{ tiny, small, large instance }

func newStorage(hosted bool) *storage { return &storage{hosted, map[*shape]sizes{}} }

func (s *storage) sizesOf(t *testing.T, of *shape) sizes {
	if _, done := s.built[of]; !done {
		s.built[of] = sizes{
			open(t, of.build(of.tiny), s.hosted), open(t, of.build(of.small), s.hosted), open(t, of.build(4*of.small), s.hosted),
		}
	}
	return s.built[of]
}

// check compares the answer on the tiny graph with the one listed, measures the growth, and gives the answer on the large graph.
func (s *storage) check(t *testing.T, q question, listed []string) ([]string, error) {
	graphs := s.sizesOf(t, q.shape)
	if got, err := graphs.tiny.answer(t, q, pathvm.MaxSteps(mostSteps)); err != nil {
		return nil, fmt.Errorf("on the tiny graph: %w", err)
	} else if !slices.Equal(got, listed) {
		return nil, fmt.Errorf("the answer is %v, and without the optimizer %v", got, listed)
	}
	steps, err := graphs.small.steps(t, q)
	if err != nil {
		return nil, fmt.Errorf("on the small graph: %w", err)
	}
	got, err := graphs.large.answer(t, q, pathvm.MaxSteps(q.growth*steps))
	if err != nil {
		return nil, fmt.Errorf("after %d steps on the small graph, on the large one: %w", steps, err)
	}
	return got, nil
}

// checkOnBoth checks a question on the store and on a source, which must also agree on the large graph.
func checkOnBoth(t *testing.T, q question, store, host *storage) error {
	listed, err := store.sizesOf(t, q.shape).tiny.answer(t, q, pathvm.NoOptimize(), pathvm.MaxSteps(16*mostSteps))
	if err != nil {
		return fmt.Errorf("without the optimizer: %w", err)
	}
	if len(listed) == 0 {
		return errors.New("the tiny graph gives no rows to compare")
	}
	stored, err := store.check(t, q, listed)
	if err != nil || q.noSource {
		return err
	}
	hosted, err := host.check(t, q, listed)
	if err != nil {
		return fmt.Errorf("over a source: %w", err)
	}
	if !slices.Equal(stored, hosted) {
		return fmt.Errorf("on the large graph the store gives %v, and a source %v", stored, hosted)
	}
	return nil
}

func checkKinds(t *testing.T, kinds []kind) {
	store, host := newStorage(false), newStorage(true)
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			for _, q := range k.questions {
				if err := checkOnBoth(t, q, store, host); err != nil {
					t.Errorf("%s: %s\n%v", q.shape.name, q.text, err)
				}
			}
		})
	}
}
