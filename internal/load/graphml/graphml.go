// Package graphml reads GraphML, with the habits of APOC, TinkerPop and yEd.
package graphml

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/textfile"
	"github.com/pathvm/pathvm/runtime/value"
)

// key declares a property.
type key struct {
	ID       string  `xml:"id,attr"`
	For      string  `xml:"for,attr"`
	Name     string  `xml:"attr.name,attr"`
	TypeName string  `xml:"attr.type,attr"`
	List     string  `xml:"attr.list,attr"`   // APOC's type of the items of a list
	Drawing  string  `xml:"yfiles.type,attr"` // yEd's shapes and colours
	Default  *string `xml:"default"`
	declared literal.Type
}

// element is a node or an edge whose end tag is still to come.
type element struct {
	xml.StartElement
	line       int
	labels     []string
	edgeType   string
	properties []value.Entry
}

func attribute(tag xml.StartElement, name string) string {
	for _, a := range tag.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type reader struct {
	record.Graph
	decoder    *xml.Decoder
	warn       textfile.Warn
	keys       map[string]key
	defaults   []key
	open       []*element // a node may hold a graph of its own
	undirected []bool     // the default of each open graph
	started    bool
}

var decodedCharsets = regexp.MustCompile(`(?i)^(utf-?(8|16|32)([lb]e)?|(us-)?ascii|iso-8859-1|latin-?1|windows-1252|cp1252)$`)

// Read reads a GraphML file.
func Read(text io.Reader, warn textfile.Warn) (record.Contents, error) {
	r := &reader{decoder: xml.NewDecoder(text), warn: warn, keys: map[string]key{}, undirected: []bool{false}}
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
			return record.Contents{Graph: &r.Graph}, r.explain(line, err)
		}
	}
}

// explain returns the error, if any, with which the file ends.
func (r *reader) explain(line int, err error) error {
	if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
		return record.Errorf(syntax.Line, "bad XML: %s", syntax.Msg)
	}
	switch _, placed := errors.AsType[*textfile.Error](err); {
	case placed:
		return err
	case !errors.Is(err, io.EOF):
		return record.Errorf(line, "%w", err)
	case !r.started:
		return record.Errorf(line, "expected a <graphml> element")
	}
	return nil
}

// foreignRoots names the other graph formats in XML by their outermost element.
var foreignRoots = map[string]string{"gexf": "GEXF", "graph": "XGMML", "gxl": "GXL", "RDF": "RDF/XML", "DirectedGraph": "DGML"}

func (r *reader) start(line int, tag xml.StartElement) error {
	name := tag.Name.Local
	if !r.started && name != "graphml" {
		if format, ok := foreignRoots[name]; ok {
			return fmt.Errorf("this is %s, which is not supported; convert it to GraphML or node-link JSON", format)
		}
		return fmt.Errorf("expected a <graphml> element, but found <%s>", name)
	}
	r.started = true
	switch name {
	case "graphml":
		return nil
	case "graph":
		r.undirected = append(r.undirected, attribute(tag, "edgedefault") == "undirected")
		return nil
	case "key":
		return r.declare(line, tag)
	case "node", "edge":
		return r.openElement(&element{StartElement: tag.Copy(), line: line})
	case "data":
		return r.data(tag)
	case "hyperedge":
		return errors.New("hyperedges are not supported")
	case "locator":
		return errors.New("a <locator> points to content in another file, which is not supported")
	}
	return r.decoder.Skip()
}

func (r *reader) declare(line int, tag xml.StartElement) error {
	var k key
	if err := r.decoder.DecodeElement(&k, &tag); err != nil {
		return err
	}
	k.Name, k.For, k.TypeName = cmp.Or(k.Name, k.ID), cmp.Or(k.For, "all"), cmp.Or(k.List, k.TypeName, "string")
	var known bool
	if k.declared, known = literal.TypeNamed(k.TypeName); !known {
		r.warn(line, fmt.Sprintf("the key %s has the unknown type %s, and is read as text", literal.Quote(k.Name), literal.Quote(k.TypeName)))
		k.declared = literal.Text
	}
	// APOC uses one id for a node property and an edge property of the same name.
	r.keys[k.For+" "+k.ID] = k
	if k.Default != nil {
		r.defaults = append(r.defaults, k)
	}
	return nil
}

func (r *reader) openElement(e *element) error {
	r.open = append(r.open, e)
	e.labels, e.edgeType = strings.Split(attribute(e.StartElement, "labels"), ":"), attribute(e.StartElement, "label")
	for _, k := range r.defaults {
		if k.For == e.Name.Local || k.For == "all" {
			if err := e.set(k, *k.Default); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *reader) data(tag xml.StartElement) error {
	var data struct {
		Key   string `xml:"key,attr"`
		Text  string `xml:",chardata"`
		Shape shape  `xml:",any"`
	}
	if err := r.decoder.DecodeElement(&data, &tag); err != nil || len(r.open) == 0 {
		return err
	}
	e := r.open[len(r.open)-1]
	if caption := data.Shape.caption(); caption != "" {
		// A property of the same name comes later, and so wins.
		e.properties = slices.Insert(e.properties, 0, value.Entry{Key: "label", Value: value.String(caption)})
	}
	undeclared := key{Name: data.Key, declared: literal.Text}
	return e.set(cmp.Or(r.keys[e.Name.Local+" "+data.Key], r.keys["all "+data.Key], undeclared), data.Text)
}

// shape is yEd's drawing of an element. A group has two, for when it is open and closed.
type shape struct {
	NodeLabel, EdgeLabel []string
	Realizers            struct {
		Active int     `xml:"active,attr"`
		Shapes []shape `xml:",any"`
	}
}

// caption returns what yEd's users know an element by.
func (s shape) caption() string {
	if group := s.Realizers; group.Active >= 0 && group.Active < len(group.Shapes) {
		return group.Shapes[group.Active].caption()
	}
	for _, caption := range append(s.NodeLabel, s.EdgeLabel...) {
		if caption = strings.TrimSpace(caption); caption != "" {
			return caption
		}
	}
	return ""
}

// set gives e a property, or labels in the manner of APOC or TinkerPop.
func (e *element) set(k key, text string) error {
	isNode, trimmed := e.Name.Local == "node", strings.TrimSpace(text)
	switch {
	case k.Drawing != "":
		return nil
	case trimmed == "":
		if k.Default != nil { // it is overridden
			e.properties = append(e.properties, value.Entry{Key: k.Name})
		}
		return nil
	case isNode && (k.Name == "labelV" || k.Name == "labels" && text[0] == ':'):
		e.labels = strings.Split(trimmed, e.labelSeparator(k))
		return nil
	case !isNode && (k.Name == "labelE" || k.Name == "label" && attribute(e.StartElement, "label") == text):
		e.edgeType = trimmed
		return nil
	case !isNode && k.Name == "label" && attribute(e.StartElement, "label") == "":
		e.edgeType = trimmed // but it may be only a caption, so it stays a property too
	}
	v := k.declared.Read(text, literal.UnknownMark)
	if k.List != "" {
		v = literal.ReadList(trimmed)
	}
	if v.IsNull() {
		return fmt.Errorf("the key %s is declared as %s, but holds %s", literal.Quote(k.Name), k.declared.Name, literal.Quote(text))
	}
	e.properties = append(e.properties, value.Entry{Key: k.Name, Value: v})
	return nil
}

var apocNodeID = regexp.MustCompile(`^n\d+$`)

// labelSeparator returns TinkerPop's separator, which lets a label such as ex:Farm be,
// unless the file is APOC's, which uses one colon even when it writes for TinkerPop.
func (e *element) labelSeparator(k key) string {
	if k.Name == "labels" || k.ID == "labelV" && apocNodeID.MatchString(attribute(e.StartElement, "id")) {
		return ":"
	}
	return "::"
}

func (r *reader) end(tag xml.EndElement) error {
	if tag.Name.Local == "graph" {
		r.undirected = r.undirected[:len(r.undirected)-1]
	}
	if tag.Name.Local != "node" && tag.Name.Local != "edge" {
		return nil
	}
	e := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	if tag.Name.Local == "node" {
		return r.AddNode(e.line, attribute(e.StartElement, "id"), e.labels, e.properties)
	}
	if directed := attribute(e.StartElement, "directed"); directed == "false" || directed == "0" || directed == "" && r.undirected[len(r.undirected)-1] {
		r.Undirected = cmp.Or(r.Undirected, e.line)
	}
	r.AddEdge(e.line, attribute(e.StartElement, "source"), attribute(e.StartElement, "target"), e.edgeType, e.properties)
	return nil
}
