package page

import (
	"fmt"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/tools/pathvm/internal/render"
)

// What a page has room for.
const (
	mostRows  = 100
	cellWidth = 400
)

// result is the first rows of a run, and a drawing of the nodes and edges in them.
type result struct {
	Columns []string
	Rows    [][]string
	Drawing drawing
	count   int64
}

// Read runs a result to its end, and keeps its first rows, even if it fails.
func (s *Statement) Read(from *pathvm.Result) error {
	r := &result{Columns: from.Columns()}
	if len(r.Columns) > 0 {
		s.Result = r
		defer r.Drawing.layOut()
	}
	for row, err := range from.Rows() {
		if err == nil && r.count < mostRows {
			err = r.add(row)
		}
		if err != nil {
			return err
		}
		r.count++
	}
	return nil
}

func (r *result) add(row pathvm.Row) error {
	cells := make([]string, row.Len())
	for i := range cells {
		text, err := row.Text(i)
		if err != nil {
			return err
		}
		cells[i] = runewidth.Truncate(text, cellWidth, "…")
	}
	values, err := row.Values()
	number := len(r.Rows)
	render.Elements(values, func(n pathvm.Node) { r.Drawing.addNode(n, number) }, func(e pathvm.Edge) { r.Drawing.addEdge(e, number) })
	r.Rows = append(r.Rows, cells)
	return err
}

// Caption says how many rows there are, and what is left out.
func (r *result) Caption() string {
	text := rowCount(r.count)
	if r.count > mostRows {
		text = fmt.Sprintf("the first %d of %s", mostRows, text)
	}
	if r.Drawing.partial {
		text += "; the drawing has room for only some of their elements"
	}
	return text
}
