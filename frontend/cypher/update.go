package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// update lowers a clause that changes the graph.
func (c *compiler) update(change clause) {
	use := updates
	if _, ok := change.(*createClause); ok {
		use = creates
	}
	c.begin(change.Where(), use)
	switch clause := change.(type) {
	case *createClause:
		for _, path := range clause.Patterns {
			(&creator{compiler: c}).create(path)
		}
	case *mergeClause:
		c.merge(clause)
	case *setClause:
		c.set(clause)
	case *removeClause:
		for _, t := range clause.Targets {
			c.remove(t)
		}
	case *deleteClause:
		c.delete(clause)
	case *foreachClause:
		c.foreach(clause)
	default:
		panic(c.Errorf(change.Where(), "FOREACH can only change the graph: expected CREATE, MERGE, SET, REMOVE, DELETE or FOREACH"))
	}
}

func (c *compiler) write(span diag.Span, action ir.Action, args ...ir.Expr) {
	c.emit(&ir.Write{Span: span, Action: action, Args: args})
}

func (c *compiler) set(clause *setClause) {
	for _, it := range clause.Items {
		span := it.Target.Where()
		if it.Value == nil {
			if !c.relabel(it.Target, ir.AddLabels) {
				panic(c.Errorf(span, "expected '=', '+=' or a label after this"))
			}
			continue
		}
		span = span.To(it.Value.Where())
		if _, whole := it.Target.(*syntax.Variable); whole {
			action := ir.ReplaceProperties
			if it.Op == "+=" {
				action = ir.UpdateProperties
			}
			c.write(span, action, c.element(it.Target, "SET"), c.expect(c.Expr(it.Value), it.Value.Where(), kinds.Keyed, "SET"))
		} else if it.Op != "=" || !c.assign(span, it.Target, c.Expr(it.Value)) {
			panic(c.Errorf(span, "expected n.key = value, n = map, n += map or n:Label"))
		}
	}
}

func (c *compiler) remove(target syntax.Expr) {
	span := target.Where()
	if !c.relabel(target, ir.RemoveLabels) && !c.assign(span, target, &ir.Const{Span: span}) {
		panic(c.Errorf(span, "expected n.key or n:Label"))
	}
}

// assign stores v in target, if that is a property or a place within one.
func (c *compiler) assign(span diag.Span, target syntax.Expr, v ir.Expr) bool {
	root, keys := c.accessPath(target)
	switch {
	case len(keys) == 0:
		return false
	case len(keys) > 1:
		change := lower.Call(span, "nestedChange", c.Expr(root), &ir.List{Span: span, Items: keys}, v)
		parts := c.let(syntax.Name{Span: span}, change)
		part := func(i int64) ir.Expr { return lower.Call(span, ir.FuncIndex, parts, ir.Int(i)) }
		c.write(span, ir.SetProperty, part(0), part(1), part(2))
		return true
	case !c.memgraph && !c.cannotBe(v, kinds.List):
		v = lower.Call(v.Where(), "notListOfMaps", v)
	}
	c.write(span, ir.SetProperty, c.element(root, "a change of property"), keys[0], v)
	return true
}

// accessPath takes x.a[b].c apart into x and its keys.
func (c *compiler) accessPath(e syntax.Expr) (root syntax.Expr, keys []ir.Expr) {
	switch e := e.(type) {
	case *syntax.Property:
		root, keys = c.accessPath(e.Of)
		return root, append(keys, lower.Text(e.Key.Span, e.Key.Text))
	case *syntax.Index:
		root, keys = c.accessPath(e.Of)
		return root, append(keys, c.Expr(e.At))
	}
	return e, nil
}

// relabel applies action to target, if that names labels.
func (c *compiler) relabel(target syntax.Expr, action ir.Action) bool {
	t, ok := target.(*labelTest)
	if ok {
		c.write(t.Span, action, c.expect(c.Expr(t.Subject), t.Subject.Where(), kinds.Node, "a change of label"), c.labelList(t.Span, t.Labels))
	}
	return ok
}

func (c *compiler) element(e syntax.Expr, user string) ir.Expr {
	return c.expect(c.Expr(e), e.Where(), kinds.Element, user)
}

func (c *compiler) delete(clause *deleteClause) {
	action := ir.Delete
	if clause.Detach {
		action = ir.DetachDelete
	}
	for _, target := range clause.Targets {
		if _, ok := target.(*labelTest); ok {
			panic(c.Errorf(target.Where(), "DELETE cannot take a label away: use REMOVE"))
		}
		e := c.Expr(target)
		if c.kindsOf(e) == kinds.List { // such as the relationships of [r*]
			item := &ir.Var{Span: target.Where()}
			c.each(target.Where(), func() {
				c.emit(&ir.Unwind{Span: item.Span, Var: item, List: e})
				c.write(item.Span, action, item)
			})
			continue
		}
		c.write(target.Where(), action, c.expect(e, target.Where(), kinds.Element|kinds.Path, "DELETE"))
	}
	c.deleted = true
}

func (c *compiler) foreach(clause *foreachClause) {
	body := clause.Body.query()
	if len(body.Parts) > 1 || body.Next != nil {
		panic(c.Errorf(body.Span, "FOREACH cannot hold UNION or NEXT"))
	}
	c.each(clause.Span, func() {
		c.Nested(func() {
			c.unwind(clause.List, clause.Var, func(name syntax.Name, _ staticType) *ir.Var { return c.Declare(name) })
			c.each(body.Span, func() { // each item sees the changes made for those before it
				for _, inner := range body.Parts[0] {
					c.update(inner)
				}
			})
		})
	})
}

// each runs what build emits for its effects alone, once for each row.
func (c *compiler) each(span diag.Span, build func()) {
	c.emit(&ir.Apply{Span: span, Body: append(c.subblock(build), &ir.Aggregate{Span: span})})
}
