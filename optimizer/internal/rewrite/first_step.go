package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// FirstStep gives a lambda that counts the edges of its path the form that prev_e has.
var FirstStep = &pass.Pass{
	Name:    "first-step",
	Summary: "asks whether a step has an edge before it, instead of whether its path has length 1",
	After:   []*pass.Pass{ReadPathParts},
	Path: func(s *analysis.Site) {
		p := s.Path
		rewrite := func(e ir.Expr) ir.Expr {
			c, ok := irutil.Oriented(e, func(e ir.Expr) bool { return irutil.IsWalk(p, e, ir.WalkDepth, 0) })
			if n, isConst := ir.IntConst(c.Right); ok && isConst && (n == 1 && (c.Op == ir.Eq || c.Op == ir.Le) || n == 2 && c.Op == ir.Lt) {
				return &ir.IsNull{Span: c.Span, Of: s.Walk(ir.WalkEdge, 1)}
			}
			return e
		}
		for i := range p.Groups {
			for j, step := range p.Groups[i].Steps {
				p.Groups[i].Steps[j].Admit = ir.RewriteExpr(step.Admit, rewrite)
			}
		}
	},
}
