package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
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
	p := a.probe
	usable := a.probeAt >= 0 && scan.By == ir.AllNodes
	if usable {
		scan.By, scan.Property, scan.Value = p.by, p.property, p.value
		scan.Tentative = !p.several && o.fails(p.value)
		if _, attempted := unattempted(terms[a.probeAt]); !p.rough && (attempted || !scan.Tentative) {
			absorb(a.probeAt)
		} else {
			scan.Value = o.clone(p.value)
		}
	}
	if scan.By == ir.ByProperty && o.isKey(scan.Label, scan.Property) {
		scan.By, scan.Property = ir.ByKey, ""
	}
	if usable && p.several {
		return forEachValue(o, scan)
	}
	return scan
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
