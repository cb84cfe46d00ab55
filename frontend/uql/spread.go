package uql

import (
	"math"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/ir"
)

// spread leaves each node within the depth once, by all its edges, and groups the arrivals by node.
// The first of them gives that node's distance, and an edge counts if it comes from no farther away.
func (l *lowering) spread(c *chain) ir.Block {
	span, depth := c.Span, c.require("depth").Range
	if depth.Min != nil && depth.Min != depth.Max {
		panic(errorf(depth.Span, "spread() needs depth(N)"))
	}
	from, ops := l.start(&c.require("src").filter, predecessor{})
	fresh := func(name string) *ir.Var { return &ir.Var{Span: span, Name: name} }
	node, crossed, length := fresh("node"), fresh("crossed"), fresh("length")
	distance, arrivals, arrival, edge := fresh("distance"), fresh("arrivals"), fresh("arrival"), fresh("edge")
	part := func(i int64) ir.Expr { return lower.Call(span, ir.FuncIndex, arrival, ir.Int(i)) }

	p := breadthFirst(span, from)
	p.Unique.Of, p.Length = ir.Departures, length
	admit := l.edgeFilter(c, p)
	if passes := l.nodeFilter(c, p); passes != nil {
		admit = ir.Conjoin(admit, lower.Or(span, compare(span, ir.Eq, p.Walk(ir.WalkNode, 0), from), passes))
	}
	body, most := l.spreadSteps(c, from)
	p.Groups = []ir.Group{{Steps: steps(l.direction(c), admit), Min: ir.Int(0), Max: most, Node: node, Edge: crossed}}
	body = append(body,
		p,
		&ir.Aggregate{Span: span, Keys: []ir.Binding{{Var: fresh("reached"), Value: node}}, Calls: []ir.AggregateCall{
			{Span: span, Var: distance, Func: ir.FuncMin, Args: []ir.Expr{length}},
			{Span: span, Var: arrivals, Func: ir.FuncCollect, Args: []ir.Expr{&ir.List{Span: span, Items: []ir.Expr{crossed, length}}}},
		}},
		&ir.Filter{Span: span, Cond: compare(span, ir.Le, distance, l.Expr(depth.Max))},
		&ir.Unwind{Span: span, Var: arrival, List: arrivals},
		&ir.Let{Span: span, Var: edge, Value: part(0)},
		&ir.Filter{Span: span, Cond: lower.And(span, notNull(span, edge), compare(span, ir.Le, part(1), successor(distance)))},
	)
	limit := l.limitOf(c)
	if limit != nil {
		body = append(body, &ir.Sort{Span: span, Keys: []ir.SortKey{{Value: part(1)}, {Value: distance}}})
	}
	body = append(append(body, &ir.Distinct{Span: span, Keys: []ir.Expr{edge}}), keepFirst(span, limit)...)
	if c.Alias != nil {
		body = append(body, l.let(*c.Alias, lower.Call(span, ir.FuncPath, lower.Call(span, "startNode", edge), edge)))
	}
	return append(ops, &ir.Apply{Span: span, Body: body})
}

// spreadSteps returns how many steps spread() must take, and the operators that find it out.
// Each node comes with an edge, so under limit(N) it need not pass the layer of the Nth node.
func (l *lowering) spreadSteps(c *chain, from *ir.Var) (ir.Block, ir.Expr) {
	span, depth := c.Span, c.require("depth").Range.Max
	all := successor(l.Expr(depth))
	nearest := l.neighbourhood(c, from, ir.Int(1), l.Expr(depth))
	if nearest.Limit == nil {
		return nil, all
	}
	found, farthest, most := &ir.Var{Span: span}, &ir.Var{Span: span}, &ir.Var{Span: span, Name: "steps"}
	nearest.Length = &ir.Var{Span: span}
	enough := ir.Arm{When: compare(span, ir.Eq, found, l.limitOf(c)), Then: lower.Call(span, ir.FuncCoalesce, farthest, ir.Int(0))}
	return ir.Block{
		nearest,
		&ir.Aggregate{Span: span, Calls: []ir.AggregateCall{
			{Span: span, Var: found, Func: ir.FuncCount},
			{Span: span, Var: farthest, Func: ir.FuncMax, Args: []ir.Expr{nearest.Length}},
		}},
		&ir.Let{Span: span, Var: most, Value: &ir.Case{Span: span, Arms: []ir.Arm{enough}, Else: all}},
	}, most
}

func successor(n ir.Expr) ir.Expr {
	if known, ok := ir.IntConst(n); ok {
		return ir.Int(min(known, math.MaxInt64-1) + 1)
	}
	return lower.Call(n.Where(), ir.FuncAdd, n, ir.Int(1))
}
