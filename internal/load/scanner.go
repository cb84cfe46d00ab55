package load

import (
	"bytes"
	"errors"
)

// blanks, as a separator, stands for any run of spaces and tabs.
const blanks = ' '

var (
	errOpenQuote  = errors.New("a quote that opens a cell is never closed")
	errAfterQuote = errors.New(`text follows a closing quote; inside a quoted cell, write a quote as ""`)
)

// scanner cuts text into records and cells. A quote is special only at the
// start of a cell, and space around a cell is not a part of it.
type scanner struct {
	text      []byte
	pos, line int
	separator byte

	cells    [][]byte
	unquoted []byte // the cells of this record that had doubled quotes
}

func (s *scanner) more() bool { return s.pos < len(s.text) }

// record returns the cells of the next record. They are valid until the next call.
func (s *scanner) record() ([][]byte, error) {
	s.cells, s.unquoted = s.cells[:0], s.unquoted[:0]
	for {
		s.skipSpace()
		if s.more() && s.text[s.pos] == '"' {
			if err := s.quotedCell(); err != nil {
				return nil, err
			}
		} else {
			s.plainCell()
		}
		if s.separator == blanks {
			s.skipSpace()
		}
		switch {
		case !s.more():
			return s.cells, nil
		case s.text[s.pos] == '\n':
			s.pos++
			s.line++
			return s.cells, nil
		case s.separator == blanks:
		case s.text[s.pos] == s.separator:
			s.pos++
		default:
			return nil, errAfterQuote
		}
	}
}

// restOfLine consumes a line without looking for cells in it.
func (s *scanner) restOfLine() []byte {
	line, _, _ := bytes.Cut(s.text[s.pos:], []byte("\n"))
	s.pos = min(s.pos+len(line)+1, len(s.text))
	s.line++
	return line
}

func (s *scanner) skipSpace() {
	for s.more() && isPadding(s.text[s.pos], s.separator) {
		s.pos++
	}
}

func isPadding(b, separator byte) bool { return b == ' ' || b == '\t' && separator != '\t' }

func (s *scanner) plainCell() {
	rest, separator, also := s.text[s.pos:], s.separator, s.separator
	if separator == blanks {
		also = '\t'
	}
	n := 0
	for n < len(rest) && rest[n] != separator && rest[n] != '\n' && rest[n] != also {
		n++
	}
	s.pos += n
	s.cells = append(s.cells, bytes.TrimSpace(rest[:n]))
}

func (s *scanner) quotedCell() error {
	end := closingQuote(s.text, s.pos)
	if end < 0 {
		return errOpenQuote
	}
	cell := s.text[s.pos+1 : end]
	s.pos = end + 1
	s.line += bytes.Count(cell, []byte("\n"))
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
	if s.skipSpace(); s.separator == blanks && s.pos == end+1 && s.more() && s.text[s.pos] != '\n' {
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

// wholeRecords returns the length of the longest prefix of text that ends a record.
func wholeRecords(text []byte, separator byte) int {
	whole := 0
	for pos := 0; ; pos++ {
		plain, _, quoted := bytes.Cut(text[pos:], []byte(`"`))
		if i := bytes.LastIndexByte(plain, '\n'); i >= 0 {
			whole = pos + i + 1
		}
		if pos += len(plain); !quoted {
			return whole
		}
		if startsCell(text, pos, separator) {
			if pos = closingQuote(text, pos); pos < 0 {
				return whole
			}
		}
	}
}

func startsCell(text []byte, pos int, separator byte) bool {
	before := pos - 1
	for before >= 0 && isPadding(text[before], separator) {
		before--
	}
	return before < 0 || text[before] == '\n' || text[before] == separator || separator == blanks && before < pos-1
}
