package ngql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func (c *setOperation) lower(l *lowerer, in *table) *table {
	t := l.open(in, nil)
	union := &ir.Union{Span: c.Span}
	for i, operand := range c.Operands {
		side := operand.lower(l, nil)
		if i == 0 {
			for _, first := range side.columns {
				held := &ir.Var{Span: c.Span, Name: first.name}
				l.types[held] = l.typeOf(first.held)
				t.columns, union.Vars = append(t.columns, column{name: first.name, held: held}), append(union.Vars, held)
			}
		}
		c.checkColumns(t, side)
		branch := ir.Branch{Body: side.ops}
		for j, other := range side.columns {
			if held := t.columns[j].held; l.typeOf(held) != l.typeOf(other.held) {
				l.typed(held, l.union(held, other.held))
			}
			branch.Values = append(branch.Values, other.read())
		}
		union.Branches = append(union.Branches, branch)
	}
	t.add(union)
	switch c.Operator {
	case "UNION":
		t.distinct(c.Span)
	case "INTERSECT", "MINUS":
		c.compareWithFirst(l, t, union)
	}
	return t
}

func (c *setOperation) checkColumns(first, other *table) {
	want, got := slices.Collect(first.names()), slices.Collect(other.names())
	if len(got) == 0 {
		panic(semanticError(c.Span, "expected columns on both sides of %s", c.Operator))
	}
	if !slices.Equal(want, got) {
		panic(semanticError(c.Span, "expected the same columns on both sides of %s, found (%s) and (%s)",
			c.Operator, strings.Join(want, ", "), strings.Join(got, ", ")))
	}
}

// compareWithFirst keeps the rows of the first branch, repeats included, that all the other
// branches have (INTERSECT) or that none has (MINUS). It groups equal rows and counts their origins.
func (c *setOperation) compareWithFirst(l *lowerer, t *table, union *ir.Union) {
	span := c.Span
	origin, copies, origins := &ir.Var{Span: span}, &ir.Var{Span: span}, &ir.Var{Span: span}
	union.Vars = append(union.Vars, origin)
	for i := range union.Branches {
		union.Branches[i].Values = append(union.Branches[i].Values, integer(span, int64(i)))
	}
	inFirst := choose(compare(origin, ir.Eq, integer(span, 0)), constant(span, value.True), constant(span, value.Null))
	group := &ir.Aggregate{Span: span, Calls: []ir.AggregateCall{
		aggregateCall(copies, ir.FuncCount, inFirst),
		{Span: span, Var: origins, Func: ir.FuncCount, Args: []ir.Expr{origin}, Distinct: true},
	}}
	for i, before := range t.columns {
		t.columns[i].held = &ir.Var{Span: span, Name: before.name}
		group.Keys = append(group.Keys, ir.Binding{Var: t.columns[i].held, Value: before.held})
	}
	l.typeAggregates(group)
	t.add(group)
	wanted := 1
	if c.Operator == "INTERSECT" {
		wanted = len(union.Branches)
	}
	t.keep(compare(origins, ir.Eq, integer(span, int64(wanted))))
	l.unwind(t, "", call(ir.FuncRange, integer(span, 1), copies))
}
