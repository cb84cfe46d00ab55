package ngql

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// withoutProperties is how a path looks without WITH PROP.
var withoutProperties = &value.View{HideLabels: true, Edge: value.Visible{Names: []string{value.RankProperty}}}

// masked shows e through view, which may be nil.
func masked(e ir.Expr, view *value.View) ir.Expr {
	if view == nil {
		return e
	}
	return &ir.Masked{Span: e.Where(), Of: e, View: view}
}

// splitMask undoes masked.
func splitMask(e ir.Expr) (ir.Expr, *value.View) {
	if m, ok := e.(*ir.Masked); ok {
		return m.Of, m.View
	}
	return e, nil
}

// unmask moves a view from an operand of e to where it makes a difference, if anywhere. So a
// condition on the ids along a path reaches the optimizer as a condition on the path itself.
func unmask(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Call:
		if len(e.Args) == 0 {
			return e
		}
		operand, view := splitMask(e.Args[0])
		switch e.Func {
		case ir.FuncLength, ir.FuncSize, ir.FuncKey, "type", "rank":
			e.Args[0] = operand
		case ir.FuncNodes, ir.FuncEdges, ir.FuncHead, ir.FuncLast, ir.FuncSlice, "tail", "startNode", "endNode":
			e.Args[0] = operand
			return masked(e, view)
		}
	case *ir.Quantified:
		var view *value.View
		if e.List, view = splitMask(e.List); view != nil {
			e.Cond = ir.RewriteExpr(e.Cond, func(part ir.Expr) ir.Expr {
				if part == ir.Expr(e.Var) {
					return masked(part, view)
				}
				return unmask(part)
			})
		}
	}
	return e
}
