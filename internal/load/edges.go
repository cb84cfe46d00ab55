package load

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// endColumns are the source and target columns of a table. Each block's keys
// become node ids at once, so the keys of a whole file are never held.
type endColumns struct {
	table    *table
	columns  [2]int
	groups   [2]string
	nodes    [2][]value.NodeID
	implied  *impliedNodes
	textKeys bool // the graph has some, so 5 may be stored as "5"
}

func newEndColumns(t *table) *endColumns {
	e := &endColumns{table: t, implied: newImpliedNodes(t.input), textKeys: t.tx.Catalog().KeyKinds.Has(value.StringKind)}
	for side, r := range neededRoles[Edges] {
		e.columns[side] = t.header.index(r)
		e.groups[side] = t.header[e.columns[side]].group
	}
	if !t.hasNodes && t.plainGroup == "" && e.groups[0] == e.groups[1] {
		t.plainGroup = e.groups[0]
	}
	return e
}

// resolve finds the ends of a block's edges in the graph, or leaves NoNode.
func (e *endColumns) resolve(b *block) {
	t := e.table
	for side, group := range e.groups {
		ids, nodes := &b.runs[e.columns[side]], slices.Grow(b.ends[side][:0], b.rows)[:b.rows]
		b.ends[side] = nodes
		if len(ids.missing) > 0 || t.storesByName(group) {
			ids.spell()
		}
		switch {
		case t.tx.NodeLimit() == 0:
			for row := range nodes {
				nodes[row] = value.NoNode
			}
			continue
		case ids.isText:
			b.keys = t.appendKeys(b.keys[:0], group, ids)
			t.tx.NodesByKeys(nodes, b.keys)
		default:
			t.tx.NodesByIntKeys(nodes, ids.ints)
		}
		for row, node := range nodes {
			if node == value.NoNode && (e.textKeys || group != "") {
				nodes[row] = t.findNode(group, value.KeyText(ids.key(row)))
			}
		}
	}
}

// appendKeys appends the key that each of the ids most likely has. The keys share one string.
func (l *loader) appendKeys(keys []value.Value, group string, ids *run) []value.Value {
	if !l.storesByName(group) {
		for _, id := range ids.chunk(0).cells {
			keys = append(keys, keyOf(id))
		}
		return keys
	}
	var text strings.Builder
	prefix := groupKey(group, "")
	text.Grow(len(ids.text) + len(ids.ends)*len(prefix))
	for row := range ids.ends {
		start := text.Len()
		text.WriteString(prefix)
		text.Write(ids.cell(row))
		keys = append(keys, value.String(text.String()[start:]))
	}
	return keys
}

// storesByName reports whether the keys of an id group may start with its name. With no node
// file, an earlier load may have stored even the plain group so.
func (l *loader) storesByName(group string) bool {
	return group != "" && (group != l.plainGroup || !l.hasNodes)
}

// findNode returns the node with an id in a group, or NoNode.
func (l *loader) findNode(group, id string) value.NodeID {
	if l.storesByName(group) {
		if node, ok := l.tx.NodeByKey(value.String(groupKey(group, id))); ok {
			return node
		}
	}
	if id != "" && (group == "" || group == l.plainGroup) {
		if node, ok := store.NodeByKeyText(l.tx, id); ok {
			return node
		}
	}
	return value.NoNode
}

func (e *endColumns) appendBlock(b *block) error {
	t := e.table
	if slices.Contains(b.ends[0], value.NoNode) || slices.Contains(b.ends[1], value.NoNode) {
		for row := range b.rows {
			for side, nodes := range b.ends {
				if nodes[row] != value.NoNode {
					continue
				}
				ids := &b.runs[e.columns[side]]
				if ids.isText && e.groups[side] == "" {
					if node, ok := e.implied.byText[string(ids.cell(row))]; ok { // spares making the string
						nodes[row] = node
						continue
					}
				}
				var err error
				if nodes[row], err = e.implied.node(side, e.groups[side], ids.key(row)); err != nil {
					return t.errorf(t.lines.of(t.rows+row), "%w", err)
				}
			}
		}
	}
	for side, nodes := range b.ends {
		e.nodes[side] = extend(t, e.nodes[side], nodes)
	}
	return nil
}

func (t *table) addEdges() error {
	if t.rows == 0 {
		t.warnIfOnlyHeader()
		return nil
	}
	properties, err := t.properties()
	if err != nil {
		return err
	}
	edges := store.EdgeTable{Type: t.Label, Sources: t.ends.nodes[0], Targets: t.ends.nodes[1], Columns: properties}
	for _, c := range t.withRole(typeRole) {
		edges.RowTypes = make([]string, t.rows)
		for row, cell := range c.cells() {
			edges.RowTypes[row] = cell
		}
	}
	for side, i := range t.ends.columns {
		if t.header[i].declared.Kind == value.StringKind && len(t.ends.implied.keys) > 0 {
			t.ends.implied.makeText(t.ends.nodes[side])
		}
	}
	if err := t.storeEdges(edges, t.ends.implied); err != nil {
		return err
	}
	t.ends.warnOfSharedKeys()
	return nil
}

// storeEdges adds edges to the graph, after the nodes that they imply.
func (in *input) storeEdges(edges store.EdgeTable, implied *impliedNodes) error {
	edges.Type = cmp.Or(edges.Type, defaultType)
	err := implied.store(edges)
	if err == nil {
		err = in.tx.AddEdges(edges)
	}
	if err != nil {
		return in.errorf(0, "%w", err)
	}
	return nil
}
