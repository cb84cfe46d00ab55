package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var EnumerateEnds = &pass.Pass{
	Name:     "enumerate-ends",
	Formerly: []string{"candidates"},
	Summary:  "finds the possible ends first, for a selector that could otherwise list paths for ever",
	After:    []*pass.Pass{BindEnd},
	Path:     searchForEachEnd,
}

func searchForEachEnd(s *analysis.Site) {
	const listable = 5 // up to this length, listing all paths once beats a search for each end
	p := s.Path
	_, longest := irutil.Lengths(p.Groups...)
	if p.Selector.Keep == ir.Every || p.Settles() || p.To != nil || p.Limit != nil || longest <= listable ||
		!s.Cheap(p.From) || stopsAtTop(s) || s.HasEffect(p) {
		return
	}
	end := s.Output(p, &p.Last().Node)
	reachable := &ir.Path{
		Span:     p.Span,
		From:     ir.Clone(p.From),
		Groups:   []ir.Group{{Steps: []ir.Step{{Arcs: allArcs(p)}}, Min: ir.Int(0), Node: end}},
		Unique:   ir.Simple,
		Selector: ir.Selector{Keep: ir.AnyShortest},
	}
	if longest != irutil.Unbounded {
		reachable.Groups[0].Max = ir.Int(longest)
	}
	reachable.Groups[0].Steps[0].Admit = irutil.ReplaceWalks(p, everyStepsTests(s), func(w *ir.Walk) ir.Expr { return reachable.Walk(w.Part, w.Back) })
	for _, test := range irutil.ConditionsOf(rewrite.TakeEndTests(s.Context, p, end)) {
		test = irutil.Substitute(test, end, func() ir.Expr { return reachable.Walk(ir.WalkNode, 0) })
		reachable.Last().Emit = ir.Conjoin(reachable.Last().Emit, test)
	}
	p.To, p.Last().Node = end, nil
	s.InsertBefore(reachable)
	s.LearnPath(reachable)
}
