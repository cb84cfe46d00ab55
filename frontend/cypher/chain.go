package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// chain is a pattern without its plain parentheses: links[i] leads from stops[i] to stops[i+1].
type chain struct {
	*pattern.Path // nil in the body of a link
	stops         []stop
	links         []*link
	filters       []syntax.Expr // of the parentheses
	names         []syntax.Name // of the whole path
	path          *ir.Var
}

// stop is a node of a chain. Node patterns that touch describe the same node.
type stop struct {
	patterns []pattern.Filler
	node     *ir.Var
}

// link is an edge, perhaps of variable length, or else a chain that repeats.
type link struct {
	diag.Span
	edge   *pattern.Edge
	body   *chain
	bounds pattern.Bounds

	// edges is the edge, or the list of edges, that the link crosses; nil if nothing reads it.
	edges *ir.Var
	given *ir.Var // an earlier variable that edges must equal
	total *ir.Var
	// lists are the group variables of a body, by name.
	lists map[string]*ir.Var
}

func (l *link) single() bool { return l.edge != nil && l.edge.Expansion == nil }

func (c *compiler) flatten(path *pattern.Path) *chain {
	ch := &chain{Path: path, stops: make([]stop, 1)}
	if path.Var != nil {
		ch.names = append(ch.names, syntax.Name(*path.Var))
	}
	c.extend(ch, path.Parts, true)
	return ch
}

func (ch *chain) addNode(n *pattern.Node) {
	last := &ch.stops[len(ch.stops)-1]
	last.patterns = append(last.patterns, n.Filler())
}

func (ch *chain) addLink(l *link) { ch.links, ch.stops = append(ch.links, l), append(ch.stops, stop{}) }

// extend adds parts to ch. whole says that they are all of it.
func (c *compiler) extend(ch *chain, parts []*pattern.Part, whole bool) {
	for _, part := range parts {
		if part.Group != nil {
			c.extendByGroup(ch, part.Group, whole && len(parts) == 1)
			continue
		}
		ch.addNode(part.Start)
		for _, hop := range part.Hops {
			next := &link{Span: hop.Edge.Span, edge: &hop.Edge}
			if q := hop.Edge.Quantifier; q != nil {
				body := &chain{stops: make([]stop, 2), links: []*link{next}}
				next = c.repeat(next.Span, body, q)
			}
			ch.addLink(next)
			ch.addNode(&hop.Node)
		}
	}
}

func (c *compiler) extendByGroup(ch *chain, g *pattern.Group, whole bool) {
	if g.Var != nil {
		if !whole || g.Quantifier != nil {
			panic(c.Errorf(g.Var.Span, "a variable for part of a path is not supported: name the whole path"))
		}
		ch.names = append(ch.names, syntax.Name(*g.Var))
	}
	body := ch
	if g.Quantifier != nil {
		body, whole = &chain{stops: make([]stop, 1)}, true
	}
	if c.extend(body, g.Parts, whole); g.Filter != nil {
		body.filters = append(body.filters, g.Filter)
	}
	if g.Quantifier != nil {
		ch.addLink(c.repeat(g.Span, body, g.Quantifier))
	}
}

// repeat returns the link that crosses body as often as q says.
func (c *compiler) repeat(span diag.Span, body *chain, q *pattern.Quantifier) *link {
	if len(body.links) == 0 || len(body.names) > 0 {
		panic(c.Errorf(span, "a quantified path needs a relationship, and cannot be named"))
	}
	for _, l := range body.links {
		if !l.single() {
			panic(c.Errorf(l.Span, "a quantified path cannot hold another quantifier or a variable-length relationship"))
		}
	}
	return &link{Span: span, body: body, bounds: q.Bounds()}
}

// reuse returns v, which name gave earlier, if it can be what a pattern needs now.
func (c *compiler) reuse(name syntax.Name, v *ir.Var, kinds value.Kinds) *ir.Var {
	if c.cannotBe(v, kinds) {
		panic(c.Errorf(name.Span, "variable %s is %s, and cannot be used as %s", name.Text, describe(c.kindsOf(v)), describe(kinds)))
	}
	return v
}

// declareChain gives ch its variables. keepEdges asks for the edges of every link.
func (m *matcher) declareChain(ch *chain, keepEdges bool) {
	for i := range ch.stops {
		m.declareStop(&ch.stops[i], ch.Span)
		if i == len(ch.links) {
			break
		}
		l := ch.links[i]
		if l.body != nil {
			m.declareLists(l)
		} else {
			m.declareEdge(l)
		}
		if l.edges == nil && (keepEdges || l.given != nil) {
			l.edges = m.unnamed(l.Span, static{})
		}
	}
	for _, name := range ch.names {
		if v := m.introduce(name, static{kinds: aPath}); ch.path == nil {
			ch.path = v
		}
		m.Scope.Bind(name.Text, ch.path)
	}
}

// introduce declares a name that must be new, unless MERGE has just declared it for us.
func (m *matcher) introduce(name syntax.Name, t static) *ir.Var {
	if v := m.Scope.Lookup(name.Text); m.unbound[v] && v.Span == name.Span {
		return v
	}
	v := m.declare(name, t)
	m.unbound[v] = true
	return v
}

func (m *matcher) unnamed(span diag.Span, t static) *ir.Var {
	v := &ir.Var{Span: span}
	m.unbound[v], m.types[v] = true, t
	return v
}

func (m *matcher) declareStop(s *stop, span diag.Span) {
	for _, n := range s.patterns {
		if span = n.Span; n.Var == nil {
			continue
		}
		v := m.Scope.Lookup(n.Var.Text)
		switch {
		case v == nil && s.node == nil:
			s.node = m.introduce(*n.Var, static{kinds: aNode})
		case v == nil:
			m.Scope.Bind(n.Var.Text, s.node)
		case s.node == nil:
			s.node = m.reuse(*n.Var, v, aNode)
		default:
			m.require(compare(ir.Eq, s.node, m.reuse(*n.Var, v, aNode)))
		}
	}
	if s.node == nil {
		s.node = m.unnamed(span, static{kinds: aNode})
	}
}

func (m *matcher) declareEdge(l *link) {
	t := static{kinds: anEdge}
	if x := l.edge.Expansion; x != nil {
		if t = (static{aList, anEdge}); x.Total != nil {
			l.total = m.introduce(syntax.Name(*x.Total), static{})
		}
	}
	name := l.edge.Filler().Var
	if name == nil {
		return
	}
	if v := m.Scope.Lookup(name.Text); v == nil || v.Span == name.Span {
		l.edges = m.introduce(*name, t)
	} else if l.given = m.reuse(*name, v, t.kinds); m.unbound[v] && m.unique == ir.Trail {
		panic(m.Errorf(name.Span, "relationship %s cannot occur twice in one MATCH", name.Text))
	}
}

// declareLists declares the group variables of a quantified path.
func (m *matcher) declareLists(l *link) {
	l.lists = map[string]*ir.Var{}
	declare := func(name *syntax.Name, kinds value.Kinds) {
		if name != nil && l.lists[name.Text] == nil {
			l.lists[name.Text] = m.introduce(*name, static{aList, kinds})
		}
	}
	for i, s := range l.body.stops {
		for _, n := range s.patterns {
			declare(n.Var, aNode)
		}
		if i < len(l.body.links) {
			declare(l.body.links[i].edge.Filler().Var, anEdge)
		}
	}
	if name := l.body.links[0].edge.Filler().Var; name != nil && len(l.body.links) == 1 {
		l.edges = l.lists[name.Text]
	} else if len(l.lists) > 0 {
		l.edges = m.unnamed(l.Span, static{})
	}
}
