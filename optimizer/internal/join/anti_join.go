package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// AntiJoin rewrites OPTIONAL MATCH ... WHERE x IS NULL, and its opposite.
var AntiJoin = &pass.Pass{
	Name:    "anti-join",
	Summary: "turns an optional match that a filter requires to fail into NOT EXISTS, and one that it requires to succeed into a match",
	After:   []*pass.Pass{rewrite.SplitFilters},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; o.HasBlocks && len(*b) <= longestBlock && i < len(*b); i++ {
			if optional, ok := (*b)[i].(*ir.Optional); ok && len(optional.Else) == 0 && !o.HasEffect(optional) {
				settleOptional(o, b, i)
			}
		}
	},
}

func settleOptional(o *analysis.Context, b *ir.Block, at int) {
	optional := (*b)[at].(*ir.Optional)
	for i, op := range o.RowOps((*b)[at+1:]) {
		f, ok := op.(*ir.Filter)
		if !ok {
			continue
		}
		cond, matched := f.Cond, false
		if not, ok := cond.(*ir.Not); ok {
			cond, matched = not.Of, true
		}
		test, ok := cond.(*ir.IsNull)
		if !ok || !isInEveryMatch(optional.Body, test.Of) {
			continue
		}
		replacement := optional.Body
		if !matched {
			own := irutil.DefinedBy(optional.Body...)
			for v := range o.ReadOutside(optional, f) {
				if own(v) {
					return
				}
			}
			replacement = ir.Block{irutil.Filter(irutil.Negation(&ir.Exists{Span: optional.Span, Body: optional.Body}))}
		} else if slices.ContainsFunc(optional.Body, func(op ir.Op) bool { return !irutil.PerRow(op) }) {
			return
		}
		*b = slices.Replace(slices.Delete(*b, at+1+i, at+2+i), at, at+1, replacement...)
		o.LearnAll(replacement)
		return
	}
}

// isInEveryMatch reports whether e is a node or a single edge that body finds.
func isInEveryMatch(body ir.Block, e ir.Expr) bool {
	return slices.ContainsFunc(body, func(op ir.Op) bool {
		switch op := op.(type) {
		case *ir.Scan:
			return irutil.Is(e, op.Node)
		case *ir.Path:
			return irutil.Is(e, op.Path) || slices.ContainsFunc(op.Groups, func(g ir.Group) bool {
				return irutil.Is(e, g.Node) || irutil.Is(e, g.Edges) || irutil.Is(e, g.Edge) && g.Single()
			})
		default:
			return false
		}
	})
}
