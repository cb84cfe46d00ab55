package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

const (
	// spare is added to every count, since a plan made for a small graph stays in use as it grows.
	spare = 100
	// Few is the most nodes that are worth a search each, instead of one search for all.
	Few = 8
)

// Count estimates the nodes with a label.
func (o *Context) Count(label string) float64 { return o.population(schema.Node, label) }

func (o *Context) population(element schema.Element, label string) float64 {
	if o.Statistics == nil {
		return spare
	}
	if o.Literal {
		return float64(max(o.Statistics.Count(element, label), 1))
	}
	return float64(o.Statistics.Count(element, label) + spare)
}

// Single reports whether p finds at most one node with the label.
func (o *Context) Single(label string, p Probe) bool {
	if p.Several || p.By != ir.ByProperty {
		return !p.Several && p.By != ir.AllNodes
	}
	known := o.property(schema.Node, label, p.Property)
	return known != nil && (known.Keyed || slices.ContainsFunc(o.Catalog.Constraints, func(c schema.Constraint) bool {
		return (c.Rule == schema.Unique || c.Rule == schema.Key) && c.Element == schema.Node && c.Label == label &&
			len(c.Properties) == 1 && c.Properties[0] == p.Property
	}))
}

// Matches estimates how many nodes with the label p finds.
func (o *Context) Matches(label string, p Probe) float64 {
	if p.Several {
		return o.length(p.Value) * o.Matches(label, Probe{By: p.By, Property: p.Property})
	}
	sampler, samples := o.Statistics.(schema.Sampler)
	switch {
	case p.By == ir.AllNodes:
		return o.Count(label)
	case o.Single(label, p):
		return 1
	case samples:
		key := probeOf{label, p}
		if o.matches[key] == 0 {
			if o.matches == nil {
				o.matches = map[probeOf]float64{}
			}
			o.matches[key] = o.sampleMatches(label, p, float64(sampler.Sharing(label, p.Property)))
		}
		return o.matches[key]
	default:
		return o.Count(label) * equalShare
	}
}

type probeOf struct {
	label string
	Probe
}

// sampleMatches corrects the number of nodes that share a typical value, if the value looked for is a constant.
func (o *Context) sampleMatches(label string, p Probe, typical float64) float64 {
	source, ok := o.Statistics.(sampleSource)
	wanted, isConst := irutil.ConstantOf(p.Value)
	if !ok || !isConst {
		return typical
	}
	sample, hits := source.Sample(schema.Node, label, p.Property), 0.0
	for _, v := range sample {
		hits += float64(irutil.Count(value.Equivalent(v, wanted)))
	}
	each := float64(o.Statistics.Count(schema.Node, label)) / float64(max(len(sample), 1))
	if hits < 2 {
		return max(1, min(typical, each))
	}
	return hits * each
}

// Access is the best way to find the nodes that pass some conditions.
type Access struct {
	Label            string
	Probe            Probe
	LabelAt, ProbeAt int // the conditions that they stand for, or -1
}

// AccessBy returns the best way to find the nodes that pass the terms, and have the label unless it is "".
func (o *Context) AccessBy(label string, terms []ir.Expr, n subject) Access {
	a := Access{Label: label, LabelAt: -1, ProbeAt: -1}
	for i, term := range terms {
		if has, ok := term.(*ir.HasLabel); ok && has.Label != "" && n.is(has.Of) && label == "" &&
			(a.Label == "" || o.Count(has.Label) < o.Count(a.Label)) {
			a.Label, a.LabelAt = has.Label, i
		}
	}
	for i, term := range terms {
		if p, ok := o.ProbeIn(term, n); ok && (!p.Several || o.isInput(p.Value)) && (a.ProbeAt < 0 || o.Matches(a.Label, p) < o.Matches(a.Label, a.Probe)) {
			a.Probe, a.ProbeAt = p, i
		}
	}
	return a
}

// isInput reports whether the only way for a list to fail is by being data of the wrong kind, as $ids or row.ids may be.
func (o *Context) isInput(list ir.Expr) bool {
	if field, ok := list.(*ir.Property); ok {
		return o.isInput(field.Of)
	}
	return !o.Fails(list)
}

// SingleRow reports whether the operators give at most one row.
func (o *Context) SingleRow(b ir.Block) bool {
	for i, op := range slices.Backward(b) {
		switch op := op.(type) {
		case *ir.Filter, *ir.Let, *ir.Sort, *ir.Limit, *ir.Distinct, *ir.Barrier:
		case *ir.Aggregate:
			return len(op.Keys) == 0
		case *ir.Scan:
			if !o.Single(op.Label, Probe{By: op.By, Property: op.Property}) {
				return false
			}
		default:
			return false
		}
		if len(b)-i > MaxLookahead {
			return false
		}
	}
	return true
}
