package join

import (
	"cmp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// CountEdges replaces the simplest subqueries with the length of a list, or with a probe of it.
var CountEdges = &pass.Pass{
	Name:    "count-edges",
	Summary: "turns a subquery that counts or looks for one edge into a degree",
	After:   []*pass.Pass{rewrite.ImpliedLabels, rewrite.CountRows, MultiplyCounts},
	Expr:    countEdges,
}

func countEdges(o *analysis.Context, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Exists:
		if degree := degreeOf(o, e.Body); degree != nil {
			return irutil.Compare(degree, ir.Gt, ir.Int(0))
		}
	case *ir.Subquery:
		if a, call := irutil.Aggregated(e); call != nil && call.Func == ir.FuncCount && len(call.Args) == 0 && a.Weights == nil {
			return cmp.Or(degreeOf(o, e.Body[:len(e.Body)-1]), ir.Expr(e))
		}
	case *ir.Call:
		if args, isSize := irutil.CallOf(e, ir.FuncSize); isSize {
			if list, ok := args[0].(*ir.Collect); ok && !o.Fails(list.Value) && !o.HasEffect(list.Value) {
				count := irutil.CountOf(e.Span, list.Body)
				o.Learn(count)
				return countEdges(o, count)
			}
		}
	case *ir.Not:
		if c, ok := e.Of.(*ir.Compare); ok && c.Op == ir.Gt {
			_, counts := c.Left.(*ir.Degree)
			if bound, isConst := ir.IntConst(c.Right); counts && isConst && bound == 0 {
				return irutil.Compare(c.Left, ir.Eq, c.Right)
			}
		}
	}
	return e
}

// degreeOf returns the number of rows of body in terms of degrees, or nil.
func degreeOf(o *analysis.Context, body ir.Block) ir.Expr {
	if len(body) == 0 || len(body) > 2 {
		return nil
	}
	p, ok := body[0].(*ir.Path)
	if !ok || !irutil.IsBareEdge(p) || o.SearchFails(p) || o.HasEffect(p) {
		return nil
	}
	degree := &ir.Degree{Span: p.Span, Of: p.From, To: p.To, Arcs: p.Last().Steps[0].Arcs}
	if len(body) == 1 {
		return degree
	}
	other := avoided(o, p, body[1])
	if other == nil {
		return nil
	}
	return irutil.Call(p.Span, ir.FuncSubtract, degree, &ir.Degree{Span: p.Span, Of: ir.Clone(p.From), To: other, Arcs: degree.Arcs})
}

// avoided returns the node at which op forbids p to end, if that is all that it does.
func avoided(o *analysis.Context, p *ir.Path, op ir.Op) ir.Expr {
	if f, ok := op.(*ir.Filter); ok && p.To == nil {
		c, ok := irutil.Oriented(f.Cond, func(e ir.Expr) bool { return irutil.Is(e, p.Last().Node) })
		if ok && c.Op == ir.Ne && c.Left != c.Right && o.PlainNode(c.Right) != nil && o.Infer(c.Right).Kinds == kinds.Node {
			return c.Right
		}
	}
	return nil
}
