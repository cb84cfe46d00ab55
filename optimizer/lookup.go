package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
)

var lookup = &pass{
	name:    "lookup",
	summary: "finds nodes by their label, key or property instead of testing them all",
	block: func(o *optimizer, b *ir.Block) {
		for i, op := range *b {
			if scan, ok := op.(*ir.Scan); ok {
				(*b)[i] = lookUp(o, scan, o.tail((*b)[i+1:]))
			}
		}
		*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
			f, ok := op.(*ir.Filter)
			return ok && f.Cond == nil
		})
	},
}

// lookUp returns the operator that stands for scan and for those Filters of its tail whose Cond it clears.
func lookUp(o *optimizer, scan *ir.Scan, tail ir.Block) ir.Op {
	terms := conditionsOf(tail)
	a := o.accessBy(scan.Label, terms, variable(scan.Node, tail))
	absorb := func(at int) {
		for _, op := range tail {
			if f, ok := op.(*ir.Filter); ok && at >= 0 && f.Cond == terms[at] {
				f.Cond = nil
			}
		}
	}
	scan.Label = a.label
	absorb(a.labelAt)
	if a.probeAt >= 0 && scan.By == ir.AllNodes && mayEvaluateFirst(o, scan, a.probe) {
		if !a.probe.rough {
			absorb(a.probeAt)
		}
		scan.By, scan.Property, scan.Value = a.probe.by, a.probe.property, a.probe.value
	} else {
		a.probe.several = false
	}
	if scan.By == ir.ByProperty && o.isKey(scan.Label, scan.Property) {
		scan.By, scan.Property = ir.ByKey, ""
	}
	if a.probe.several {
		return forEachValue(o, scan)
	}
	return scan
}

// mayEvaluateFirst reports whether the probe's value may be computed before there is a node to compare it with.
// One that can fail, such as row.id, would be computed anyway if there is a node, and is too common to scan for.
func mayEvaluateFirst(o *optimizer, scan *ir.Scan, p probe) bool {
	if f := o.judge(p.value); o.writes || !f.fails && (!p.several || f.is(aList)) {
		return true
	}
	if o.Catalog == nil {
		return false
	}
	label := o.Catalog.Label(schema.Node, scan.Label)
	return label != nil && label.Used
}

// forEachValue repeats a lookup, whose Value is a list, for each different item.
func forEachValue(o *optimizer, scan *ir.Scan) ir.Op {
	list, item := scan.Value, &ir.Var{Span: scan.Span}
	if !o.judge(list).is(aList) {
		// Unwind takes anything, and IN only a list.
		each := &ir.Var{Span: scan.Span}
		list = &ir.Comprehension{Span: list.Where(), Var: each, List: list, Value: each}
	}
	scan.Value, o.nested = item, true
	return &ir.Apply{Span: scan.Span, Body: ir.Block{
		&ir.Unwind{Span: scan.Span, Var: item, List: list},
		&ir.Distinct{Span: scan.Span, Keys: []ir.Expr{item}},
		scan,
	}}
}
