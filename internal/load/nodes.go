package load

import (
	"errors"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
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
	ids, idProperties, err := t.keys()
	if err != nil {
		return err
	}
	properties, err := t.properties()
	if err != nil {
		return err
	}
	nodes := store.NodeTable{Count: t.rows, Keys: ids, Columns: append(properties, idProperties...), RowLabels: t.rowLabels()}
	nodes.Labels = distinctNames([]string{t.Label, key.label})
	if key.group != "" && key.group != t.plainGroup {
		nodes.Keys = store.Column{Strings: make([]string, t.rows)}
		for row := range t.rows {
			nodes.Keys.Strings[row] = groupKey(key.group, value.KeyText(record.Cell(ids, row)))
		}
	}
	lineOf := t.lines.of
	if t.exporter == neptune {
		nodes, lineOf = t.mergeRepeats(nodes)
	}
	_, err = t.storeNodes(nodes, lineOf)
	return err
}

// keys returns the ids of the nodes, and the properties that hold them. Several columns make one id when they are joined.
func (t *table) keys() (ids store.Column, properties []store.Column, err error) {
	for i, c := range t.withRole(keyRole) {
		part, err := c.asKeys()
		if err != nil {
			return ids, nil, err
		}
		if part.Name != "" {
			properties = append(properties, part)
		}
		if i == 0 {
			ids = part
			continue
		}
		joined := make([]string, t.rows)
		for row := range joined {
			joined[row] = literal.Spell(record.Cell(ids, row)) + literal.Spell(record.Cell(part, row))
		}
		ids = store.Column{Strings: joined}
	}
	return ids, properties, nil
}

// storeNodes adds nodes to the graph, and reports a duplicate key by its lines.
func (in *input) storeNodes(nodes store.NodeTable, lineOf func(row int) int) (value.NodeID, error) {
	first, err := in.tx.AddNodes(nodes)
	if duplicate, ok := errors.AsType[*store.DuplicateKey](err); ok {
		key, line := value.KeyText(duplicate.Key), lineOf(duplicate.Row)
		for row := range duplicate.Row {
			if value.KeyText(record.Cell(nodes.Keys, row)) == key {
				return 0, in.errorf(line, "duplicate key %s: %s has it too", quote(key), in.position(lineOf(row)))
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
	if c.declared.Declared() {
		if kind := c.declared.Kind; c.declared.List || kind != value.IntKind && kind != value.StringKind {
			return store.Column{}, t.errorf(0, "the key, in column %s, must be declared as int or string", quote(c.name))
		}
		typed, err := c.asDeclared()
		typed.Name = c.name
		return typed, err
	}
	if line, cell := c.first(isFloatKey); line > 0 {
		t.warnf(line, floatKeyWarning, quote(cell))
	}
	if cause := textCause(keys); cause != "" {
		line, _ := c.first(func(cell string) bool { return cell == cause })
		t.warnf(line, textKeysWarning, quote(cause))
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

const textKeysWarning = "the key %s is not an integer, so the integers among the keys are read as text too"

// textCause returns a key such as 007 if it is what makes text of keys that are mostly integers, or else "".
func textCause(keys []value.Value) string {
	if mostlyText(keys) {
		return ""
	}
	for _, key := range keys {
		if literal.IsNumber(key.Str()) && !isFloatKey(key.Str()) {
			return key.Str()
		}
	}
	return ""
}

func mostlyText(keys []value.Value) bool {
	texts := 0
	for _, key := range keys {
		texts += rank(key.Kind() == value.StringKind)
	}
	return 2*texts > len(keys)
}

// becomeText types keys as other columns are typed: the integers stay integers
// if they are at least half, and no other key is a number such as 007.
func becomeText(keys []value.Value) bool {
	return mostlyText(keys) || slices.ContainsFunc(keys, func(key value.Value) bool { return literal.IsNumber(key.Str()) })
}

func keyColumn(name string, keys []value.Value) store.Column {
	if becomeText(keys) {
		for i, key := range keys {
			keys[i] = value.String(value.KeyText(key))
		}
	}
	return record.ColumnOf(name, keys)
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
				cell = strings.Join(labels[row], literal.ItemSeparator) + literal.ItemSeparator + cell
			}
			if _, ok := lists[cell]; !ok {
				lists[cell] = splitLabels(cell)
			}
			labels[row] = lists[cell]
		}
	}
	return labels
}

func splitLabels(cell string) []string {
	if strings.HasPrefix(cell, ":") { // as APOC writes them
		return distinctNames(strings.Split(cell, ":"))
	}
	return distinctNames(strings.Split(cell, literal.ItemSeparator))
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
