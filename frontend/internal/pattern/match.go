package pattern

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Type is what is known of a variable: its kinds, and those of its items if it is a list. None means any.
type Type struct{ Kinds, Items value.Kinds }

// Host is the compiler of the dialect that a pattern stands in.
type Host interface {
	// Emit appends operators to the pipeline.
	Emit(...ir.Op)
	// Condition lowers a WHERE, which may be nil.
	Condition(syntax.Expr) ir.Expr
	// Count lowers a number that cannot be negative, which may be nil. what names it for an error.
	Count(e syntax.Expr, what string) ir.Expr
	// Tests returns the conditions that labels and properties put on a node or an edge. Both may be nil.
	Tests(subject *ir.Var, labels Labels, properties syntax.Expr) []ir.Expr
	// SetType is told the type of each new variable.
	SetType(*ir.Var, Type)
	// CheckReuse fails if v, which name gave earlier, cannot be of the kinds that a pattern needs now.
	CheckReuse(name syntax.Name, v *ir.Var, want value.Kinds)
}

// Matcher lowers the patterns of one MATCH. It declares all their variables first, so that a
// condition may mention any of them, and then holds each condition until its variables have values.
type Matcher struct {
	*lower.Exprs
	// Unique is what may not repeat in the match. It starts as ir.Trail.
	Unique ir.Uniqueness
	// OnMemgraph, if set, is called before one of Memgraph's searches or lambdas is lowered.
	OnMemgraph func()

	host    Host
	unbound map[*ir.Var]bool      // declared, but defined by no operator yet
	nodes   map[*ir.Var]bool      // the variables of node patterns
	waiting map[*ir.Var][]ir.Expr // conditions, by an unbound variable of theirs
	ready   []ir.Expr             // conditions that the next flush will test
}

// NewMatcher returns a Matcher that declares its variables in the scope of x.
func NewMatcher(x *lower.Exprs, host Host) *Matcher {
	return &Matcher{
		Exprs: x, Unique: ir.Trail, host: host,
		unbound: map[*ir.Var]bool{}, nodes: map[*ir.Var]bool{}, waiting: map[*ir.Var][]ir.Expr{},
	}
}

// Adopt has the match define variables that are in scope already, as the two branches of a MERGE must.
func (m *Matcher) Adopt(vars []*ir.Var) {
	for _, v := range vars {
		m.unbound[v] = true
	}
}

func (m *Matcher) filter(cond ir.Expr) {
	if cond != nil {
		m.host.Emit(&ir.Filter{Span: cond.Where(), Cond: cond})
	}
}

// Match emits the operators that give a row for each match of the patterns that passes where, which may be nil.
func (m *Matcher) Match(patterns []*Path, where syntax.Expr) {
	chains, links := make([]*chain, len(patterns)), 0
	for i, path := range patterns {
		if path.Mode == "TRAIL" && m.Unique != ir.Trail {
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
	filter := m.host.Condition(where)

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
	if searches > 1 && m.Unique == ir.Trail {
		m.filter(lower.Call(patterns[0].To(patterns[len(patterns)-1].Span), ir.FuncDistinctEdges, edges...))
	}
	for _, ch := range chains { // last, so that the conditions of their searches may read the other patterns
		if ch.isFunction() {
			filter = m.pushIntoSearch(ch, filter)
			m.search(ch)
		}
	}
	m.filter(filter)
}

func (ch *chain) isFunction() bool { return ch.Selector != nil && ch.Selector.Function }

// nodeConditions returns what ch demands of its nodes, and its inner WHEREs.
func (m *Matcher) nodeConditions(ch *chain) (conds []ir.Expr) {
	for _, s := range ch.vertices {
		for _, n := range s.patterns {
			conds = append(conds, m.conditions(n, n.Labels, s.node)...)
		}
	}
	for _, filter := range ch.filters {
		conds = append(conds, ir.Conjuncts(m.host.Condition(filter))...)
	}
	return conds
}

// conditions returns the tests of subject against labels and the rest of f.
func (m *Matcher) conditions(f Filler, labels Labels, subject *ir.Var) []ir.Expr {
	return append(m.host.Tests(subject, labels, f.Properties), ir.Conjuncts(m.host.Condition(f.Filter))...)
}

// require has cond tested as soon as its variables are bound.
func (m *Matcher) require(cond ir.Expr) {
	if v := lower.FindVar(cond, m.unbound); v != nil {
		m.waiting[v] = append(m.waiting[v], cond)
	} else {
		m.ready = append(m.ready, cond)
	}
}

// define notes that the variables, which may be nil, now have values.
func (m *Matcher) define(vars ...*ir.Var) {
	for _, v := range vars {
		conds := m.waiting[v]
		delete(m.unbound, v)
		delete(m.waiting, v)
		for _, cond := range conds {
			m.require(cond)
		}
	}
}

func (m *Matcher) flush() {
	m.filter(ir.Conjoin(m.ready...))
	m.ready = nil
}

// scan binds node, unless it is bound, to every node of one of its labels.
func (m *Matcher) scan(node *ir.Var) {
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
	m.host.Emit(scan)
	m.define(node)
	m.flush()
}

// available returns e, which a search evaluates, after scanning for the later nodes that it reads.
func (m *Matcher) available(e ir.Expr) ir.Expr {
	for v := lower.FindVar(e, m.unbound); v != nil; v = lower.FindVar(e, m.unbound) {
		if !m.nodes[v] {
			panic(m.Errorf(e.Where(), "variable %s has no value yet at this point of the pattern", v.Name))
		}
		m.scan(v)
	}
	return e
}

// traverse matches ch with one path operator for each link.
func (m *Matcher) traverse(ch *chain) {
	anchor := m.anchor(ch)
	m.start(ch, anchor)
	for i := anchor - 1; i >= 0; i-- {
		m.cross(ch.links[i], ch.vertices[i+1].node, ch.vertices[i].node, true)
	}
	var last *ir.Path
	for i := anchor; i < len(ch.links); i++ {
		last = m.cross(ch.links[i], ch.vertices[i].node, ch.vertices[i+1].node, false)
	}
	switch {
	case ch.path == nil:
		return
	case len(ch.links) == 1 && last != nil:
		last.Path = ch.path
	default:
		parts := []ir.Expr{ch.vertices[0].node}
		for _, l := range ch.links {
			parts = append(parts, l.edges)
		}
		m.host.Emit(&ir.Let{Span: ch.Span, Var: ch.path, Value: lower.Call(ch.Span, ir.FuncPath, parts...)})
	}
	m.define(ch.path)
	m.flush()
}

// anchor returns the vertex to start from. The optimizer can turn a whole path round, but cannot
// start it in the middle, so an inner node that is bound or has properties is taken here.
func (m *Matcher) anchor(ch *chain) int {
	described := -1
	for i, s := range ch.vertices {
		if i > 0 && (i == len(ch.links) || !ch.links[i-1].single()) {
			break
		}
		if !m.unbound[s.node] {
			return i
		}
		if described < 0 && slices.ContainsFunc(s.patterns, Filler.hasProperties) {
			described = i
		}
	}
	return max(described, 0)
}

func (f Filler) hasProperties() bool {
	return f.Properties != nil || slices.ContainsFunc(PlainLabels(f.Labels), func(l *Label) bool { return l.Properties != nil })
}

// start binds the node of a vertex.
func (m *Matcher) start(ch *chain, at int) {
	node := ch.vertices[at].node
	switch {
	case len(ch.links) == 0 && !m.unbound[node]:
		m.require(lower.Not(ch.Span, lower.IsNull(ch.Span, node)))
	case m.unbound[node] && at < len(ch.links) && ch.links[at].single() && ch.links[at].given != nil && !m.unbound[ch.links[at].given]:
		// Only the ends of an edge that is known can start it.
		l := ch.links[at]
		ends := &ir.List{Span: l.Span, Items: []ir.Expr{lower.Call(l.Span, "startNode", l.given), lower.Call(l.Span, "endNode", l.given)}}
		m.host.Emit(&ir.Unwind{Span: l.Span, Var: node, List: lower.Call(l.Span, "toSet", ends)})
		m.define(node)
	}
	m.flush()
	m.scan(node)
}

// cross emits the path operator of one link. Only a single edge can be crossed backwards.
func (m *Matcher) cross(l *link, from, to *ir.Var, backwards bool) *ir.Path {
	path := &ir.Path{Span: l.Span, From: from, Unique: m.Unique}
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
	m.host.Emit(path)
	m.filter(after)
	m.bindLists(lists)
	m.define(to, l.edges, l.total)
	m.flush()
	return path
}

func (m *Matcher) bindLists(lists []ir.Binding) {
	for _, list := range lists {
		m.host.Emit(&ir.Let{Span: list.Var.Span, Var: list.Var, Value: list.Value})
		m.define(list.Var)
	}
}
