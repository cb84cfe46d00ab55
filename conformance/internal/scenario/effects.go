package scenario

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/conformance/internal/feature"
)

// A snapshot is the set of facts that the TCK counts. Side effects are the difference between
// two of them, so what the engine says that it changed is never trusted.
type snapshot map[fact]bool

type fact struct {
	metric     string // "nodes", "relationships", "labels" or "properties"
	id         int64
	owner      string // the metric of the element that has a property
	name, text string
}

func (s *state) snapshot() (snapshot, error) {
	facts := snapshot{}
	element := func(metric string, id int64, properties map[string]any) {
		facts[fact{metric: metric, id: id}] = true
		for name, v := range properties {
			facts[fact{"properties", id, metric, name, describe(v)}] = true
		}
	}
	err := each(s, "MATCH (n) RETURN n", func(node pathvm.Node) {
		element("nodes", node.ID, node.Properties)
		for _, label := range node.Labels {
			facts[fact{metric: "labels", name: label}] = true
		}
	})
	if err != nil {
		return nil, err
	}
	return facts, each(s, "MATCH ()-[e]->() RETURN e", func(edge pathvm.Edge) { element("relationships", edge.ID, edge.Properties) })
}

func each[T any](s *state, query string, visit func(T)) error {
	result, err := s.graph.Query(s.ctx, query, nil, pathvm.WithDialect(pathvm.Cypher))
	if err != nil {
		return fmt.Errorf("reading the graph: %w", err)
	}
	for row, err := range result.Rows() {
		var element T
		if err == nil {
			err = row.Scan(&element)
		}
		if err != nil {
			return fmt.Errorf("reading the graph: %w", err)
		}
		visit(element)
	}
	return nil
}

func (s *state) expectSideEffects(step feature.Step, _ []string) error {
	if s.answer == nil {
		return errNoQuery
	}
	table, err := pairs(step)
	if err != nil {
		return err
	}
	want, got := map[string]int{}, map[string]int{}
	for metric, text := range table {
		if want[metric], err = strconv.Atoi(text); err != nil {
			return fmt.Errorf("%s: %q is not a count", metric, text)
		}
	}
	maps.DeleteFunc(want, func(_ string, count int) bool { return count == 0 })
	after, err := s.snapshot()
	if err != nil {
		return err
	}
	count := func(sign string, facts, without snapshot) {
		for f := range facts {
			if !without[f] {
				got[sign+f.metric]++
			}
		}
	}
	count("+", after, s.before)
	count("-", s.before, after)
	if !maps.Equal(want, got) {
		return difference("side effects", countLines(want), countLines(got))
	}
	return nil
}

func countLines(counts map[string]int) []string {
	var texts []string
	for _, metric := range slices.Sorted(maps.Keys(counts)) {
		texts = append(texts, line([]string{metric, strconv.Itoa(counts[metric])}))
	}
	return texts
}

// describe returns text that differs for different values, 1 and 1.0 included.
func describe(v any) string {
	list, ok := v.([]any)
	if !ok {
		return fmt.Sprintf("%T(%q)", v, fmt.Sprint(v))
	}
	items := make([]string, len(list))
	for i, item := range list {
		items[i] = describe(item)
	}
	return fmt.Sprint(items)
}
