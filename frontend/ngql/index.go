package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

// An index is only a record in the catalog: the store indexes a property when it is first looked up.

// indexes returns those on the labels of the element.
func indexes(catalog *schema.Catalog, element schema.Element) []schema.Constraint {
	return slices.DeleteFunc(slices.Clone(catalog.Constraints), func(c schema.Constraint) bool {
		return c.Element != element || c.Rule != schema.Indexed
	})
}

func (s subject) isIndex(c schema.Constraint) bool {
	return c.Element == s.Element && c.Rule == schema.Indexed && c.Name == s.Name.Text
}

func (l *lowerer) index(s subject) schema.Constraint {
	var names []string
	for _, index := range indexes(l.catalog, s.Element) {
		if s.isIndex(index) {
			return index
		}
		names = append(names, index.Name)
	}
	panic(executionError(s.Name.Span, "there is no index named %s%s", s.Name.Text, diag.DidYouMean(s.Name.Text, slices.Values(names))))
}

// requireUnindexed fails if an index or a constraint covers the property of the label, or with "" the label.
func (l *lowerer) requireUnindexed(s subject, property string) {
	for _, c := range l.catalog.Constraints {
		if c.Element == s.Element && c.Label == s.Name.Text && (property == "" || slices.Contains(c.Properties, property)) {
			panic(executionError(s.Name.Span, "the index %s depends on %s: drop it first", c.Name, s.Name.Text))
		}
	}
}

func (c *createIndex) lower(l *lowerer, _ *table) *table {
	s := c.Subject
	label := l.label(s.Element, c.Body.Label, diag.Runtime)
	index := schema.Constraint{Name: s.Name.Text, Rule: schema.Indexed, Element: s.Element, Label: label.Name}
	for _, field := range c.Body.Fields {
		if mustFindProperty(label, field.Name, diag.Runtime); slices.Contains(index.Properties, field.Name.Text) {
			panic(semanticError(field.Name.Span, "the property %s is listed twice", field.Name.Text))
		}
		index.Properties = append(index.Properties, field.Name.Text)
	}
	for _, o := range c.Body.Options {
		o.check()
	}
	return &table{ops: ir.Block{s.define("create", func(catalog *schema.Catalog) error {
		if slices.ContainsFunc(catalog.Constraints, s.isIndex) {
			return s.clash("the index %s exists already", index.Name)
		}
		catalog.Constraints = append(catalog.Constraints, index)
		return nil
	})}}
}

func (c *dropIndex) lower(l *lowerer, _ *table) *table {
	if !c.Subject.Lenient {
		l.index(c.Subject)
	}
	return &table{ops: ir.Block{c.Subject.define("drop", func(catalog *schema.Catalog) error {
		catalog.Constraints = slices.DeleteFunc(catalog.Constraints, c.Subject.isIndex)
		return nil
	})}}
}

func (c *rebuildIndexes) lower(l *lowerer, _ *table) *table {
	for _, s := range c.Subjects {
		l.index(s)
	}
	return new(table)
}
