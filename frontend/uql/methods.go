package uql

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

const (
	templateMethods = "n e re le nf "
	khopMethods     = "src depth node_filter edge_filter direction limit "
	abMethods       = khopMethods + "dest shortest no_circle path_ascend path_descend"
)

// commands holds the methods of each command.
var commands = map[string][]string{
	"n":       strings.Fields(templateMethods + "limit no_circle"),
	"find":    strings.Fields("nodes edges limit"),
	"ab":      strings.Fields(abMethods),
	"autonet": strings.Fields(abMethods),
	"khop":    strings.Fields(templateMethods + khopMethods),
	"spread":  strings.Fields(khopMethods),
	"create":  strings.Fields("node_schema edge_schema node_property edge_property"),
	"insert":  strings.Fields("into nodes edges"),
	"update":  strings.Fields("nodes edges limit set"),
	"delete":  strings.Fields("nodes edges limit detach nodetach force"),
}

// otherMethods are Ultipa's methods that pathvm does not have.
var otherMethods = strings.Fields(`graph graphset node_index edge_index node_fulltext edge_fulltext node_vector_index
	node_constraint edge_constraint node_trigger edge_trigger user policy role encrypt overwrite if_absent silent boost`)

// searches reports whether word is a command that only reads.
func searches(word string) bool {
	return commands[word] != nil && word != "create" && word != "insert" && word != "update" && word != "delete"
}

// inTemplate reports whether the method is a part of a path template, and so may repeat.
func inTemplate(name string) bool {
	return name == "n" || name == "nf" || name == "e" || name == "re" || name == "le"
}

// checkMethodNames looks ahead over the chain at the cursor, and fails on a method that its command lacks.
// It runs before the grammar, which cannot know what the arguments of such a method are meant to be.
func checkMethodNames(p *syntax.Parser) {
	command := strings.ToLower(p.Peek(0).Value)
	for n := 0; p.Is(n+1, "("); {
		if n = p.PastGroup(n + 1); p.Is(n, "[") {
			n = p.PastGroup(n)
		}
		if n++; !p.Is(n-1, ".") || !p.IsName(n) {
			return
		}
		if name := p.Peek(n).Value; !slices.Contains(commands[command], strings.ToLower(name)) {
			panic(unknownMethod(command, syntax.Name{Span: p.SpanAt(n), Text: name}))
		}
	}
}

func unknownMethod(command string, name syntax.Name) error {
	if slices.Contains(otherMethods, strings.ToLower(name.Text)) {
		return unsupported(name.Span, command+"()."+name.Text+"()")
	}
	known := slices.Sorted(slices.Values(commands[command]))
	hint := diag.DidYouMean(name.Text, slices.Values(known))
	if hint == "" {
		hint = "; expected one of " + strings.Join(known, ", ")
	}
	return syntax.Errorf(name.Span, "%s() has no method %s%s", command, name.Text, hint)
}

// Explain implements syntax.Explainer.
func (*chain) Explain(p *syntax.Parser, expected []string) *diag.Error {
	word, atMethod := strings.ToLower(p.Peek(0).Value), slices.Contains(expected, "limit")
	switch {
	case p.At(":") && !p.Is(-1, "{") && slices.Contains(expected, "'}'"):
		return syntax.Errorf(p.Here(), "expected '==', found ':': a filter is a condition, not a map")
	case p.Is(-1, "(") && slices.Contains(expected, "'{'"):
		return p.ExpectedOnly("a filter in braces", "an alias", "')'")
	case p.Is(-1, "as"):
		return p.ExpectedOnly("an alias that is not a reserved word")
	case atMethod && inTemplate(word):
		return misplaced(p.Here(), word)
	case atMethod:
		return p.ExpectedOnly("a method")
	case slices.Contains(expected, "n") || slices.Contains(expected, "'['") || p.Is(-1, "]") && slices.Contains(expected, "'.'"):
		return p.ExpectedOnly("n() after this edge template")
	}
	return nil
}

func misplaced(span diag.Span, name string) *diag.Error {
	return syntax.Errorf(span, "%s() cannot stand here: a template is n(), then pairs of an edge template and n(), then its options", name)
}

// Complete implements syntax.Completer.
func (c *chain) Complete(*syntax.Parser) {
	if c.Command.Text = strings.ToLower(c.Command.Text); c.Command.Text == "" {
		c.Command = syntax.Name{Span: c.Template.Start.Span, Text: "n"}
	}
	for _, m := range c.Methods {
		switch {
		case c.Command.Text != "create" && c.method(m.Name) != m:
			panic(syntax.Errorf(m.Span, "%s() is given twice", m.Name))
		case c.Template != nil && m.Name != "limit" && m.Name != "no_circle":
			panic(misplaced(m.Span, m.Name))
		}
	}
}

// Complete implements syntax.Completer.
func (h *hop) Complete(*syntax.Parser) {
	if h.Steps = h.Edge.Steps; h.Between != nil {
		if h.Steps != nil || h.Between.Steps == nil {
			panic(syntax.Errorf(h.Between.Span, "expected the steps after nf(), as in e().nf()[:3]"))
		}
		h.Between.refuseAlias("nf")
		h.Steps = h.Between.Steps
	}
	if h.Steps != nil && h.Edge.Alias != nil {
		panic(syntax.Errorf(h.Edge.Alias.Span, "a run of edges cannot have an alias: name the path, and use pedges()"))
	}
}

// Complete implements syntax.Completer.
func (m *method) Complete(p *syntax.Parser) {
	m.filter.Complete(p)
	m.Name = strings.ToLower(p.FirstWord(m.Span))
	if m.Name != "src" && m.Name != "dest" {
		m.refuseAlias(m.Name)
	}
	if m.Range != nil && m.Range.Shortest {
		panic(syntax.Errorf(m.Range.Span, "expected N, :N or N:M: for the shortest paths, add shortest()"))
	}
}

// Complete implements syntax.Completer.
func (f *filter) Complete(*syntax.Parser) {
	if f.UUIDs != nil {
		f.Filter, f.UUIDs = f.UUIDs, nil
	}
}

func (f *filter) refuseAlias(method string) {
	if f.Alias != nil {
		panic(syntax.Errorf(f.Alias.Span, "an alias cannot be declared inside %s()", method))
	}
}

// Complete implements syntax.Completer.
func (b *bounds) Complete(*syntax.Parser) { b.Max, b.UpTo = cmp.Or(b.Max, b.UpTo, b.Min), nil }
