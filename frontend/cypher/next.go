package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

// next lowers the query after NEXT, whose variables are the columns of the query before.
func (c *compiler) next(before *query, columns []ir.Column, q *query) []ir.Column {
	c.checkNamed(before)
	if len(before.Parts) > 1 { // the clauses of its branches were announced only within them
		c.manyRows = true
		c.begin(before.Span, useOf(c.block))
	}
	vars := make([]*ir.Var, len(columns))
	for i, column := range columns {
		vars[i] = c.let(syntax.Name{Span: column.Value.Where(), Text: column.Name}, column.Value)
	}
	c.Scope, c.csv = &lower.Scope{Parent: c.outer}, csvSource{}
	if len(columns) == 0 { // a query without a result hands on one empty row
		c.emit(&ir.Aggregate{Span: q.Span})
		c.pending, c.manyRows = 0, false
	}
	if len(q.Parts) > 1 && len(columns) > 0 {
		return c.unionOverRows(q, vars)
	}
	for _, v := range vars {
		c.Scope.Bind(v.Name, v)
	}
	return c.union(q, c.clauses)
}

// unionOverRows gives each part of a union all the rows at once, so that it can count or sort them.
func (c *compiler) unionOverRows(q *query, vars []*ir.Var) []ir.Column {
	row := &ir.List{Span: q.Span}
	for _, v := range vars {
		row.Items = append(row.Items, v)
	}
	rows := ir.AggregateCall{Span: q.Span, Var: &ir.Var{Span: q.Span}, Func: ir.FuncCollect, Args: []ir.Expr{row}}
	c.emit(&ir.Aggregate{Span: q.Span, Calls: []ir.AggregateCall{rows}})
	c.pending = 0
	return c.union(q, func(clauses []clause) []ir.Column {
		item := &ir.Var{Span: q.Span}
		c.emit(&ir.Unwind{Span: q.Span, Var: item, List: rows.Var})
		for i, v := range vars {
			own := c.let(syntax.Name{Span: v.Span, Text: v.Name}, lower.Call(v.Span, ir.FuncIndex, item, ir.Int(int64(i))))
			c.types[own] = c.types[v]
			c.Scope.Bind(v.Name, own)
		}
		c.manyRows = true
		return c.clauses(clauses)
	})
}

// useOf says how a finished block may use the graph.
func useOf(body ir.Block) access {
	if slices.ContainsFunc(body, func(op ir.Op) bool { return ir.Contains(op, ir.IsWrite) }) {
		return reads | updates
	}
	return reads
}
