package hostedtest

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/graph"
)

// DenseFunc is a graph.DenseSource.
type DenseFunc func() (*graph.Dense, error)

// Dense implements graph.DenseSource.
func (f DenseFunc) Dense(context.Context) (*graph.Dense, error) { return f() }

// Fixed returns a source that always has the state d.
func Fixed(d *graph.Dense) DenseFunc { return func() (*graph.Dense, error) { return d, nil } }

// Dense numbers the nodes by their positions. The ends of the edges must be among them.
func Dense(nodes []graph.Node, edges []graph.Edge) *graph.Dense {
	d, numbers := &graph.Dense{Starts: make([]uint32, len(nodes)+1)}, map[graph.Key]uint32{}
	var keys []any
	var nodeRows, edgeRows []map[string]any
	for i, n := range nodes {
		numbers[n.Key], keys = uint32(i), append(keys, n.Key)
		d.NodeLabels, nodeRows = append(d.NodeLabels, n.Labels), append(nodeRows, n.Properties)
	}
	bySource := func(a, b graph.Edge) int { return cmp.Compare(numbers[a.From], numbers[b.From]) }
	for _, e := range slices.SortedFunc(slices.Values(edges), bySource) {
		d.Starts[numbers[e.From]+1]++
		d.Targets, d.EdgeTypes, edgeRows = append(d.Targets, numbers[e.To]), append(d.EdgeTypes, e.Type), append(edgeRows, e.Properties)
	}
	for i := range nodes {
		d.Starts[i+1] += d.Starts[i]
	}
	d.Keys, d.NodeProperties, d.EdgeProperties = columnOf("", keys), columnsOf(nodeRows), columnsOf(edgeRows)
	return d
}

func columnsOf(rows []map[string]any) (columns []graph.Column) {
	cells := map[string][]any{}
	for i, row := range rows {
		for name, x := range row {
			if cells[name] == nil {
				cells[name] = make([]any, len(rows))
			}
			cells[name][i] = x
		}
	}
	for _, name := range slices.Sorted(maps.Keys(cells)) {
		columns = append(columns, columnOf(name, cells[name]))
	}
	return columns
}

// columnOf uses a typed slice where the cells that are not nil allow it.
func columnOf(name string, cells []any) graph.Column {
	c := graph.Column{Name: name}
	for _, x := range cells {
		c.Missing = append(c.Missing, x == nil)
	}
	if !fill(&c.Ints, cells) && !fill(&c.Floats, cells) && !fill(&c.Strings, cells) {
		c.Values, c.Missing = cells, nil
	}
	return c
}

func fill[T any](typed *[]T, cells []any) bool {
	items := make([]T, len(cells))
	for i, x := range cells {
		var ok bool
		if items[i], ok = x.(T); !ok && x != nil {
			return false
		}
	}
	*typed = items
	return true
}
