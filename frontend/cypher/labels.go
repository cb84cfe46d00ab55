package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
)

// hasLabels returns the test of a node or an edge against a label expression.
func (c *compiler) hasLabels(subject *ir.Var, labels *labelExpr) ir.Expr {
	terms := make([]ir.Expr, len(labels.Operands))
	for i, operand := range labels.Operands {
		terms[i] = c.hasLabels(subject, operand)
	}
	switch span := labels.Span; labels.Op {
	case labelNamed:
		return &ir.HasLabel{Span: span, Of: subject, Label: labels.Name}
	case labelNot:
		return lower.Not(span, terms...)
	case labelAnd:
		return lower.And(span, terms...)
	case labelOr:
		return lower.Or(span, terms...)
	case labelAny:
		return lower.Not(span, lower.Call(span, "isEmpty", labelsOf(span, subject)))
	default:
		name := &ir.Var{Span: span}
		test := &ir.Quantified{Span: span, Quantifier: ir.All, Var: name, List: c.dynamicLabels(labels)}
		if test.Cond = lower.Call(span, ir.FuncIn, name, labelsOf(span, subject)); labels.Op == labelAnyOf {
			test.Quantifier = ir.Any
		}
		return test
	}
}

// labelsOf returns the labels of a node, or a list of the type of an edge.
func labelsOf(span diag.Span, subject *ir.Var) ir.Expr {
	isEdge := typeName{Span: span, Kinds: anEdge, NotNull: true}.admits(subject)
	return choose(isEdge, &ir.List{Span: span, Items: []ir.Expr{lower.Call(span, "type", subject)}}, lower.Call(span, "labels", subject))
}

func (c *compiler) dynamicLabels(l *labelExpr) ir.Expr {
	return lower.Call(l.Span, "labelNames", c.expect(c.Expr(l.Names), l.Names.Where(), aString|aList, "a dynamic label or type"))
}

// labelList returns the labels that a write gives to a node or takes from it.
func (c *compiler) labelList(span diag.Span, labels *labelExpr) ir.Expr {
	if names, ok := labels.names(labelAnd); ok {
		return stringList(span, names)
	}
	switch labels.Op {
	case labelAllOf:
		return c.dynamicLabels(labels)
	case labelAnd:
		lists := &ir.List{Span: span}
		for _, operand := range labels.Operands {
			lists.Items = append(lists.Items, c.labelList(span, operand))
		}
		all, each := &ir.Var{Span: span}, &ir.Var{Span: span}
		return &ir.Reduce{Span: span, Total: all, Init: stringList(span, nil), Var: each, List: lists, Step: lower.Call(span, "concat", all, each)}
	default:
		panic(c.Errorf(labels.Span, "a label expression can only be matched: expected labels joined by ':' or '&'"))
	}
}

// soleType returns the type of a new edge.
func (c *compiler) soleType(l *labelExpr) ir.Expr {
	if l.Op == labelNamed {
		return lower.Text(l.Span, l.Name)
	}
	return lower.Call(l.Span, "soleType", c.dynamicLabels(l))
}
