package pattern

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/ir"
)

// selectWalks returns the operators for a search whose selector picks among walks, as it does under
// REPEATABLE ELEMENTS. The selector of an ir.Path picks only among trails.
func selectWalks(p *ir.Path) ir.Block {
	if shortestWalksAreTrails(p) {
		return ir.Block{p}
	}
	// List the walks, which have an upper bound, and keep the first few to each end.
	span, selector := p.Span, p.Selector
	p.Unique, p.Selector, p.Length = ir.Uniqueness{}, ir.Selector{}, &ir.Var{Span: span}
	if p.Last().Node == nil {
		p.Last().Node = &ir.Var{Span: span}
	}
	vars, row := []*ir.Var{p.Length}, &ir.List{Span: span, Items: []ir.Expr{p.Length}}
	ir.Defines(p, func(v **ir.Var) {
		if *v != p.Length {
			vars, row.Items = append(vars, *v), append(row.Items, *v)
		}
	})
	byEnd := ir.Clone(&ir.Apply{Span: span, Body: ir.Block{ // a copy, so that the rows can define the variables again
		p,
		&ir.Sort{Span: span, Keys: []ir.SortKey{{Value: p.Length}}},
		&ir.Aggregate{
			Span:  span,
			Keys:  []ir.Binding{{Var: &ir.Var{Span: span}, Value: p.Last().Node}},
			Calls: []ir.AggregateCall{{Span: span, Var: &ir.Var{Span: span}, Func: ir.FuncCollect, Args: []ir.Expr{row}}},
		},
	}})
	rows, kept := byEnd.Body[2].(*ir.Aggregate).Calls[0].Var, &ir.Var{Span: span}
	ops := ir.Block{byEnd, &ir.Unwind{Span: span, Var: kept, List: selectRows(rows, selector)}}
	for i, v := range vars {
		ops = append(ops, &ir.Let{Span: span, Var: v, Value: lower.Call(span, ir.FuncIndex, kept, ir.Int(int64(i)))})
	}
	return ops
}

// shortestWalksAreTrails reports whether the best walks of p repeat no edge. The one that could is
// the walk out and back on one edge, where the path must leave its start and edges go both ways.
func shortestWalksAreTrails(p *ir.Path) bool {
	if !p.Settles() {
		return false
	}
	g := p.Last()
	least, _ := ir.IntConst(g.Min)
	return least == 0 || !slices.ContainsFunc(g.Steps[0].Arcs, func(arc ir.Arc) bool { return arc.Direction == ir.Both })
}

// selectRows applies a selector to a list of rows that begin with their length, and are sorted by it.
func selectRows(rows *ir.Var, selector ir.Selector) ir.Expr {
	span, count := rows.Span, selector.Count
	if count == nil {
		count = ir.Int(1)
	}
	first := func(list ir.Expr) ir.Expr { return lower.Call(span, ir.FuncSlice, list, ir.Int(0), count) }
	if selector.Keep == ir.AnyShortest || selector.Keep == ir.KShortest {
		return first(rows)
	}
	length := func(row *ir.Var) ir.Expr { return lower.Call(span, ir.FuncIndex, row, ir.Int(0)) }
	each, row := &ir.Var{Span: span}, &ir.Var{Span: span}
	lengths := lower.Call(span, "toSet", &ir.Comprehension{Span: span, Var: each, List: rows, Value: length(each)})
	return lower.Once(first(lengths), func(best *ir.Var) ir.Expr {
		return &ir.Comprehension{Span: span, Var: row, List: rows, Cond: lower.Call(span, ir.FuncIn, length(row), best), Value: row}
	})
}
