package plan

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var TopPaths = &pass.Pass{
	Name:     "top-paths",
	Formerly: []string{"shortest-first"},
	Summary:  "lists paths shortest or cheapest first, where only the first few are read",
	After:    []*pass.Pass{BindEnd, SearchStates, rewrite.PushLimits},
	Path: func(s *analysis.Site) {
		if p := s.Path; p.Selector.Keep == ir.Every && p.Cost == nil && irutil.PerPath(p) && p.Order == ir.AnyOrder && !s.HasEffect(p) {
			selectForSort(s)
			selectForLimit(s)
		}
	},
}

func selectForSort(s *analysis.Site) {
	p, sort := s.Path, s.TopSort()
	if sort == nil || sort.Keys[0].Descending || irutil.ConditionsOf(s.RowOps(s.Later())) != nil || p.Limit != nil {
		return
	}
	k, isConst := irutil.SmallConst(sort.Top)
	_, fixed := irutil.FixedLength(p.Groups...)
	ties, selects := len(sort.Keys) > 1, irutil.RepeatsNoEdge(p) && !s.FailsUnless(p.From, kinds.Node)
	switch byLength := irutil.Is(s.Resolve(sort.Keys[0].Value), p.Length); {
	case !isConst || k < 1 || byLength && fixed:
	case p.To != nil && selects && (byLength || rankByKey(s, sort)):
		p.Selector = selectorOf(k, ties)
	case byLength && !ties && irutil.StartsEarly(p) && (p.Last().Emit == nil || p.Last().Max == nil):
		// A level takes memory, so the first few must hold the answer, or the alternative be endless.
		p.Order, p.Limit = ir.BreadthFirst, ir.Int(k)
	case p.To == nil && !byLength && selects && isLong(p) && rankByKey(s, sort):
		p.Selector = selectorOf(k, ties) // the search stops once the top is full
	}
}

// rankByKey reports whether it could make the first key of a sort the pattern's cost.
func rankByKey(s *analysis.Site, sort *ir.Sort) bool {
	p, l, key := s.Path, rewrite.NewLifter(s, nil), &sort.Keys[0].Value
	defer irutil.DropUnreadAccumulators(p)
	lifted, ok := l.Lift(*key)
	sum, isWalk := lifted.(*ir.Walk)
	if !ok || !isWalk || !irutil.AnyAccumulator(sum) || s.AccumulatorFails(p.Accumulators[sum.Index]) {
		return false
	}
	total := l.RankBy(sum.Index)
	if total != nil {
		if named, ok := (*key).(*ir.Var); ok && s.InferVar(named).Origin != nil {
			s.InferVar(named).Origin.(*ir.Let).Value = total
		}
		*key = total
	}
	return total != nil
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

// selectForLimit lists the paths to a known end shortest first, if a limit follows. Depth first, the search
// could wander through the whole graph before it came there.
func selectForLimit(s *analysis.Site) {
	p, rest := s.Path, s.Later()[len(s.RowOps(s.Later())):]
	if p.To == nil || p.Selector.Keep != ir.Every || !isLong(p) || !irutil.RepeatsNoEdge(p) || s.FailsUnless(p.From, kinds.Node) {
		return
	}
	limited := p.Limit != nil
	if len(rest) > 0 {
		limit, ok := rest[0].(*ir.Limit)
		limited = limited || ok && limit.Count != nil
	}
	if limited {
		p.Selector = ir.Selector{Keep: ir.KShortest}
	}
}

func isLong(p *ir.Path) bool {
	_, longest := irutil.Lengths(p.Groups...)
	return longest > irutil.Long
}
