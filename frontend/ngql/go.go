package ngql

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

func (c *goFrom) lower(l *lowerer, in *table) *table {
	t := l.startFrom(in, "GO", c.From.exprs()...)
	arcs := l.arcs(c.Over.over(), diag.Semantic)
	var s step
	if c.Limits == nil {
		s = c.walk(l, t, arcs)
	} else {
		s = c.walkWithLimits(l, t, arcs)
	}
	l.env.contextWord, l.env.labelled = s.contextWord, l.typeProperties(s, false)
	t.keep(l.condition(c.Filter))
	l.env.labelled = l.typeProperties(s, true)
	return l.project(t, c.Yield)
}

// starts returns the vertex, or the list of them, that each row of t sets out from.
func (c *goFrom) starts(l *lowerer, t *table) ir.Expr {
	if t.name != "" {
		return l.eachVertex(t, "source", c.From)
	}
	found := new(table)
	vertex := l.vertexSet(found, "source", c.From)
	if len(found.ops) == 1 || c.Last == 1 && c.Limits == nil {
		t.add(found.ops...)
		return vertex
	}
	return &ir.Collect{Span: c.Span, Body: found.ops, Value: vertex}
}

// walk gives t a row for each edge of the steps. Each vertex is left once in a step, however many edges reached it.
func (c *goFrom) walk(l *lowerer, t *table, arcs []ir.Arc) step {
	edge, far := l.newVar(c.Span, "edge", anEdge), l.newVar(c.Span, "target", aVertex)
	from := c.starts(l, t)
	p := oneStep(from, edge, arcs...)
	p.Span, p.Groups[0].Node = c.Span, far
	t.add(p)
	if c.Last == 1 {
		return step{always(edge), func() ir.Expr { return from }, always(far), c.Over.over()}
	}
	p.Groups[0].Min, p.Groups[0].Max = integer(c.Span, max(c.First, 1)), integer(c.Span, c.Last)
	p.Unique, p.Order = ir.Uniqueness{Of: ir.Departures, Within: ir.PerLevel}, ir.BreadthFirst
	return c.arriving(edge, far)
}

func (c *goFrom) arriving(edge, far *ir.Var) step {
	return step{always(edge), func() ir.Expr { return call("otherEnd", edge, far) }, always(far), c.Over.over()}
}

// walkWithLimits takes one step at a time, and keeps a list of [edge, far vertex] for each.
func (c *goFrom) walkWithLimits(l *lowerer, t *table, arcs []ir.Arc) step {
	if count := int64(len(c.Limits.Items)); count != c.Last {
		panic(semanticError(c.Limits.Span, "expected a count for each of the %d steps, found %d", c.Last, count))
	}
	frontier := c.starts(l, t)
	var kept []ir.Expr
	for i, most := range c.Limits.Items {
		level := new(table)
		near := l.unwind(level, "", frontier)
		edge, far := l.newVar(c.Span, "", anEdge), l.newVar(c.Span, "", aVertex)
		p := oneStep(near, edge, arcs...)
		p.Groups[0].Node = far
		level.add(&ir.Distinct{Span: c.Span, Keys: []ir.Expr{near}}, p)
		if c.Sample {
			level.add(&ir.Sort{Span: c.Span, Keys: []ir.SortKey{{Value: l.let(level, "", lower.Call(c.Span, "rand"))}}})
		}
		level.add(&ir.Limit{Span: most.Where(), Count: l.count(most)})
		taken := l.let(t, "", &ir.Collect{Span: c.Span, Body: level.ops, Value: list(c.Span, edge, far)})
		if int64(i+1) >= c.First {
			kept = append(kept, taken)
		}
		pair := &ir.Var{Span: c.Span}
		frontier = &ir.Comprehension{Span: c.Span, Var: pair, List: taken, Value: nth(pair, 1)}
	}
	pair := l.unwind(t, "", l.unwind(t, "", list(c.Span, kept...)))
	edge, far := l.let(t, "edge", l.typed(nth(pair, 0), anEdge)), l.let(t, "target", l.typed(nth(pair, 1), aVertex))
	return c.arriving(edge, far)
}
