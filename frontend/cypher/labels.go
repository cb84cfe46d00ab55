package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
)

// hasLabels returns the test of a node or an edge against a label expression.
func (c *compiler) hasLabels(subject *ir.Var, labels pattern.Labels) ir.Expr {
	span := labels.Where()
	switch l := labels.(type) {
	case *pattern.Label:
		return &ir.HasLabel{Span: span, Of: subject, Label: l.Name}
	case *pattern.NotLabel:
		return lower.Not(span, c.hasLabels(subject, l.Operand))
	case *pattern.LabelList:
		terms := make([]ir.Expr, len(l.Operands))
		for i, operand := range l.Operands {
			terms[i] = c.hasLabels(subject, operand)
		}
		if l.Join == pattern.AnyOf {
			return lower.Or(span, terms...)
		}
		return lower.And(span, terms...)
	case *pattern.DynamicLabel:
		name := &ir.Var{Span: span}
		test := &ir.Quantified{Span: span, Quantifier: ir.All, Var: name, List: c.dynamicLabels(l)}
		if test.Cond = lower.Call(span, ir.FuncIn, name, labelsOf(span, subject)); l.Join == pattern.AnyOf {
			test.Quantifier = ir.Any
		}
		return test
	}
	return lower.Not(span, lower.Call(span, "isEmpty", labelsOf(span, subject)))
}

// labelsOf returns the labels of a node, or a list of the type of an edge.
func labelsOf(span diag.Span, subject *ir.Var) ir.Expr {
	isEdge := typeName{Span: span, Kinds: kinds.Edge, NotNull: true}.admits(subject)
	return lower.Choose(isEdge, &ir.List{Span: span, Items: []ir.Expr{lower.Call(span, "type", subject)}}, lower.Call(span, "labels", subject))
}

func (c *compiler) dynamicLabels(l *pattern.DynamicLabel) ir.Expr {
	return lower.Call(l.Span, "labelNames", c.expect(c.Expr(l.Names), l.Names.Where(), kinds.String|kinds.List, "a dynamic label or type"))
}

// labelList returns the labels that a write gives to a node or takes from it.
func (c *compiler) labelList(span diag.Span, labels pattern.Labels) ir.Expr {
	if names, ok := pattern.LabelNames(labels, pattern.AllOf); ok {
		return stringList(span, names)
	}
	if dynamic, ok := labels.(*pattern.DynamicLabel); ok && dynamic.Join == pattern.AllOf {
		return c.dynamicLabels(dynamic)
	}
	list, ok := labels.(*pattern.LabelList)
	if !ok || list.Join != pattern.AllOf {
		panic(c.Errorf(labels.Where(), "a label expression can only be matched: expected labels joined by ':' or '&'"))
	}
	lists := &ir.List{Span: span}
	for _, operand := range list.Operands {
		lists.Items = append(lists.Items, c.labelList(span, operand))
	}
	all, each := &ir.Var{Span: span}, &ir.Var{Span: span}
	return &ir.Reduce{Span: span, Total: all, Init: stringList(span, nil), Var: each, List: lists, Step: lower.Call(span, "concat", all, each)}
}

// soleType returns the type of a new edge.
func (c *compiler) soleType(e *pattern.Edge) ir.Expr {
	switch l := e.Labels.(type) {
	case *pattern.Label:
		return lower.Text(l.Span, l.Name)
	case *pattern.DynamicLabel:
		if l.Join == pattern.AllOf {
			return lower.Call(l.Span, "soleType", c.dynamicLabels(l))
		}
	}
	panic(c.Errorf(e.Span, "a new relationship needs exactly one type, as in -[:KNOWS]->"))
}
