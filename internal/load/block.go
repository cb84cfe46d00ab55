package load

import (
	"errors"
	"fmt"
	"io"

	"github.com/pathvm/pathvm/internal/load/delimited"
	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// block is some whole records of a table, and what they were parsed into.
// Its rows and lines count from 0.
type block struct {
	delimited.Scanner
	parsed chan struct{}

	rows  int
	lines lineMap
	runs  []run // one for each column
	ends  [2][]value.NodeID
	keys  []value.Value // room for resolving the ends
	err   error         // at Scanner.Line, after the rows
}

// readBlocks parses the data of t, a block to a goroutine. Reading and
// appending stay on this one, and go on while later blocks are parsed.
func (t *table) readBlocks(text io.Reader) error {
	split := delimited.Splitter{Syntax: t.Syntax, Text: text, Size: t.blockSize}
	var pending []*block
	defer func() {
		for _, b := range pending {
			<-b.parsed
		}
	}()
	ahead := 2*t.Threads - 1
	for b := t.newBlock(); ; {
		if b.Text = split.Next(b.Text); len(b.Text) > 0 {
			pending = append(pending, b)
			t.split += int64(len(b.Text))
			go t.parse(b)
			if len(pending) < ahead {
				b = t.newBlock()
				continue
			}
		}
		if len(pending) == 0 {
			break
		}
		b, pending = pending[0], pending[1:]
		<-b.parsed
		if err := t.appendBlock(b); err != nil {
			return err
		}
	}
	if _, located := errors.AsType[*textfile.Error](split.Err); located {
		return t.readError(split.Err)
	} else if !errors.Is(split.Err, io.EOF) {
		return t.errorf(t.line, "%w", split.Err)
	}
	return nil
}

func (t *table) newBlock() *block {
	return &block{Scanner: delimited.Scanner{Syntax: t.Syntax}, parsed: make(chan struct{}, 1), runs: make([]run, len(t.columns))}
}

func (t *table) reset(b *block) {
	b.Pos, b.Line, b.rows, b.lines, b.err = 0, 0, 0, b.lines[:0], nil
	for i, f := range t.header {
		b.runs[i].reset(f.declared.Declared() || f.role == labelRole || f.role == typeRole)
	}
}

// parse fills b from its text. It changes nothing in t.
func (t *table) parse(b *block) {
	defer func() { b.parsed <- struct{}{} }()
	t.reset(b)
	for b.More() && b.err == nil {
		if b.integerRows(); b.More() {
			b.err = t.parseRecord(b)
		}
	}
	if t.ends != nil {
		t.ends.resolve(b)
	}
}

// integerRows takes rows for as long as they hold nothing but integers, as most
// large edge files do throughout.
func (b *block) integerRows() {
	text, runs, last := b.Text, b.runs, len(b.runs)-1
	for i := range runs {
		if runs[i].isText {
			return
		}
	}
	b.lines.note(b.rows, b.Line)
	for pos := b.Pos; ; b.Pos, b.Line, b.rows = pos, b.Line+1, b.rows+1 {
		for i := range runs {
			n, length := literal.LeadingInteger(text[pos:])
			after := b.Separator
			if i == last {
				after = '\n'
			}
			if pos += length; length == 0 || pos == len(text) || text[pos] != after {
				for i := range i {
					runs[i].ints = runs[i].ints[:b.rows]
				}
				return
			}
			pos++
			runs[i].ints = append(runs[i].ints, n)
		}
	}
}

func (t *table) parseRecord(b *block) error {
	line, comment := b.Line, isComment(b.Text[b.Pos])
	if comment && t.headerless {
		b.RestOfLine()
		return nil
	}
	cells, err := b.Record()
	used := len(cells)
	for used > 0 && len(cells[used-1]) == 0 {
		used--
	}
	if err == nil && (t.header.inOtherHalf(cells) || comment && len(cells) == 1 && len(t.header) > 1) {
		return nil
	}
	if err == nil {
		err = t.checkWidth(len(cells), used)
	}
	if err != nil {
		b.Line = line
		return err
	}
	b.lines.note(b.rows, line)
	b.rows++
	for i, f := range t.header {
		switch {
		case f.role == ignoredRole:
		case i < len(cells):
			b.runs[i].add(cells[i])
		default:
			b.runs[i].add(nil)
		}
	}
	return nil
}

// checkWidth refuses a row whose cells may have shifted. Only empty cells at
// the end of a row, or of the header, may go unmatched.
func (t *table) checkWidth(cells, used int) error {
	model := "the header"
	if t.headerless {
		model = "the first row"
	}
	switch {
	case used > len(t.header):
		return fmt.Errorf("%d cells, but %s has %d; put quotes around a cell that holds a separator", cells, model, len(t.header))
	case cells < t.width:
		return fmt.Errorf("%s has %d cells, but this row has %d", model, t.width, cells)
	}
	return nil
}
