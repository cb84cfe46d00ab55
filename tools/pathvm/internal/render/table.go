package render

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/pathvm/pathvm"
)

// A table is measured a page at a time, so that a long result takes bounded memory.
const (
	pageRows  = 10_000
	pageBytes = 16 << 20
	// maxPadding keeps one huge cell from padding every other row to its width.
	maxPadding = 200
)

// Grid is text in aligned columns.
type Grid struct {
	header []string
	widths []int
	text   []bool // some cell of the column is not a number
	rows   [][]string
	bytes  int
}

// NewGrid returns a grid with the given column names.
func NewGrid(header ...string) *Grid {
	g := &Grid{widths: make([]int, len(header)), text: make([]bool, len(header))}
	g.header = g.measure(header)
	return g
}

// Add adds a row. A column that holds only numbers is aligned to the right.
func (g *Grid) Add(cells ...string) {
	for i, cell := range cells {
		g.text[i] = g.text[i] || !isNumeric(cell)
		g.bytes += len(cell)
	}
	g.rows = append(g.rows, g.measure(cells))
}

func isNumeric(cell string) bool {
	return cell == "" || cell[0] == '-' || '0' <= cell[0] && cell[0] <= '9' || strings.EqualFold(cell, "null")
}

func (g *Grid) measure(cells []string) []string {
	safe := make([]string, len(cells))
	for i, cell := range cells {
		safe[i] = escape(cell, "")
		g.widths[i] = max(g.widths[i], min(runewidth.StringWidth(safe[i]), maxPadding))
	}
	return safe
}

// Append writes the rows that were added since the last call, the first time under the header.
func (g *Grid) Append(b []byte) []byte {
	if g.header != nil {
		rule := make([]string, len(g.widths))
		for i, width := range g.widths {
			rule[i] = strings.Repeat("-", width)
		}
		b = g.appendLine(g.appendLine(b, g.header, " | "), rule, "-+-")
	}
	for _, row := range g.rows {
		b = g.appendLine(b, row, " | ")
	}
	g.header, g.rows, g.bytes = nil, g.rows[:0], 0
	return b
}

func (g *Grid) appendLine(b []byte, cells []string, separator string) []byte {
	for i, cell := range cells {
		if i > 0 {
			b = append(b, separator...)
		}
		if g.text[i] {
			b = append(b, runewidth.FillRight(cell, g.widths[i])...)
		} else {
			b = append(b, runewidth.FillLeft(cell, g.widths[i])...)
		}
	}
	return append(bytes.TrimRight(b, " "), '\n')
}

// tableEncoder writes every cell in the dialect's notation.
type tableEncoder struct {
	grid *Grid
	rows int
}

func (e *tableEncoder) begin(b []byte, columns []string) []byte {
	*e = tableEncoder{grid: NewGrid(columns...)}
	return b
}

func (e *tableEncoder) row(b []byte, row pathvm.Row) (_ []byte, err error) {
	cells := make([]string, row.Len())
	for i := range cells {
		if cells[i], err = row.Text(i); err != nil {
			return nil, err
		}
	}
	e.grid.Add(cells...)
	if e.rows++; len(e.grid.rows) == pageRows || e.grid.bytes >= pageBytes {
		b = e.grid.Append(b)
	}
	return b, nil
}

func (e *tableEncoder) end(b []byte, _ Stats) []byte {
	return fmt.Appendf(e.grid.Append(b), "(%s)\n", Count(e.rows, "row", "rows"))
}

// Count returns "1 row" or "2 rows".
func Count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprint(n, " ", many)
}
