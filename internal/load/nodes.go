package load

import (
	"errors"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// addNodeTables adds the nodes of all the tables. Keys are unique in a graph,
// so where there are several id groups each key is stored after its group's name.
func (l *loader) addNodeTables(tables []*table) error {
	groups := map[string]bool{}
	for _, t := range tables {
		l.hasNodes, l.plainGroup = true, t.withRole(keyRole)[0].group
		groups[l.plainGroup] = true
	}
	if len(groups) > 1 {
		l.plainGroup = ""
	}
	for _, t := range tables {
		if err := t.addNodes(); err != nil {
			return err
		}
	}
	return nil
}

func groupKey(group, id string) string { return group + ":" + id }

func (t *table) addNodes() error {
	if t.rows == 0 {
		t.warnIfOnlyHeader()
		return nil
	}
	key := t.withRole(keyRole)[0]
	ids, err := key.asKeys()
	if err != nil {
		return err
	}
	properties, err := t.properties()
	if err != nil {
		return err
	}
	nodes := store.NodeTable{Count: t.rows, Keys: ids, Columns: append(properties, ids), RowLabels: t.rowLabels()}
	nodes.Labels = distinctNames([]string{t.Label, key.label})
	if key.group != "" && key.group != t.plainGroup {
		nodes.Keys = store.Column{Strings: make([]string, t.rows)}
		for row := range t.rows {
			nodes.Keys.Strings[row] = groupKey(key.group, value.KeyText(keyAt(ids, row)))
		}
	}
	_, err = t.storeNodes(nodes, t.lines.of)
	return err
}

// storeNodes adds nodes to the graph, and reports a duplicate key by its lines.
func (in *input) storeNodes(nodes store.NodeTable, lineOf func(row int) int) (value.NodeID, error) {
	first, err := in.tx.AddNodes(nodes)
	if duplicate, ok := errors.AsType[*store.DuplicateKey](err); ok {
		key, line := value.KeyText(duplicate.Key), lineOf(duplicate.Row)
		for row := range duplicate.Row {
			if value.KeyText(keyAt(nodes.Keys, row)) == key {
				return 0, in.errorf(line, "duplicate key %s: line %d has it too", quote(key), lineOf(row))
			}
		}
		return 0, in.errorf(line, "duplicate key %s: an earlier file or the graph has it too; if each file has ids of its own, give them id groups, as in id:ID(Person)", quote(key))
	}
	if err != nil {
		return 0, in.errorf(0, "%w", err)
	}
	return first, nil
}

// asKeys returns a column whose cells are all integers or strings.
func (c *column) asKeys() (store.Column, error) {
	t := c.table
	empty := slices.Index(c.missing, true)
	if c.chunks == nil && empty < 0 {
		return store.Column{Name: c.name, Ints: c.ints}, nil
	}
	keys := make([]value.Value, 0, t.rows)
	for row, cell := range c.cells() {
		if cell == "" {
			empty = row
			break
		}
		keys = append(keys, keyOf(cell))
	}
	if empty >= 0 {
		return store.Column{}, t.errorf(t.lines.of(empty), "the key, in column %s, is empty", quote(c.name))
	}
	if last := keys[t.rows-1].Str(); strings.EqualFold(last, "total") || strings.EqualFold(last, "grand total") {
		t.warnf(t.lines.of(t.rows-1), "this looks like a row of totals, but is read as the node %s", quote(last))
	}
	if c.declared != "" {
		if kind := declaredTypes[c.declared]; c.list || kind != value.IntKind && kind != value.StringKind {
			return store.Column{}, t.errorf(0, "the key, in column %s, must be declared as int or string", quote(c.name))
		}
		typed, err := c.asDeclared()
		typed.Name = c.name
		return typed, err
	}
	if line, cell := c.first(isFloatKey); line > 0 {
		t.warnf(line, floatKeyWarning, quote(cell))
	}
	typed := keyColumn(c.name, keys)
	if typed.Values != nil {
		line, cell := c.first(func(cell string) bool { return keyOf(cell).Kind() == value.StringKind })
		t.warnf(line, "%s is not an integer like the rest of column %s, and is kept as text", quote(cell), quote(c.name))
	}
	return typed, nil
}

const floatKeyWarning = "the key %s is read as text, and is not the same as the integer"

// isFloatKey reports whether a key is an integer that has been through a float, such as 7.0.
func isFloatKey(text string) bool {
	whole, ok := strings.CutSuffix(text, ".0")
	return ok && keyOf(whole).Kind() == value.IntKind
}

func keyOf(text string) value.Value {
	if key, ok := value.IntKey(text); ok {
		return key
	}
	return value.String(text)
}

// keyColumn types keys as other columns are typed: the integers stay integers
// if they are at least half, and no other key is a number such as 007.
func keyColumn(name string, keys []value.Value) store.Column {
	texts, codes := 0, false
	for _, key := range keys {
		if key.Kind() == value.StringKind {
			texts++
			codes = codes || isNumber(key.Str())
		}
	}
	if codes || 2*texts > len(keys) {
		for i, key := range keys {
			keys[i] = value.String(value.KeyText(key))
		}
	}
	return columnOf(name, keys)
}

func keyAt(keys store.Column, row int) value.Value {
	switch {
	case keys.Ints != nil:
		return value.Int(keys.Ints[row])
	case keys.Strings != nil:
		return value.String(keys.Strings[row])
	}
	return keys.Values[row]
}

// rowLabels returns the labels in the :LABEL columns. Equal cells share one list.
func (t *table) rowLabels() [][]string {
	var labels [][]string
	lists := map[string][]string{}
	for _, c := range t.withRole(labelRole) {
		if labels == nil {
			labels = make([][]string, t.rows)
		}
		for row, cell := range c.cells() {
			if labels[row] != nil {
				cell = strings.Join(labels[row], itemSeparator) + itemSeparator + cell
			}
			if _, ok := lists[cell]; !ok {
				separator := itemSeparator
				if strings.HasPrefix(cell, ":") { // as APOC writes them
					separator = ":"
				}
				lists[cell] = distinctNames(strings.Split(cell, separator))
			}
			labels[row] = lists[cell]
		}
	}
	return labels
}

// distinctNames trims names, and drops those that are empty or repeated.
func distinctNames(names []string) (distinct []string) {
	for _, name := range names {
		if name = strings.TrimSpace(name); name != "" && !slices.Contains(distinct, name) {
			distinct = append(distinct, name)
		}
	}
	return distinct
}
