package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

// An update works on a map of the label's properties. Each assignment sees those before it.
func (c *update) lower(l *lowerer, in *table) *table {
	l.wrote = true
	label := l.label(c.Element, c.Label, diag.Semantic)
	rows, key := c.eachKey(l, in)
	t := new(table) // runs once for each key, and sees the changes made for those before
	target := c.find(l, t, key)

	missing := inSchema("withDefaults", label, &ir.Map{Span: c.Span})
	if !c.Upsert {
		message := "there is no such vertex with the tag " + label.Name
		if c.Element == schema.Edge {
			message = "there is no such edge of type " + label.Name
		}
		missing = call("fail", lower.Text(c.Span, string(diag.EntityNotFound)), lower.Text(c.Span, message))
	}
	before := l.let(t, "", choose(isNull(target), missing, call("labelProperties", target, lower.Text(c.Span, label.Name))))

	state := before
	read := func(name syntax.Name) ir.Expr {
		if c.Element == schema.Edge {
			if part := map[string]ir.Expr{"_src": key.from, "_dst": key.to, "_rank": key.rank}[name.Text]; part != nil {
				return part
			}
		}
		if label.Declared {
			mustFindProperty(label, name, diag.Runtime)
		}
		return l.typed(&ir.Property{Span: name.Span, Of: state, Name: name.Text}, stored)
	}
	l.env.bare, l.env.nearIsLabelled = read, c.Element == schema.Node
	l.env.labelled = func(owner, name syntax.Name) ir.Expr {
		c.checkOwner(&owner)
		return read(name)
	}

	change := new(table)
	if cond := l.condition(c.When); cond != nil {
		change.keep(lower.Or(c.Span, isNull(target), cond))
	}
	for _, a := range c.Set {
		if c.checkOwner(a.Label); label.Declared {
			mustFindProperty(label, a.Property, diag.Runtime)
		}
		entry := &ir.Map{Span: a.Property.Span, Keys: []string{a.Property.Text}, Values: []ir.Expr{l.Expr(a.Value)}}
		state = l.let(change, "", call("mergeMaps", state, entry))
	}
	state = l.let(change, "", inSchema("conformed", label, state))
	c.store(l, change, label, key, target, state)
	t.add(&ir.Optional{Span: c.Span, Body: change.ops, Else: ir.Block{&ir.Let{Span: c.Span, Var: state, Value: before}}})
	rows.add(&ir.Barrier{Span: c.Span}, &ir.Apply{Span: c.Span, Body: t.ops})
	if c.Yield.Items == nil {
		return rows.written()
	}
	return l.project(rows, c.Yield)
}

func (c *update) checkOwner(owner *syntax.Name) {
	if owner != nil && owner.Text != c.Label.Text {
		panic(semanticError(owner.Span, "expected %s: an update reads and changes one %s", c.Label.Text, noun(c.Element)))
	}
}

// eachKey gives a row for each vertex or edge to update. The key of a vertex has only its first part.
func (c *update) eachKey(l *lowerer, in *table) (*table, keyExprs) {
	if c.Element == schema.Edge {
		t, key := l.eachKey(in, "UPDATE", c.Keys)
		return t, keyExprs{l.let(t, "", key.from), l.let(t, "", key.to), l.let(t, "", key.rank)}
	}
	t := l.startFrom(in, "UPDATE", c.IDs.exprs()...)
	id, _ := l.eachID(t, c.IDs, false)
	return t, keyExprs{from: l.let(t, "", id)}
}

// find adds to t the vertex with the tag or the edge, which is null if there is none.
func (c *update) find(l *lowerer, t *table, key keyExprs) (target *ir.Var) {
	search := new(table)
	if c.Element == schema.Node {
		target = l.vertexWith(search, "vertex", key.from)
		search.keep(hasLabel(target, c.Label.Text))
	} else {
		target = l.edgeWith(search, c.Label, key)
	}
	t.add(&ir.Optional{Span: c.Span, Body: search.ops}, &ir.Barrier{Span: c.Span})
	l.typed(target, l.kindsOf(target)|aNull)
	return target
}

func (c *update) store(l *lowerer, t *table, label *schema.Label, key keyExprs, target, properties *ir.Var) {
	if c.Element == schema.Node {
		t.add(setTag(l.ensureVertex(t, key.from), label, properties)...)
		return
	}
	t.add(write(c.Span, ir.UpdateProperties, target, properties))
	if c.Upsert {
		create := new(table)
		from, to := l.ensureVertex(create, key.from), l.ensureVertex(create, key.to)
		create.add(write(c.Span, ir.CreateEdge, from, lower.Text(c.Span, label.Name), to, ranked(properties, key.rank)))
		t.add(when(isNull(target), create.ops...)...)
	}
}
