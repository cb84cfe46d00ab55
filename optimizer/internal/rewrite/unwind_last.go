package rewrite

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// UnwindLast serves the question for the subgraph around a node. Where a path may end anywhere, each of its beginnings is
// a path too, so every node and edge on a path is the last of some other. That holds on graphs with cycles as well.
var UnwindLast = &pass.Pass{
	Name:    "unwind-last",
	Summary: "finds the distinct nodes or edges of all the paths from a node by searching for their last ones",
	After:   []*pass.Pass{DeadCode, MergeSteps, RelaxOrder},
	Path: func(s *analysis.Site) {
		p, g := s.Path, s.Path.Last()
		if len(s.Later()) == 0 || p.To != nil || g.Emit != nil || !irutil.StartsEarly(p) || len(g.Steps) > 1 || !irutil.Enumerates(p) ||
			!irutil.Plain(p) || p.Order != ir.AnyOrder || p.Cost != nil || s.PlainNode(p.From) == nil || s.HasEffect(p) {
			return
		}
		unwind, ok := s.Later()[0].(*ir.Unwind)
		if !ok {
			return
		}
		list, ok := s.SegmentOf(unwind.List)
		if _, longest := irutil.Lengths(*g); !ok || longest < 2 || !isOnlyRead(s, unwind) {
			return
		}
		if list.Nodes {
			nodes := []ir.Expr{irutil.Masked(p.From, list.Mask), irutil.Masked(s.Output(p, &g.Node), list.Mask)}
			unwind.List, p.Path, g.Nodes, g.Edges = &ir.List{Span: unwind.Span, Items: nodes}, nil, nil, nil
		} else if rounds, isConst := irutil.ConstantMax(g); isConst && p.Memoryless() && p.Unique.Of != ir.Nodes && g.Continue == nil {
			s.RemoveLater(0)
			splitLastStep(s, rounds, unwind.Var, list.Mask)
		}
	},
}

// isOnlyRead reports whether nothing reads the pattern but one operator, and nothing can tell a row of that from its repeat.
func isOnlyRead(s *analysis.Site, reader ir.Op) bool {
	demand, read := s.Demand(), s.ReadOutside(reader)
	alone := demand.Every == "" && demand.Counter == nil
	ir.Defines(s.Path, func(v **ir.Var) { alone = alone && !read[*v] })
	return alone
}

// splitLastStep makes the pattern reach each node once, and then cross one edge more. The first time that a walk crosses
// an edge, a trail that is no longer could have, so uniqueness does not matter.
func splitLastStep(s *analysis.Site, rounds int64, edge *ir.Var, mask *ir.Masked) {
	p, g := s.Path, s.Path.Last()
	p.Path, g.Edges, g.Nodes = nil, nil, nil
	last := ir.Clone(p)
	last.From, last.Unique, last.Last().Min, last.Last().Max = s.Output(p, &g.Node), ir.Uniqueness{}, ir.Int(1), ir.Int(1)
	if g.Min, p.Unique, p.Selector = ir.Int(0), ir.Simple, (ir.Selector{Keep: ir.AnyShortest}); rounds != irutil.Unbounded {
		g.Max = ir.Int(rounds - 1)
	}
	s.Learn(last)
	ops := ir.Block{last, &ir.Let{Span: p.Span, Var: edge, Value: irutil.Masked(s.Output(last, &last.Last().Edge), mask)}}
	s.InsertAfter(ops...)
	s.LearnAll(ops)
}
