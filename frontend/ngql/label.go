package ngql

import (
	"iter"
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/schema"
)

// noun is nGQL's word for a label of the element.
func noun(element schema.Element) string { return [...]string{"tag", "edge type"}[element] }

// labelNames yields the tags or the edge types, in order of creation.
func labelNames(catalog *schema.Catalog, element schema.Element) iter.Seq[string] {
	return func(yield func(string) bool) {
		for i := range catalog.Labels {
			if label := &catalog.Labels[i]; label.Element == element && label.Name != "" && !yield(label.Name) {
				return
			}
		}
	}
}

// findLabel returns the tag or edge type, or an error of the kind that NebulaGraph reports in that place.
func findLabel(catalog *schema.Catalog, element schema.Element, name syntax.Name, kind diag.Kind) (*schema.Label, error) {
	if label := catalog.Label(element, name.Text); label != nil && name.Text != "" {
		return label, nil
	}
	hint := diag.DidYouMean(name.Text, labelNames(catalog, element))
	return nil, diag.Errorf(kind, name.Span, "there is no %s named %s%s", noun(element), name.Text, hint)
}

func (l *lowerer) label(element schema.Element, name syntax.Name, kind diag.Kind) *schema.Label {
	label, err := findLabel(l.catalog, element, name, kind)
	if err != nil {
		panic(err)
	}
	return label
}

// labels checks names, and returns them without repeats.
func (l *lowerer) labels(element schema.Element, names []syntax.Name, kind diag.Kind) (texts []string) {
	for _, name := range names {
		if l.label(element, name, kind); !slices.Contains(texts, name.Text) {
			texts = append(texts, name.Text)
		}
	}
	return texts
}

func propertyNames(label *schema.Label) (names []string) {
	for p := range label.Own() {
		names = append(names, p.Name)
	}
	return names
}

// hasProperty reports whether the schema of the label, which may be nil, has the property.
func hasProperty(label *schema.Label, name syntax.Name) bool {
	p := label.Property(name.Text)
	return p != nil && label.Name != "" && (p.Declared || !label.Declared)
}

// findProperty returns a property in the schema of the label, or an error of the given kind.
func findProperty(label *schema.Label, name syntax.Name, kind diag.Kind) (*schema.Property, error) {
	if hasProperty(label, name) {
		return label.Property(name.Text), nil
	}
	hint := diag.DidYouMean(name.Text, slices.Values(propertyNames(label)))
	return nil, diag.Errorf(kind, name.Span, "%s %s has no property %s%s", noun(label.Element), label.Name, name.Text, hint)
}

func mustFindProperty(label *schema.Label, name syntax.Name, kind diag.Kind) *schema.Property {
	p, err := findProperty(label, name, kind)
	if err != nil {
		panic(err)
	}
	return p
}
