package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
)

const (
	// spare is added to every count, since a plan made for a small graph stays in use as it grows.
	spare = 100
	// Few is the most nodes that are worth a search each, instead of one search for all.
	Few = 8
	// The share of the nodes that is guessed to pass an equality, and any other condition.
	equalShare, otherShare = 0.01, 0.5
)

func (o *Context) Count(label string) float64 {
	if o.Statistics == nil {
		return spare
	}
	return float64(o.Statistics.Count(schema.Node, label) + spare)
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
		values := 2 * Few
		if list, ok := irutil.ConstantOf(p.Value); ok {
			values = len(list.List())
		} else if list, ok := p.Value.(*ir.List); ok {
			values = len(list.Items)
		}
		p.Several = false
		return float64(values) * o.Matches(label, p)
	}
	sampler, samples := o.Statistics.(schema.Sampler)
	switch {
	case p.By == ir.AllNodes:
		return o.Count(label)
	case o.Single(label, p):
		return 1
	case samples:
		return float64(sampler.Sharing(label, p.Property))
	default:
		return o.Count(label) * equalShare
	}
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

// Passing estimates how many of the nodes with the label pass the terms.
func (o *Context) Passing(label string, terms []ir.Expr, n subject) float64 {
	a := o.AccessBy(label, terms, n)
	nodes := o.Matches(a.Label, a.Probe)
	isNode := func(inner ir.Node) bool {
		e, ok := inner.(ir.Expr)
		return ok && n.is(e)
	}
	for i, term := range terms {
		if i != a.LabelAt && i != a.ProbeAt && ir.Contains(term, isNode) {
			nodes *= otherShare
		}
	}
	return max(nodes, 1)
}

// Scanned estimates how many nodes the Scan that b begins with gives, after the Filters that follow it.
func (o *Context) Scanned(b ir.Block) float64 {
	scan, tail := b[0].(*ir.Scan), o.RowOps(b[1:])
	if scan.By != ir.AllNodes {
		return o.Matches(scan.Label, Probe{By: scan.By, Property: scan.Property})
	}
	return o.Passing(scan.Label, irutil.ConditionsOf(tail), Variable(scan.Node, tail))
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

// Degree estimates how many edges fit a step at one node.
func (o *Context) Degree(step ir.Step) (degree float64) {
	for _, arc := range step.Arcs {
		edges := float64(spare)
		if o.Statistics != nil {
			edges += float64(o.Statistics.Count(schema.Edge, arc.Type))
		}
		degree += edges / o.Count("") * float64(1+irutil.Count(arc.Direction == ir.Both))
	}
	return degree
}
