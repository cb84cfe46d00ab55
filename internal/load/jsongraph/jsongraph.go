// Package jsongraph reads graphs from JSON: APOC's exports, node-link JSON, and flat
// objects that are the rows of a table. Objects may be on lines of their own or in an array.
package jsongraph

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

type reader struct {
	graph  record.Graph
	rows   record.Rows
	flat   bool
	add    func(item) error // for the objects of the file, once the first has shown their form
	warn   textfile.Warn
	warned map[string]bool
}

// Read reads a file in any of the forms.
func Read(text io.Reader, warn textfile.Warn) (record.Contents, error) {
	r := &reader{warn: warn, warned: map[string]bool{}}
	r.add = r.addFirst
	if err := r.addAll(text); err != nil {
		return record.Contents{}, err
	}
	if r.flat {
		return record.Contents{Table: r.rows.Table()}, nil
	}
	return record.Contents{Graph: &r.graph}, nil
}

// addAll adds the values of a file, or the items of the array that it is.
func (r *reader) addAll(text io.Reader) error {
	buffered := bufio.NewReader(text)
	head, _ := buffered.Peek(buffered.Size()) // the decoder meets any error again
	s := newStream(buffered, 1)
	visit := func(it item) error {
		s.eager = true // only the first can be a whole graph, which is taken apart as text
		return r.add(it)
	}
	if bytes.HasPrefix(bytes.TrimSpace(head), []byte("[")) {
		if err := s.inside(visit); err != nil {
			return err
		}
		visit = func(it item) error { return record.Errorf(it.line, "bad JSON: more follows the array") }
	}
	for {
		it, err := s.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err == nil {
			err = visit(it)
		}
		if err != nil {
			return err
		}
	}
}

// addFirst tells the form of the file from its first object.
func (r *reader) addFirst(it item) error {
	var members []item
	_ = it.each(func(member item) error { members = append(members, member); return nil }) // addRow refuses what is not an object
	if format := foreignFormat(members); format != "" {
		return record.Errorf(it.line, "this is %s, which is not supported; convert it to GraphML or node-link JSON", format)
	}
	if holdsGraph(members) {
		r.add = func(it item) error {
			return record.Errorf(it.line, "expected one graph in the file, but more follows it")
		}
		return r.addGraph(members)
	}
	if isAPOC(members) {
		r.add = r.addAPOC
		return r.addAPOC(it)
	}
	// Columns are in the order of the first row, since the key or the ends may go by position.
	r.flat, r.add = true, r.addRow
	object, err := r.object(it)
	row := make([]value.Entry, len(members))
	for i, member := range members {
		row[i] = value.Entry{Key: member.name, Value: get(object, member.name)}
	}
	r.rows.Add(it.line, row)
	return err
}

func (r *reader) addRow(it item) error {
	object, err := r.object(it)
	r.rows.Add(it.line, object.Entries())
	return err
}

// object returns an item as a map.
func (r *reader) object(it item) (value.Value, error) {
	if !it.isObject() {
		return value.Null, record.Errorf(it.line, "expected a JSON object, but found %s", literal.Quote(string(it.text)))
	}
	tooLarge := func(number string) { r.warnOnce(it.line, "%s is too large for a number, and is kept as text", number) }
	if it.decoded != nil {
		return literal.FromJSON(it.decoded, tooLarge), nil
	}
	v, _ := literal.DecodeJSON(string(it.text), tooLarge)
	return v, nil
}

// warnOnce gives a warning the first time that its format is used.
func (r *reader) warnOnce(line int, format, subject string) {
	if !r.warned[format] {
		r.warned[format] = true
		r.warn(line, fmt.Sprintf(format, literal.Quote(subject)))
	}
}

func get(object value.Value, name string) value.Value {
	v, _ := object.Get(name)
	return v
}

// opens reports whether one of the members has the name, and a value that starts with one of the characters.
func opens(members []item, name, characters string) bool {
	for _, member := range members {
		if member.name == name && bytes.ContainsAny(member.text[:1], characters) {
			return true
		}
	}
	return false
}
