package pattern

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// chain is a pattern without its plain parentheses: links[i] leads from vertices[i] to vertices[i+1].
type chain struct {
	*Path    // nil in the body of a link
	vertices []vertex
	links    []*link
	filters  []syntax.Expr // of the parentheses
	names    []syntax.Name // of the whole path
	path     *ir.Var
}

// vertex is a node of a chain. Node patterns that touch describe the same node.
type vertex struct {
	patterns []Filler
	node     *ir.Var
}

// link is an edge, perhaps of variable length, or else a chain that repeats.
type link struct {
	diag.Span
	edge   *Edge
	body   *chain
	bounds Bounds

	// edges is the edge, or the list of edges, that the link crosses; nil if nothing reads it.
	edges *ir.Var
	given *ir.Var // an earlier variable that edges must equal
	total *ir.Var
	// lists are the group variables of a body, by name.
	lists map[string]*ir.Var
}

func (l *link) single() bool { return l.edge != nil && l.edge.Expansion == nil }

func (m *Matcher) flatten(path *Path) *chain {
	ch := &chain{Path: path, vertices: make([]vertex, 1)}
	if path.Var != nil {
		ch.names = append(ch.names, syntax.Name(*path.Var))
	}
	m.extend(ch, path.Parts, true)
	return ch
}

func (ch *chain) addNode(n *Node) {
	last := &ch.vertices[len(ch.vertices)-1]
	last.patterns = append(last.patterns, n.Filler())
}

func (ch *chain) addLink(l *link) {
	ch.links, ch.vertices = append(ch.links, l), append(ch.vertices, vertex{})
}

// extend adds parts to ch. whole says that they are all of it.
func (m *Matcher) extend(ch *chain, parts []*Part, whole bool) {
	for _, part := range parts {
		if part.Group != nil {
			m.extendByGroup(ch, part.Group, whole && len(parts) == 1)
			continue
		}
		ch.addNode(part.Start)
		for _, hop := range part.Hops {
			next := &link{Span: hop.Edge.Span, edge: &hop.Edge}
			if q := hop.Edge.Quantifier; q != nil {
				body := &chain{vertices: make([]vertex, 2), links: []*link{next}}
				next = m.repeat(next.Span, body, q)
			}
			ch.addLink(next)
			ch.addNode(&hop.Node)
		}
	}
}

func (m *Matcher) extendByGroup(ch *chain, g *Group, whole bool) {
	if g.Var != nil {
		if !whole || g.Quantifier != nil {
			panic(m.Errorf(g.Var.Span, "a variable for part of a path is not supported: name the whole path"))
		}
		ch.names = append(ch.names, syntax.Name(*g.Var))
	}
	body := ch
	if g.Quantifier != nil {
		body, whole = &chain{vertices: make([]vertex, 1)}, true
	}
	if m.extend(body, g.Parts, whole); g.Filter != nil {
		body.filters = append(body.filters, g.Filter)
	}
	if g.Quantifier != nil {
		ch.addLink(m.repeat(g.Span, body, g.Quantifier))
	}
}

// repeat returns the link that crosses body as often as q says.
func (m *Matcher) repeat(span diag.Span, body *chain, q *Quantifier) *link {
	if len(body.links) == 0 || len(body.names) > 0 {
		panic(m.Errorf(span, "a quantified path needs a relationship, and cannot be named"))
	}
	for _, l := range body.links {
		if !l.single() {
			panic(m.Errorf(l.Span, "a quantified path cannot hold another quantifier or a variable-length relationship"))
		}
	}
	return &link{Span: span, body: body, bounds: q.Bounds()}
}

// reuse returns v, which name gave earlier, if it can be what a pattern needs now.
func (m *Matcher) reuse(name syntax.Name, v *ir.Var, want value.Kinds) *ir.Var {
	m.host.CheckReuse(name, v, want)
	return v
}

// declareChain gives ch its variables. keepEdges asks for the edges of every link.
func (m *Matcher) declareChain(ch *chain, keepEdges bool) {
	for i := range ch.vertices {
		m.declareVertex(&ch.vertices[i], ch.Span)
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
			l.edges = m.unnamed(l.Span, Type{})
		}
	}
	for _, name := range ch.names {
		if v := m.introduce(name, Type{Kinds: kinds.Path}); ch.path == nil {
			ch.path = v
		}
		m.Scope.Bind(name.Text, ch.path)
	}
}

// introduce declares a name that must be new, unless MERGE has just declared it for us.
func (m *Matcher) introduce(name syntax.Name, t Type) *ir.Var {
	if v := m.Scope.Lookup(name.Text); m.unbound[v] && v.Span == name.Span {
		return v
	}
	if m.Scope.Lookup(name.Text) != nil {
		panic(m.Errorf(name.Span, "variable %s is already defined", name.Text))
	}
	v := m.Declare(name)
	m.host.SetType(v, t)
	m.unbound[v] = true
	return v
}

func (m *Matcher) unnamed(span diag.Span, t Type) *ir.Var {
	v := &ir.Var{Span: span}
	m.unbound[v] = true
	m.host.SetType(v, t)
	return v
}

func (m *Matcher) declareVertex(s *vertex, span diag.Span) {
	for _, n := range s.patterns {
		if span = n.Span; n.Var == nil {
			continue
		}
		v := m.Scope.Lookup(n.Var.Text)
		switch {
		case v == nil && s.node == nil:
			s.node = m.introduce(*n.Var, Type{Kinds: kinds.Node})
		case v == nil:
			m.Scope.Bind(n.Var.Text, s.node)
		case s.node == nil:
			s.node = m.reuse(*n.Var, v, kinds.Node)
		default:
			m.require(lower.Compare(ir.Eq, s.node, m.reuse(*n.Var, v, kinds.Node)))
		}
	}
	if s.node == nil {
		s.node = m.unnamed(span, Type{Kinds: kinds.Node})
	}
	m.nodes[s.node] = true
}

func (m *Matcher) declareEdge(l *link) {
	t := Type{Kinds: kinds.Edge}
	if x := l.edge.Expansion; x != nil {
		if t = (Type{kinds.List, kinds.Edge}); x.Total != nil {
			l.total = m.introduce(syntax.Name(*x.Total), Type{})
		}
	}
	name := l.edge.Filler().Var
	if name == nil {
		return
	}
	if v := m.Scope.Lookup(name.Text); v == nil || v.Span == name.Span {
		l.edges = m.introduce(*name, t)
	} else if l.given = m.reuse(*name, v, t.Kinds); m.unbound[v] && m.Unique == ir.Trail {
		panic(m.Errorf(name.Span, "relationship %s cannot occur twice in one MATCH", name.Text))
	}
}

// declareLists declares the group variables of a quantified path.
func (m *Matcher) declareLists(l *link) {
	l.lists = map[string]*ir.Var{}
	declare := func(name *syntax.Name, want value.Kinds) {
		if name != nil && l.lists[name.Text] == nil {
			l.lists[name.Text] = m.introduce(*name, Type{kinds.List, want})
		}
	}
	for i, s := range l.body.vertices {
		for _, n := range s.patterns {
			declare(n.Var, kinds.Node)
		}
		if i < len(l.body.links) {
			declare(l.body.links[i].edge.Filler().Var, kinds.Edge)
		}
	}
	if name := l.body.links[0].edge.Filler().Var; name != nil && len(l.body.links) == 1 {
		l.edges = l.lists[name.Text]
	} else if len(l.lists) > 0 {
		l.edges = m.unnamed(l.Span, Type{})
	}
}
