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

// probe is a condition that an index can answer: a node's key or property is a value, or is in a list.
type probe struct {
	by       ir.Lookup
	property string
	value    ir.Expr
	several  bool // value is a list
	rough    bool // it may find a node that the condition rejects
}

// subject tells a node from the rest of a condition.
type subject struct {
	is   func(ir.Expr) bool // the node itself
	free func(ir.Expr) bool // can be evaluated before the node is found
}

// variable returns the subject v, where the Lets among ops come after it.
func variable(v *ir.Var, ops ir.Block) subject {
	return subject{
		is: func(e ir.Expr) bool { return is(e, v) },
		free: func(e ir.Expr) bool {
			return !readsAny(e, func(read *ir.Var) bool {
				return read == v || slices.ContainsFunc(ops, func(op ir.Op) bool { return defines(op, read) })
			})
		},
	}
}

// end returns the subject of the last group's Emit.
func (s *site) end() subject { return subject{s.atNode, s.independent} }

// probeIn returns the probe that term is, or that it attempts.
func (o *optimizer) probeIn(term ir.Expr, n subject) (p probe, ok bool) {
	term, _ = unattempted(term)
	indexed := func(e ir.Expr) bool {
		p, ok = indexOf(e, n)
		return ok
	}
	elementID := func(e ir.Expr) bool {
		args, ok := callOf(e, funcElementID)
		return ok && n.is(args[0])
	}
	if args, isIn := callOf(term, ir.FuncIn); isIn && indexed(args[0]) {
		p.value, p.several = args[1], true
	} else if c, found := oriented(term, indexed); found && c.Op == ir.Eq && c.Rules == ir.ThreeValued {
		p.value = c.Right
	} else if c, found := oriented(term, n.is); found && c.Op == ir.Eq && o.judge(c.Right).is(node) {
		p = probe{by: ir.ByID, value: call(c.Span, ir.FuncID, c.Right)}
	} else if c, found := oriented(term, elementID); found && c.Op == ir.Eq && o.trivial(c.Right) {
		digits := call(c.Span, "substring", call(c.Span, "toStringOrNull", c.Right), ir.Int(1))
		p = probe{by: ir.ByID, value: call(c.Span, "toIntegerOrNull", digits), rough: true}
	} else {
		return p, false
	}
	return p, n.free(p.value) && !o.hasEffect(p.value)
}

func indexOf(e ir.Expr, n subject) (probe, bool) {
	switch e := e.(type) {
	case *ir.Property:
		return probe{by: ir.ByProperty, property: e.Name}, n.is(e.Of)
	case *ir.Call:
		by, ok := lookups[e.Func]
		return probe{by: by}, ok && n.is(e.Args[0])
	default:
		return probe{}, false
	}
}

var lookups = map[string]ir.Lookup{ir.FuncKey: ir.ByKey, ir.FuncKeyText: ir.ByKeyText, ir.FuncID: ir.ByID}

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
		if p, ok := o.probeIn(term, n); ok && (a.probeAt < 0 || o.matches(a.label, p) < o.matches(a.label, a.probe)) {
			a.probe, a.probeAt = p, i
		}
	}
	return a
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
