// Package schema describes a graph to the compiler: the labels, edge types and
// properties that were declared, and those that the data shows.
package schema

import (
	"iter"
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// Element tells nodes from edges.
type Element uint8

// The two sorts of element.
const (
	Node Element = iota
	Edge
)

func (e Element) String() string { return [...]string{"node", "edge"}[e] }

// Catalog is what is known about one state of a graph. A published Catalog
// never changes, so a plan stays right while the graph has the same *Catalog.
type Catalog struct {
	// Labels holds node labels and edge types in order of first appearance.
	// The Label named "" describes all nodes, or all edges, together.
	Labels      []Label
	Constraints []Constraint
	// KeyKind is the declared kind of node keys, or null if any key will do.
	KeyKind value.Kind
	// KeyLength is the declared greatest length of a string key, or 0.
	KeyLength int
	// KeyKinds are the kinds that the keys given to nodes have had.
	KeyKinds value.Kinds
}

// Label is a node label or an edge type.
type Label struct {
	Element    Element
	Name       string
	Declared   bool // by a schema statement, rather than seen in the data
	Used       bool // some element has had it
	Properties []Property
	Ends       *Ends // of an edge type; nil if nothing is known
}

// Ends is what the edges of a type have in common at their ends. Like the facts of a Property, it may understate that.
// It never changes once it is in a Catalog.
type Ends struct {
	Labels [2][]string // that every source has, and that every target has
	Loops  bool        // some edge may end where it starts
}

// Property is one property of a Label. The store keeps Kinds and the facts after it up to
// date. They only ever widen, so they may overstate what is there now.
type Property struct {
	Name     string
	Declared bool
	Type     Type
	Default  value.Value
	// DefaultFunc, if set, names the library function without arguments that gives the default.
	DefaultFunc string
	Required    bool
	Kinds       value.Kinds // includes null if an element of the label lacks it
	Negative    bool        // some number was negative or NaN
	Narrow      bool        // the magnitude of every integer fits in NarrowBits
	Bits        uint8       // if not 0, the magnitude of every number is less than 2 to this power
	Keyed       bool        // every node that has it has its own key there
}

// NarrowBits holds a time in milliseconds, and leaves room to add up thousands exactly in a float.
const NarrowBits = 42

// Type is the declared type of a property. The frontends convert what they write to it.
type Type struct {
	Kind value.Kind // null if undeclared
	Name string     // as the statement spelled it, in lower case: "int32", "fixed_string(8)"
}

// Rule is what a Constraint demands.
type Rule uint8

// The rules.
const (
	Indexed Rule = iota // nothing: every property is indexed when first looked up
	Unique              // no two elements agree on all the properties
	Present             // every element has all the properties
	Key                 // both
)

// Constraint is an index or a constraint on the elements of one label. It is checked at commit.
type Constraint struct {
	Name       string
	Rule       Rule
	Element    Element
	Label      string
	Properties []string
}

// Statistics are the sizes of a graph. They may be estimates, and steer only the choice of plan.
type Statistics interface {
	// Count returns the number of elements with the label; "" counts all.
	Count(element Element, label string) int
}

// Sampler is Statistics that can also look at the data.
type Sampler interface {
	// Sharing estimates how many nodes with the label have any one value of the property. It is at least 1.
	Sharing(label, property string) int
}

// Label returns the label or edge type of that name, or nil.
func (c *Catalog) Label(element Element, name string) *Label {
	for i := range c.Labels {
		if l := &c.Labels[i]; l.Element == element && l.Name == name {
			return l
		}
	}
	return nil
}

// Ordinal numbers the labels of one sort of element from 1, in order of first appearance. It is 0 for an unknown name.
func (c *Catalog) Ordinal(element Element, name string) int {
	n := 0
	for i := range c.Labels {
		if l := &c.Labels[i]; l.Element == element && l.Name != "" {
			if n++; l.Name == name {
				return n
			}
		}
	}
	return 0
}

// Ensure returns the label of that name, adding it if need be. Call it only on a Clone.
// The result is valid until the next label is added.
func (c *Catalog) Ensure(element Element, name string) *Label {
	if l := c.Label(element, name); l != nil {
		return l
	}
	c.Labels = append(c.Labels, Label{Element: element, Name: name})
	return &c.Labels[len(c.Labels)-1]
}

// Clone returns a copy of c that may be edited.
func (c *Catalog) Clone() *Catalog {
	clone := *c
	clone.Labels, clone.Constraints = slices.Clone(c.Labels), slices.Clone(c.Constraints)
	for i := range clone.Labels {
		clone.Labels[i].Properties = slices.Clone(clone.Labels[i].Properties)
	}
	return &clone
}

// Property returns the property of that name, or nil. l may be nil.
func (l *Label) Property(name string) *Property {
	if l == nil {
		return nil
	}
	for i := range l.Properties {
		if l.Properties[i].Name == name {
			return &l.Properties[i]
		}
	}
	return nil
}

// Own yields the declared properties of a declared label, and all those seen on any other. l may be nil.
func (l *Label) Own() iter.Seq[*Property] {
	return func(yield func(*Property) bool) {
		for i := 0; l != nil && i < len(l.Properties); i++ {
			if p := &l.Properties[i]; (p.Declared || !l.Declared) && !yield(p) {
				return
			}
		}
	}
}

// Ensure returns the property of that name, adding it if need be. Call it only on a Clone.
// The result is valid until the next property is added.
func (l *Label) Ensure(name string) *Property {
	if p := l.Property(name); p != nil {
		return p
	}
	p := Property{Name: name}
	if l.Used {
		p.Kinds = value.KindsOf(value.NullKind)
	}
	l.Properties = append(l.Properties, p)
	return &l.Properties[len(l.Properties)-1]
}
