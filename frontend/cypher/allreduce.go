package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
)

// allReduce is a reduce() with a condition that must hold after every step.
type allReduce struct {
	syntax.Located
	Total   syntax.Variable `parser:"'allReduce' '(' @@ '='"`
	Initial syntax.Expr     `parser:"@@ ','"`
	Var     syntax.Variable `parser:"@@ 'IN'"`
	List    syntax.Expr     `parser:"@@ '|'"`
	Step    syntax.Expr     `parser:"@@ ','"`
	Cond    syntax.Expr     `parser:"@@ ')'"`
}

// Operands implements syntax.Parent.
func (e *allReduce) Operands() []syntax.Expr { return []syntax.Expr{e.Initial, e.List, e.Step, e.Cond} }

// allReduce reduces to a pair: the total, and whether the condition has held so far.
func (c *compiler) allReduce(e *allReduce) ir.Expr {
	pair := func(total, held ir.Expr) ir.Expr { return &ir.List{Span: e.Span, Items: []ir.Expr{total, held}} }
	part := func(of ir.Expr, i int64) ir.Expr { return lower.Call(e.Span, ir.FuncIndex, of, ir.Int(i)) }
	r := &ir.Reduce{Span: e.Span, Total: &ir.Var{Span: e.Span}, Init: pair(c.Expr(e.Initial), truthValue(e.Span, true)), List: c.Expr(e.List)}
	c.Nested(func() {
		r.Var = c.Declare(syntax.Name(e.Var))
		c.iterates(r.Var, r.List)
		before := c.Declare(syntax.Name(e.Total))
		next := &ir.Bind{Span: e.Span, Value: c.Expr(e.Step)}
		next.Var = c.Declare(syntax.Name(e.Total))
		next.Body = pair(next.Var, lower.And(e.Span, part(r.Total, 1), c.Condition(e.Cond)))
		r.Step = &ir.Bind{Span: e.Span, Var: before, Value: part(r.Total, 0), Body: next}
	})
	return part(r, 1)
}
