package cypher

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/imports"
	"github.com/pathvm/pathvm/internal/load/delimited"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// csvFormat says how LOAD CSV reads a file.
type csvFormat struct {
	Separator byte
	Header    bool // rows are maps, by the names in the first record; else they are lists
	// Memgraph keeps an empty cell as a string, and refuses a row that does not fit the header.
	Memgraph  bool
	IgnoreBad bool        // skip such a row
	NullIf    value.Value // the text that stands for null, or null
}

// readFormat takes the format from a map whose keys are the fields' names.
func readFormat(settings value.Value) (csvFormat, error) {
	get := func(name string) value.Value { v, _ := settings.Get(name); return v }
	f := csvFormat{',', get("Header").IsTrue(), get("Memgraph").IsTrue(), get("IgnoreBad").IsTrue(), get("NullIf")}
	if given, found := settings.Get("Separator"); found {
		if text := given.Str(); len(text) != 1 || text == `"` || text == "\n" || text == "\r" {
			return f, fn.BadArgument("the separator of cells must be one ASCII character other than a quote or a line end, not %.60s", given)
		}
		f.Separator = given.Str()[0]
	}
	return f, nil
}

// LoadCSV gives, for each record of a file, its row and the line that it starts on. It skips blank lines.
func LoadCSV(env *fn.Env, location string, settings value.Value) iter.Seq2[[]value.Value, error] {
	return func(yield func([]value.Value, error) bool) {
		format, err := readFormat(settings)
		if err != nil {
			yield(nil, err)
			return
		}
		file, err := imports.Open(env.Context, location)
		if err != nil {
			yield(nil, unreadable(location, 0, err))
			return
		}
		defer file.Close()
		warn := func(line int, message string) { imports.Warn(env.Context, location, line, message) }
		text := &meteredText{env: env, text: textfile.NewReader(file, warn)}
		records := delimited.NewReader(text, delimited.Syntax{Separator: format.Separator, KeepSpace: true})
		var names []string
		for {
			cells, line, err := records.Read()
			text.pending = 0
			switch err = cmp.Or(text.stop, err, env.Produce(int64(len(cells)+len(names))*3*value.Bytes)); {
			case errors.Is(err, io.EOF):
				return
			case err != nil:
				yield(nil, unreadable(location, line, err))
				return
			case len(cells) == 1 && cells[0] == nil:
			case format.Header && names == nil:
				for _, cell := range cells {
					names = append(names, string(cell))
				}
				if at := strings.IndexAny(names[0], ",;\t|"); len(names) == 1 && at >= 0 && names[0][at] != format.Separator {
					warn(line, fmt.Sprintf("the header is read as one column, %.60q; if %q separates the cells, say so with FIELDTERMINATOR or DELIMITER", names[0], names[0][at]))
				}
			case format.Memgraph && format.Header && len(cells) != len(names):
				if !format.IgnoreBad {
					yield(nil, unreadable(location, line, fmt.Errorf("the row has %d cells, and the header %d", len(cells), len(names))))
					return
				}
			case !yield([]value.Value{format.row(names, cells), value.Int(int64(line))}, nil):
				return
			}
		}
	}
}

// row has null for the names beyond the last cell, and leaves out the cells beyond the last name, as Neo4j does.
func (f csvFormat) row(names []string, cells [][]byte) value.Value {
	list := fn.ListOf(cells, func(cell []byte) value.Value {
		if text := value.String(string(cell)); (cell != nil || f.Memgraph) && !text.Equal(f.NullIf) {
			return text
		}
		return value.Null
	})
	if !f.Header {
		return list
	}
	entries := make([]value.Entry, len(names))
	for i, name := range names {
		entries[i] = value.Entry{Key: name, Value: fn.Argument(list.List(), i)}
	}
	return value.Map(entries)
}

func unreadable(location string, line int, cause error) error {
	if failure, ok := errors.AsType[*diag.Error](cause); ok {
		return failure
	}
	if failure, ok := errors.AsType[*textfile.Error](cause); ok {
		line, cause = failure.Line, failure.Cause
	}
	err := diag.Errorf(diag.IO, diag.Span{}, "cannot read %.200q: %v", location, cause)
	if line > 0 {
		err = diag.Errorf(diag.IO, diag.Span{}, "cannot read %.200q, line %d: %v", location, line, cause)
	}
	err.Cause = cause
	return err
}

// meteredText holds the reading of one long record to the budget.
type meteredText struct {
	env     *fn.Env
	text    io.Reader
	pending int64 // bytes since the last record
	stop    error // from the budget
}

func (m *meteredText) Read(buffer []byte) (int, error) {
	n, err := m.text.Read(buffer)
	m.pending += int64(n)
	m.stop = cmp.Or(m.stop, m.env.Afford(m.pending, 2), m.env.Spend(n/fn.BytesPerStep))
	return n, cmp.Or(m.stop, err)
}
