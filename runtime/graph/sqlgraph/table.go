package sqlgraph

import (
	"context"
	"fmt"
	"slices"
	"strconv"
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

func quote(identifier string) string { return `"` + strings.ReplaceAll(identifier, `"`, `""`) + `"` }

// describe fills in t's columns and its size.
func (s *source) describe(ctx context.Context, t *table, label, schema, name string) error {
	t.label, t.quoted = label, quote(name)
	if schema != "" {
		t.quoted = quote(schema) + "." + t.quoted
	}
	// The count only steers plans, so it stops early rather than read a huge table.
	err := s.db.QueryRowContext(ctx, "SELECT count(*) FROM (SELECT 1 FROM "+t.quoted+" LIMIT 1000000) AS sample").Scan(&t.rows)
	if err != nil {
		return err
	}
	rows, err := s.db.QueryContext(ctx, "SELECT * FROM "+t.quoted+" LIMIT 0")
	if err != nil {
		return err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	for _, c := range types {
		t.columns = append(t.columns, &column{c.Name(), s.flavor.kindOf(strings.ToUpper(c.DatabaseTypeName()))})
	}
	return rows.Err()
}

// column also keeps a wrong name out of SQL, where SQLite would take it for a string.
func (t *table) column(role, name string) (*column, error) {
	if c := find(t.columns, name); c != nil {
		return c, nil
	}
	names := make([]string, len(t.columns))
	for i, c := range t.columns {
		names[i] = c.name
	}
	return nil, fmt.Errorf("%s: there is no column %q; expected one of %s", role, name, strings.Join(names, ", "))
}

func find(columns []*column, name string) *column {
	if i := slices.IndexFunc(columns, func(c *column) bool { return c.name == name }); i >= 0 {
		return columns[i]
	}
	return nil
}

func (t *table) keyColumn(role, name string) (*column, error) {
	c, err := t.column(role, name)
	if err == nil && !c.searchable() {
		return nil, fmt.Errorf("%s: column %q must hold integers, text or UUIDs", role, name)
	}
	return c, err
}

// choose makes the named columns the properties, or if there is no list, all but some.
func (t *table) choose(names []string, but ...*column) error {
	if names == nil {
		t.properties = slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return slices.Contains(but, c) })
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
		if p := (graph.Property{Name: c.name, IsKey: c == key}); !slices.Contains(label.Properties, p) {
			label.Properties = append(label.Properties, p)
		}
	}
	return labels
}

// selecting returns the start of a query, up to its conditions.
func (t *table) selecting(columns ...*column) string {
	list := make([]string, len(columns))
	for i, c := range columns {
		list[i] = c.selection()
	}
	return "SELECT " + strings.Join(list, ", ") + " FROM " + t.quoted + " WHERE "
}

// propertiesOf takes the cells of t's properties.
func (t *table) propertiesOf(cells []any) (map[string]any, error) {
	properties := make(map[string]any, len(cells))
	for i, c := range t.properties {
		v, err := c.decode(cells[i])
		if err != nil {
			return nil, fmt.Errorf("column %q: %w", c.name, err)
		}
		properties[c.name] = v
	}
	return properties, nil
}

// keyColumn is a column whose values, after a prefix if there is one, are the keys of nodes.
type keyColumn struct {
	*column
	prefix string
}

func (k keyColumn) key(cell any) (graph.Key, error) {
	key, err := k.decode(cell)
	switch key := key.(type) {
	case string:
		return k.prefix + key, err
	case int64:
		if k.prefix != "" {
			return k.prefix + strconv.FormatInt(key, 10), err
		}
		return key, err
	}
	return nil, fmt.Errorf("column %q holds %v, but a key must be an integer or text", k.name, cell)
}

// values returns the values of the column that stand for the keys.
func (k keyColumn) values(keys []graph.Key) (values []any) {
	for _, key := range keys {
		if k.prefix != "" {
			text, _ := key.(string)
			text, ok := strings.CutPrefix(text, k.prefix)
			if !ok {
				continue
			}
			if i, err := strconv.ParseInt(text, 10, 64); err == nil && strconv.FormatInt(i, 10) == text && k.admits(i) {
				values = append(values, i)
			}
			key = text
		}
		if k.admits(key) {
			values = append(values, key)
		}
	}
	return values
}
