package lint

import (
	"iter"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

var labelNouns = [...]string{schema.Node: "label", schema.Edge: "edge type"}

// mayWarnOf reports whether the absence of a name deserves a warning. It does not in an empty graph, which
// lacks every name, nor if the text does not have the name, which is then the frontend's own.
func (c *checker) mayWarnOf(name string, at diag.Span) bool {
	return len(c.Catalog.Labels) > 0 && !c.Warnings.Full() && !c.written.has(name) && diag.FindWord(c.text, name, at.Start).Known()
}

func (c *checker) labels(element schema.Element) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range c.Catalog.Labels {
			if l := &c.Catalog.Labels[i]; l.Element == element && l.Name != "" && !yield(l.Name) {
				return
			}
		}
	}
}

func (c *checker) checkLabel(at diag.Span, element schema.Element, name string) {
	if name == "" || name == builtin.DefaultSchema || c.Catalog.Label(element, name) != nil || c.written.anyLabel || !c.mayWarnOf(name, at) {
		return
	}
	hint := diag.DidYouMean(name, c.labels(element))
	if other := schema.Node + schema.Edge - element; c.Catalog.Label(other, name) != nil {
		hint = ", only " + withArticle(labelNouns[other])
	}
	c.Warnings.AddAbout(name, at, "there is no %s named %s%s", labelNouns[element], name, hint)
}

// checkLabelOf checks a label that a value is tested for, which may be a node or an edge.
func (c *checker) checkLabelOf(at diag.Span, of valueType, name string) {
	if element, ok := of.element(); ok || c.Catalog.Label(schema.Edge, name) == nil {
		c.checkLabel(at, element, name)
	}
}

// property checks that an element can have a property, and returns its type.
func (c *checker) property(at diag.Span, of valueType, name string) valueType {
	element, ok := of.element()
	if !ok || c.written.anyProperty || c.written.has(name) {
		return valueType{}
	}
	if c.written.any { // it may give an element another label
		of.labels = nil
	}
	var found value.Kinds
	known := false
	for label := range c.candidates(element, of.labels) {
		if p := label.Property(name); p != nil {
			known, found = true, found|p.Kinds|value.KindsOf(p.Type.Kind)
		}
	}
	if !known {
		c.warnOfProperty(at, element, of.labels, name)
	}
	return ofKinds(found, 0)
}

// candidates yields the catalog's entries for the labels, or all for the sort of element if there are none.
func (c *checker) candidates(element schema.Element, labels []string) iter.Seq[*schema.Label] {
	return func(yield func(*schema.Label) bool) {
		for i := range c.Catalog.Labels {
			l := &c.Catalog.Labels[i]
			if l.Element == element && (labels == nil || slices.Contains(labels, l.Name)) && !yield(l) {
				return
			}
		}
	}
}

func (c *checker) warnOfProperty(at diag.Span, element schema.Element, labels []string, name string) {
	var names []string
	present := false // otherwise the label is what is wrong
	for label := range c.candidates(element, labels) {
		present = true
		for _, p := range label.Properties {
			names = append(names, p.Name)
		}
	}
	if !present && labels != nil {
		c.property(at, ofKinds([...]value.Kinds{kinds.Node, kinds.Edge}[element], 0), name)
	} else if c.mayWarnOf(name, at) {
		owner := strings.TrimSpace(strings.Join(slices.Compact(slices.Sorted(slices.Values(labels))), " or ") + " " + element.String())
		c.Warnings.AddAbout(name, at, "no %s has a property named %s%s", owner, name, diag.DidYouMean(name, slices.Values(names)))
	}
}

// checkMissingColon warns of -[TRANSFER]-> and (Account), where the name is a variable and matches everything.
// A name in lower case, such as road, is a likely variable: it counts only on an edge, and if nothing reads it.
func (c *checker) checkMissingColon(v *ir.Var, element schema.Element) {
	if v == nil || len(v.Name) < 2 || v.Name != v.In(c.text) {
		return
	}
	brackets := [...]string{schema.Node: "()", schema.Edge: "[]"}[element]
	before, after := strings.TrimRightFunc(c.text[:v.Start], unicode.IsSpace), strings.TrimLeftFunc(c.text[v.End:], unicode.IsSpace)
	if !strings.HasSuffix(before, brackets[:1]) || strings.HasPrefix(after, ":") {
		return
	}
	first, _ := utf8.DecodeRuneInString(v.Name)
	label, capital := v.Name, unicode.IsUpper(first)
	if c.Catalog.Label(element, label) == nil {
		if !capital {
			return
		}
		label = diag.Nearest(v.Name, c.labels(element))
	}
	if label != "" && (capital || element == schema.Edge && !diag.FindWord(c.text, v.Name, v.End).Known()) {
		c.Warnings.Add(v.Span, "%s is a variable here, and matches any %s; did you mean %c:%s%c?", v.Name, element, brackets[0], label, brackets[1])
	}
}

func withArticle(noun string) string {
	if strings.ContainsAny(noun[:1], "aeiou") {
		return "an " + noun
	}
	return "a " + noun
}
