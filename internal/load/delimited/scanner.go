// Package delimited cuts CSV and its relatives into records and cells. It takes
// text as package textfile gives it: UTF-8, with lines that end in a line feed.
//
// A [Reader] goes through a stream record by record. To parse in parallel, cut
// the stream into blocks with a [Splitter], and give each to a [Scanner].
package delimited

import (
	"bytes"
	"errors"
)

// Blanks, as a separator, stands for any run of spaces and tabs.
const Blanks = ' '

// Syntax is how cells are written. A quote is special only at the start of a cell.
type Syntax struct {
	Separator byte
	KeepSpace bool // space around a cell is a part of it
}

func (s Syntax) isPadding(b byte) bool {
	return (b == ' ' || b == '\t' && s.Separator != '\t') && !s.KeepSpace
}

func (s Syntax) byBlanks() bool { return s.Separator == Blanks && !s.KeepSpace }

var (
	errOpenQuote  = errors.New("a quote that opens a cell is never closed")
	errAfterQuote = errors.New(`text follows a closing quote; inside a quoted cell, write a quote as ""`)
)

// Scanner cuts text that is in memory into records and cells.
type Scanner struct {
	Syntax
	Text      []byte
	Pos, Line int // of the next record

	cells    [][]byte
	unquoted []byte // the cells of this record that had doubled quotes
}

// More reports whether any text is left.
func (s *Scanner) More() bool { return s.Pos < len(s.Text) }

// Record returns the cells of the next record. They are valid until the next call.
// An empty cell is nil unless it is in quotes.
func (s *Scanner) Record() ([][]byte, error) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for {
		s.skipSpace()
		if s.More() && s.Text[s.Pos] == '"' {
			if err := s.quotedCell(); err != nil {
				return nil, err
			}
		} else {
			s.plainCell()
		}
		if s.byBlanks() {
			s.skipSpace()
		}
		switch {
		case !s.More():
			return s.cells, nil
		case s.Text[s.Pos] == '\n':
			s.Pos++
			s.Line++
			return s.cells, nil
		case s.byBlanks():
		case s.Text[s.Pos] == s.Separator:
			s.Pos++
		default:
			return nil, errAfterQuote
		}
	}
}

// RestOfLine consumes a line without looking for cells in it.
func (s *Scanner) RestOfLine() []byte {
	line, _, _ := bytes.Cut(s.Text[s.Pos:], []byte("\n"))
	s.Pos = min(s.Pos+len(line)+1, len(s.Text))
	s.Line++
	return line
}

func (s *Scanner) skipSpace() {
	for s.More() && s.isPadding(s.Text[s.Pos]) {
		s.Pos++
	}
}

func (s *Scanner) plainCell() {
	rest, separator, also := s.Text[s.Pos:], s.Separator, s.Separator
	if s.byBlanks() {
		also = '\t'
	}
	n := 0
	for n < len(rest) && rest[n] != separator && rest[n] != '\n' && rest[n] != also {
		n++
	}
	s.Pos += n
	cell := rest[:n]
	if !s.KeepSpace || n == 0 {
		cell = bytes.TrimSpace(cell)
	}
	s.cells = append(s.cells, cell)
}

func (s *Scanner) quotedCell() error {
	end := closingQuote(s.Text, s.Pos)
	if end < 0 {
		return errOpenQuote
	}
	cell := s.Text[s.Pos+1 : end]
	s.Pos = end + 1
	s.Line += bytes.Count(cell, []byte("\n"))
	if bytes.IndexByte(cell, '"') >= 0 {
		start := len(s.unquoted)
		for i := 0; i < len(cell); i++ {
			if s.unquoted = append(s.unquoted, cell[i]); cell[i] == '"' {
				i++
			}
		}
		cell = s.unquoted[start:]
	}
	s.cells = append(s.cells, cell)
	if s.skipSpace(); s.byBlanks() && s.Pos == end+1 && s.More() && s.Text[s.Pos] != '\n' {
		return errAfterQuote
	}
	return nil
}

// closingQuote returns the index of the quote that closes the one at open, or -1.
func closingQuote(text []byte, open int) int {
	for pos := open + 1; ; pos += 2 {
		i := bytes.IndexByte(text[pos:], '"')
		if i < 0 {
			return -1
		}
		if pos += i; pos+1 == len(text) || text[pos+1] != '"' {
			return pos
		}
	}
}
