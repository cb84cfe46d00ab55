package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// chain is a pattern without its plain parentheses: links[i] leads from stops[i] to stops[i+1].
type chain struct {
	*pattern
	stops   []stop
	links   []*link
	filters []syntax.Expr // of the parentheses
	names   []syntax.Name // of the whole path
	path    *ir.Var
}

// stop is a node of a chain. Node patterns that touch describe the same node.
type stop struct {
	patterns []*nodePattern
	node     *ir.Var
}

// link is an edge, perhaps of variable length, or else a chain that repeats.
type link struct {
	diag.Span
	edge   *edgePattern
	body   *chain
	bounds *bounds

	// edges is the edge, or the list of edges, that the link crosses; nil if nothing reads it.
	edges *ir.Var
	given *ir.Var // an earlier variable that edges must equal
	total *ir.Var
	// lists are the group variables of a body, by name.
	lists map[string]*ir.Var
}

func (l *link) single() bool { return l.edge != nil && l.edge.Expansion == nil }

func (c *compiler) flatten(path *pattern) *chain {
	ch := &chain{pattern: path, stops: make([]stop, 1, len(path.Elements)/2+1)}
	if path.Var != nil {
		ch.names = append(ch.names, *path.Var)
	}
	c.extend(ch, path.Elements, true)
	return ch
}

// extend adds elements to ch. whole says that they are all of it.
func (c *compiler) extend(ch *chain, elements []element, whole bool) {
	for _, each := range elements {
		var next *link
		switch each := each.(type) {
		case *nodePattern:
			last := &ch.stops[len(ch.stops)-1]
			last.patterns = append(last.patterns, each)
		case *edgePattern:
			if next = (&link{Span: each.Span, edge: each}); each.Quantifier != nil {
				once := *each
				once.Quantifier = nil
				next = c.repeat(&groupPattern{Span: each.Span, Elements: []element{&once}, Quantifier: each.Quantifier})
			}
		case *groupPattern:
			all := whole && len(elements) == 1 && each.Quantifier == nil
			if each.Var != nil {
				if !all {
					panic(c.Errorf(each.Var.Span, "a variable for part of a path is not supported: name the whole path"))
				}
				ch.names = append(ch.names, *each.Var)
			}
			if each.Quantifier != nil {
				next = c.repeat(each)
			} else if c.extend(ch, each.Elements, all); each.Filter != nil {
				ch.filters = append(ch.filters, each.Filter)
			}
		}
		if next != nil {
			ch.links, ch.stops = append(ch.links, next), append(ch.stops, stop{})
		}
	}
}

func (c *compiler) repeat(g *groupPattern) *link {
	body := c.flatten(&pattern{Span: g.Span, Elements: []element{&groupPattern{Span: g.Span, Elements: g.Elements, Filter: g.Filter}}})
	if len(body.links) == 0 || len(body.names) > 0 {
		panic(c.Errorf(g.Span, "a quantified path needs a relationship, and cannot be named"))
	}
	for _, l := range body.links {
		if !l.single() {
			panic(c.Errorf(l.Span, "a quantified path cannot hold another quantifier or a variable-length relationship"))
		}
	}
	return &link{Span: g.Span, body: body, bounds: g.Quantifier}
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
			l.total = m.introduce(*x.Total, static{})
		}
	}
	name := l.edge.Var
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
			declare(l.body.links[i].edge.Var, anEdge)
		}
	}
	if name := l.body.links[0].edge.Var; name != nil && len(l.body.links) == 1 {
		l.edges = l.lists[name.Text]
	} else if len(l.lists) > 0 {
		l.edges = m.unnamed(l.Span, static{})
	}
}
