package store

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

// EdgeRows gathers edges one at a time into tables, which are added much faster than by CreateEdge.
// The zero value is ready. The last edges reach the transaction only with Flush.
type EdgeRows struct {
	table   EdgeTable
	columns map[Symbol]int
	filled  int // cells that are not null
}

// Add gathers an edge.
func (r *EdgeRows) Add(tx *Tx, source value.NodeID, edgeType string, target value.NodeID, properties []Property) error {
	if edgeType == "" {
		return diag.Failf(diag.ArgumentError, "an edge needs a type")
	}
	if err := checkStorable(properties...); err != nil {
		return err
	}
	t := &r.table
	row := len(t.Sources)
	t.Sources, t.Targets, t.RowTypes = append(t.Sources, source), append(t.Targets, target), append(t.RowTypes, edgeType)
	for _, p := range properties {
		if !p.Value.IsUnknown() {
			r.column(p.Name).place(row, p.Value)
			r.filled++
		}
	}
	// Edges with unlike properties would make a table that is mostly holes.
	const sparsest = 8
	if len(t.Columns)*row > sparsest*(r.filled+row) {
		return r.Flush(tx)
	}
	return nil
}

func (r *EdgeRows) column(name Symbol) *Column {
	at, ok := r.columns[name]
	if !ok {
		if r.columns == nil {
			r.columns = map[Symbol]int{}
		}
		at = len(r.table.Columns)
		r.columns[name], r.table.Columns = at, append(r.table.Columns, Column{})
	}
	return &r.table.Columns[at]
}

// place puts v in a row beyond all others.
func (c *Column) place(row int, v value.Value) {
	if c.len() == 0 && row > 0 {
		c.push(v) // gives the holes their type
		c.Missing = []bool{true}
	}
	c.padTo(row)
	c.push(v)
}

func (c *Column) padTo(length int) {
	for c.len() < length {
		c.pad()
	}
}

// Flush adds the edges gathered so far.
func (r *EdgeRows) Flush(tx *Tx) error {
	t := r.table
	for name, at := range r.columns {
		t.Columns[at].Name = tx.symbols.Name(name)
		t.Columns[at].padTo(len(t.Sources))
	}
	*r = EdgeRows{}
	return tx.AddEdges(t)
}
