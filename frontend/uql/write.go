package uql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func (l *lowering) insert(c *chain) ir.Block {
	m := c.target()
	span, kind := m.Span, m.targetKind()
	into := l.schemaArgument(l.soleArgument(c.require("into")), elementOf(kind))
	if into.Name == "" {
		panic(errorf(into.Span, "insert() needs one schema, not @*"))
	}
	l.checkRecords(l.soleArgument(m), elementOf(kind), into.Name)

	record := &ir.Var{Span: span, Name: "record"}
	each := &ir.Unwind{Span: span, Var: record, List: l.Expr(m.Args[0])}
	name := func() ir.Expr { return lower.Text(into.Span, into.Name) }
	write := &ir.Write{Span: span, Result: l.named(c.Alias, kind)}
	if kind == value.NodeKind {
		labels := &ir.List{Span: span, Items: []ir.Expr{name()}}
		write.Action = ir.CreateNode
		write.Args = []ir.Expr{lower.Call(span, "recordKey", record), labels, lower.Call(span, "nodeRecord", record, name())}
	} else {
		end := func(key string) ir.Expr { return lower.Call(span, "recordEnd", record, lower.Text(span, key)) }
		write.Action = ir.CreateEdge
		write.Args = []ir.Expr{end("_from"), name(), end("_to"), lower.Call(span, "edgeRecord", record, name())}
	}
	return ir.Block{each, write}
}

// checkRecords finds the mistakes in maps that are written out, where it can point at them.
// The library checks again as each record is written.
func (l *lowering) checkRecords(e syntax.Expr, element schema.Element, into string) {
	switch e := e.(type) {
	case *syntax.Null:
		panic(errorf(e.Span, "expected a map of properties, found null"))
	case *syntax.List:
		for _, record := range e.Items {
			l.checkRecords(record, element, into)
		}
	case *syntax.Map:
		for _, entry := range e.Entries {
			switch key := entry.Key.Text; {
			case element == schema.Node && key == "_id", element == schema.Edge && slices.Contains([]string{"_from", "_to", "_from_uuid", "_to_uuid"}, key):
			default:
				l.checkProperty(entry.Key, element, into)
			}
		}
	}
}

// checkProperty fails unless one of the schemas can have a property called key.
func (l *lowering) checkProperty(key syntax.Name, element schema.Element, schemas ...string) {
	if isSystemProperty(key.Text) {
		panic(errorf(key.Span, "the system property %s cannot be set", key.Text))
	}
	if slices.ContainsFunc(schemas, func(name string) bool { return builtin.Admits(l.catalog.Label(element, name), key.Text) }) {
		return
	}
	var known []string
	for _, name := range schemas {
		if label := l.catalog.Label(element, name); label != nil {
			for _, property := range label.Properties {
				known = append(known, property.Name)
			}
		}
	}
	hint := diag.DidYouMean(key.Text, slices.Values(known))
	if len(schemas) == 1 {
		panic(errorf(key.Span, "the %s schema %s has no property %s%s", element, schemas[0], key.Text, hint))
	}
	panic(errorf(key.Span, "no %s schema has a property %s%s", element, key.Text, hint))
}

func (l *lowering) update(c *chain) ir.Block {
	set := c.require("set")
	found, ops := l.elements(c)
	if literal, ok := l.soleArgument(set).(*syntax.Map); ok {
		l.checkChanges(literal, elementOf(l.kinds[found]))
	}
	l.subject = subjectOf(found)
	changes, schemas, _ := l.guarded(func() ir.Expr { return l.Expr(set.Args[0]) })
	l.subject = nil
	l.bindAlias(found, c.Alias)
	checked := &ir.Var{Span: set.Span, Name: "changes"}
	return append(append(ops, filterBy(schemas)...),
		&ir.Let{Span: set.Span, Var: checked, Value: lower.Call(set.Span, "changedRecord", changes, found)},
		&ir.Barrier{Span: c.Span},
		&ir.Write{Span: c.Span, Action: ir.UpdateProperties, Args: []ir.Expr{found, checked}})
}

// checkChanges fails on a property that no element could take. Nodes without labels take any, but the
// catalog does not list them: they count only in a graph with no labels, or for a property that some node has.
func (l *lowering) checkChanges(changes *syntax.Map, element schema.Element) {
	schemas, all := schemaNames(l.catalog, element), l.catalog.Label(element, "")
	unlabelled := all != nil && len(schemas) == 1 && l.catalog.Label(element, defaultSchema) == nil
	for _, entry := range changes.Entries {
		if isSystemProperty(entry.Key.Text) || !unlabelled && all.Property(entry.Key.Text) == nil {
			l.checkProperty(entry.Key, element, schemas...)
		}
	}
}

func (l *lowering) delete(c *chain) ir.Block {
	found, ops := l.elements(c)
	for _, m := range c.Methods {
		if m.Flag && l.kinds[found] == value.EdgeKind {
			panic(errorf(m.Span, "%s() applies only to nodes", m.Name))
		}
	}
	detach, action := c.method("detach"), ir.Delete
	if detach != nil && c.method("nodetach") != nil {
		panic(errorf(detach.Span, "detach() and nodetach() contradict each other"))
	}
	if detach != nil || c.method("force") != nil {
		action = ir.DetachDelete
	}
	l.bindAlias(found, c.Alias)
	return append(ops, &ir.Barrier{Span: c.Span}, &ir.Write{Span: c.Span, Action: action, Args: []ir.Expr{found}})
}
