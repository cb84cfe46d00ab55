package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// toDelete gives a row for each of the vertices, once they are all found.
func (l *lowerer) toDelete(in *table, ids idList) (*table, *ir.Var) {
	t := l.startFrom(in, "DELETE", ids.exprs()...)
	vertex := l.vertexSet(t, "vertex", ids)
	t.add(&ir.Barrier{Span: vertex.Span})
	l.wrote = true
	return t, vertex
}

// Without WITH EDGE the edges stay, so a vertex that has any only loses its tags.
func (c *deleteVertices) lower(l *lowerer, in *table) *table {
	t, vertex := l.toDelete(in, c.IDs)
	if c.WithEdges {
		t.add(write(c.Span, ir.DetachDelete, vertex))
		return t.written()
	}
	hasEdges := &ir.Exists{Span: c.Span, Body: ir.Block{oneStep(vertex, nil, ir.Arc{Direction: ir.Both})}}
	t.add(&ir.Optional{
		Span: c.Span,
		Body: ir.Block{
			&ir.Filter{Span: c.Span, Cond: hasEdges},
			write(c.Span, ir.RemoveLabels, vertex, call("labels", vertex)),
			write(c.Span, ir.ReplaceProperties, vertex, l.keyCopies(call(ir.FuncKey, vertex))),
		},
		Else: ir.Block{write(c.Span, ir.Delete, vertex)},
	})
	return t.written()
}

func (c *deleteTags) lower(l *lowerer, in *table) *table {
	tags := l.labels(schema.Node, c.Tags, diag.Runtime)
	if tags == nil {
		tags = slices.Collect(labelNames(l.catalog, schema.Node))
	}
	t, vertex := l.toDelete(in, c.IDs)
	for _, tag := range tags {
		t.add(when(hasLabel(vertex, tag), removeTag(vertex, l.catalog.Label(schema.Node, tag))...)...)
	}
	return t.written()
}

// removeTag also removes the properties that were declared for the tag.
func removeTag(vertex *ir.Var, tag *schema.Label) ir.Block {
	var declared []string
	if tag.Declared {
		declared = propertyNames(tag)
	}
	return ir.Block{
		storeForTag(vertex, tag.Name, givingUp(vertex.Span, declared)),
		write(vertex.Span, ir.RemoveLabels, vertex, constant(vertex.Span, value.List([]value.Value{value.String(tag.Name)}))),
	}
}

// givingUp returns the map that removes the properties.
func givingUp(span diag.Span, names []string) ir.Expr {
	entries := make([]value.Entry, len(names))
	for i, name := range names {
		entries[i] = value.Entry{Key: name, Value: value.Empty}
	}
	return constant(span, value.Map(entries))
}

func (c *deleteEdges) lower(l *lowerer, in *table) *table {
	l.label(schema.Edge, c.Type, diag.Runtime)
	t, key := l.eachKey(in, "DELETE", c.Keys)
	edge := l.edgeWith(t, c.Type, key)
	t.add(&ir.Barrier{Span: c.Span}, write(c.Span, ir.Delete, edge))
	return t.written()
}
