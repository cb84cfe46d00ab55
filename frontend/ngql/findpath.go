package ngql

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

const findPathClause = "FIND PATH"

func (c *findPath) lower(l *lowerer, in *table) *table {
	t, from, to := c.pairs(l, in)
	p := &ir.Path{Span: c.Span, From: from, To: to, Unique: ir.Trail, Path: l.newVar(c.Span, "path", aPath)}
	switch {
	case c.NoLoop:
		p.Unique = ir.Simple
	case c.Single:
		p.Selector.Keep = ir.AnyShortest
	case c.Shortest:
		p.Selector.Keep = ir.AllShortest
	}
	arcs := l.arcs(c.Over.over(), diag.Semantic)
	s := nextStep(p, c.Over.over())
	l.env = clauseEnv{clause: "the WHERE of FIND PATH", contextWord: s.contextWord, labelled: l.typeProperties(s, false)}
	p.Groups = []ir.Group{{
		Steps: []ir.Step{{Arcs: arcs, Admit: l.condition(c.Filter)}},
		Min:   integer(c.Span, 1), Max: integer(c.Span, c.Steps.Value),
	}}
	t.add(p)

	view := withoutProperties
	if c.WithProp {
		view = nil
	}
	l.env = clauseEnv{clause: "the YIELD of FIND PATH", contextWord: onlyWord(thePath, column{held: p.Path, view: view}.read)}
	return l.project(t, c.Yield)
}

// pairs gives a row for each distinct source with each distinct destination.
func (c *findPath) pairs(l *lowerer, in *table) (t *table, from, to *ir.Var) {
	fromRef, toRef := l.firstReference(c.From.exprs()...), l.firstReference(c.To.exprs()...)
	if toRef == nil {
		t = l.startFrom(in, findPathClause, c.From.exprs()...)
		from = l.vertexSet(t, "source", c.From)
		destinations := l.startFrom(nil, findPathClause, c.To.exprs()...)
		to = l.vertexSet(destinations, "target", c.To, from)
		t.add(destinations.ops...)
		return t, from, to
	}

	// All the destinations must be known before the first search.
	gather := func(t *table, ids idList) ir.AggregateCall {
		vertices := l.newVar(c.Span, "", aList)
		id, _ := l.eachID(t, ids, true)
		l.types[vertices] = staticType{aList, l.kindsOf(id)}
		return ir.AggregateCall{Span: c.Span, Var: vertices, Func: ir.FuncCollect, Args: []ir.Expr{id}, Distinct: true}
	}
	var forSources *table
	if toRef.Table != piped {
		forSources, in = in, nil
	}
	listed := l.startFrom(in, findPathClause, c.To.exprs()...)
	destinations := gather(listed, c.To)
	if fromRef != nil && fromRef.Table == toRef.Table {
		sources := gather(listed, c.From)
		t = &table{ops: append(forSources.effects(), listed.summarize(sources, destinations))}
		from = l.vertexWith(t, "source", l.unwind(t, "", sources.Var))
	} else {
		t = l.startFrom(forSources, findPathClause, c.From.exprs()...)
		from = l.vertexSet(t, "source", c.From)
		t.ops = ir.Block{listed.summarize(destinations), &ir.Apply{Span: c.Span, Body: t.ops}}
	}
	return t, from, l.vertexWith(t, "target", l.unwind(t, "", destinations.Var))
}

// arcs checks the types of o, failing with an error of the given kind.
func (l *lowerer) arcs(o over, kind diag.Kind) (arcs []ir.Arc) {
	if o.Types == nil {
		return []ir.Arc{{Direction: o.Direction}}
	}
	for _, edgeType := range l.labels(schema.Edge, o.Types, kind) {
		arcs = append(arcs, ir.Arc{Type: edgeType, Direction: o.Direction})
	}
	return arcs
}

// nextStep returns the step that a search is about to take.
func nextStep(p *ir.Path, o over) step {
	part := func(part ir.Part, back int) func() ir.Expr {
		return func() ir.Expr { return p.Walk(part, back) }
	}
	return step{edge: part(ir.WalkEdge, 0), near: part(ir.WalkNode, 1), far: part(ir.WalkNode, 0), over: o}
}
