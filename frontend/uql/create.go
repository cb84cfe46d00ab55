package uql

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
)

// otherTypes are Ultipa's property types that pathvm does not have.
var otherTypes = strings.Fields("point point3d blob record duration")

// create also makes each change to the lowering's own catalog, for the statements that follow in the request.
func (l *lowering) create(c *chain) (ops ir.Block) {
	if c.Alias != nil {
		panic(errorf(c.Alias.Span, "create() gives nothing for an alias to name"))
	}
	if !l.edited {
		l.catalog, l.edited = l.catalog.Clone(), true
	}
	for _, m := range c.Methods {
		element := schema.Edge
		if strings.HasPrefix(m.Name, "node_") {
			element = schema.Node
		}
		define := l.createProperty
		if strings.HasSuffix(m.Name, "_schema") {
			define = l.createSchema
		}
		op := define(m, element)
		if err := op.Edit(l.catalog); err != nil {
			panic(err)
		}
		ops = append(ops, op)
	}
	return ops
}

func textOf(e syntax.Expr, what string) string {
	text, ok := e.(*syntax.String)
	if !ok {
		panic(errorf(e.Where(), "expected %s in quotes", what))
	}
	return text.Value
}

func nameOf(e syntax.Expr) string {
	name := textOf(e, "a name")
	if name == "" || slices.Contains(systemNames, name) {
		panic(errorf(e.Where(), "%q cannot be the name of a schema or a property", name))
	}
	return name
}

func checkDescription(m *method, at int) {
	if at < len(m.Args) {
		textOf(m.Args[at], "a description")
	}
}

func (l *lowering) createSchema(m *method, element schema.Element) *ir.Define {
	l.checkArity(m, 1, 2)
	checkDescription(m, 1)
	name := nameOf(m.Args[0])
	return &ir.Define{Span: m.Span, Summary: fmt.Sprintf("create %s schema %s", element, name), Edit: func(c *schema.Catalog) error {
		if hasSchema(c, element, name) {
			return errorf(m.Args[0].Where(), "the %s schema %s already exists", element, name)
		}
		c.Ensure(element, name).Declared = true
		return nil
	}}
}

func (l *lowering) createProperty(m *method, element schema.Element) *ir.Define {
	l.checkArity(m, 2, 4)
	checkDescription(m, 3)
	owner, name, declared := l.schemaArgument(m.Args[0], element), nameOf(m.Args[1]), propertyType(m)
	summary := fmt.Sprintf("create %s property %s %s", element, name, declared.Name)
	return &ir.Define{Span: m.Span, Summary: summary, Edit: func(c *schema.Catalog) error {
		owners := []string{owner.Name}
		if owner.Name == "" {
			owners = schemaNames(c, element)
		}
		for _, owner := range owners {
			label := c.Ensure(element, owner)
			if label.Property(name) != nil {
				return errorf(m.Args[1].Where(), "the %s schema %s already has a property %s", element, owner, name)
			}
			property := label.Ensure(name)
			property.Declared, property.Type = true, declared
		}
		return nil
	}}
}

func propertyType(m *method) schema.Type {
	spelling, at := "string", m.Span
	if len(m.Args) > 2 {
		spelling, at = wordOf(m.Args[2]), m.Args[2].Where()
	}
	declared, known := builtin.PropertyType(spelling)
	if known {
		return declared
	}
	if base, _, _ := strings.Cut(strings.TrimSuffix(declared.Name, "[]"), "("); slices.Contains(otherTypes, base) {
		panic(errorf(at, "the property type %s is not supported", base))
	}
	panic(errorf(at, `expected a property type, such as int32, double, datetime or "string[]"%s`,
		diag.DidYouMean(spelling, builtin.PropertyTypeNames())))
}

func hasSchema(c *schema.Catalog, element schema.Element, name string) bool {
	return name == defaultSchema || c.Label(element, name) != nil
}

func schemaNames(c *schema.Catalog, element schema.Element) []string {
	names := []string{defaultSchema}
	for _, label := range c.Labels {
		if label.Element == element && label.Name != "" && label.Name != defaultSchema {
			names = append(names, label.Name)
		}
	}
	return names
}

// schemaArgument checks that e is @* or a schema that exists.
func (l *lowering) schemaArgument(e syntax.Expr, element schema.Element) *schemaTest {
	test, ok := e.(*schemaTest)
	if !ok {
		panic(errorf(e.Where(), "expected a schema, such as @default"))
	}
	if test.Name != "" && !hasSchema(l.catalog, element, test.Name) {
		hint := diag.DidYouMean(test.Name, slices.Values(schemaNames(l.catalog, element)))
		panic(errorf(test.Span, "there is no %s schema %s%s", element, test.Name, hint))
	}
	return test
}
