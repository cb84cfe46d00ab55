package delimited

import "io"

// Reader reads the records of a stream, one at a time.
type Reader struct {
	blocks  Splitter
	scanner Scanner
}

// NewReader returns a Reader of text.
func NewReader(text io.Reader, syntax Syntax) *Reader {
	return &Reader{Splitter{Syntax: syntax, Text: text, Size: 64 << 10}, Scanner{Syntax: syntax, Line: 1}}
}

// Read returns the next record as [Scanner.Record] does, with the line that it starts on.
// After the last one it returns io.EOF.
func (r *Reader) Read() (cells [][]byte, line int, err error) {
	s := &r.scanner
	if line = s.Line; !s.More() {
		if s.Text, s.Pos = r.blocks.Next(s.Text), 0; !s.More() {
			return nil, line, r.blocks.Err
		}
	}
	cells, err = s.Record()
	return cells, line, err
}
