package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// join is YIELD … FROM $a INNER JOIN $b ON $a.x == $b.y.
type join struct {
	diag.Span
	Yield  projection
	Tables [2]syntax.Name
	Keys   [2]*columnRef // of each table
}

// parseJoin parses what follows the FROM of a YIELD that began at start.
func parseJoin(p *syntax.Parser, start diag.Span, list projection) clause {
	list.refuseAggregates()
	c := &join{Yield: list}
	c.Tables[0] = parseTableName(p)
	if slices.ContainsFunc([]string{"LEFT", "RIGHT", "OUTER", "SEMI", "ANTI"}, func(word string) bool { return p.At(word, "JOIN") }) {
		panic(semanticError(p.Here(), "expected INNER: nGQL has no other join"))
	}
	p.Expect("INNER", "JOIN")
	if c.Tables[1] = parseTableName(p); c.Tables[0].Text == c.Tables[1].Text {
		panic(semanticError(c.Tables[1].Span, "$%s cannot be joined with itself: give its rows a second name", c.Tables[1].Text))
	}
	p.Expect("ON")
	on := p.Expr()
	if equal, ok := on.(*syntax.Binary); ok && equal.Op == "==" {
		for _, side := range []syntax.Expr{equal.Left, equal.Right} {
			for i, table := range c.Tables {
				if ref, ok := side.(*columnRef); ok && ref.Table == table.Text {
					c.Keys[i] = ref
				}
			}
		}
	}
	if c.Keys[0] == nil || c.Keys[1] == nil {
		panic(semanticError(on.Where(), "expected a column of each table, as in $%s.name == $%s.name", c.Tables[0].Text, c.Tables[1].Text))
	}
	c.Span = p.Since(start)
	return c
}

func parseTableName(p *syntax.Parser) syntax.Name {
	if p.Peek(0).Type != syntax.ParamToken {
		panic(p.Expected("a variable such as $a"))
	}
	return syntax.Name{Span: p.Here(), Text: variableName(p.Next().Value)}
}

// A hash join: the rows of both tables are grouped by key, and each group gives the product of its two sides.
func (c *join) lower(l *lowerer, in *table) *table {
	span, fresh := c.Span, func() *ir.Var { return &ir.Var{Span: c.Span} }
	both := &ir.Union{Span: span, Vars: []*ir.Var{fresh(), fresh(), fresh()}} // the key, and a row of one side
	group := &ir.Aggregate{Span: span, Keys: []ir.Binding{{Var: fresh(), Value: both.Vars[0]}}}
	for i, key := range c.Keys {
		v := l.variables[key.Table]
		if v == nil {
			panic(l.unknownVariable(&columnRef{Span: c.Tables[i].Span, Table: key.Table}))
		}
		side := new(table)
		row := l.unwind(side, "", v.rows)
		l.addColumns(side, v, row).referredAs(key.Table, key.Span)
		l.env = clauseEnv{clause: "ON", input: side}
		values := []ir.Expr{l.Expr(key), constant(span, value.Null), constant(span, value.Null)}
		side.keep(l.isKnown(ir.Clone(values[0])))
		values[1+i] = row
		both.Branches = append(both.Branches, ir.Branch{Body: side.ops, Values: values})
		group.Calls = append(group.Calls, aggregateCall(fresh(), ir.FuncCollect, both.Vars[1+i]))
	}
	t := l.open(in, nil)
	t.add(&ir.Apply{Span: span, Body: ir.Block{both, group}})
	l.env = clauseEnv{clause: "this YIELD", joined: map[string]*table{}}
	for i, key := range c.Keys {
		side := new(table)
		l.env.joined[key.Table] = l.addColumns(side, l.variables[key.Table], l.unwind(side, "", group.Calls[i].Var))
		t.add(side.ops...)
	}
	return l.project(t, c.Yield)
}
