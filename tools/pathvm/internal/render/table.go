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
		g.widths[i] = max(g.widths[i], paddedWidth(safe[i]))
	}
	return safe
}

// paddedWidth is the width of a cell, up to maxPadding. It does not read all of a huge one.
func paddedWidth(cell string) int {
	const enough = 16 * maxPadding // bytes
	return min(runewidth.StringWidth(cell[:min(len(cell), enough)]), maxPadding)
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
		if padding := strings.Repeat(" ", max(0, g.widths[i]-paddedWidth(cell))); g.text[i] {
			b = append(append(b, cell...), padding...)
		} else {
			b = append(append(b, padding...), cell...)
		}
	}
	return append(bytes.TrimRight(b, " "), '\n')
}

// tableEncoder writes every cell in the dialect's notation.
type tableEncoder struct {
	spill spill
	grid  *Grid
	rows  int
}

func (e *tableEncoder) begin(b []byte, columns []string) []byte {
	*e = tableEncoder{spill: e.spill, grid: NewGrid(columns...)}
	return b
}

func (e *tableEncoder) row(b []byte, row pathvm.Row) (_ []byte, err error) {
	e.rows++
	cells, size := make([]string, row.Len()), 0
	for i := range cells {
		if size >= pageBytes {
			return e.wideRow(e.grid.Append(b), row)
		}
		if cells[i], err = row.Text(i); err != nil {
			return nil, err
		}
		size += len(cells[i])
	}
	e.grid.Add(cells...)
	if len(e.grid.rows) == pageRows || e.grid.bytes >= pageBytes {
		b = e.grid.Append(b)
	}
	return b, nil
}

// wideRow writes a row that is larger than a page, a cell at a time and without aligning it.
func (e *tableEncoder) wideRow(b []byte, row pathvm.Row) ([]byte, error) {
	for i := range row.Len() {
		text, err := row.Text(i)
		if err != nil {
			return nil, err
		}
		if i > 0 {
			b = append(b, " | "...)
		}
		if b, err = e.spill(append(b, escape(text, "")...)); err != nil {
			return nil, err
		}
	}
	return append(b, '\n'), nil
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
