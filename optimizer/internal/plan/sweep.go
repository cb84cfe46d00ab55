package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// Sweep turns a scan of many nodes, and a single step from them, into one pattern that works on whole columns.
var Sweep = &pass.Pass{
	Name:    "sweep",
	Summary: "takes all the nodes with a label, and their edges, many at a time",
	After:   []*pass.Pass{IndexLookup, rewrite.PushStepFilters, rewrite.DeadCode},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; i < min(len(*b), analysis.MaxLookahead) && !o.Writes; i++ {
			if scan, ok := (*b)[i].(*ir.Scan); ok && scan.By == ir.AllNodes {
				sweep(o, b, i)
			}
		}
	},
}

func sweep(o *analysis.Context, b *ir.Block, at int) {
	scan, end := (*b)[at].(*ir.Scan), at+1
	p := &ir.Path{Span: scan.Span, From: &ir.EveryNode{Span: scan.Span, Label: scan.Label}, Plan: ir.Plan{Driver: ir.Sweep}}
	onWalk := func(cond ir.Expr, back int) ir.Expr {
		return irutil.Substitute(cond, scan.Node, func() ir.Expr { return p.Walk(ir.WalkNode, back) })
	}
	var tests []ir.Expr
	for ; end < len(*b); end++ {
		f, ok := (*b)[end].(*ir.Filter)
		if !ok || !o.Movable(f.Cond) || o.HasSubquery(f) {
			break
		}
		tests = append(tests, f.Cond)
	}
	var step *ir.Path
	folds := false
	if end < len(*b) {
		_, folds = (*b)[end].(*ir.Aggregate)
		if q, ok := (*b)[end].(*ir.Path); ok && isOneStepFrom(o, q, scan.Node) {
			step, end = q, end+1
		}
	}
	if step == nil && tests == nil && !folds {
		return
	}
	p.Cursor = new(ir.Cursor)
	p.Groups = []ir.Group{{Steps: []ir.Step{{}}, Min: ir.Int(0), Max: ir.Int(0), Emit: onWalk(ir.Conjoin(tests...), 0), Node: scan.Node}}
	if step != nil {
		irutil.EachCondition(step, func(cond *ir.Expr) {
			*cond = onWalk(irutil.ReplaceWalks(step, *cond, func(w *ir.Walk) ir.Expr { return p.Walk(w.Part, w.Back) }), 1)
		})
		p.Groups, p.Span = append(p.Groups, step.Groups...), step.Span
	}
	*b = slices.Replace(*b, at, end, ir.Op(p))
	o.HasPaths = true
	o.LearnPath(p)
}

func isOneStepFrom(o *analysis.Context, p *ir.Path, start *ir.Var) bool {
	g := p.Last()
	return irutil.IsChain(p) && len(p.Groups) == 1 && irutil.Is(p.From, start) && p.To == nil && g.Edges == nil && g.Nodes == nil && g.Continue == nil &&
		!p.Sees(g.Steps[0].Admit, irutil.BeyondStep) && !p.Sees(g.Emit, irutil.BeyondStep) && !o.SearchFails(p) && !o.HasEffect(p)
}
