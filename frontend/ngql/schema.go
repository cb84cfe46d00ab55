package ngql

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var propertyTypes = map[string]value.Kind{
	"int": value.IntKind, "int64": value.IntKind, "int32": value.IntKind, "int16": value.IntKind, "int8": value.IntKind,
	"timestamp": value.IntKind, "float": value.FloatKind, "double": value.FloatKind, "bool": value.BoolKind,
	"string": value.StringKind, "fixed_string": value.StringKind, "date": value.DateKind, "time": value.LocalTimeKind,
	"datetime": value.LocalDateTimeKind, "duration": value.DurationKind,
}

// collectionTypes maps NebulaGraph's names for LIST<…> and SET<…> to those that the library knows.
var collectionTypes = map[string]string{
	"list_string": "string[]", "list_int": "int64[]", "list_float": "float[]",
	"set_string": "set(string)", "set_int": "set(int64)", "set_float": "set(float)",
}

func (t *typeName) resolveCollection(name string) schema.Type {
	if t.Item != nil {
		if spelling := collectionTypes[name+"_"+strings.TrimSuffix(strings.ToLower(t.Item.Text), "64")]; spelling != "" {
			return schema.Type{Kind: value.ListKind, Name: spelling}
		}
	}
	panic(syntax.Errorf(t.Name.Span, "expected <string>, <int> or <float> after %s", t.Name.Text))
}

func (t *typeName) resolve() schema.Type {
	name := strings.ToLower(t.Name.Text)
	kind, known := propertyTypes[name]
	switch {
	case name == "geography":
		panic(unsupported(t.Name.Span, "the type GEOGRAPHY"))
	case name == "list" || name == "set":
		return t.resolveCollection(name)
	case t.Item != nil:
		panic(syntax.Errorf(t.Name.Span, "expected LIST or SET before '<'"))
	case !known:
		panic(syntax.Errorf(t.Name.Span, "expected a type, found '%s'%s", t.Name.Text, diag.DidYouMean(name, maps.Keys(propertyTypes))))
	case name == "fixed_string" && (t.Length == nil || t.Length.Value == 0):
		panic(syntax.Errorf(t.Name.Span, "expected a length above 0, as in FIXED_STRING(32)"))
	case name == "fixed_string":
		name = fmt.Sprintf("fixed_string(%d)", t.Length.Value)
	case t.Length != nil || t.Shape != nil:
		panic(syntax.Errorf(t.Name.Span, "expected no length after %s", t.Name.Text))
	case name == "int":
		name = "int64"
	}
	return schema.Type{Kind: kind, Name: name}
}

// define returns the operator that edits the catalog for s.
func (s subject) define(verb string, edit func(*schema.Catalog) error) ir.Op {
	what := noun(s.Element)
	if s.Index {
		what = "index"
	}
	return &ir.Define{Span: s.Span, Summary: verb + " " + what + " " + s.Name.Text, Edit: edit}
}

// declarations checks the definitions of some properties.
func (l *lowerer) declarations(definitions []propertyDefinition) []schema.Property {
	l.env = clauseEnv{clause: "a default"}
	properties, seen := make([]schema.Property, len(definitions)), map[string]bool{}
	for i, d := range definitions {
		if seen[d.Name.Text] {
			panic(semanticError(d.Name.Span, "the property %s is listed twice", d.Name.Text))
		}
		if slices.Contains([]string{"_src", "_dst", "_type", value.RankProperty}, d.Name.Text) {
			panic(semanticError(d.Name.Span, "the name %s is reserved for a part of an edge", d.Name.Text))
		}
		seen[d.Name.Text] = true
		p := schema.Property{Name: d.Name.Text, Declared: true, Type: d.Type.resolve()}
		p.Required = slices.ContainsFunc(d.Traits, func(t propertyTraits) bool { return t.Required })
		for _, trait := range d.Traits {
			if trait.Default != nil {
				l.setDefault(&p, trait.Default)
			}
		}
		properties[i] = p
	}
	return properties
}

func (l *lowerer) setDefault(p *schema.Property, e syntax.Expr) {
	switch given := l.Expr(e).(type) {
	case *ir.Const:
		var err error
		if p.Default, err = builtin.Conform(p, given.Value); err != nil {
			panic(diag.Locate(err, diag.Runtime, e.Where()))
		}
		return
	case *ir.Call:
		if len(given.Args) == 0 && l.Library.Function(given.Func).Traits&builtin.Hosted == 0 {
			p.DefaultFunc = given.Func
			return
		}
	}
	panic(semanticError(e.Where(), "expected a constant, or a call without arguments such as now(), as the default"))
}

// declare enters p among the label's properties, after those declared before it, and keeps what is known of its data.
func declare(label *schema.Label, p schema.Property) {
	known := label.Ensure(p.Name)
	known.Type, known.Required, known.Default, known.DefaultFunc = p.Type, p.Required, p.Default, p.DefaultFunc
	if !known.Declared {
		known.Declared = true
		moved := *known
		label.Properties = append(slices.DeleteFunc(label.Properties, func(q schema.Property) bool { return q.Name == p.Name }), moved)
	}
}

// check accepts a comment, and the settings that switch expiry off.
func (o *option) check() {
	switch name := strings.ToLower(o.Name.Text); {
	case name == "comment" && o.Text != nil, name == "ttl_col" && o.Text != nil:
	case name == "ttl_duration" && o.Number != nil:
		if o.Number.Value != 0 {
			panic(unsupported(o.Name.Span, "expiry by TTL_DURATION"))
		}
	default:
		panic(syntax.Errorf(o.Name.Span, "expected COMMENT = text, TTL_COL = text or TTL_DURATION = seconds, found '%s'", o.Name.Text))
	}
}

// A label that the data has, but no statement declared, can still be created.
func (c *createLabel) lower(l *lowerer, _ *table) *table {
	s, properties := c.Subject, l.declarations(c.Body.Properties)
	for _, o := range c.Body.Options {
		o.check()
	}
	return &table{ops: ir.Block{s.define("create", func(catalog *schema.Catalog) error {
		label := catalog.Ensure(s.Element, s.Name.Text)
		if label.Declared {
			return s.clash("%s %s exists already", noun(s.Element), s.Name.Text)
		}
		label.Declared = true
		for _, p := range properties {
			declare(label, p)
		}
		return nil
	})}}
}

// clash returns the error that IF EXISTS and IF NOT EXISTS suppress.
func (s subject) clash(format string, args ...any) error {
	if s.Lenient {
		return nil
	}
	return executionError(s.Name.Span, format, args...)
}

// eachElement gives a row for each vertex or edge with the label.
func (l *lowerer) eachElement(span diag.Span, label *schema.Label) (*table, *ir.Var) {
	scan := &ir.Scan{Span: span, Node: l.newVar(span, "vertex", aVertex)}
	t, element := &table{ops: ir.Block{scan}}, scan.Node
	if label.Element == schema.Node {
		scan.Label = label.Name
	} else {
		element = l.newVar(span, "edge", anEdge)
		t.add(oneStep(scan.Node, element, ir.Arc{Type: label.Name, Direction: ir.Out}))
	}
	return t, element
}

func (c *dropLabel) lower(l *lowerer, _ *table) *table {
	s := c.Subject
	if s.Lenient && l.catalog.Label(s.Element, s.Name.Text) == nil {
		return new(table)
	}
	label := l.label(s.Element, s.Name, diag.Runtime)
	l.requireUnindexed(s, "")
	t, element := l.eachElement(s.Span, label)
	t.add(&ir.Barrier{Span: s.Span})
	if s.Element == schema.Node {
		t.add(removeTag(element, label)...)
	} else {
		t.add(write(s.Span, ir.Delete, element))
	}
	t = t.written()
	t.add(s.define("drop", func(catalog *schema.Catalog) error {
		catalog.Labels = slices.DeleteFunc(catalog.Labels, func(other schema.Label) bool {
			return other.Element == s.Element && other.Name == s.Name.Text
		})
		return nil
	}))
	return t
}
