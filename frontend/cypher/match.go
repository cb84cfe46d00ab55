package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

// matcher lowers the patterns of one MATCH. It declares all their variables first, so that a
// condition may mention any of them, and then holds each condition until its variables have values.
type matcher struct {
	*compiler
	unique  ir.Uniqueness
	unbound map[*ir.Var]bool      // declared, but defined by no operator yet
	waiting map[*ir.Var][]ir.Expr // conditions, by an unbound variable of theirs
	ready   []ir.Expr
}

func (c *compiler) newMatcher() *matcher {
	return &matcher{compiler: c, unique: ir.Trail, unbound: map[*ir.Var]bool{}, waiting: map[*ir.Var][]ir.Expr{}}
}

func (c *compiler) match(clause *matchClause) {
	c.begin(clause.Span, reads)
	m := c.newMatcher()
	if clause.Repeatable {
		m.unique = ir.Uniqueness{}
	}
	if c.manyRows = true; clause.Optional {
		c.emit(&ir.Optional{Span: clause.Span, Body: c.subblock(func() { m.match(clause.Patterns, clause.Filter) })})
	} else {
		m.match(clause.Patterns, clause.Filter)
	}
	for _, name := range clause.Hinted {
		c.Resolve(name)
	}
}

func (m *matcher) match(patterns []*pattern.Path, where syntax.Expr) {
	chains, links := make([]*chain, len(patterns)), 0
	for i, path := range patterns {
		if path.Mode == "TRAIL" && m.unique != ir.Trail {
			panic(m.Errorf(path.Span, "TRAIL cannot be combined with REPEATABLE ELEMENTS: give this path a MATCH of its own"))
		}
		chains[i] = m.flatten(path)
		links += len(chains[i].links)
	}
	for _, ch := range chains {
		m.declareChain(ch, links > 1)
	}
	for _, ch := range chains {
		for _, cond := range m.nodeConditions(ch) {
			m.require(cond)
		}
	}
	filter := m.Condition(where)

	var edges []ir.Expr
	searches := 0
	for _, ch := range chains {
		switch {
		case ch.isFunction():
			continue
		case len(ch.links) > 0 && (ch.Selector != nil || ch.Mode == "ACYCLIC"):
			m.search(ch)
			searches++
		default:
			m.traverse(ch)
			searches += len(ch.links)
		}
		for _, l := range ch.links {
			edges = append(edges, l.edges)
		}
	}
	if searches > 1 && m.unique == ir.Trail {
		m.filter(lower.Call(patterns[0].To(patterns[len(patterns)-1].Span), ir.FuncDistinctEdges, edges...))
	}
	for _, ch := range chains { // last, so that what steers them may read the other patterns
		if ch.isFunction() {
			filter = m.steerBy(ch, filter)
			m.search(ch)
		}
	}
	m.filter(filter)
}

func (ch *chain) isFunction() bool { return ch.Selector != nil && ch.Selector.Function }

// nodeConditions returns what ch demands of its nodes, and its inner WHEREs.
func (m *matcher) nodeConditions(ch *chain) (conds []ir.Expr) {
	for _, s := range ch.stops {
		for _, n := range s.patterns {
			conds = append(conds, m.conditions(n, n.Labels, s.node)...)
		}
	}
	for _, filter := range ch.filters {
		conds = append(conds, ir.Conjuncts(m.Condition(filter))...)
	}
	return conds
}

// conditions returns the tests of subject against labels and the rest of f.
func (m *matcher) conditions(f pattern.Filler, labels pattern.Labels, subject *ir.Var) (conds []ir.Expr) {
	if labels != nil {
		conds = ir.Conjuncts(m.hasLabels(subject, labels))
	}
	switch properties := f.Properties.(type) {
	case *syntax.Map:
		for _, entry := range properties.Entries {
			property := &ir.Property{Span: entry.Key.Span, Of: subject, Name: entry.Key.Text}
			conds = append(conds, &ir.Compare{Span: property.To(entry.Value.Where()), Left: property, Right: m.Expr(entry.Value)})
		}
	case syntax.Expr:
		panic(m.Errorf(properties.Where(), "a parameter cannot stand for the properties to match: expected a map such as {id: $id}"))
	}
	return append(conds, ir.Conjuncts(m.Condition(f.Filter))...)
}

// require has cond tested as soon as its variables are bound.
func (m *matcher) require(cond ir.Expr) {
	if v := findVar(cond, m.unbound); v != nil {
		m.waiting[v] = append(m.waiting[v], cond)
	} else {
		m.ready = append(m.ready, cond)
	}
}

// define notes that the variables, which may be nil, now have values.
func (m *matcher) define(vars ...*ir.Var) {
	for _, v := range vars {
		conds := m.waiting[v]
		delete(m.unbound, v)
		delete(m.waiting, v)
		for _, cond := range conds {
			m.require(cond)
		}
	}
}

func (m *matcher) flush() {
	m.filter(ir.Conjoin(m.ready...))
	m.ready = nil
}

// scan binds node, unless it is bound, to every node of one of its labels.
func (m *matcher) scan(node *ir.Var) {
	if !m.unbound[node] {
		return
	}
	scan, conds := &ir.Scan{Span: node.Span, Node: node}, m.waiting[node]
	for i, cond := range conds {
		if test, ok := cond.(*ir.HasLabel); ok && test.Of == node && test.Label != "" {
			scan.Label, m.waiting[node] = test.Label, slices.Delete(conds, i, i+1)
			break
		}
	}
	m.emit(scan)
	m.define(node)
	m.flush()
}

// available returns e, which a search evaluates, after scanning for the later nodes that it reads.
func (m *matcher) available(e ir.Expr) ir.Expr {
	for v := findVar(e, m.unbound); v != nil; v = findVar(e, m.unbound) {
		if m.kindsOf(v) != aNode {
			panic(m.Errorf(e.Where(), "variable %s has no value yet at this point of the pattern", v.Name))
		}
		m.scan(v)
	}
	return e
}

// traverse matches ch with one path operator for each link.
func (m *matcher) traverse(ch *chain) {
	anchor := m.anchor(ch)
	m.start(ch, anchor)
	for i := anchor - 1; i >= 0; i-- {
		m.cross(ch.links[i], ch.stops[i+1].node, ch.stops[i].node, true)
	}
	var last *ir.Path
	for i := anchor; i < len(ch.links); i++ {
		last = m.cross(ch.links[i], ch.stops[i].node, ch.stops[i+1].node, false)
	}
	switch {
	case ch.path == nil:
		return
	case len(ch.links) == 1 && last != nil:
		last.Path = ch.path
	default:
		parts := []ir.Expr{ch.stops[0].node}
		for _, l := range ch.links {
			parts = append(parts, l.edges)
		}
		m.emit(&ir.Let{Span: ch.Span, Var: ch.path, Value: lower.Call(ch.Span, ir.FuncPath, parts...)})
	}
	m.define(ch.path)
	m.flush()
}

// anchor returns the stop to start from. The optimizer can turn a whole path round, but cannot
// start it in the middle, so an inner node that is bound or has properties is taken here.
func (m *matcher) anchor(ch *chain) int {
	described := -1
	for i, s := range ch.stops {
		if i > 0 && (i == len(ch.links) || !ch.links[i-1].single()) {
			break
		}
		if !m.unbound[s.node] {
			return i
		}
		if described < 0 && len(s.patterns) > 0 && s.patterns[0].Properties != nil {
			described = i
		}
	}
	return max(described, 0)
}

// start binds the node of a stop.
func (m *matcher) start(ch *chain, at int) {
	node := ch.stops[at].node
	switch {
	case len(ch.links) == 0 && !m.unbound[node]:
		m.require(lower.Not(ch.Span, lower.IsNull(ch.Span, node)))
	case m.unbound[node] && at < len(ch.links) && ch.links[at].single() && ch.links[at].given != nil && !m.unbound[ch.links[at].given]:
		// Only the ends of an edge that is known can start it.
		l := ch.links[at]
		ends := &ir.List{Span: l.Span, Items: []ir.Expr{lower.Call(l.Span, "startNode", l.given), lower.Call(l.Span, "endNode", l.given)}}
		m.emit(&ir.Unwind{Span: l.Span, Var: node, List: lower.Call(l.Span, "toSet", ends)})
		m.define(node)
	}
	m.flush()
	m.scan(node)
}

// cross emits the path operator of one link. Only a single edge can be crossed backwards.
func (m *matcher) cross(l *link, from, to *ir.Var, backwards bool) *ir.Path {
	path := &ir.Path{Span: l.Span, From: from, Unique: m.unique}
	lists := m.addGroup(path, l)
	g := path.Last()
	if backwards {
		for i := range g.Steps[0].Arcs {
			arc := &g.Steps[0].Arcs[i]
			arc.Direction = arc.Direction.Reverse()
		}
	}
	var after ir.Expr
	if l.edge != nil && l.edge.Expansion != nil {
		after = m.expand(path, l)
	}
	if m.unbound[to] {
		g.Node = to
	} else {
		path.To = to
	}
	m.emit(path)
	m.filter(after)
	m.bindLists(lists)
	m.define(to, l.edges, l.total)
	m.flush()
	return path
}

func (m *matcher) bindLists(lists []ir.Binding) {
	for _, list := range lists {
		m.emit(&ir.Let{Span: list.Var.Span, Var: list.Var, Value: list.Value})
		m.define(list.Var)
	}
}
