package hosted

import (
	"errors"
	"fmt"
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/value"
)

// The store trusts the lengths in a table, so all of them are checked here.

func (d *Dense) nodeTable(given *graph.Dense) (t store.NodeTable, err error) {
	t = store.NodeTable{Count: max(0, len(given.Starts)-1), Labels: given.Labels}
	if t.RowLabels, err = optional("NodeLabels", given.NodeLabels, t.Count); err != nil {
		return t, err
	}
	if cellCount(&given.Keys) == 0 {
		t.Keys.Ints = make([]int64, t.Count)
		for node := range t.Keys.Ints {
			t.Keys.Ints[node] = int64(node)
		}
	} else if t.Keys, err = d.column(&given.Keys, t.Count); err != nil {
		return t, fmt.Errorf("the keys: %w", err)
	}
	t.Columns, err = d.columns("node", given.NodeProperties, t.Count)
	return t, err
}

func (d *Dense) edgeTable(given *graph.Dense, nodes int) (t store.EdgeTable, err error) {
	count := len(given.Targets)
	t = store.EdgeTable{Type: given.Type, Targets: asNodes(given.Targets)}
	if t.Sources, err = sourcesOf(given.Starts, count); err != nil {
		return t, err
	}
	if edge := slices.IndexFunc(given.Targets, func(node uint32) bool { return int64(node) >= int64(nodes) }); edge >= 0 {
		return t, fmt.Errorf("edge %d leads to node %d, but there are only %d nodes", edge, given.Targets[edge], nodes)
	}
	if t.RowTypes, err = optional("EdgeTypes", given.EdgeTypes, count); err != nil {
		return t, err
	}
	t.Columns, err = d.columns("edge", given.EdgeProperties, count)
	return t, err
}

// asNodes shares the memory of numbers.
func asNodes(numbers []uint32) []value.NodeID {
	return unsafe.Slice((*value.NodeID)(unsafe.SliceData(numbers)), len(numbers))
}

// sourcesOf returns the node that each edge leaves.
func sourcesOf(starts []uint32, edges int) ([]value.NodeID, error) {
	if len(starts) == 0 {
		starts = []uint32{0}
	}
	if starts[0] != 0 || int64(starts[len(starts)-1]) != int64(edges) || !slices.IsSorted(starts) {
		return nil, fmt.Errorf("its Starts must go from 0 to %d, the length of Targets, and never fall", edges)
	}
	sources := pages.Make[value.NodeID](edges, edges)
	for node, end := range starts[1:] {
		for edge := starts[node]; edge < end; edge++ {
			sources[edge] = value.NodeID(node)
		}
	}
	return sources, nil
}

func (d *Dense) columns(element string, given []graph.Column, rows int) (columns []store.Column, _ error) {
	named := map[string]bool{}
	for i := range given {
		column, err := d.column(&given[i], rows)
		if name := given[i].Name; name == "" || named[name] {
			err = errors.New("each needs a name of its own")
		}
		if err != nil {
			return nil, fmt.Errorf("%s property %q: %w", element, given[i].Name, err)
		}
		columns, named[column.Name] = append(columns, column), true
	}
	return columns, nil
}

func cellCount(c *graph.Column) int {
	return len(c.Ints) + len(c.Floats) + len(c.Strings) + len(c.Values)
}

func (d *Dense) column(given *graph.Column, rows int) (c store.Column, err error) {
	switch c.Name = given.Name; {
	case cellCount(given) != rows:
		return c, fmt.Errorf("it needs %d items, but has %d", rows, cellCount(given))
	case len(given.Ints) == rows:
		c.Ints = given.Ints
	case len(given.Floats) == rows:
		c.Floats = given.Floats
	case len(given.Strings) == rows:
		c.Strings = given.Strings
	case len(given.Values) != rows:
		return c, errors.New("its items must be in one slice")
	}
	if c.Missing, err = optional("Missing", given.Missing, rows); err != nil || len(given.Values) == 0 {
		return c, err
	}
	c.Values = make([]value.Value, rows)
	for row, x := range given.Values {
		v, err := d.convert(x)
		if err != nil {
			return c, fmt.Errorf("item %d: %w", row, err)
		}
		c.Values[row] = v
	}
	return c, nil
}

// optional checks a slice that is empty or has an item for each row, and returns nil for an empty one.
func optional[T any](field string, items []T, rows int) ([]T, error) {
	switch len(items) {
	case 0:
		return nil, nil
	case rows:
		return items, nil
	default:
		return nil, fmt.Errorf("its %s needs %d items, but has %d", field, rows, len(items))
	}
}
