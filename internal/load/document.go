package load

import (
	"slices"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// document is a file that holds a whole graph, element by element.
type document struct {
	*input
	*record.Graph
	nodes, edges    *record.Table
	label, edgeType string // given with the file
}

func newDocument(in *input, g *record.Graph) *document {
	d := &document{input: in, Graph: g, nodes: g.Nodes.Table(), edges: g.Edges.Table(), label: in.Label}
	if in.Content == Edges {
		d.label, d.edgeType = "", in.Label
	}
	return d
}

// addDocuments adds the nodes of all the documents, and then their edges.
func (l *loader) addDocuments(documents ...*document) error {
	for _, d := range documents {
		l.hasNodes = l.hasNodes || len(d.IDs) > 0 && !d.OnlyNumbered
	}
	for _, step := range []func(*document) error{(*document).checkChoices, (*document).addNodes, (*document).addEdges} {
		for _, d := range documents {
			if err := step(d); err != nil {
				return err
			}
		}
	}
	return nil
}

func columnNamed(rows *record.Table, name string) int {
	return slices.IndexFunc(rows.Columns, func(c store.Column) bool { return c.Name == name })
}

func (d *document) checkChoices() error {
	for _, f := range d.chosen {
		ofNodes, ofEdges := columnNamed(d.nodes, f.name) >= 0, columnNamed(d.edges, f.name) >= 0
		switch {
		case f.isEnd() || f.group+f.label != "":
			return d.errorf(0, "this format says which nodes an edge joins, so ends and id groups cannot be chosen")
		case f.declared.Zone != "" && !literal.IsZone(f.declared.Zone):
			return d.errorf(0, "unknown time zone %s", quote(f.declared.Zone))
		case f.role == keyRole && !ofNodes:
			return d.errorf(0, "no node has the property %s", quote(f.name))
		case !ofNodes && !ofEdges:
			return d.errorf(0, "no node or edge has the property %s", quote(f.name))
		}
	}
	if d.Header == NoHeader {
		return d.errorf(0, "this is not a table, so it cannot be read with no header")
	}
	return nil
}

// properties returns the columns of the nodes or the edges in their final types, and apart from them those chosen for labels.
func (d *document) properties(rows *record.Table, labels role) (properties, labelColumns []store.Column, err error) {
	for _, c := range rows.Columns {
		var chosen field
		for _, f := range d.chosen {
			if f.name == c.Name && f.declared.Declared() {
				chosen.declared = f.declared
			} else if f.name == c.Name && (f.role == labels || f.role == ignoredRole || f.role == labelRole && d.Content == Graph) {
				chosen.role = f.role
			}
		}
		switch {
		case chosen.role == ignoredRole || record.IsEmpty(c):
		case chosen.role != propertyRole:
			labelColumns = append(labelColumns, c)
		default:
			if c, err = d.settle(rows, c, chosen.declared); err != nil {
				return nil, nil, err
			}
			properties = append(properties, c)
		}
	}
	return properties, labelColumns, nil
}

func (d *document) addNodes() error {
	if len(d.IDs) == 0 || d.OnlyNumbered && d.hasNodes {
		return nil
	}
	d.hasNodes = true
	rows, ids := make(map[string]int, len(d.IDs)), make([]value.Value, len(d.IDs))
	for row, id := range d.IDs {
		if earlier, ok := rows[id]; ok {
			return d.errorf(d.nodes.Line(row), "duplicate key %s: line %d has it too", quote(id), d.nodes.Line(earlier))
		}
		rows[id], ids[row] = row, keyOf(id)
	}
	keys, own, err := d.ownKeys()
	if err != nil {
		return err
	}
	properties, labelColumns, err := d.properties(d.nodes, labelRole)
	if err != nil {
		return err
	}
	if !own {
		if keys = keyColumn("id", ids); columnNamed(d.nodes, "id") < 0 {
			properties = append(properties, keyColumn("id", ids))
		}
	}
	for row := range d.Labels {
		for _, c := range labelColumns {
			d.Labels[row] = append(d.Labels[row], splitLabels(joinLabels(record.Cell(c, row)))...)
		}
		d.Labels[row] = distinctNames(d.Labels[row])
	}
	nodes := store.NodeTable{Count: len(ids), Keys: keys, Labels: distinctNames([]string{d.label}), RowLabels: d.Labels, Columns: properties}
	first, err := d.storeNodes(nodes, d.nodes.Line)
	for id, row := range rows {
		d.exported[id] = first + value.NodeID(row)
	}
	d.rekeyed = d.rekeyed || own
	return err
}

// ownKeys returns the property that is chosen for the key, or else id or _id if it tells all
// the nodes apart. The ids of an export are often only the database's internal numbers.
func (d *document) ownKeys() (keys store.Column, own bool, err error) {
	names, chosen := usualNames[keyRole], header(d.chosen).index(keyRole)
	if chosen >= 0 {
		names = []string{d.chosen[chosen].name}
	}
	var doubt func()
	for _, name := range names {
		i := columnNamed(d.nodes, name)
		if i < 0 {
			continue
		}
		values, distinct := make([]value.Value, 0, d.nodes.Rows), map[string]bool{}
		for row := range d.nodes.Rows {
			key := record.Cell(d.nodes.Columns[i], row)
			if key.Kind() != value.IntKind && key.Str() == "" || distinct[value.KeyText(key)] {
				break
			}
			values, distinct[value.KeyText(key)] = append(values, key), true
		}
		if len(values) == d.nodes.Rows {
			return record.ColumnOf("", values), true, nil
		}
		const unfit = "the property %s is missing here, repeated, or neither a string nor an integer"
		line := d.nodes.Line(len(values))
		if chosen >= 0 {
			return keys, false, d.errorf(line, unfit+", so it cannot be the key", quote(name))
		}
		doubt = func() { d.warnf(line, unfit+", so the keys are the ids that the file gives its nodes", quote(name)) }
	}
	if doubt != nil {
		doubt()
	}
	return keys, false, nil
}

func (d *document) addEdges() error {
	if len(d.Ends) == 0 {
		return nil
	}
	implied := newImpliedNodes(d.input)
	var nodes [2][]value.NodeID
	for row, ends := range d.Ends {
		for side, id := range ends {
			node, ok := d.exported[id]
			if !ok {
				if node = value.NoNode; !d.rekeyed {
					node = d.findNode("", id)
				}
			}
			if node == value.NoNode {
				var err error
				if node, err = implied.node(side, "", keyOf(id)); err != nil {
					return d.errorf(d.edges.Line(row), "%w", err)
				}
			}
			nodes[side] = append(nodes[side], node)
		}
	}
	if d.Undirected > 0 {
		d.warnf(d.Undirected, "an undirected edge is stored as one edge from its source to its target; to follow it both ways, write -[]- with no arrow")
	}
	properties, typeColumns, err := d.properties(d.edges, typeRole)
	if err != nil {
		return err
	}
	for _, c := range typeColumns {
		for row := range d.EdgeTypes {
			if name := literal.Spell(record.Cell(c, row)); name != "" {
				d.EdgeTypes[row] = name
			}
		}
	}
	return d.storeEdges(store.EdgeTable{Type: d.edgeType, RowTypes: d.EdgeTypes, Sources: nodes[0], Targets: nodes[1], Columns: properties}, implied)
}
