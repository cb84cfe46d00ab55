// Package parquet reads a Parquet file as a table. The loader does not import it, so that only
// the programs that want it compile its libraries; runtime/graph/parquet joins the two.
package parquet

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/parquet-go/parquet-go"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// Read reads all the columns of a file.
func Read(ctx context.Context, data io.ReaderAt, size int64, warn textfile.Warn, hold func(bytes int64) error) (table *record.Table, err error) {
	defer func() {
		if cause := recover(); cause != nil { // the library trusts some of what a file says
			table, err = nil, fmt.Errorf("this Parquet file is damaged: %v", cause)
		}
	}()
	file, err := parquet.OpenFile(data, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true))
	if err != nil {
		return nil, fmt.Errorf("this Parquet file is damaged, encrypted or cut short: %w", err)
	}
	table = &record.Table{HasDates: true}
	values := make([]value.Value, 0, max(0, min(file.NumRows(), size))) // a damaged count must not take all memory
	for i, column := range file.Root().Columns() {
		warned := false
		r := columnReader{ctx: ctx, hold: hold, warn: func(message string) {
			if !warned {
				warned = true
				warn(len(values)+1, fmt.Sprintf("in column %s, %s", literal.Quote(column.Name()), message))
			}
		}}
		values = values[:0]
		if err := r.read(column, &values); err != nil {
			return nil, fmt.Errorf("cannot read column %s: %w", literal.Quote(column.Name()), err)
		}
		if i > 0 && len(values) != table.Rows {
			return nil, fmt.Errorf("this Parquet file is damaged: column %s has %d rows of %d", literal.Quote(column.Name()), len(values), table.Rows)
		}
		table.Rows, table.Columns = len(values), append(table.Columns, record.ColumnOf(column.Name(), values))
	}
	return table, nil
}

// columnReader reads one column of the table, which is stored as one leaf or, if it is nested, as several.
type columnReader struct {
	ctx    context.Context
	warn   func(message string)
	hold   func(bytes int64) error // counts memory, and may refuse it
	leaves []*leaf
}

func (r *columnReader) read(column *parquet.Column, values *[]value.Value) error {
	defer func() {
		for _, l := range r.leaves {
			parquet.Release(l.page)
			_ = l.pages.Close() // they were only read
		}
	}()
	root, err := r.newField(column)
	if err != nil {
		return err
	}
	for r.leaves[0].more() {
		v := root.read()
		if err := r.hold(v.Size()); err != nil {
			return err
		}
		*values = append(*values, v)
	}
	for _, l := range r.leaves {
		if l.more() {
			return errors.New("its parts differ in length")
		} else if !errors.Is(l.err, io.EOF) {
			return l.err
		}
	}
	return nil
}

// leaf is a cursor over the stored values of a field that has no parts.
type leaf struct {
	ctx     context.Context
	pages   parquet.Pages
	page    parquet.Page
	values  parquet.ValueReader // of the page
	buffer  [256]parquet.Value
	pending []parquet.Value
	err     error // why there are no more
}

func (l *leaf) more() bool {
	for len(l.pending) == 0 && l.err == nil {
		l.err = l.refill()
	}
	return len(l.pending) > 0
}

func (l *leaf) refill() (err error) {
	if l.values == nil {
		parquet.Release(l.page)
		if l.page, err = l.pages.ReadPage(); err != nil {
			return err
		}
		l.values = l.page.Values()
	}
	n, err := l.values.ReadValues(l.buffer[:])
	if l.pending = l.buffer[:n]; errors.Is(err, io.EOF) || n == 0 && err == nil {
		l.values, err = nil, nil
	}
	return errors.Join(err, l.ctx.Err())
}

// peek returns the next value. Past the end it is a null that starts a row.
func (l *leaf) peek() parquet.Value {
	if !l.more() {
		return parquet.Value{}
	}
	return l.pending[0]
}

func (l *leaf) take() parquet.Value {
	if !l.more() {
		if errors.Is(l.err, io.EOF) {
			l.err = io.ErrUnexpectedEOF
		}
		return parquet.Value{}
	}
	v := l.pending[0]
	l.pending = l.pending[1:]
	return v
}
