package jsongraph

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"

	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
)

// item is a JSON value that is known to be well formed, and the line that it starts on.
type item struct {
	line    int
	name    string          // if it is a member of an object
	text    json.RawMessage // valid until the stream moves on, if decoded is set
	decoded any
}

func (it item) isObject() bool { return it.text[0] == '{' }

// each visits the items of an array, or the members of an object.
func (it item) each(visit func(item) error) error {
	if !it.isObject() && it.text[0] != '[' {
		return record.Errorf(it.line, "expected %q to be an array", it.name)
	}
	return newStream(bytes.NewReader(it.text), it.line).inside(visit)
}

// stream decodes JSON values, and keeps count of lines.
type stream struct {
	decoder *json.Decoder
	unseen  bytes.Buffer // what the decoder has read, from offset on
	offset  int64
	line    int // at offset
	// eager says to decode values as they are found, which spares a second pass over each.
	eager bool
}

func newStream(text io.Reader, line int) *stream {
	s := &stream{line: line}
	s.decoder = json.NewDecoder(io.TeeReader(text, &s.unseen))
	s.decoder.UseNumber()
	return s
}

func (s *stream) lineAt(offset int64) int {
	s.line += bytes.Count(s.unseen.Next(int(offset-s.offset)), []byte("\n"))
	s.offset = offset
	return s.line
}

// next returns the next value, or io.EOF.
func (s *stream) next() (it item, err error) {
	s.lineAt(s.decoder.InputOffset())
	if s.eager {
		err = s.decoder.Decode(&it.decoded)
	} else {
		err = s.decoder.Decode(&it.text)
	}
	if err != nil {
		return it, s.explain(err)
	}
	end := s.decoder.InputOffset()
	if s.eager {
		it.text = bytes.TrimLeft(s.unseen.Bytes()[:end-s.offset], betweenValues)
	}
	it.line = s.lineAt(end - int64(len(it.text)))
	return it, nil
}

const betweenValues = ",: \t\n"

// inside visits what the next array or object holds.
func (s *stream) inside(visit func(item) error) error {
	opening, err := s.decoder.Token()
	for err == nil && s.decoder.More() {
		var name json.Token
		if opening == json.Delim('{') {
			if name, err = s.decoder.Token(); err != nil {
				break
			}
		}
		var it item
		if it, err = s.next(); err == nil {
			it.name, _ = name.(string)
			err = visit(it)
		}
	}
	if err == nil {
		_, err = s.decoder.Token()
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return s.explain(err)
}

// explain places an error of the decoder.
func (s *stream) explain(err error) error {
	if _, placed := errors.AsType[*textfile.Error](err); placed || err == nil || errors.Is(err, io.EOF) {
		return err
	}
	line := s.lineAt(s.decoder.InputOffset())
	rest := s.unseen.Bytes()
	value := bytes.TrimLeft(rest, betweenValues)
	end := len(rest) - len(value)
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return record.Errorf(line+bytes.Count(rest[:end], []byte("\n")), "bad JSON: the file ends in the middle of a value")
	}
	// The decoder's own offset leaves out what it has read as tokens, so find the fault anew.
	if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(value, new(json.RawMessage))); ok && fault.Error() == err.Error() {
		end += int(fault.Offset) - 1
	}
	return record.Errorf(line+bytes.Count(rest[:end], []byte("\n")), "bad JSON: %w", err)
}
