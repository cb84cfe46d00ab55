package plan

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var ShortestFirst = &pass.Pass{
	Name:    "shortest-first",
	Summary: "searches only for the shortest or cheapest paths, where a sort keeps just those",
	Path:    selectForSort,
}

func selectForSort(s *analysis.Site) {
	p, sort := s.Path, s.TopSort()
	if sort == nil || irutil.ConditionsOf(s.RowOps(s.Later())) != nil || !irutil.Enumerates(p) || p.Order != ir.AnyOrder || s.HasEffect(p) {
		return
	}
	k, isConst := irutil.SmallConst(sort.Top)
	key, ties := s.Resolve(sort.Keys[0].Value), len(sort.Keys) > 1
	byLength := irutil.Is(key, p.Length) && p.Cost == nil
	if _, fixed := irutil.FixedLength(p.Groups...); !isConst || k < 1 || byLength && fixed || !byLength && (!irutil.Is(key, p.Total) || ties || !rewrite.Summable(s.Infer(p.Cost))) {
		return
	}
	switch {
	case p.To != nil && irutil.RepeatsNoEdge(p) && !s.FailsUnless(p.From, kinds.Node):
		p.Selector = selectorOf(k, ties)
	case byLength && !ties && irutil.StartsEarly(p) && (p.Last().Emit == nil || p.Last().Max == nil):
		// A level takes memory, so the first few must hold the answer, or the alternative be endless.
		p.Order, p.Limit = ir.BreadthFirst, ir.Int(k)
	}
}

func selectorOf(k int64, ties bool) ir.Selector {
	switch {
	case k == 1 && ties:
		return ir.Selector{Keep: ir.AllShortest}
	case k == 1:
		return ir.Selector{Keep: ir.AnyShortest}
	case ties:
		return ir.Selector{Keep: ir.KGroups, Count: ir.Int(k)}
	default:
		return ir.Selector{Keep: ir.KShortest, Count: ir.Int(k)}
	}
}
