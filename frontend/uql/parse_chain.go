package uql

import (
	"maps"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// form is what a method takes between its parentheses.
type form uint8

const (
	takesNothing     form = iota + 1
	takesFilter           // {condition}, an alias, or nothing
	takesNamedFilter      // the same, and then "as name"
	takesRange
	takesLimit
	takesArguments
)

// commands holds the methods of each command.
var commands = func() map[string]map[string]form {
	type methods = map[string]form
	extend := func(base, more methods) methods {
		maps.Copy(more, base)
		return more
	}
	elements := methods{"nodes": takesFilter, "edges": takesFilter, "limit": takesLimit}
	template := methods{
		"n": takesNamedFilter, "e": takesNamedFilter, "re": takesNamedFilter, "le": takesNamedFilter,
		"nf": takesFilter, "limit": takesLimit,
	}
	around := methods{
		"src": takesNamedFilter, "depth": takesRange, "node_filter": takesFilter, "edge_filter": takesFilter,
		"direction": takesArguments, "limit": takesLimit,
	}
	between := extend(around, methods{
		"dest": takesNamedFilter, "shortest": takesArguments, "no_circle": takesNothing,
		"path_ascend": takesArguments, "path_descend": takesArguments,
	})
	return map[string]methods{
		"n":       extend(template, methods{"no_circle": takesNothing}),
		"find":    elements,
		"ab":      between,
		"autonet": between,
		"khop":    extend(around, maps.Clone(template)),
		"spread":  around,
		"create": {
			"node_schema": takesArguments, "edge_schema": takesArguments,
			"node_property": takesArguments, "edge_property": takesArguments,
		},
		"insert": {"into": takesArguments, "nodes": takesArguments, "edges": takesArguments},
		"update": extend(elements, methods{"set": takesArguments}),
		"delete": extend(elements, methods{"detach": takesNothing, "nodetach": takesNothing, "force": takesNothing}),
	}
}()

// otherMethods are Ultipa's methods that pathvm does not have.
var otherMethods = strings.Fields(`graph graphset node_index edge_index node_fulltext edge_fulltext node_vector_index
	node_constraint edge_constraint node_trigger edge_trigger user policy role encrypt overwrite if_absent silent boost`)

// searches reports whether word is a command that only reads.
func searches(word string) bool {
	return commands[word] != nil && word != "create" && word != "insert" && word != "update" && word != "delete"
}

func isEdgeTemplate(name string) bool { return name == "e" || name == "re" || name == "le" }

// inTemplate reports whether the method is a part of a path template, and so may repeat.
func inTemplate(name string) bool { return name == "n" || name == "nf" || isEdgeTemplate(name) }

func parseChain(p *syntax.Parser) *chain {
	c := &chain{Command: syntax.Name{Span: p.Here(), Text: strings.ToLower(p.Peek(0).Value)}}
	if c.Command.Text != "n" {
		p.Next()
		p.Expect("(", ")", ".")
	}
	for more := true; more; more = p.Accept(".") {
		m := parseMethod(p, c.Command.Text)
		if c.Command.Text != "create" && !inTemplate(m.Name) && c.method(m.Name) != nil {
			panic(syntax.Errorf(m.Span, "%s() is given twice", m.Name))
		}
		c.Methods = append(c.Methods, m)
	}
	c.Span = p.Since(c.Command.Span)
	c.Alias = parseAlias(p)
	return c
}

func parseMethod(p *syntax.Parser, command string) *method {
	name := p.Name("a method")
	m := &method{Name: strings.ToLower(name.Text)}
	takes := commands[command][m.Name]
	if takes == 0 {
		panic(unknownMethod(command, name))
	}
	p.Expect("(")
	switch takes {
	case takesFilter, takesNamedFilter:
		parseFilter(p, m)
	case takesRange:
		m.Range = parseBounds(p)
	case takesLimit:
		m.Args = []syntax.Expr{parseCount(p, true)}
	case takesArguments:
		if !p.At(")") {
			m.Args = syntax.Separated(p, ",", (*syntax.Parser).Expr)
		}
	}
	if takes == takesNamedFilter {
		m.Alias = parseAlias(p)
	} else if p.At("as") {
		panic(syntax.Errorf(p.Here(), "expected ')': an alias cannot be declared inside %s()", m.Name))
	}
	p.Expect(")")
	if (m.Name == "nf" || isEdgeTemplate(m.Name)) && p.Accept("[") {
		m.Range = parseSteps(p)
		p.Expect("]")
	}
	m.Span = p.Since(name.Span)
	return m
}

func unknownMethod(command string, name syntax.Name) error {
	if slices.Contains(otherMethods, strings.ToLower(name.Text)) {
		return unsupported(name.Span, command+"()."+name.Text+"()")
	}
	known := slices.Sorted(maps.Keys(commands[command]))
	hint := syntax.DidYouMean(name.Text, slices.Values(known))
	if hint == "" {
		hint = "; expected one of " + strings.Join(known, ", ")
	}
	return syntax.Errorf(name.Span, "%s() has no method %s%s", command, name.Text, hint)
}

func parseFilter(p *syntax.Parser, m *method) {
	switch {
	case p.At("{"):
		p.Next()
		if !p.At("}") {
			m.Filter = p.Expr()
		}
		if p.At(":") {
			panic(syntax.Errorf(p.Here(), "expected '==', found ':': a filter is a condition, not a map"))
		}
		p.Expect("}")
	case p.IsVariable(0):
		m.Same = new(p.Variable())
	case p.Peek(0).Type == syntax.IntToken:
		m.Filter = uuidTest("==", p.Int())
	case p.At("[") && p.Peek(1).Type == syntax.IntToken:
		m.Filter = uuidTest("in", p.Operand())
	case !p.At(")") && !p.At("as"):
		panic(p.Expected("a filter in braces", "an alias", "')'"))
	}
}

// uuidTest is the filter that a number, or a list of them, is short for.
func uuidTest(op string, uuids syntax.Expr) syntax.Expr {
	span := uuids.Where()
	return &syntax.Binary{Span: span, Op: op, Left: &syntax.Variable{Span: span, Text: "_uuid"}, Right: uuids}
}

func parseSteps(p *syntax.Parser) *bounds {
	start := p.Here()
	if !p.Accept("*") {
		return parseBounds(p)
	}
	p.Expect(":")
	most := parseCount(p, false)
	return &bounds{Span: p.Since(start), Max: most, Shortest: true}
}

func parseBounds(p *syntax.Parser) *bounds {
	start, b := p.Here(), new(bounds)
	if !p.At(":") {
		b.Min = parseCount(p, false)
	}
	if b.Max = b.Min; p.Accept(":") {
		b.Max = parseCount(p, false)
	}
	b.Span = p.Since(start)
	return b
}
