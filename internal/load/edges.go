package load

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// endNames name the sides of an edge, by which the pairs below are indexed.
var endNames = [2]string{"source", "target"}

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
	for side, group := range e.groups {
		keys, nodes := &b.runs[e.columns[side]], slices.Grow(b.ends[side][:0], b.rows)[:b.rows]
		b.ends[side] = nodes
		if keys.isText || len(keys.missing) > 0 || group != "" {
			for row, key := range keys.chunk(0).cells {
				nodes[row] = e.table.findNode(group, key)
			}
			continue
		}
		e.table.tx.NodesByIntKeys(nodes, keys.ints)
		for row, node := range nodes {
			if node == value.NoNode && e.textKeys {
				nodes[row] = e.table.findNode("", strconv.FormatInt(keys.ints[row], 10))
			}
		}
	}
}

// findNode returns the node with an id in a group, or NoNode.
func (l *loader) findNode(group, id string) value.NodeID {
	// With no node file, an earlier load may have stored even the plain group by name.
	if group != "" && (group != l.plainGroup || !l.hasNodes) {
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
				var err error
				if nodes[row], err = e.implied.node(side, e.groups[side], b.runs[e.columns[side]].key(row)); err != nil {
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
	return t.storeEdges(edges, t.ends.implied)
}

// storeEdges adds edges to the graph, after the nodes that they imply.
func (in *input) storeEdges(edges store.EdgeTable, implied *impliedNodes) error {
	edges.Type = cmp.Or(edges.Type, defaultType)
	err := implied.store()
	if err == nil {
		err = in.tx.AddEdges(edges)
	}
	if err != nil {
		return in.errorf(0, "%w", err)
	}
	return nil
}

// impliedNodes are the ends that a file's edges create, in order of first mention.
// Their ids are known ahead, since nothing else adds nodes in the meantime.
type impliedNodes struct {
	*input
	byInteger map[int64]value.NodeID
	byText    map[string]value.NodeID
	keys, ids []value.Value // they differ for a node of an id group
}

func newImpliedNodes(in *input) *impliedNodes {
	return &impliedNodes{input: in, byInteger: map[int64]value.NodeID{}, byText: map[string]value.NodeID{}}
}

// node returns the node for an end that is not in the graph.
func (n *impliedNodes) node(side int, group string, id value.Value) (value.NodeID, error) {
	switch {
	case id.Kind() == value.StringKind && id.Str() == "":
		return 0, fmt.Errorf("the edge has no %s", endNames[side])
	case n.hasNodes && group != "":
		return 0, fmt.Errorf("the edge's %s %s is missing from the nodes of id group %s", endNames[side], quote(value.KeyText(id)), quote(group))
	case n.hasNodes:
		return 0, fmt.Errorf("the edge's %s %s is missing from the nodes", endNames[side], quote(value.KeyText(id)))
	case group != "" && group != n.plainGroup:
		key := groupKey(group, value.KeyText(id))
		return intern(n, n.byText, key, value.String(key), id), nil
	case id.Kind() == value.IntKind:
		return intern(n, n.byInteger, id.Int(), id, id), nil
	}
	return intern(n, n.byText, id.Str(), id, id), nil
}

func intern[K comparable](n *impliedNodes, index map[K]value.NodeID, k K, key, id value.Value) value.NodeID {
	node, ok := index[k]
	if !ok {
		node = value.NodeID(n.tx.NodeLimit() + len(n.keys))
		index[k], n.keys, n.ids = node, append(n.keys, key), append(n.ids, id)
	}
	return node
}

func (n *impliedNodes) store() error {
	if len(n.keys) == 0 {
		return nil
	}
	ids := []store.Column{keyColumn("id", n.ids)}
	_, err := n.tx.AddNodes(store.NodeTable{Count: len(n.keys), Keys: keyColumn("", n.keys), Columns: ids})
	return err
}
