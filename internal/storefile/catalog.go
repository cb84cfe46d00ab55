package storefile

import (
	"math"

	"github.com/pathvm/pathvm/runtime/schema"
)

// catalog writes what was declared, and as much of what was seen as statements can tell: the order of
// labels and properties, and the kinds that they have held. Facts that only steer plans are left out.
func (e *encoder) catalog(c *schema.Catalog) {
	e.kind(c.KeyKind)
	e.count(c.KeyLength)
	e.kinds(c.KeyKinds)
	writeList(e, c.Labels, e.label)
	writeList(e, c.Constraints, e.constraint)
}

func (d *decoder) catalog() *schema.Catalog {
	c := &schema.Catalog{
		KeyKind: d.kind(), KeyLength: d.upTo(math.MaxInt64), KeyKinds: d.kinds(),
		Labels: readList(d, d.label), Constraints: readList(d, d.constraint),
	}
	type identity struct {
		element schema.Element
		name    string
	}
	d.require(distinct(c.Labels, func(l schema.Label) identity { return identity{l.Element, l.Name} }), "a label occurs twice")
	return c
}

func (d *decoder) element() schema.Element { return schema.Element(d.upTo(int64(schema.Edge))) }

func (e *encoder) label(l schema.Label) {
	e.count(int(l.Element))
	e.string(l.Name)
	e.bool(l.Declared)
	e.bool(l.Used)
	writeList(e, l.Properties, e.property)
}

func (d *decoder) label() schema.Label {
	l := schema.Label{Element: d.element(), Name: d.string(), Declared: d.bool(), Used: d.bool(), Properties: readList(d, d.property)}
	d.require(distinct(l.Properties, func(p schema.Property) string { return p.Name }), "a label has a property twice")
	return l
}

func (e *encoder) property(p schema.Property) {
	e.string(p.Name)
	e.bool(p.Declared)
	e.kind(p.Type.Kind)
	e.string(p.Type.Name)
	e.value(p.Default)
	e.string(p.DefaultFunc)
	e.bool(p.Required)
	e.kinds(p.Kinds)
	e.bool(p.Keyed)
}

func (d *decoder) property() schema.Property {
	return schema.Property{
		Name: d.string(), Declared: d.bool(), Type: schema.Type{Kind: d.kind(), Name: d.string()},
		Default: d.value(), DefaultFunc: d.string(), Required: d.bool(), Kinds: d.kinds(), Keyed: d.bool(),
	}
}

func (e *encoder) constraint(c schema.Constraint) {
	e.string(c.Name)
	e.count(int(c.Rule))
	e.count(int(c.Element))
	e.string(c.Label)
	writeList(e, c.Properties, e.string)
}

func (d *decoder) constraint() schema.Constraint {
	return schema.Constraint{
		Name: d.string(), Rule: schema.Rule(d.upTo(int64(schema.Key))), Element: d.element(),
		Label: d.string(), Properties: readList(d, d.string),
	}
}

func distinct[T any, K comparable](items []T, key func(T) K) bool {
	seen := map[K]bool{}
	for _, item := range items {
		seen[key(item)] = true
	}
	return len(seen) == len(items)
}
