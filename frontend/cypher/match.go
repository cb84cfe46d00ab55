package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func (c *compiler) match(clause *matchClause) {
	c.begin(clause.Span, reads)
	m := c.newMatcher()
	c.noteLowerBounds(clause.Patterns)
	if clause.Repeatable {
		m.Unique = ir.Uniqueness{}
	}
	if c.manyRows = true; clause.Optional {
		c.emit(&ir.Optional{Span: clause.Span, Body: c.subblock(func() { m.Match(clause.Patterns, clause.Filter) })})
	} else {
		m.Match(clause.Patterns, clause.Filter)
	}
	for _, name := range clause.Hinted {
		c.Resolve(name)
	}
}

// noteLowerBounds records the lower bounds of Memgraph's shortest-path searches. The machine checks
// any other bound, but these reach it raised to 1.
func (c *compiler) noteLowerBounds(paths []*pattern.Path) {
	for _, path := range paths {
		for _, part := range path.Parts {
			for _, hop := range part.Hops {
				if x := hop.Edge.Expansion; x != nil && x.Kind != "" && x.Min != nil {
					c.lowerBounds[x.Min] = true
				}
			}
		}
	}
}

func (c *compiler) newMatcher() *pattern.Matcher {
	m := pattern.NewMatcher(&c.Exprs, patternHost{c})
	m.OnMemgraph = func() { c.memgraph = true }
	return m
}

// patternHost is the compiler as a pattern.Host.
type patternHost struct{ *compiler }

func (h patternHost) Emit(ops ...ir.Op) { h.emit(ops...) }

func (h patternHost) Count(e syntax.Expr, what string) ir.Expr {
	count := h.count(e, what)
	if _, known := ir.IntConst(count); known || !h.lowerBounds[e] {
		return count
	}
	negative := lower.Failure(e.Where(), diag.ArgumentError, what+" cannot be negative")
	return lower.Once(count, func(n *ir.Var) ir.Expr { return lower.Choose(lower.Compare(ir.Lt, n, ir.Int(0)), negative, n) })
}

func (h patternHost) SetType(v *ir.Var, t pattern.Type) { h.types[v] = staticType{t.Kinds, t.Items} }

func (h patternHost) CheckReuse(name syntax.Name, v *ir.Var, want value.Kinds) {
	h.reuse(name, v, want)
}

func (h patternHost) Tests(subject *ir.Var, labels pattern.Labels, properties syntax.Expr) (conds []ir.Expr) {
	if labels != nil {
		conds = ir.Conjuncts(h.hasLabels(subject, labels))
	}
	switch properties := properties.(type) {
	case *syntax.Map:
		for _, entry := range properties.Entries {
			property := &ir.Property{Span: entry.Key.Span, Of: subject, Name: entry.Key.Text}
			conds = append(conds, &ir.Compare{Span: property.To(entry.Value.Where()), Left: property, Right: h.Expr(entry.Value)})
		}
	case syntax.Expr:
		panic(h.Errorf(properties.Where(), "a parameter cannot stand for the properties to match: expected a map such as {id: $id}"))
	}
	return conds
}

// reuse returns v, which name gave earlier, if it can be what a pattern needs now.
func (c *compiler) reuse(name syntax.Name, v *ir.Var, want value.Kinds) *ir.Var {
	if c.cannotBe(v, want) {
		panic(c.Errorf(name.Span, "variable %s is %s, and cannot be used as %s", name.Text, describe(c.kindsOf(v)), describe(want)))
	}
	return v
}
