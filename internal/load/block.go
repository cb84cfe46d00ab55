package load

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// longestRecord keeps a stray quote from pulling a whole file into memory.
const longestRecord = 64 << 20

// block is some whole records of a table, and what they were parsed into.
// Its rows and lines count from 0.
type block struct {
	scanner
	parsed chan struct{}

	rows  int
	lines lineMap
	runs  []run // one for each column
	ends  [2][]value.NodeID
	keys  []value.Value // room for resolving the ends
	err   error         // at scanner.line, after the rows
}

// splitter cuts the text of a table into blocks.
type splitter struct {
	text      io.Reader
	separator byte
	size      int
	rest      []byte // the start of a record, left over from the last block
	err       error
}

// next reads a block's text into buffer. It returns nothing once s.err is set.
func (s *splitter) next(buffer []byte) []byte {
	buffer = append(buffer[:0], s.rest...)
	for s.err == nil {
		if len(buffer) > longestRecord {
			s.err = fmt.Errorf("a record is longer than %d MiB; is a closing quote missing?", longestRecord>>20)
			break
		}
		size := max(s.size, 2*len(buffer))
		buffer = slices.Grow(buffer, size-len(buffer))
		n, err := io.ReadFull(s.text, buffer[len(buffer):size])
		buffer = buffer[:len(buffer)+n]
		if err == io.EOF || err == io.ErrUnexpectedEOF { // wrapped, they mean a broken file
			s.err = io.EOF
			return buffer
		}
		if whole := wholeRecords(buffer, s.separator); err == nil && whole > 0 {
			s.rest = append(s.rest[:0], buffer[whole:]...)
			return buffer[:whole]
		}
		s.err = err
	}
	return nil
}

// readBlocks parses the data of t, a block to a goroutine. Reading and
// appending stay on this one, and go on while later blocks are parsed.
func (t *table) readBlocks(text io.Reader) error {
	split := splitter{text: text, separator: t.separator, size: t.blockSize}
	var pending []*block
	defer func() {
		for _, b := range pending {
			<-b.parsed
		}
	}()
	ahead := 2*t.Threads - 1
	for b := t.newBlock(); ; {
		if b.text = split.next(b.text); len(b.text) > 0 {
			pending = append(pending, b)
			t.split += int64(len(b.text))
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
	if _, located := errors.AsType[*textfile.Error](split.err); located {
		return t.readError(split.err)
	} else if !errors.Is(split.err, io.EOF) {
		return t.errorf(t.line, "%w", split.err)
	}
	return nil
}

func (t *table) newBlock() *block {
	return &block{scanner: scanner{separator: t.separator}, parsed: make(chan struct{}, 1), runs: make([]run, len(t.columns))}
}

// parse fills b from its text. It changes nothing in t.
func (t *table) parse(b *block) {
	defer func() { b.parsed <- struct{}{} }()
	b.pos, b.line, b.rows, b.lines, b.err = 0, 0, 0, b.lines[:0], nil
	for i, f := range t.header {
		b.runs[i].reset(f.declared != "" || f.role == labelRole || f.role == typeRole)
	}
	for b.more() && b.err == nil {
		if b.integerRows(); b.more() {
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
	text, runs, last := b.text, b.runs, len(b.runs)-1
	for i := range runs {
		if runs[i].isText {
			return
		}
	}
	b.lines.note(b.rows, b.line)
	for pos := b.pos; ; b.pos, b.line, b.rows = pos, b.line+1, b.rows+1 {
		for i := range runs {
			n, length := leadingInteger(text[pos:])
			after := b.separator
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
	line, comment := b.line, isComment(b.text[b.pos])
	if comment && t.headerless {
		b.restOfLine()
		return nil
	}
	cells, err := b.record()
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
		b.line = line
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
