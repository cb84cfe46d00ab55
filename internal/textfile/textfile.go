// Package textfile reads text as editors and spreadsheets save it: perhaps
// gzipped, in UTF-8, UTF-16 or Windows-1252, with any kind of line end. What
// comes out is UTF-8 with no byte-order mark, whose lines end in a line feed.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/pathvm/pathvm/internal/diag"
)

// Error is a place where a file stops being text, or its format, that can be read for certain.
type Error struct {
	Line  int
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// Warn is told of a reading that may not be the one meant. This package tells it, at most
// once for a file, that the encoding was guessed, and allows it to be nil.
type Warn func(line int, message string)

// Decode returns the text of a whole file.
func Decode(data []byte, warn Warn) (string, error) {
	text, err := io.ReadAll(NewReader(bytes.NewReader(data), warn))
	if err != nil {
		return "", diag.Locate(err, diag.IO, diag.Span{})
	}
	return string(text), nil
}

const chunkSize = 64 << 10

// NewReader returns the text of a file as a stream. Its failures are of type *Error.
func NewReader(file io.Reader, warn Warn) io.Reader {
	r := &reader{line: 1, warn: warn}
	r.err = r.open(file)
	if r.err != nil {
		r.err = &Error{Line: 1, Cause: r.err}
	}
	return r
}

type reader struct {
	in      *bufio.Reader
	charset charset
	line    int    // of the next chunk
	afterCR bool   // the last chunk ended in a carriage return
	ready   []byte // decoded and not yet read
	scratch []byte
	warn    Warn
	err     error
}

// ParquetMagic is how a Parquet file starts.
const ParquetMagic = "PAR1\x15"

// foreign lists the first bytes of files that are often mistaken for text.
var foreign = []struct{ magic, advice string }{
	{"PK\x03\x04", "this is a zip archive or a workbook; unpack it or save it as CSV"},
	{"\xd0\xcf\x11\xe0", "this is a workbook; save it as CSV"},
	{"%%Matrix", "this is a Matrix Market file; remove its first line and its line of sizes to make an edge list"},
	{ParquetMagic, "this is a Parquet file, which can only be loaded alone, and not gzipped"},
	{"ARROW1\x00", "this is an Arrow file; save it as Parquet or CSV"},
	{"Obj\x01", "this is an Avro file; save it as Parquet or CSV"},
	{"SQLite format 3\x00", "this is an SQLite database; query it in place, or export its tables as CSV"},
	{"\x28\xb5\x2f\xfd", "this is compressed with zstd; unpack it or use gzip"},
	{"\xfd7zXZ", "this is compressed with xz; unpack it or use gzip"},
	{"BZh91AY", "this is compressed with bzip2; unpack it or use gzip"},
}

// open looks at the first bytes for compression and for an encoding.
func (r *reader) open(file io.Reader) error {
	head, err := r.start(file)
	if bytes.HasPrefix(head, []byte("\x1f\x8b")) {
		var unzipped io.Reader
		if unzipped, err = gzip.NewReader(r.in); err == nil {
			head, err = r.start(unzipped)
		}
	}
	if err != nil {
		return explain(err)
	}
	for _, f := range foreign {
		if bytes.HasPrefix(head, []byte(f.magic)) {
			return errors.New(f.advice)
		}
	}
	if wide := wideDecoder(head); wide != nil {
		r.charset = fromWide
		_, err = r.start(transform.NewReader(r.in, wide))
	} else if bytes.HasPrefix(head, []byte("\xef\xbb\xbf")) {
		r.charset = utf8Text
		_, err = r.in.Discard(3)
	}
	return explain(err)
}

func (r *reader) start(in io.Reader) (head []byte, err error) {
	r.in = bufio.NewReaderSize(in, chunkSize)
	if head, err = r.in.Peek(16); errors.Is(err, io.EOF) {
		err = nil
	}
	return head, err
}

// wideDecoder recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// also by the zero halves of its first two characters.
func wideDecoder(head []byte) transform.Transformer {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	zeroAt := func(i int) bool {
		return len(head) >= 4 && head[i] == 0 && head[i+2] == 0 && head[1-i] != 0 && head[3-i] != 0
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case starts("\xff\xfe"), starts("\xfe\xff"), zeroAt(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder()
	case zeroAt(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder()
	}
	return nil
}

func explain(err error) error {
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return fmt.Errorf("the file is cut short: %w", err)
	}
	return err
}

func (r *reader) Read(p []byte) (int, error) {
	for len(r.ready) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		r.err = r.decodeChunk()
	}
	n := copy(p, r.ready)
	r.ready = r.ready[n:]
	return n, nil
}

// decodeChunk fills r.ready, which may point into the buffer of r.in.
func (r *reader) decodeChunk() error {
	chunk, err := r.in.Peek(chunkSize)
	if err == nil {
		chunk = wholeCharacters(chunk)
	}
	_, _ = r.in.Discard(len(chunk)) // cannot fail after Peek
	chunk = r.unifyLineEnds(chunk)
	text, bad, cause := r.toUTF8(chunk)
	if cause != nil {
		return &Error{Line: r.line + bytes.Count(chunk[:bad], []byte("\n")), Cause: cause}
	}
	if r.charset == windows1252 && r.warn != nil {
		r.warnOfGuess(text)
	}
	r.ready = text
	r.line += bytes.Count(text, []byte("\n"))
	if err != nil && !errors.Is(err, io.EOF) {
		return &Error{Line: r.line, Cause: explain(err)}
	}
	return err
}

// unifyLineEnds turns CRLF and CR into LF, in place.
func (r *reader) unifyLineEnds(chunk []byte) []byte {
	out := chunk[:0]
	for len(chunk) > 0 {
		if r.afterCR && chunk[0] == '\n' {
			chunk = chunk[1:]
		}
		var line []byte
		line, chunk, r.afterCR = bytes.Cut(chunk, []byte("\r"))
		if !r.afterCR && len(out) == 0 {
			return line
		}
		if out = append(out, line...); r.afterCR {
			out = append(out, '\n')
		}
	}
	return out
}
