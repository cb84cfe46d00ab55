package load

import (
	"iter"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// run is the cells of one column in one block: integers, until one is not.
type run struct {
	ints    []int64
	missing []bool // may be shorter than ints

	isText bool
	text   []byte
	ends   []uint32 // of each cell in text
}

func (r *run) reset(isText bool) {
	*r = run{ints: r.ints[:0], missing: r.missing[:0], isText: isText, text: r.text[:0], ends: r.ends[:0]}
}

func (r *run) add(cell []byte) {
	if !r.isText {
		if n, length := literal.LeadingInteger(cell); length == len(cell) {
			if length == 0 {
				r.missing = append(padded(r.missing, len(r.ints)), true)
			}
			r.ints = append(r.ints, n)
			return
		}
		r.spell()
	}
	r.text = append(r.text, cell...)
	r.ends = append(r.ends, uint32(len(r.text)))
}

// spell turns the integers back into the text that they came from.
func (r *run) spell() {
	if r.isText {
		return
	}
	for i, n := range r.ints {
		if !r.isMissing(i) {
			r.text = strconv.AppendInt(r.text, n, 10)
		}
		r.ends = append(r.ends, uint32(len(r.text)))
	}
	r.isText = true
}

func (r *run) isMissing(i int) bool { return i < len(r.missing) && r.missing[i] }

// key returns cell i as a node key.
func (r *run) key(i int) value.Value {
	if !r.isText {
		return value.Int(r.ints[i])
	}
	return keyOf(string(r.cell(i)))
}

// cell returns cell i of a run of text.
func (r *run) cell(i int) []byte {
	start := uint32(0)
	if i > 0 {
		start = r.ends[i-1]
	}
	return r.text[start:r.ends[i]]
}

// chunk copies the cells out of r, as text.
func (r *run) chunk(firstRow int) chunk {
	r.spell()
	return chunk{firstRow, string(r.text), slices.Clone(r.ends)}
}

func padded(flags []bool, n int) []bool { return append(flags, make([]bool, n-len(flags))...) }

// chunk is consecutive cells in one string, which the strings in the graph then share.
type chunk struct {
	firstRow int
	text     string
	ends     []uint32
}

// cells yields each row of the table that c covers, with its cell.
func (c chunk) cells(yield func(int, string) bool) {
	start := uint32(0)
	for i, end := range c.ends {
		if !yield(c.firstRow+i, c.text[start:end]) {
			return
		}
		start = end
	}
}

// column is all the cells under one field: in ints, or else in chunks.
type column struct {
	field
	table   *table
	ints    []int64
	missing []bool // may be shorter than ints
	chunks  []chunk
	shapes  *census // once it is taken
}

func (c *column) appendRun(r *run) {
	if !r.isText && c.chunks == nil {
		if len(r.missing) > 0 {
			c.missing = append(padded(c.missing, len(c.ints)), r.missing...)
		}
		c.ints = extend(c.table, c.ints, r.ints)
		return
	}
	const chunkRows = 1 << 16
	for first := 0; first < len(c.ints); first += chunkRows {
		earlier := run{ints: c.ints[first:min(first+chunkRows, len(c.ints))], missing: c.missing[min(first, len(c.missing)):]}
		c.chunks = append(c.chunks, earlier.chunk(first))
	}
	c.ints, c.missing = nil, nil
	c.chunks = append(c.chunks, r.chunk(c.table.rows))
}

func (c *column) isEmpty() bool {
	return len(c.missing) == len(c.ints) && !slices.Contains(c.missing, false) &&
		!slices.ContainsFunc(c.chunks, func(part chunk) bool { return part.text != "" })
}

// hasMarks reports whether a column of text has a point or a comma anywhere.
func (c *column) hasMarks() bool {
	return slices.ContainsFunc(c.chunks, func(part chunk) bool { return strings.Contains(part.text, ".") || strings.Contains(part.text, ",") })
}

// cells yields each row of a column of text, with its cell.
func (c *column) cells() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for _, part := range c.chunks {
			for row, cell := range part.cells {
				if !yield(row, cell) {
					return
				}
			}
		}
	}
}

// first returns the first cell that is not empty and that matches, with its line.
func (c *column) first(matches func(cell string) bool) (line int, cell string) {
	for row, cell := range c.cells() {
		if cell != "" && matches(cell) {
			return c.table.lines.of(row), cell
		}
	}
	return 0, ""
}

// eachChunk visits the chunks in parallel. It leaves some out if the load is cancelled.
func (c *column) eachChunk(visit func(chunk)) error {
	var next atomic.Int64
	var workers sync.WaitGroup
	for range min(c.table.Threads, len(c.chunks)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; int(i) < len(c.chunks) && c.table.ctx.Err() == nil; i = next.Add(1) - 1 {
				visit(c.chunks[i])
			}
		})
	}
	workers.Wait()
	if err := c.table.ctx.Err(); err != nil {
		return c.table.readError(err)
	}
	return nil
}

// convert reads every cell that is not empty. If kind is not that of a typed
// column, read may return any value; it returns null for a cell that it refuses.
func (c *column) convert(kind value.Kind, read func(cell string) value.Value) (typed store.Column, refused bool, err error) {
	typed = record.NewColumn(kind, c.table.rows)
	var failed atomic.Bool
	err = c.eachChunk(func(part chunk) {
		for row, cell := range part.cells {
			v := value.Null
			if cell != "" {
				if v = read(cell); v.IsNull() {
					failed.Store(true)
				}
			}
			record.SetCell(&typed, row, v)
		}
	})
	return record.WithoutNeedlessFlags(typed), failed.Load(), err
}
