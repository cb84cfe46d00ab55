// Package record holds what the reader of a format hands to the loader: a [Graph], whose
// file says what is a node and what is an edge, or a [Table], whose columns the loader interprets.
package record

import (
	"fmt"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// Contents is all that a file holds. One of its fields is set.
type Contents struct {
	Graph *Graph
	Table *Table
}

// Errorf returns an error at a line of the file, or at none if that is 0.
func Errorf(line int, format string, args ...any) error {
	return &textfile.Error{Line: line, Cause: fmt.Errorf(format, args...)}
}

// Table is named columns of values.
type Table struct {
	Rows     int
	Columns  []store.Column
	Lines    []int // of each row; nil if the file is not text
	HasDates bool  // the format has a type for them, so a string is never one
}

// Line returns the line of a row, or its number in a file that is not text.
func (t *Table) Line(row int) int {
	if t.Lines == nil {
		return row + 1
	}
	return t.Lines[row]
}

// Rows gathers a Table row by row. The zero value is ready.
type Rows struct {
	lines  []int
	names  []string                 // in order of first mention
	values map[string][]value.Value // by name and row; a column may be short
}

// Add appends a row. Of two properties with one name the later wins.
func (r *Rows) Add(line int, properties []value.Entry) {
	row := len(r.lines)
	r.lines = append(r.lines, line)
	for _, p := range properties {
		r.column(p.Key)[row] = p.Value
	}
}

// column returns the values of a property, with a cell for each row so far.
func (r *Rows) column(name string) []value.Value {
	column, known := r.values[name]
	if !known {
		if r.names = append(r.names, name); r.values == nil {
			r.values = map[string][]value.Value{}
		}
	}
	column = append(column, make([]value.Value, len(r.lines)-len(column))...)
	r.values[name] = column
	return column
}

// Table returns the rows by column, and leaves r empty.
func (r *Rows) Table() *Table {
	t := &Table{Rows: len(r.lines), Lines: r.lines}
	for _, name := range r.names {
		t.Columns = append(t.Columns, ColumnOf(name, r.column(name)))
		delete(r.values, name)
	}
	*r = Rows{}
	return t
}

// Graph is nodes and edges, which refer to each other by the ids that the file gives them.
type Graph struct {
	Nodes  Rows
	IDs    []string
	Labels [][]string

	Edges     Rows
	Ends      [][2]string
	EdgeTypes []string

	// Undirected is the line of the first edge that has no direction, or 0.
	Undirected int
	// OnlyNumbered means that the file only counts its nodes, so another file may list them instead.
	OnlyNumbered bool
}

// AddNode appends a node.
func (g *Graph) AddNode(line int, id string, labels []string, properties []value.Entry) error {
	if id == "" {
		return Errorf(line, "the node has no id")
	}
	g.IDs, g.Labels = append(g.IDs, id), append(g.Labels, labels)
	g.Nodes.Add(line, properties)
	return nil
}

// AddEdge appends an edge. Its type may be empty.
func (g *Graph) AddEdge(line int, source, target, edgeType string, properties []value.Entry) {
	g.Ends, g.EdgeTypes = append(g.Ends, [2]string{source, target}), append(g.EdgeTypes, edgeType)
	g.Edges.Add(line, properties)
}
