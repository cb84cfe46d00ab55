package store

import (
	"errors"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// NodeTable is many nodes, by column. The store keeps its slices.
type NodeTable struct {
	Count     int
	Keys      Column     // strings and integers; may be empty, or have missing cells
	Labels    []string   // of every row
	RowLabels [][]string // more, for each row; may be nil
	Columns   []Column   // with distinct names
}

// EdgeTable is many edges, by column. The store keeps its slices.
type EdgeTable struct {
	Type             string
	RowTypes         []string // may be nil; "" stands for Type
	Sources, Targets []value.NodeID
	Columns          []Column // with distinct names
}

// AddNodes adds the rows of t as consecutive nodes. A key that is taken gives a *DuplicateKey.
func (tx *Tx) AddNodes(t NodeTable) (first value.NodeID, err error) {
	first = value.NodeID(tx.NodeLimit())
	if tx.isSmall(t.Count) {
		return first, tx.addNodeRows(&t)
	}
	l, err := tx.openLayout(schema.Node, t.Count)
	if err != nil {
		return first, err
	}
	sets := newLabelSets(&l)
	l.labelSet = extended(l.labelSet, t.Count)
	rowSets := l.labelSet[first:]
	var labels []Symbol
	for row := range rowSets {
		if row > 0 && (t.RowLabels == nil || slices.Equal(t.RowLabels[row], t.RowLabels[row-1])) {
			rowSets[row] = rowSets[row-1]
		} else {
			labels = tx.rowLabels(labels[:0], &t, row)
			rowSets[row] = sets.intern(labels)
		}
	}
	columns := tx.named(t.Columns)
	if t.Keys.len() > 0 {
		columns = append(columns, namedColumn{keySymbol, &t.Keys})
	}
	tx.addColumns(&l, schema.Node, uint32(first), columns)
	for _, g := range groupRows(rowSets, columns) {
		tx.observeGroup(schema.Node, l.labelSets[g.id], g)
		tx.tally.LabelsAdded += g.rows * len(l.labelSets[g.id])
	}
	tx.tally.NodesCreated += t.Count
	tx.rebase(l)
	return first, tx.checkKeys(first, &t.Keys)
}

// AddEdges adds the rows of t as consecutive edges.
func (tx *Tx) AddEdges(t EdgeTable) error {
	count := len(t.Sources)
	if tx.isSmall(count) {
		return tx.addEdgeRows(&t)
	}
	l, err := tx.openLayout(schema.Edge, count)
	if err != nil {
		return err
	}
	if err := tx.checkEnds(&t); err != nil {
		return err
	}
	first := len(l.sources)
	if first == 0 {
		l.sources, l.targets = t.Sources, t.Targets
	} else {
		l.extendEdges(count)
		copy(l.sources[first:], t.Sources)
		copy(l.targets[first:], t.Targets)
	}
	var edgeType Symbol
	for row := range count {
		if row == 0 || t.RowTypes != nil && t.RowTypes[row] != t.RowTypes[row-1] {
			if edgeType = tx.rowType(&t, row); edgeType == Any {
				return diag.Failf(diag.ArgumentError, "an edge needs a type")
			}
		}
		l.setType(uint32(first+row), edgeType)
	}
	columns := tx.named(t.Columns)
	tx.addColumns(&l, schema.Edge, uint32(first), columns)
	if l.types == nil {
		tx.observeGroup(schema.Edge, []Symbol{l.onlyType}, newRowGroup(0, columns).add(0, count, columns))
	} else {
		for _, g := range groupRows(l.types[first:], columns) {
			tx.observeGroup(schema.Edge, []Symbol{Symbol(g.id)}, g)
		}
	}
	tx.observePackedEnds(&l, first)
	tx.tally.EdgesCreated += count
	tx.rebase(l)
	return nil
}

// isSmall reports whether a table is better added to the overlay than packed with the whole graph.
func (tx *Tx) isSmall(rows int) bool {
	const packsPerRow = 64 // a row of the overlay costs about as much as packing so many
	return rows*packsPerRow <= tx.base.size()
}

// openLayout returns the whole state as a layout that a table can be appended to.
func (tx *Tx) openLayout(element schema.Element, rows int) (layout, error) {
	if err := errors.Join(tx.makeRoom(element, rows), tx.settle()); err != nil {
		return layout{}, err
	}
	if tx.changes > 0 {
		tx.pack()
	}
	tx.bulk = true
	return tx.base.layout, nil
}

func (tx *Tx) addNodeRows(t *NodeTable) error {
	columns := tx.named(t.Columns)
	for row := range t.Count {
		key := value.Null
		if t.Keys.len() > 0 {
			key = t.Keys.at(row)
		}
		if !key.IsNull() && tx.keyTaken(key) {
			return &DuplicateKey{row, key}
		}
		if _, err := tx.createNode(key, tx.rowLabels(nil, t, row), rowProperties(columns, row)); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) addEdgeRows(t *EdgeTable) error {
	columns := tx.named(t.Columns)
	for row, source := range t.Sources {
		if _, err := tx.createEdge(source, tx.rowType(t, row), t.Targets[row], rowProperties(columns, row)); err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) rowLabels(labels []Symbol, t *NodeTable, row int) []Symbol {
	names := t.Labels
	if t.RowLabels != nil {
		names = slices.Concat(names, t.RowLabels[row])
	}
	for _, name := range names {
		if label := tx.symbols.Intern(name); label != Any && !slices.Contains(labels, label) {
			labels = append(labels, label)
		}
	}
	return labels
}

func (tx *Tx) rowType(t *EdgeTable, row int) Symbol {
	if t.RowTypes != nil && t.RowTypes[row] != "" {
		return tx.symbols.Intern(t.RowTypes[row])
	}
	return tx.symbols.Intern(t.Type)
}

func (tx *Tx) checkEnds(t *EdgeTable) error {
	limit := value.NodeID(tx.NodeLimit())
	noneDeleted := tx.count(schema.Node, Any) == int(limit)
	for _, ends := range [...][]value.NodeID{t.Sources, t.Targets} {
		for _, node := range ends {
			if node >= limit || !noneDeleted && !tx.HasNode(node) {
				return diag.Failf(diag.EntityNotFound, "an end of a new edge does not exist")
			}
		}
	}
	return nil
}

// checkKeys finds the first row whose key an earlier node has, as it is or as text.
func (tx *Tx) checkKeys(first value.NodeID, keys *Column) error {
	mixed := tx.catalog.KeyKinds == value.KindsOf(value.IntKind, value.StringKind)
	var ids []uint32
	for row := range keys.len() {
		key := keys.at(row)
		if key.IsNull() {
			continue
		}
		if !isKey(key) {
			return diag.Failf(diag.TypeError, "the key of a node must be a string or an integer, not a %v", key.Kind())
		}
		ids = tx.base.keys().find(ids[:0], key)
		if mixed && key.Kind() == value.IntKind {
			ids = tx.base.keys().find(ids, value.String(value.KeyText(key)))
		} else if twin, ok := value.IntKey(key.Str()); mixed && ok {
			ids = tx.base.keys().find(ids, twin)
		}
		if slices.Min(ids) < uint32(first)+uint32(row) {
			return &DuplicateKey{row, key}
		}
	}
	return nil
}

type namedColumn struct {
	name Symbol
	*Column
}

func (tx *Tx) named(columns []Column) []namedColumn {
	named := make([]namedColumn, len(columns))
	for i := range columns {
		named[i] = namedColumn{tx.symbols.Intern(columns[i].Name), &columns[i]}
	}
	return named
}

func rowProperties(columns []namedColumn, row int) []Property {
	properties := make([]Property, len(columns))
	for i, c := range columns {
		properties[i] = Property{c.name, c.at(row)}
	}
	return properties
}

func (tx *Tx) addColumns(l *layout, element schema.Element, first uint32, columns []namedColumn) {
	properties := map[Symbol]series{}
	maps.Copy(properties, l.properties[element])
	for _, c := range columns {
		if !slices.Contains(c.Missing, true) {
			c.Missing = nil
		}
		properties[c.name] = append(slices.Clip(properties[c.name]), segment{first, *c.Column})
	}
	l.properties[element] = properties
}

// rowGroup sums up the rows of a table that have the same labels.
type rowGroup struct {
	id        uint32
	rows, set int
	facts     []fact
}

func newRowGroup(id uint32, columns []namedColumn) *rowGroup {
	g := &rowGroup{id: id, facts: make([]fact, len(columns))}
	for i, c := range columns {
		g.facts[i].name = c.name
	}
	return g
}

func (g *rowGroup) add(from, to int, columns []namedColumn) *rowGroup {
	g.rows += to - from
	for i, c := range columns {
		f, set := &g.facts[i], 0
		if c.Missing == nil && c.Ints != nil {
			f.note(value.Int(slices.Min(c.Ints[from:to])))
			f.note(value.Int(slices.Max(c.Ints[from:to])))
			set = to - from
		} else {
			for row := from; row < to; row++ {
				v := c.at(row)
				if f.note(v); !v.IsNull() {
					set++
				}
			}
		}
		if c.name != keySymbol {
			g.set += set
			f.unkeyed = f.unkeyed || !holdsKeys(c.Column, columns[len(columns)-1], from, to)
		}
	}
	return g
}

// holdsKeys reports whether the last column of a table holds its keys, and the cells of c in those rows repeat them.
func holdsKeys(c *Column, last namedColumn, from, to int) bool {
	if last.name != keySymbol {
		return false
	}
	if c.Missing == nil && last.Missing == nil && c.Ints != nil && last.Ints != nil {
		return slices.Equal(c.Ints[from:to], last.Ints[from:to])
	}
	for row := from; row < to; row++ {
		if v := c.at(row); !v.IsNull() && !v.Equal(last.at(row)) {
			return false
		}
	}
	return true
}

// groupRows groups rows by their id, in order of first appearance.
func groupRows[ID ~uint32](ids []ID, columns []namedColumn) (groups []*rowGroup) {
	byID := map[ID]*rowGroup{}
	for from, to := 0, 0; from < len(ids); from = to {
		id := ids[from]
		for to < len(ids) && ids[to] == id {
			to++
		}
		if byID[id] == nil {
			byID[id] = newRowGroup(uint32(id), columns)
			groups = append(groups, byID[id])
		}
		byID[id].add(from, to, columns)
	}
	return groups
}

func (tx *Tx) observeGroup(element schema.Element, labels []Symbol, g *rowGroup) {
	tx.observe(element, labels, g.facts)
	tx.tally.PropertiesSet += g.set
	tx.recount(element, Any, g.rows)
	for _, label := range labels {
		tx.recount(element, label, g.rows)
	}
}
