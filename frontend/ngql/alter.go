package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// An ALTER edits the schema, and then brings each element with the label into line with it.
func (c *alterLabel) lower(l *lowerer, _ *table) *table {
	s := c.Subject
	label := l.label(s.Element, s.Name, diag.Runtime)
	if !label.Declared {
		panic(executionError(s.Name.Span, "%s %s has no schema to alter: CREATE gives it one", noun(s.Element), label.Name))
	}
	declared, added, dropped := c.changes(l, label)
	t := &table{ops: ir.Block{s.define("alter", func(catalog *schema.Catalog) error {
		edited := catalog.Ensure(s.Element, s.Name.Text)
		for _, p := range declared {
			declare(edited, p)
		}
		for _, name := range dropped {
			p := edited.Ensure(name)
			p.Declared, p.Required, p.Type, p.Default, p.DefaultFunc = false, false, schema.Type{}, value.Null, ""
		}
		return nil
	})}}

	rows, element := l.eachElement(s.Span, label)
	rows.add(&ir.Barrier{Span: s.Span})
	initial := &ir.Map{Span: s.Span}
	for _, p := range added {
		initial.Keys, initial.Values = append(initial.Keys, p.Name), append(initial.Values, l.initialValue(element, label, p))
	}
	properties := call("mergeMaps", call("labelProperties", element, lower.Text(s.Span, label.Name)), initial)
	changes := call("mergeMaps", inSchema("conformed", label, properties), givingUp(s.Span, dropped))
	if s.Element == schema.Node {
		rows.add(storeForTag(element, label.Name, changes))
	} else {
		rows.add(write(s.Span, ir.UpdateProperties, element, changes))
	}
	t.add(rows.summarize())
	return t
}

// changes checks the alterations. The declared properties are the added and the changed.
func (c *alterLabel) changes(l *lowerer, label *schema.Label) (declared, added []schema.Property, dropped []string) {
	var definitions []propertyDefinition
	for _, change := range c.Body.Changes {
		if change.Option != nil {
			change.Option.check()
		}
		for _, d := range change.Add {
			if p := label.Property(d.Name.Text); p != nil && p.Declared {
				panic(executionError(d.Name.Span, "%s %s has a property %s already", noun(label.Element), label.Name, p.Name))
			}
		}
		for _, d := range change.Change {
			mustFindProperty(label, d.Name, diag.Runtime)
			l.requireUnindexed(c.Subject, d.Name.Text)
		}
		for _, name := range change.Drop {
			mustFindProperty(label, name, diag.Runtime)
			l.requireUnindexed(c.Subject, name.Text)
			dropped = append(dropped, name.Text)
		}
		added, definitions = append(added, l.declarations(change.Add)...), slices.Concat(definitions, change.Add, change.Change)
	}
	return l.declarations(definitions), added, dropped
}

// initialValue is what an element gets for an added property: its default, unless another
// dialect has stored a value under that name, which no other tag accounts for.
func (l *lowerer) initialValue(element *ir.Var, label *schema.Label, p schema.Property) ir.Expr {
	var initial ir.Expr = constant(element.Span, p.Default)
	if p.DefaultFunc != "" {
		initial = lower.Call(element.Span, p.DefaultFunc)
	}
	claimed := p.Name == keyProperty || slices.ContainsFunc(l.catalog.Labels, func(other schema.Label) bool {
		q := other.Property(p.Name)
		return other.Element == schema.Node && q != nil && q.Declared
	})
	if label.Element == schema.Node && claimed {
		return initial
	}
	return call(ir.FuncCoalesce, &ir.Property{Span: element.Span, Of: element, Name: p.Name}, initial)
}
