package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// startInsert returns the table on which an INSERT works. It takes nothing from a pipe.
func (l *lowerer) startInsert(in *table) *table {
	l.env, l.wrote = clauseEnv{clause: "INSERT"}, true
	return l.open(in, nil)
}

// written ends a clause that has no columns, once all its rows have made their changes.
func (t *table) written() *table { return &table{ops: ir.Block{t.summarize()}} }

func (c *insertVertices) lower(l *lowerer, in *table) *table {
	t := l.startInsert(in)
	labels, names, width := make([]*schema.Label, len(c.Tags)), make([][]string, len(c.Tags)), 0
	for i, tag := range c.Tags {
		if labels[i], names[i] = tag.resolve(l, schema.Node); slices.Contains(labels[:i], labels[i]) {
			panic(semanticError(tag.Label.Span, "the tag %s is listed twice", tag.Label.Text))
		}
		width += len(names[i])
	}
	rows := make([][]ir.Expr, len(c.Rows))
	for i, row := range c.Rows {
		values := l.values(row.Values, width)
		rows[i] = []ir.Expr{l.id(row.ID)}
		for _, keys := range names {
			rows[i] = append(rows[i], l.fold(&ir.Map{Span: row.Values.Span, Keys: keys, Values: values[:len(keys):len(keys)]}))
			values = values[len(keys):]
		}
	}
	row := l.eachRow(t, rows)
	vertex := l.ensureVertex(t, row[0])
	for i, label := range labels {
		change := setTag(vertex, label, conformed(label, row[i+1]))
		if c.IfNotExists {
			change = when(not(hasLabel(vertex, label.Name)), change...)
		}
		t.add(change...)
	}
	return t.written()
}

func (c *insertEdges) lower(l *lowerer, in *table) *table {
	t := l.startInsert(in)
	label, names := c.Type.resolve(l, schema.Edge)
	rows := make([][]ir.Expr, len(c.Rows))
	for i, row := range c.Rows {
		properties := &ir.Map{Span: row.Values.Span, Keys: names, Values: l.values(row.Values, len(names))}
		rows[i] = []ir.Expr{l.id(row.Key.From), l.id(row.Key.To), l.rank(row.Key), l.fold(properties)}
	}
	row := l.eachRow(t, rows)
	from, to := l.ensureVertex(t, row[0]), l.ensureVertex(t, row[1])
	properties := l.let(t, "", ranked(conformed(label, row[3]), row[2]))
	edge := l.newVar(c.Span, "edge", anEdge)
	existing := ir.Block{findEdge(edge, from, to, label.Name, row[2])}
	if !c.IfNotExists {
		existing = append(existing, write(c.Span, ir.ReplaceProperties, edge, properties))
	}
	t.add(&ir.Optional{Span: c.Span, Body: existing, Else: ir.Block{
		write(c.Span, ir.CreateEdge, from, lower.Text(c.Span, label.Name), to, properties),
	}})
	return t.written()
}

// resolve returns the label and the properties that the values are for. A label that no
// schema statement declared takes any property.
func (c labelColumns) resolve(l *lowerer, element schema.Element) (*schema.Label, []string) {
	label := l.label(element, c.Label, diag.Semantic)
	if !c.Listed {
		return label, propertyNames(label)
	}
	var names []string
	seen := map[string]bool{}
	for _, name := range c.Names {
		if label.Declared {
			mustFindProperty(label, name, diag.Semantic)
		}
		if seen[name.Text] {
			panic(semanticError(name.Span, "the property %s is listed twice", name.Text))
		}
		names, seen[name.Text] = append(names, name.Text), true
	}
	return label, names
}

func (l *lowerer) values(given *syntax.List, width int) []ir.Expr {
	if len(given.Items) != width {
		panic(semanticError(given.Span, "expected a value for each of the %d properties, found %d", width, len(given.Items)))
	}
	return l.Each(given.Items)
}

// ensureVertex adds the vertex with the id to the rows of t, making one with no tags if need be.
func (l *lowerer) ensureVertex(t *table, id ir.Expr) *ir.Var {
	span := id.Where()
	key := l.let(t, "", l.typed(call("newKey", id), l.idKinds()))
	vertex := l.newVar(span, "vertex", aVertex)
	create := write(span, ir.CreateNode, key, list(span), l.keyCopies(key))
	create.Result = vertex
	t.add(&ir.Optional{Span: span, Body: ir.Block{l.findVertex(vertex, key)}, Else: ir.Block{create}})
	return vertex
}

// keyCopies repeats a key as id, and also as _id in a graph that has UQL's nodes.
func (l *lowerer) keyCopies(key ir.Expr) ir.Expr {
	copies := &ir.Map{Span: key.Where(), Keys: []string{keyProperty}, Values: []ir.Expr{key}}
	if l.catalog.Label(schema.Node, "").Property("_id") != nil {
		copies.Keys, copies.Values = append(copies.Keys, "_id"), append(copies.Values, call("toString", ir.Clone(key)))
	}
	return copies
}

// inSchema calls a library function that reads the schema of label.
func inSchema(function string, label *schema.Label, properties ir.Expr) ir.Expr {
	span := properties.Where()
	return call(function, properties, lower.Text(span, label.Element.String()), lower.Text(span, label.Name))
}

// conformed returns properties with the label's defaults, converted to its types.
func conformed(label *schema.Label, properties ir.Expr) ir.Expr {
	return inSchema("conformed", label, inSchema("withDefaults", label, properties))
}

func ranked(properties, rank ir.Expr) ir.Expr { return call("withRank", properties, rank) }

// storeForTag sets the properties as the tag's own. An EMPTY among them gives the property up.
func storeForTag(vertex *ir.Var, tag string, properties ir.Expr) ir.Op {
	span := vertex.Span
	return write(span, ir.UpdateProperties, vertex, call("labelUpdate", vertex, lower.Text(span, tag), properties))
}

func setTag(vertex *ir.Var, tag *schema.Label, properties ir.Expr) ir.Block {
	return ir.Block{
		storeForTag(vertex, tag.Name, properties),
		write(vertex.Span, ir.AddLabels, vertex, constant(vertex.Span, value.List([]value.Value{value.String(tag.Name)}))),
	}
}

// when runs ops for the rows that pass cond, and keeps the other rows too.
func when(cond ir.Expr, ops ...ir.Op) ir.Block {
	span := cond.Where()
	return ir.Block{&ir.Optional{Span: span, Body: append(ir.Block{&ir.Filter{Span: span, Cond: cond}}, ops...)}}
}
