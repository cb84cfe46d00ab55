package load

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// graphMLKey declares a property.
type graphMLKey struct {
	ID      string  `xml:"id,attr"`
	For     string  `xml:"for,attr"`
	Name    string  `xml:"attr.name,attr"`
	Type    string  `xml:"attr.type,attr"`
	List    string  `xml:"attr.list,attr"`   // APOC's type of the items of a list
	Drawing string  `xml:"yfiles.type,attr"` // yEd's shapes and colours
	Default *string `xml:"default"`
}

// graphMLElement is a node or an edge whose end tag is still to come.
type graphMLElement struct {
	xml.StartElement
	line       int
	labels     string // a node's, as :A:B, or an edge's type
	properties []value.Entry
}

func (e *graphMLElement) attribute(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type graphMLReader struct {
	*document
	decoder  *xml.Decoder
	keys     map[string]graphMLKey
	defaults []graphMLKey
	open     []*graphMLElement // a node may hold a graph of its own
	started  bool
}

var decodedCharsets = regexp.MustCompile(`(?i)^(utf-?(8|16|32)([lb]e)?|(us-)?ascii|iso-8859-1|latin-?1|windows-1252|cp1252)$`)

func readGraphML(d *document, text io.Reader) error {
	r := graphMLReader{document: d, decoder: xml.NewDecoder(text), keys: map[string]graphMLKey{}}
	r.decoder.CharsetReader = func(charset string, decoded io.Reader) (io.Reader, error) {
		if !decodedCharsets.MatchString(charset) {
			return nil, errors.New("save the file as UTF-8")
		}
		return decoded, nil
	}
	for {
		line, _ := r.decoder.InputPos()
		token, err := r.decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			err = r.start(line, t)
		case xml.EndElement:
			err = r.end(t)
		}
		if err != nil {
			return r.explain(line, err)
		}
	}
}

// explain returns the error, if any, with which the file ends.
func (r *graphMLReader) explain(line int, err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return r.errorf(syntax.Line, "bad XML: %s", syntax.Msg)
	}
	if _, ok := errors.AsType[*textfile.Error](err); ok {
		return r.readError(err)
	}
	switch _, located := errors.AsType[*diag.Error](err); {
	case located:
		return err
	case !errors.Is(err, io.EOF):
		return r.errorf(line, "%w", err)
	case !r.started:
		return r.errorf(line, "expected a <graphml> element")
	}
	return nil
}

func (r *graphMLReader) start(line int, tag xml.StartElement) error {
	name := tag.Name.Local
	if !r.started && name != "graphml" {
		return fmt.Errorf("expected a <graphml> element, but found <%s>", name)
	}
	r.started = true
	switch name {
	case "graphml", "graph":
		return nil
	case "key":
		return r.declare(tag)
	case "node", "edge":
		return r.openElement(&graphMLElement{StartElement: tag.Copy(), line: line})
	case "data":
		return r.data(tag)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	}
	return r.decoder.Skip()
}

func (r *graphMLReader) declare(tag xml.StartElement) error {
	var key graphMLKey
	if err := r.decoder.DecodeElement(&key, &tag); err != nil {
		return err
	}
	key.Name, key.For = cmp.Or(key.Name, key.ID), cmp.Or(key.For, "all")
	key.Type = strings.ToLower(cmp.Or(key.List, key.Type, "string"))
	if _, ok := declaredTypes[key.Type]; !ok {
		r.warnf(0, "the key %s has the unknown type %s, and is read as text", quote(key.Name), quote(key.Type))
		key.Type = "string"
	}
	// APOC uses one id for a node property and an edge property of the same name.
	r.keys[key.For+" "+key.ID] = key
	if key.Default != nil {
		r.defaults = append(r.defaults, key)
	}
	return nil
}

func (r *graphMLReader) openElement(e *graphMLElement) error {
	r.open = append(r.open, e)
	if e.labels = e.attribute("labels"); e.Name.Local == "edge" {
		e.labels = e.attribute("label")
	}
	for _, key := range r.defaults {
		if key.For == e.Name.Local || key.For == "all" {
			if err := e.set(key, *key.Default); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *graphMLReader) data(tag xml.StartElement) error {
	var data struct {
		Key  string `xml:"key,attr"`
		Text string `xml:",chardata"`
		// Shape is yEd's, and holds what its users know an element by.
		Shape struct{ NodeLabel, EdgeLabel []string } `xml:",any"`
	}
	if err := r.decoder.DecodeElement(&data, &tag); err != nil || len(r.open) == 0 {
		return err
	}
	e := r.open[len(r.open)-1]
	for _, caption := range append(data.Shape.NodeLabel, data.Shape.EdgeLabel...) {
		if caption = strings.TrimSpace(caption); caption != "" {
			// A property of the same name comes later, and so wins.
			e.properties = slices.Insert(e.properties, 0, value.Entry{Key: "label", Value: value.String(caption)})
		}
	}
	undeclared := graphMLKey{Name: data.Key, Type: "string"}
	return e.set(cmp.Or(r.keys[e.Name.Local+" "+data.Key], r.keys["all "+data.Key], undeclared), data.Text)
}

// set gives e a property, or labels in the manner of APOC or TinkerPop.
func (e *graphMLElement) set(key graphMLKey, text string) error {
	switch element := e.Name.Local; {
	case key.Drawing != "" || strings.TrimSpace(text) == "":
		return nil
	case element == "node" && (key.Name == "labelV" || key.Name == "labels" && text[0] == ':'),
		element == "edge" && (key.Name == "labelE" || key.Name == "label" && cmp.Or(e.attribute("label"), text) == text):
		e.labels = strings.TrimSpace(text)
		return nil
	}
	v := readAs(declaredTypes[key.Type], text, '.')
	if key.List != "" {
		v = readJSONList(text)
	}
	if v.IsNull() {
		return fmt.Errorf("the key %s is declared as %s, but holds %s", quote(key.Name), key.Type, quote(text))
	}
	e.properties = append(e.properties, value.Entry{Key: key.Name, Value: v})
	return nil
}

func readJSONList(text string) value.Value {
	var items []any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&items) != nil {
		return value.Null
	}
	return fromJSON(items)
}

func (r *graphMLReader) end(tag xml.EndElement) error {
	if tag.Name.Local != "node" && tag.Name.Local != "edge" {
		return nil
	}
	e := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	if tag.Name.Local == "node" {
		return r.addNode(e.line, e.attribute("id"), strings.Split(e.labels, ":"), e.properties)
	}
	r.addEdge(e.line, e.attribute("source"), e.attribute("target"), e.labels, e.properties)
	return nil
}
