package load

import (
	"bufio"
	"slices"
	"sort"

	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/internal/store"
)

// table is a file of nodes or of edges, held by columns.
type table struct {
	*input
	layout      // its line advances as blocks are appended
	width   int // the cells that a row must have
	rows    int
	lines   lineMap
	columns []*column
	ends    *endColumns   // nil for nodes
	given   *record.Table // the properties, if the format has types

	provenMark byte // the decimal mark that its columns show, or 0

	split, taken int64 // bytes of text cut into blocks, and appended
}

func readTable(in *input, text *bufio.Reader, head []byte) (*table, error) {
	lay, err := in.findLayout(head)
	if err != nil {
		return nil, err
	}
	t := newTable(in, lay)
	_, _ = text.Discard(t.offset) // the head is in the buffer
	return t, t.readBlocks(text)
}

func newTable(in *input, lay layout) *table {
	t := &table{input: in, layout: lay}
	for i, f := range t.header {
		t.columns = append(t.columns, &column{field: f, table: t})
		if !f.unnamed {
			t.width = i + 1
		}
	}
	if in.Content == Edges {
		t.ends = newEndColumns(t)
	}
	return t
}

func (t *table) appendBlock(b *block) error {
	for _, m := range b.lines {
		t.lines.note(t.rows+m.row, t.line+m.line)
	}
	t.taken += int64(len(b.Text))
	if err := t.hold(int64(b.rows) * int64(rowBytes+cellBytes*len(t.columns))); err != nil {
		return err
	}
	if t.ends != nil {
		if err := t.ends.appendBlock(b); err != nil {
			return err
		}
	}
	if b.err != nil {
		return t.errorf(t.line+b.Line, "%w", b.err)
	}
	for i, c := range t.columns {
		if !c.isEnd() && c.role != ignoredRole && !t.isGiven(c.field) {
			c.appendRun(&b.runs[i])
		}
	}
	t.rows += b.rows
	t.line += b.Line
	return nil
}

// warnIfOnlyHeader is for neo4j-admin's header files, whose data would be read as a table of its own.
func (t *table) warnIfOnlyHeader() {
	if t.taken == 0 && t.given == nil {
		t.warnf(0, "there is a header but no rows; if they are in another file, join the two, or give the command HEADER,DATA")
	}
}

// extend appends to a column of t. Once enough of the file has been seen to
// guess its length it makes room for all of it, since growing a large column
// step by step would hold it in memory twice.
func extend[T any](t *table, column, more []T) []T {
	const enoughSeen, spare = 2 << 20, 1.1
	if need := len(column) + len(more); need > cap(column) {
		room := 2 * need
		if t.taken > enoughSeen && t.size > 0 {
			seen := float64(t.taken) / float64(t.split) * float64(t.consumed)
			room = max(need+need/4, int(spare*float64(need)*float64(t.size)/seen))
		}
		column = append(pages.Make[T](0, room), column...)
	}
	return append(column, more...)
}

// properties returns the property columns with their types, leaving out the empty ones.
func (t *table) properties() (properties []store.Column, err error) {
	if t.provenMark, err = t.findProvenMark(); err != nil {
		return nil, err
	}
	for i, c := range t.columns {
		var typed store.Column
		switch {
		case t.isGiven(c.field) && !record.IsEmpty(t.given.Columns[i]):
			typed = t.given.Columns[i]
			typed.Name = c.name
			typed, err = t.settle(t.given, typed, c.declared)
		case c.role == propertyRole && !c.isEmpty():
			typed, err = c.typed()
		default:
			continue
		}
		if err != nil {
			return nil, err
		}
		typed.Name = c.name
		properties = append(properties, typed)
		c.chunks = nil
	}
	return properties, nil
}

func (t *table) withRole(r role) []*column {
	return slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c.role != r })
}

// lineMap finds the line of a row. It lists only the rows that are not on the
// line after the row before.
type lineMap []struct{ row, line int }

func (m *lineMap) note(row, line int) {
	if n := len(*m); n == 0 || (*m)[n-1].line-(*m)[n-1].row != line-row {
		*m = append(*m, struct{ row, line int }{row, line})
	}
}

func (m lineMap) of(row int) int {
	mark := m[sort.Search(len(m), func(i int) bool { return m[i].row > row })-1]
	return mark.line + row - mark.row
}
