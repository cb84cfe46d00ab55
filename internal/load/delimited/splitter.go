package delimited

import (
	"bytes"
	"fmt"
	"io"
	"slices"
)

// longestRecord keeps a stray quote from pulling a whole file into memory.
const longestRecord = 64 << 20

// Splitter cuts a stream into blocks of whole records.
type Splitter struct {
	Syntax
	Text io.Reader
	Size int   // of a block, unless a record is longer
	Err  error // why there are no more blocks; io.EOF if all went well

	rest []byte // the start of a record, left over from the last block
}

// Next reads a block into buffer. It returns nothing once s.Err is set.
func (s *Splitter) Next(buffer []byte) []byte {
	buffer = append(buffer[:0], s.rest...)
	for s.Err == nil {
		if len(buffer) > longestRecord {
			s.Err = fmt.Errorf("a record is longer than %d MiB; is a closing quote missing?", longestRecord>>20)
			break
		}
		size := max(s.Size, 2*len(buffer))
		buffer = slices.Grow(buffer, size-len(buffer))
		n, err := io.ReadFull(s.Text, buffer[len(buffer):size])
		buffer = buffer[:len(buffer)+n]
		if err == io.EOF || err == io.ErrUnexpectedEOF { // wrapped, they mean a broken file
			s.Err = io.EOF
			return buffer
		}
		if whole := s.wholeRecords(buffer); err == nil && whole > 0 {
			s.rest = append(s.rest[:0], buffer[whole:]...)
			return buffer[:whole]
		}
		s.Err = err
	}
	return nil
}

// wholeRecords returns the length of the longest prefix of text that ends a record.
func (s Syntax) wholeRecords(text []byte) int {
	whole := 0
	for pos := 0; ; pos++ {
		plain, _, quoted := bytes.Cut(text[pos:], []byte(`"`))
		if i := bytes.LastIndexByte(plain, '\n'); i >= 0 {
			whole = pos + i + 1
		}
		if pos += len(plain); !quoted {
			return whole
		}
		if s.startsCell(text, pos) {
			if pos = closingQuote(text, pos); pos < 0 {
				return whole
			}
		}
	}
}

func (s Syntax) startsCell(text []byte, pos int) bool {
	before := pos - 1
	for before >= 0 && s.isPadding(text[before]) {
		before--
	}
	return before < 0 || text[before] == '\n' || text[before] == s.Separator || s.byBlanks() && before < pos-1
}
