// Package render writes results and plans as tables, CSV, JSON and Graphviz DOT.
// No data can make its output act on a terminal, a spreadsheet or Graphviz.
package render

import (
	"io"
	"time"

	"github.com/pathvm/pathvm"
)

// Format is a way to write results.
type Format string

// The formats.
const (
	Table Format = "table"
	CSV   Format = "csv"
	JSON  Format = "json"
	DOT   Format = "dot"
)

// Stats is what was measured of a statement.
type Stats struct {
	Compile, Run time.Duration
	Profile      []pathvm.Operator
	Warnings     []pathvm.Warning
}

// Times returns the times for a person to read.
func (s Stats) Times() string {
	return "compiled in " + Milliseconds(s.Compile) + ", ran in " + Milliseconds(s.Run)
}

// An encoder appends the parts of one result after another.
type encoder interface {
	begin(b []byte, columns []string) []byte
	row(b []byte, row pathvm.Row) ([]byte, error)
	end(b []byte, stats Stats) []byte
}

// A spill is how an encoder gets rid of b between the cells of a row, if it has grown long. It returns what to append to.
type spill func(b []byte) ([]byte, error)

// heldBytes is how much of a result is held back, so that a statement that fails
// early leaves no part of one behind.
const heldBytes = 64 << 10

// Printer writes the results of a series of statements. For each, call Rows and then End or Fail.
type Printer struct {
	w       io.Writer
	format  Format
	encoder encoder
	held    []byte
	open    bool // a result has begun
	partial bool // and some of it has been written
	midRow  bool // and that ends after a cell
	printed bool // some earlier result has been written
}

// NewPrinter returns a Printer that writes to w.
func NewPrinter(w io.Writer, format Format) *Printer {
	p := &Printer{w: w, format: format}
	encoders := map[Format]encoder{Table: &tableEncoder{spill: p.spill}, CSV: csvEncoder{p.spill}, JSON: &jsonEncoder{spill: p.spill}, DOT: &dotEncoder{}}
	p.encoder = encoders[format]
	return p
}

// Rows runs a result to its end. One that has no columns prints nothing.
func (p *Printer) Rows(result *pathvm.Result) error {
	if p.open = len(result.Columns()) > 0; p.open {
		if p.printed && p.format != JSON {
			p.held = append(p.held, '\n')
		}
		p.held = p.encoder.begin(p.held, result.Columns())
	}
	for row, err := range result.Rows() {
		if err != nil {
			return err
		}
		if !p.open {
			continue
		}
		longer, err := p.encoder.row(p.held, row)
		if err != nil {
			return err
		}
		if p.held, p.midRow = longer, false; len(p.held) >= heldBytes {
			p.partial = true
			if err := p.write(); err != nil {
				return err
			}
		}
	}
	return nil
}

// wideRow is how much of one row is held back, so that a failure cuts no row short unless it is huge.
const wideRow = 1 << 20

func (p *Printer) spill(b []byte) ([]byte, error) {
	if len(b) < wideRow {
		return b, nil
	}
	p.held, p.partial, p.midRow = b, true, true
	err := p.write()
	return p.held, err
}

// End completes the result of a statement that succeeded.
func (p *Printer) End(stats Stats) error {
	if !p.open {
		return nil
	}
	p.held = p.encoder.end(p.held, stats)
	p.open, p.partial = false, false
	return p.write()
}

// Fail completes the output of a statement or a load that failed. Only JSON says why.
func (p *Printer) Fail(file string, failure *pathvm.Error) error {
	if !p.partial {
		p.held = p.held[:0]
	}
	if p.midRow && p.format == JSON {
		p.held = append(p.held, ']')
	} else if p.midRow {
		p.held = append(p.held, '\n')
	}
	if p.midRow = false; p.format == JSON {
		p.held = appendJSONFailure(p.held, p.partial, file, failure)
	}
	p.open, p.partial = false, false
	return p.write()
}

func (p *Printer) write() error {
	_, err := p.w.Write(p.held)
	p.printed = p.printed || len(p.held) > 0
	p.held = p.held[:0]
	return err
}
