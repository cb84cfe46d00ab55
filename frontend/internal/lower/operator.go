package lower

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Operators gives the meaning of a dialect's operators, by their spelling in its syntax.Dialect.
type Operators struct {
	Unary, Binary map[string]Operator
	Rules         ir.Rules // for CASE x WHEN
}

// Operator builds the IR of an operator from that of its operands.
type Operator func(span diag.Span, operands ...ir.Expr) ir.Expr

// Calling returns the Operator that calls a function of the library.
func Calling(function string) Operator {
	return func(span diag.Span, operands ...ir.Expr) ir.Expr { return Call(span, function, operands...) }
}

// Comparing returns the Operator for a comparison.
func Comparing(op ir.Relation, rules ir.Rules) Operator {
	return func(span diag.Span, operands ...ir.Expr) ir.Expr {
		return &ir.Compare{Span: span, Op: op, Rules: rules, Left: operands[0], Right: operands[1]}
	}
}

// Negating returns the Operator that is the negation of op.
func Negating(op Operator) Operator {
	return func(span diag.Span, operands ...ir.Expr) ir.Expr { return Not(span, op(span, operands...)) }
}

// And is the Operator of conjunction. It extends a first operand that is one already.
func And(span diag.Span, operands ...ir.Expr) ir.Expr {
	if left, ok := operands[0].(*ir.And); ok {
		operands = append(left.Terms, operands[1:]...)
	}
	return &ir.And{Span: span, Terms: operands}
}

// Or is the Operator of disjunction. It extends a first operand that is one already.
func Or(span diag.Span, operands ...ir.Expr) ir.Expr {
	if left, ok := operands[0].(*ir.Or); ok {
		operands = append(left.Terms, operands[1:]...)
	}
	return &ir.Or{Span: span, Terms: operands}
}

// Not is the Operator of negation.
func Not(span diag.Span, operands ...ir.Expr) ir.Expr { return &ir.Not{Span: span, Of: operands[0]} }

// IsNull is the Operator that tests for null.
func IsNull(span diag.Span, operands ...ir.Expr) ir.Expr {
	return &ir.IsNull{Span: span, Of: operands[0]}
}

// Call returns a call of a function of the library.
func Call(span diag.Span, function string, args ...ir.Expr) ir.Expr {
	return &ir.Call{Span: span, Func: function, Args: args}
}

// Text returns a string constant.
func Text(span diag.Span, text string) ir.Expr {
	return &ir.Const{Span: span, Value: value.String(text)}
}

// Once returns what body builds from a variable that holds e, so that e is evaluated once.
func Once(e ir.Expr, body func(*ir.Var) ir.Expr) ir.Expr {
	if v, ok := e.(*ir.Var); ok {
		return body(v)
	}
	v := &ir.Var{Span: e.Where()}
	return &ir.Bind{Span: v.Span, Var: v, Value: e, Body: body(v)}
}
