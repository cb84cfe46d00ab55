package rewrite

import (
	"cmp"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

// NormalizeLists leaves the passes that push conditions and lift folds one form of each to know.
var NormalizeLists = &pass.Pass{
	Name:    "normalize-lists",
	Summary: "writes each reading of a list in one way, and loops over its items instead of its positions",
	After:   []*pass.Pass{FoldConstants},
	Expr:    normalizeList,
}

func normalizeList(o *analysis.Context, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Call:
		return normalizeListCall(o, e)
	case *ir.Compare:
		if list, ok := irutil.ConstantOf(e.Right); ok && e.Op <= ir.Ne && list.Kind() == value.ListKind && len(list.List()) == 0 && isFilter(e.Left) {
			e.Left, e.Right = irutil.Call(e.Span, ir.FuncSize, e.Left), ir.Int(0)
		}
		return cmp.Or(existence(o, e), ir.Expr(e))
	case *ir.Or:
		if len(e.Terms) == 2 && isVacuous(o, e.Terms[1], e.Terms[0]) {
			return e.Terms[1]
		}
	case *ir.Comprehension:
		overItems(o, e.Var, &e.List, &e.Cond, &e.Value)
	case *ir.Reduce:
		if q := conjunction(o, e); q != nil {
			return normalizeList(o, q)
		}
		overItems(o, e.Var, &e.List, &e.Step)
	case *ir.Quantified:
		overPairs(o, e)
		skipFirstPosition(e)
		overItems(o, e.Var, &e.List, &e.Cond)
		return cmp.Or(unrolled(o, e), membership(o, e), ir.Expr(e))
	}
	return e
}

func normalizeListCall(o *analysis.Context, c *ir.Call) ir.Expr {
	if len(c.Args) == 0 || !o.HasPaths {
		return c
	}
	list, property := projected(o, c.Args[0])
	switch {
	case c.Func == "isEmpty" && isFilter(c.Args[0]):
		return irutil.Compare(irutil.Call(c.Span, ir.FuncSize, c.Args[0]), ir.Eq, ir.Int(0))
	case c.Func == ir.FuncSize && list != nil:
		return irutil.Call(c.Span, c.Func, o.Clone(list))
	case (c.Func == ir.FuncIndex || c.Func == "itemFromStart") && isLastPosition(o, c.Args[1], c.Args[0]):
		return normalizeListCall(o, irutil.Call(c.Span, ir.FuncLast, c.Args[0]))
	case list != nil && (c.Func == ir.FuncHead || c.Func == ir.FuncLast || c.Func == ir.FuncIndex && o.Infer(c.Args[1]).Is(kinds.Int)):
		c.Args[0] = o.Clone(list)
		return &ir.Property{Span: c.Span, Of: normalizeListCall(o, c), Name: property}
	case c.Func == irutil.FuncToSet:
		if rows, ok := c.Args[0].(*ir.Collect); ok && o.Cheap(rows.Value) {
			rows.Body = append(rows.Body, &ir.Distinct{Span: c.Span, Keys: []ir.Expr{ir.Clone(rows.Value)}})
			return rows
		}
	}
	return c
}

func isFilter(e ir.Expr) bool {
	c, ok := e.(*ir.Comprehension)
	return ok && c.Cond != nil
}

// projected returns a part of a path, if e is the list of one property of its elements.
func projected(o *analysis.Context, e ir.Expr) (list ir.Expr, property string) {
	if c, ok := o.Resolve(e).(*ir.Comprehension); ok && c.Cond == nil && !o.Writes && isPathPart(o, c.List) {
		if p, ok := c.Value.(*ir.Property); ok && irutil.Is(p.Of, c.Var) {
			return c.List, p.Name
		}
	}
	return nil, ""
}

// isPathPart reports whether e names the edges or nodes of a path, and is cheap to repeat.
func isPathPart(o *analysis.Context, e ir.Expr) bool {
	e, _ = o.Peel(e)
	if c, ok := e.(*ir.Call); ok && (c.Func == ir.FuncEdges || c.Func == ir.FuncNodes) {
		return o.Infer(c.Args[0]).Is(kinds.Path) && !o.Fails(c) && !o.HasEffect(c) && !o.HasSubquery(c)
	}
	_, named := e.(*ir.Var)
	return named && o.Infer(e).Is(kinds.List) && o.Infer(e).Source != nil
}

// isLastPosition reports whether e is the position of the last item of a part of a path.
func isLastPosition(o *analysis.Context, e, list ir.Expr) bool {
	base, k := irutil.Offset(e)
	size, ok := base.(*ir.Call)
	if !ok || !isPathPart(o, list) {
		return false
	}
	if part, ok := o.Resolve(list).(*ir.Call); ok && size.Func == ir.FuncLength && ir.Same(size.Args[0], part.Args[0]) {
		return k == -int64(irutil.Count(part.Func == ir.FuncEdges))
	}
	return size.Func == ir.FuncSize && ir.Same(size.Args[0], list) && k == -1
}
