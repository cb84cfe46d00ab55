package sqlgraph

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/runtime/graph"
)

type table struct {
	label      string
	quoted     string
	rows       int
	columns    []*column
	properties []*column
}

// mostRowsCounted bounds a table's size, which only steers plans, so that counting can stop early.
const mostRowsCounted = 1_000_000

func (s *source) describe(ctx context.Context, t *table, label, schema, name string) error {
	t.label, t.quoted = label, quote(name)
	if schema != "" {
		t.quoted = quote(schema) + "." + t.quoted
	}
	return s.flavor.describe(ctx, s.db, t)
}

func (t *table) column(role, name string) (*column, error) {
	switch c := find(t.columns, name); {
	case c == nil:
		var names []string
		for _, c := range t.visible() {
			names = append(names, c.name)
		}
		return nil, fmt.Errorf("%s: there is no column %q; expected one of %s", role, name, strings.Join(names, ", "))
	case c.denied:
		return nil, fmt.Errorf("%s: permission denied for column %q", role, name)
	default:
		return c, nil
	}
}

// visible returns the columns that are properties by default, apart from those given.
func (t *table) visible(but ...*column) []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.hidden || c.denied || slices.Contains(but, c) })
}

func find(columns []*column, name string) *column {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.name == name }); i >= 0 {
		return columns[i]
	}
	return nil
}

func (t *table) keyColumn(role, name string) (*column, error) {
	c, err := t.column(role, name)
	if err == nil && c.holds() == other {
		return nil, fmt.Errorf("%s: column %q must hold integers, text or UUIDs, or else whole numerics, enums or blobs", role, name)
	}
	return c, err
}

// choose makes the named columns the properties, or if there is no list, all but some.
func (t *table) choose(names []string, but ...*column) error {
	if names == nil {
		t.properties = t.visible(but...)
	}
	for _, name := range names {
		c, err := t.column("properties", name)
		if err != nil {
			return err
		}
		t.properties = append(t.properties, c)
	}
	return nil
}

// addTo enters t in a schema's list, where another table may have its label already. If a column
// holds the nodes' keys, that is key.
func (t *table) addTo(labels []graph.Label, key *column) []graph.Label {
	at := slices.IndexFunc(labels, func(l graph.Label) bool { return l.Name == t.label })
	if at < 0 {
		at, labels = len(labels), append(labels, graph.Label{Name: t.label})
	}
	label := &labels[at]
	label.Count += t.rows
	for _, c := range t.properties {
		if p := (graph.Property{Name: c.name, IsKey: c == key, Required: c == key}); !slices.Contains(label.Properties, p) {
			label.Properties = append(label.Properties, p)
		}
	}
	return labels
}

func selections(columns ...*column) []string {
	list := make([]string, len(columns))
	for i, c := range columns {
		list[i] = c.selection()
	}
	return list
}

// propertiesOf takes the cells of t's properties. One that cannot be decoded gets its error for a
// value, which fails only the queries that read it.
func (t *table) propertiesOf(cells []any) map[string]any {
	properties := make(map[string]any, len(cells))
	for i, c := range t.properties {
		decode := c.decode
		if c.isKey {
			decode = c.decodeKey
		}
		v, err := decode(cells[i])
		if err != nil {
			v = fmt.Errorf("table %s: %w", t.quoted, err)
		}
		properties[c.name] = v
	}
	return properties
}
