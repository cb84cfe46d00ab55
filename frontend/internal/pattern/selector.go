package pattern

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// search is a whole chain as one path operator. A selector picks among the paths that pass
// the chain's conditions, so those must be tested during the search, and not after it.
type search struct {
	*Matcher
	path *ir.Path
	// inner holds the variables that may differ between two paths with the same ends.
	inner map[*ir.Var]bool
	lists []ir.Binding
	after []ir.Expr
}

// maxSearchLinks bounds the height of the expressions that placeCondition builds.
const maxSearchLinks = 1000

// pushIntoSearch hands the terms of a WHERE that read the path of a shortest-path function
// to its search, as Neo4j does. It returns the others.
func (m *Matcher) pushIntoSearch(ch *chain, where ir.Expr) ir.Expr {
	if len(ch.links) != 1 || ch.links[0].edge == nil {
		panic(m.Errorf(ch.Span, "a shortest-path function takes one relationship between two nodes, as in (a)-[*]->(b)"))
	}
	var others []ir.Expr
	own := map[*ir.Var]bool{ch.path: true, ch.links[0].edges: true}
	for _, term := range ir.Conjuncts(where) {
		if lower.FindVar(term, own) != nil {
			m.require(term)
		} else {
			others = append(others, term)
		}
	}
	return ir.Conjoin(others...)
}

func (m *Matcher) search(ch *chain) {
	if len(ch.links) > maxSearchLinks {
		panic(diag.Errorf(diag.Limit, ch.Span, "a path with a selector or mode exceeds the limit of %d parts", maxSearchLinks))
	}
	m.start(ch, 0)
	s := &search{Matcher: m, inner: map[*ir.Var]bool{}}
	s.path = &ir.Path{Span: ch.Span, From: ch.vertices[0].node, Unique: ir.Trail, Selector: m.selector(ch), Path: ch.path}
	if ch.Mode == "ACYCLIC" {
		s.path.Unique = ir.Simple
	}
	for i, l := range ch.links {
		s.addLink(l)
		if node := ch.vertices[i+1].node; i < len(ch.links)-1 {
			s.passThrough(node)
		} else if s.arriveAt(node); ch.path != nil {
			s.defineInner(ch.path)
		}
		for _, cond := range m.ready {
			s.placeCondition(cond)
		}
		m.ready = nil
	}
	if ch.isFunction() {
		s.excludeRoundTrips(ch.vertices[1].node)
	}
	if m.Unique != ir.Trail && s.path.Unique == ir.Trail && !shortestWalksAreTrails(s.path) {
		s.path.Unique = ir.Uniqueness{}
	}
	m.host.Emit(s.path)
	m.bindLists(s.lists)
	m.filter(ir.Conjoin(s.after...))
}

func (m *Matcher) selector(ch *chain) ir.Selector {
	if ch.Selector == nil {
		return ir.Selector{}
	}
	if m.Unique != ir.Trail && ch.isFunction() {
		panic(m.Errorf(ch.Selector.Span, "a shortest-path function cannot be combined with REPEATABLE ELEMENTS: expected SHORTEST 1 or ALL SHORTEST"))
	}
	count := m.host.Count(ch.Selector.Count, "the number of paths")
	n, known := ir.IntConst(count)
	switch one := count == nil || known && n == 1; {
	case known && n == 0:
		panic(m.Errorf(count.Where(), "the number of paths must be at least 1"))
	case one && ch.Selector.Groups:
		return ir.Selector{Keep: ir.AllShortest}
	case one:
		return ir.Selector{Keep: ir.AnyShortest}
	case ch.Selector.Groups:
		return ir.Selector{Keep: ir.KGroups, Count: count}
	}
	return ir.Selector{Keep: ir.KShortest, Count: count}
}

func (s *search) addLink(l *link) {
	lists := s.addGroup(s.path, l)
	if l.edge != nil && l.edge.Expansion != nil {
		if kind := l.edge.Expansion.Kind; kind != "" {
			panic(s.Errorf(l.Span, "*%s cannot be combined with a path selector or mode", kind))
		}
		s.expand(s.path, l)
	}
	for i := range s.path.Last().Steps { // they may read the group variables of earlier links
		step := &s.path.Last().Steps[i]
		step.Admit = s.inlineLists(step.Admit)
	}
	s.defineInner(l.edges)
	s.lists = append(s.lists, lists...)
	for _, list := range lists {
		s.defineInner(list.Var)
	}
}

func (s *search) defineInner(v *ir.Var) {
	s.inner[v] = true
	s.define(v)
}

// passThrough ends the last group at node, in the middle of the path.
func (s *search) passThrough(node *ir.Var) {
	g := s.path.Last()
	if s.unbound[node] {
		g.Node = node
		s.defineInner(node)
	} else {
		g.Emit = lower.Compare(ir.Eq, s.path.Walk(ir.WalkNode, 0), node)
	}
}

// arriveAt ends the path at node.
func (s *search) arriveAt(node *ir.Var) {
	switch {
	case s.unbound[node]:
		s.path.Last().Node = node
		s.define(node)
	case s.inner[node]:
		s.passThrough(node)
	default:
		s.path.To = node
	}
}

// placeCondition places a condition whose last variable the last group has just bound.
func (s *search) placeCondition(cond ir.Expr) {
	if lower.FindVar(cond, s.inner) == nil {
		s.after = append(s.after, cond) // it keeps or drops all the paths between two ends
		return
	}
	if q, ok := cond.(*ir.Quantified); ok && s.admitEach(q) {
		return
	}
	g, span := s.path.Last(), cond.Where()
	sinceGroup := func(function string) ir.Expr {
		list := lower.Call(span, function, s.path.Walk(ir.WalkPath, 0))
		for _, earlier := range s.path.Groups[:len(s.path.Groups)-1] {
			var length ir.Expr = ir.Int(1)
			if earlier.Edges != nil {
				length = lower.Call(span, ir.FuncSize, earlier.Edges)
			}
			list = lower.Call(span, ir.FuncSlice, list, length)
		}
		return list
	}
	g.Emit = ir.Conjoin(g.Emit, lower.Substitute(s.inlineLists(cond), func(v *ir.Var) ir.Expr {
		switch v {
		case g.Node:
			return s.path.Walk(ir.WalkNode, 0)
		case g.Edge:
			return s.path.Walk(ir.WalkEdge, 0)
		case g.Edges:
			return sinceGroup(ir.FuncEdges)
		case g.Nodes:
			return sinceGroup(ir.FuncNodes)
		case s.path.Path:
			return s.path.Walk(ir.WalkPath, 0)
		}
		return nil
	}))
}

// inlineLists replaces group variables, which are bound only after the search, by their definitions.
func (s *search) inlineLists(e ir.Expr) ir.Expr {
	return lower.Substitute(e, func(v *ir.Var) ir.Expr {
		for _, list := range s.lists {
			if list.Var == v {
				return s.Clone(list.Value)
			}
		}
		return nil
	})
}

// admitEach turns all() or none() over the edges or nodes of the path into a test of each
// step, if it can. That keeps the search polynomial.
func (s *search) admitEach(q *ir.Quantified) bool {
	last := s.path.Last()
	if q.Quantifier != ir.All && q.Quantifier != ir.None || lower.FindVar(q.Cond, s.inner) != nil || lower.FindVar(q.Cond, map[*ir.Var]bool{last.Node: true}) != nil {
		return false
	}
	test := func(item ir.Expr) ir.Expr {
		cond := lower.Substitute(s.Clone(q.Cond), func(v *ir.Var) ir.Expr {
			if v == q.Var {
				return ir.Clone(item)
			}
			return nil
		})
		if q.Quantifier == ir.None {
			return lower.Not(q.Span, cond)
		}
		return cond
	}
	groups, part := s.path.Groups, ir.WalkEdge
	switch call, _ := q.List.(*ir.Call); {
	case q.List == ir.Expr(last.Edges):
		groups = groups[len(groups)-1:]
	case call == nil || len(call.Args) != 1 || call.Args[0] != ir.Expr(s.path.Path):
		return false
	case call.Func == ir.FuncNodes:
		part, s.after = ir.WalkNode, append(s.after, test(s.path.From))
	case call.Func != ir.FuncEdges:
		return false
	}
	for _, g := range groups {
		for i := range g.Steps {
			admit(&g.Steps[i], test(s.path.Walk(part, 0)))
		}
	}
	return true
}

// excludeRoundTrips keeps a shortest-path function from leading back to its start, other than by no edges.
func (s *search) excludeRoundTrips(end *ir.Var) {
	least, known := ir.IntConst(s.path.Last().Min)
	switch differ := lower.Compare(ir.Ne, s.path.From, end); {
	case s.path.Settles():
		s.path.Unique = ir.Simple // as every shortest trail to another node is
	case known && least == 0:
	case s.path.To != nil:
		s.filter(differ)
	default:
		s.after = append(s.after, differ)
	}
}

// shortestWalksAreTrails reports whether the best walks of p repeat no edge. The one that could is
// the walk out and back on one edge, where the path must leave its start and edges go both ways.
func shortestWalksAreTrails(p *ir.Path) bool {
	if !p.Settles() {
		return false
	}
	g := p.Last()
	least, _ := ir.IntConst(g.Min)
	return least == 0 || !slices.ContainsFunc(g.Steps[0].Arcs, func(arc ir.Arc) bool { return arc.Direction == ir.Both })
}
