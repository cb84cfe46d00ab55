package load

import (
	"bytes"
	"io"
	"regexp"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// document is a file that holds a whole graph, element by element.
type document struct {
	*input
	label, edgeType string // given with the file

	nodes  elements
	ids    []string
	labels [][]string

	edges elements
	ends  [][2]string
	types []string
}

// elements are the lines and properties of a document's nodes, or of its edges.
type elements struct {
	lines  []int
	names  []string                 // in order of first mention
	values map[string][]value.Value // by name and row; a column may be short
}

var (
	jsonStart = regexp.MustCompile(`^(\[\s*)?\{\s*"`)
	xmlStart  = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?graphml)`)
)

// documentReader returns the reader for a file that starts with head, or nil for a table.
func documentReader(head []byte) func(*document, io.Reader) error {
	switch head = bytes.TrimSpace(head); {
	case jsonStart.Match(head):
		return readJSONLines
	case xmlStart.Match(head):
		return readGraphML
	}
	return nil
}

func newDocument(in *input) *document {
	if in.Content == Edges {
		return &document{input: in, edgeType: in.Label}
	}
	return &document{input: in, label: in.Label}
}

func (d *document) addNode(line int, id string, labels []string, properties []value.Entry) error {
	if id == "" {
		return d.errorf(line, "the node has no id")
	}
	d.ids, d.labels = append(d.ids, id), append(d.labels, distinctNames(labels))
	d.nodes.add(line, properties)
	return nil
}

func (d *document) addEdge(line int, source, target, edgeType string, properties []value.Entry) {
	d.ends, d.types = append(d.ends, [2]string{source, target}), append(d.types, edgeType)
	d.edges.add(line, properties)
}

// add appends an element. Of two properties with one name the later wins.
func (e *elements) add(line int, properties []value.Entry) {
	row := len(e.lines)
	e.lines = append(e.lines, line)
	for _, p := range properties {
		e.column(p.Key)[row] = p.Value
	}
}

// column returns the values of a property, with a cell for each element so far.
func (e *elements) column(name string) []value.Value {
	column, known := e.values[name]
	if !known {
		if e.names = append(e.names, name); e.values == nil {
			e.values = map[string][]value.Value{}
		}
	}
	column = append(column, make([]value.Value, len(e.lines)-len(column))...)
	e.values[name] = column
	return column
}

func (d *document) columns(e *elements) (columns []store.Column) {
	for _, name := range e.names {
		values := e.column(name)
		if first := slices.IndexFunc(values, func(v value.Value) bool { return !v.IsNull() }); first >= 0 {
			d.warnOfLookalike(e.lines[first], name, values[first].Str())
			columns = append(columns, columnOf(name, withInstants(values)))
		}
		delete(e.values, name)
	}
	return columns
}

// withInstants reads a property as dates if all its values are, since neither
// JSON nor GraphML has a type for them.
func withInstants(values []value.Value) []value.Value {
	timed := false
	for _, v := range values {
		kind, _, ok := scanInstant(v.Str())
		if !ok && !v.IsNull() {
			return values
		}
		timed = timed || kind == value.LocalDateTimeKind
	}
	read := instantReader(timed)
	for i, v := range values {
		values[i] = read(v.Str())
	}
	return values
}

// addDocuments adds the nodes of all the documents, and then their edges.
func (l *loader) addDocuments(documents ...*document) error {
	for _, d := range documents {
		if err := d.addNodes(); err != nil {
			return err
		}
	}
	for _, d := range documents {
		if err := d.addEdges(); err != nil {
			return err
		}
	}
	return nil
}

func (d *document) addNodes() error {
	if len(d.ids) == 0 {
		return nil
	}
	d.hasNodes = true
	rows, ids := make(map[string]int, len(d.ids)), make([]value.Value, len(d.ids))
	for row, id := range d.ids {
		if earlier, ok := rows[id]; ok {
			return d.errorf(d.nodes.lines[row], "duplicate key %s: line %d has it too", quote(id), d.nodes.lines[earlier])
		}
		rows[id], ids[row] = row, keyOf(id)
	}
	keys, own := d.ownKeys()
	if !own {
		keys = keyColumn("", ids)
		if d.nodes.values["id"] == nil {
			copy(d.nodes.column("id"), ids)
		}
	}
	nodes := store.NodeTable{Count: len(ids), Keys: keys, Labels: distinctNames([]string{d.label}), RowLabels: d.labels, Columns: d.columns(&d.nodes)}
	first, err := d.storeNodes(nodes, func(row int) int { return d.nodes.lines[row] })
	for id, row := range rows {
		d.exported[id] = first + value.NodeID(row)
	}
	d.rekeyed = d.rekeyed || own
	return err
}

// ownKeys returns the property id or _id, if it tells all the nodes apart. The
// ids of an export are often only the database's internal numbers.
func (d *document) ownKeys() (store.Column, bool) {
	for _, name := range usualNames[keyRole] {
		keys, distinct := d.nodes.values[name], map[string]bool{}
		for _, key := range keys {
			if key.Kind() == value.IntKind || key.Str() != "" {
				distinct[value.KeyText(key)] = true
			}
		}
		if len(distinct) == len(d.ids) {
			return columnOf("", keys), true
		}
	}
	return store.Column{}, false
}

func (d *document) addEdges() error {
	if len(d.ends) == 0 {
		return nil
	}
	implied := newImpliedNodes(d.input)
	var nodes [2][]value.NodeID
	for row, ends := range d.ends {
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
					return d.errorf(d.edges.lines[row], "%w", err)
				}
			}
			nodes[side] = append(nodes[side], node)
		}
	}
	edges := store.EdgeTable{Type: d.edgeType, RowTypes: d.types, Sources: nodes[0], Targets: nodes[1], Columns: d.columns(&d.edges)}
	return d.storeEdges(edges, implied)
}
