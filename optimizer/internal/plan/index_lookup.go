package plan

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var IndexLookup = &pass.Pass{
	Name:     "index-lookup",
	Formerly: []string{"lookup"},
	Summary:  "finds nodes by their label, key or property instead of testing them all",
	After:    []*pass.Pass{rewrite.HoistFilters},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i, op := range *b {
			if scan, ok := op.(*ir.Scan); ok {
				(*b)[i] = lookUp(o, scan, o.RowOps((*b)[i+1:]))
			}
		}
		*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
			f, ok := op.(*ir.Filter)
			return ok && f.Cond == nil
		})
	},
}

// lookUp returns the operator that stands for scan and for those Filters of its tail whose Cond it clears.
func lookUp(o *analysis.Context, scan *ir.Scan, tail ir.Block) ir.Op {
	terms := irutil.ConditionsOf(tail)
	a := o.AccessBy(scan.Label, terms, analysis.Variable(scan.Node, tail))
	absorb := func(at int) {
		for _, op := range tail {
			if f, ok := op.(*ir.Filter); ok && at >= 0 && f.Cond == terms[at] {
				f.Cond = nil
			}
		}
	}
	scan.Label = a.Label
	absorb(a.LabelAt)
	p := a.Probe
	usable := a.ProbeAt >= 0 && scan.By == ir.AllNodes
	if usable {
		scan.By, scan.Property, scan.Value = p.By, p.Property, p.Value
		scan.Tentative = !p.Several && o.Fails(p.Value)
		if _, attempted := irutil.Unattempted(terms[a.ProbeAt]); !p.Rough && (attempted || !scan.Tentative) {
			absorb(a.ProbeAt)
		} else {
			scan.Value = o.Clone(p.Value)
		}
	}
	if scan.By == ir.ByProperty && o.IsKey(scan.Label, scan.Property) {
		scan.By, scan.Property = ir.ByKey, ""
	}
	if usable && p.Several {
		return forEachValue(o, scan)
	}
	return scan
}

// forEachValue repeats a lookup, whose Value is a list, for each different item.
func forEachValue(o *analysis.Context, scan *ir.Scan) ir.Op {
	list, item := scan.Value, &ir.Var{Span: scan.Span}
	if !o.Infer(list).Is(kinds.List) {
		// Unwind takes anything, and IN only a list.
		each := &ir.Var{Span: scan.Span}
		list = &ir.Comprehension{Span: list.Where(), Var: each, List: list, Value: each}
	}
	scan.Value, o.HasBlocks = item, true
	return &ir.Apply{Span: scan.Span, Body: ir.Block{
		&ir.Unwind{Span: scan.Span, Var: item, List: list},
		&ir.Distinct{Span: scan.Span, Keys: []ir.Expr{item}},
		scan,
	}}
}
