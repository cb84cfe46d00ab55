package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

const (
	// spare is added to every count, since a plan made for a small graph stays in use as it grows.
	spare = 100
	// few is the most nodes that are worth a search each, instead of one search for all.
	few = 8
	// The share of the nodes that is guessed to pass an equality, and any other condition.
	equalShare, otherShare = 0.01, 0.5
)

func (o *optimizer) count(label string) float64 {
	if o.Statistics == nil {
		return spare
	}
	return float64(o.Statistics.Count(schema.Node, label) + spare)
}

// single reports whether p finds at most one node with the label.
func (o *optimizer) single(label string, p probe) bool {
	if p.several || p.by != ir.ByProperty {
		return !p.several && p.by != ir.AllNodes
	}
	known := o.property(schema.Node, label, p.property)
	return known != nil && (known.Keyed || slices.ContainsFunc(o.Catalog.Constraints, func(c schema.Constraint) bool {
		return (c.Rule == schema.Unique || c.Rule == schema.Key) && c.Element == schema.Node && c.Label == label &&
			len(c.Properties) == 1 && c.Properties[0] == p.property
	}))
}

// matches estimates how many nodes with the label p finds.
func (o *optimizer) matches(label string, p probe) float64 {
	if p.several {
		values := 2 * few
		if list, ok := constantOf(p.value); ok {
			values = len(list.List())
		} else if list, ok := p.value.(*ir.List); ok {
			values = len(list.Items)
		}
		p.several = false
		return float64(values) * o.matches(label, p)
	}
	sampler, samples := o.Statistics.(schema.Sampler)
	switch {
	case p.by == ir.AllNodes:
		return o.count(label)
	case o.single(label, p):
		return 1
	case samples:
		return float64(sampler.Sharing(label, p.property))
	default:
		return o.count(label) * equalShare
	}
}

// access is the best way to find the nodes that pass some conditions.
type access struct {
	label            string
	probe            probe
	labelAt, probeAt int // the conditions that they stand for, or -1
}

// accessBy returns the best way to find the nodes that pass the terms, and have the label unless it is "".
func (o *optimizer) accessBy(label string, terms []ir.Expr, n subject) access {
	a := access{label: label, labelAt: -1, probeAt: -1}
	for i, term := range terms {
		if has, ok := term.(*ir.HasLabel); ok && has.Label != "" && n.is(has.Of) && label == "" &&
			(a.label == "" || o.count(has.Label) < o.count(a.label)) {
			a.label, a.labelAt = has.Label, i
		}
	}
	for i, term := range terms {
		if p, ok := o.probeIn(term, n); ok && (!p.several || o.isInput(p.value)) && (a.probeAt < 0 || o.matches(a.label, p) < o.matches(a.label, a.probe)) {
			a.probe, a.probeAt = p, i
		}
	}
	return a
}

// isInput reports whether the only way for a list to fail is by being data of the wrong kind, as $ids or row.ids may be.
func (o *optimizer) isInput(list ir.Expr) bool {
	if field, ok := list.(*ir.Property); ok {
		return o.isInput(field.Of)
	}
	return !o.fails(list)
}

// passing estimates how many of the nodes with the label pass the terms.
func (o *optimizer) passing(label string, terms []ir.Expr, n subject) float64 {
	a := o.accessBy(label, terms, n)
	nodes := o.matches(a.label, a.probe)
	isNode := func(inner ir.Node) bool {
		e, ok := inner.(ir.Expr)
		return ok && n.is(e)
	}
	for i, term := range terms {
		if i != a.labelAt && i != a.probeAt && ir.Contains(term, isNode) {
			nodes *= otherShare
		}
	}
	return max(nodes, 1)
}

// scanned estimates how many nodes the Scan that b begins with gives, after the Filters that follow it.
func (o *optimizer) scanned(b ir.Block) float64 {
	scan, tail := b[0].(*ir.Scan), o.tail(b[1:])
	if scan.By != ir.AllNodes {
		return o.matches(scan.Label, probe{by: scan.By, property: scan.Property})
	}
	return o.passing(scan.Label, conditionsOf(tail), variable(scan.Node, tail))
}

// conditionsOf returns the conditions of the Filters in b.
func conditionsOf(b ir.Block) (conds []ir.Expr) {
	for _, op := range b {
		if f, ok := op.(*ir.Filter); ok {
			conds = append(conds, f.Cond)
		}
	}
	return conds
}
