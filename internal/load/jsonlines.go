package load

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

// jsonElement is a line of apoc.export.json's output.
type jsonElement struct {
	Type       string
	ID         jsonID
	Labels     []string
	Label      string
	Start, End struct{ ID jsonID }
	Properties map[string]any
}

// jsonID is an id that is written as a string or as a number.
type jsonID string

func (id *jsonID) UnmarshalJSON(text []byte) error {
	switch text[0] {
	case '"', 'n':
		return json.Unmarshal(text, (*string)(id))
	case '{', '[', 't', 'f':
		return errors.New("an id must be a string or a number")
	}
	*id = jsonID(text)
	return nil
}

func readJSONLines(d *document, text io.Reader) error {
	lines := bufio.NewReader(text)
	for line := 1; ; line++ {
		record, err := lines.ReadBytes('\n')
		if err != nil && !errors.Is(err, io.EOF) {
			return d.readError(err)
		}
		if record = bytes.TrimSpace(record); len(record) > 0 {
			if err := d.addJSON(line, record); err != nil {
				return err
			}
		}
		if err != nil {
			return nil
		}
	}
}

func (d *document) addJSON(line int, record []byte) error {
	e, err := decodeElement(record)
	if err != nil {
		return d.errorf(line, "%w", err)
	}
	properties := fromJSON(e.Properties).Entries()
	switch strings.ToLower(e.Type) {
	case "node":
		return d.addNode(line, string(e.ID), append(e.Labels, e.Label), properties)
	case "relationship":
		d.addEdge(line, string(e.Start.ID), string(e.End.ID), e.Label, properties)
		return nil
	}
	return d.errorf(line, `expected "type" to be "node" or "relationship", as APOC exports them, but it is %s`, quote(e.Type))
}

func decodeElement(record []byte) (e jsonElement, err error) {
	const expected = "expected one JSON object on each line"
	decoder := json.NewDecoder(bytes.NewReader(record))
	decoder.UseNumber()
	err = decoder.Decode(&e)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return e, fmt.Errorf("%s: %s cannot be a JSON %s", expected, cmp.Or(wrong.Field, "the line"), wrong.Value)
	}
	switch {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return e, errors.New(expected + ", but this line leaves one unfinished")
	case err != nil:
		return e, fmt.Errorf("%s: %w", expected, err)
	case decoder.InputOffset() < int64(len(record)):
		return e, errors.New(expected + ", but more follows it")
	}
	return e, nil
}

func fromJSON(decoded any) value.Value {
	switch x := decoded.(type) {
	case bool:
		return value.Bool(x)
	case string:
		return value.String(x)
	case json.Number:
		if s := shapeOf(string(x)); s&code != 0 || s&pointNumber == 0 {
			return value.String(string(x)) // too large for a number
		}
		return readNumber(string(x), '.')
	case []any:
		items := make([]value.Value, len(x))
		for i, item := range x {
			items[i] = fromJSON(item)
		}
		return value.List(items)
	case map[string]any:
		entries := make([]value.Entry, 0, len(x))
		for key, item := range x {
			entries = append(entries, value.Entry{Key: key, Value: fromJSON(item)})
		}
		return value.Map(entries)
	}
	return value.Null
}
