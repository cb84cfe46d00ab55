package ngql

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// GET SUBGRAPH searches one step further than it was asked to, since its last level lists the
// edges to vertices that are already found. The level of a vertex is that of the first edge
// to arrive at it, and the level of an edge is that of the vertex which it first left.
func (c *getSubgraph) lower(l *lowerer, in *table) *table {
	t := l.startFrom(in, "GET SUBGRAPH", c.From.exprs()...)
	id, _ := l.eachID(t, c.From, true)
	starts := l.newVar(c.Span, "sources", aList)
	gather := aggregateCall(starts, ir.FuncCollect, call("nodeOrAbsent", id))
	gather.Distinct = true
	t = &table{ops: ir.Block{t.summarize(gather)}}

	wantsVertices, wantsEdges := c.wanted()
	p := &ir.Path{
		Span: c.Span, From: starts, Length: l.newVar(c.Span, "", anInteger),
		Unique: ir.Uniqueness{Of: ir.Departures, Within: ir.Global}, Order: ir.BreadthFirst,
	}
	reach := c.Steps.Value
	if wantsEdges && reach < math.MaxInt64 {
		reach++
	}
	arcs := c.arcs(l)
	admit, tested := c.admit(l, p, starts)
	p.Groups = []ir.Group{{
		Steps: []ir.Step{{Arcs: arcs, Admit: admit}}, Min: integer(c.Span, 1), Max: integer(c.Span, reach),
		Edge: l.newVar(c.Span, "edge", anEdge), Node: l.newVar(c.Span, "target", aVertex),
	}}
	vertices, edges := c.levels(l, t, starts, p)
	if !wantsVertices {
		t.keep(compare(call(ir.FuncSize, edges), ir.Gt, integer(c.Span, 0)))
	}

	var view *value.View
	if !c.WithProp {
		view = &value.View{Edge: value.Visible{Names: append(tested, value.RankProperty)}}
	}
	l.env = clauseEnv{clause: "GET SUBGRAPH", contextWord: func(word string) ir.Expr {
		if word == theNodes {
			return masked(vertices, view)
		}
		return masked(edges, view)
	}}
	return l.project(t, c.Yield)
}

func (c *getSubgraph) wanted() (vertices, edges bool) {
	for _, it := range c.Yield.Items {
		word, _ := it.Value.(*contextWord)
		switch {
		case word != nil && word.Word == theNodes:
			vertices = true
		case word == nil || word.Word != theEdges:
			panic(semanticError(it.Value.Where(), "expected VERTICES or EDGES: GET SUBGRAPH yields nothing else"))
		case c.Steps.Value == 0:
			panic(semanticError(word.Span, "a subgraph of 0 steps has no edges: expected only VERTICES"))
		default:
			edges = true
		}
	}
	return vertices, edges
}

func (c *getSubgraph) arcs(l *lowerer) (arcs []ir.Arc) {
	if c.overs() == nil {
		return []ir.Arc{{Direction: ir.Both}}
	}
	for _, o := range c.overs() {
		arcs = append(arcs, l.arcs(o, diag.Runtime)...)
	}
	return arcs
}

// admit lowers WHERE, and returns the edge properties that it names.
func (c *getSubgraph) admit(l *lowerer, p *ir.Path, starts *ir.Var) (_ ir.Expr, tested []string) {
	syntax.Inspect(c.Filter, func(e syntax.Expr) bool {
		if b, ok := e.(*syntax.Binary); ok && b.Op == "OR" {
			panic(semanticError(b.Span, "OR cannot be used in the WHERE of GET SUBGRAPH"))
		}
		return true
	})
	var listed over
	if !slices.ContainsFunc(c.overs(), func(o over) bool { return o.Types == nil }) {
		for _, o := range c.overs() {
			listed.Types = append(listed.Types, o.Types...)
		}
	}
	s := nextStep(p, listed)
	read := l.typeProperties(s, true)
	l.env = clauseEnv{
		clause: "the WHERE of GET SUBGRAPH",
		contextWord: func(word string) ir.Expr {
			if word == nearVertex {
				return nil
			}
			return s.contextWord(word)
		},
		labelled: func(edgeType, key syntax.Name) ir.Expr {
			tested = append(tested, key.Text)
			return read(edgeType, key)
		},
	}
	var onEdge, onVertex ir.Expr
	for _, term := range ir.Conjuncts(l.condition(c.Filter)) {
		if p.Sees(term, (*ir.Walk).AtNode) && !p.Sees(term, func(w *ir.Walk) bool { return !w.AtNode() }) {
			onVertex = ir.Conjoin(onVertex, term)
		} else {
			onEdge = ir.Conjoin(onEdge, term)
		}
	}
	if onVertex != nil {
		onVertex = lower.Or(c.Span, onVertex, call(ir.FuncIn, s.far(), starts))
	}
	return ir.Conjoin(onEdge, onVertex), tested
}

// levels gives t a row for each level of the search p, with its vertices and its edges.
func (c *getSubgraph) levels(l *lowerer, t *table, starts *ir.Var, p *ir.Path) (vertices, edges *ir.Var) {
	span, group := c.Span, p.Groups[0]
	variable := func() *ir.Var { return &ir.Var{Span: span} }
	none := func() ir.Expr { return constant(span, value.Null) }

	// Every arrival at a vertex: at a start by no edge, and by each edge once.
	depth, reached, via := variable(), variable(), variable()
	atStart := new(table)
	start := l.unwind(atStart, "", starts)
	left := call(ir.FuncSubtract, p.Length, integer(span, 1))
	t.add(&ir.Union{Span: span, Vars: []*ir.Var{depth, reached, via}, Branches: []ir.Branch{
		{Body: atStart.ops, Values: []ir.Expr{integer(span, 0), start, none()}},
		{
			Body:   ir.Block{p, &ir.Distinct{Span: span, Keys: []ir.Expr{group.Edge}}},
			Values: []ir.Expr{p.Length, group.Node, list(span, left, group.Edge)},
		},
	}})

	// Every vertex within reach, with the edges that arrive at it.
	vertex, found, arrivals := variable(), variable(), variable()
	t.add(&ir.Aggregate{Span: span, Keys: []ir.Binding{{Var: vertex, Value: reached}}, Calls: []ir.AggregateCall{
		aggregateCall(found, ir.FuncMin, depth), aggregateCall(arrivals, ir.FuncCollect, via),
	}})
	t.keep(compare(found, ir.Le, integer(span, c.Steps.Value)))

	// Each of both under its own level.
	at, oneVertex, oneEdge, level := variable(), variable(), variable(), variable()
	byEdge := new(table)
	arrival := l.unwind(byEdge, "", arrivals)
	vertices, edges = variable(), variable()
	l.types[vertices], l.types[edges] = staticType{aList, aVertex}, staticType{aList, anEdge}
	t.add(
		&ir.Union{Span: span, Vars: []*ir.Var{at, oneVertex, oneEdge}, Branches: []ir.Branch{
			{Values: []ir.Expr{found, vertex, none()}},
			{Body: byEdge.ops, Values: []ir.Expr{nth(arrival, 0), none(), nth(arrival, 1)}},
		}},
		&ir.Aggregate{Span: span, Keys: []ir.Binding{{Var: level, Value: at}}, Calls: []ir.AggregateCall{
			aggregateCall(vertices, ir.FuncCollect, oneVertex), aggregateCall(edges, ir.FuncCollect, oneEdge),
		}},
		&ir.Sort{Span: span, Keys: []ir.SortKey{{Value: level}}},
	)
	return vertices, edges
}
