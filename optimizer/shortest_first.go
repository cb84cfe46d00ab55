package optimizer

import "github.com/pathvm/pathvm/ir"

var shortestFirst = &pass{
	name:    "shortest-first",
	summary: "searches only for the shortest or cheapest paths, where a sort keeps just those",
	path:    selectForSort,
}

func selectForSort(s *site) {
	p, sort := s.path, s.sorter()
	if sort == nil || conditionsOf(s.tail(s.later())) != nil || !enumerates(p) || p.Order != ir.AnyOrder || s.hasEffect(p) {
		return
	}
	k, isConst := smallConst(sort.Top)
	key, ties := s.resolve(sort.Keys[0].Value), len(sort.Keys) > 1
	byLength := is(key, p.Length) && p.Cost == nil
	if _, fixed := fixedLength(p.Groups...); !isConst || k < 1 || byLength && fixed || !byLength && (!is(key, p.Total) || ties || !s.judge(p.Cost).summable()) {
		return
	}
	switch {
	case p.To != nil && repeatsNoEdge(p) && !s.failsUnless(p.From, node):
		p.Selector = selectorOf(k, ties)
	case byLength && !ties && startsEarly(p) && (p.Last().Emit == nil || p.Last().Max == nil):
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

// sorter returns the Sort after the pattern's tail, if it ascends and is followed by a Limit, and else nil.
func (s *site) sorter() *ir.Sort {
	rest := s.later()
	if rest = rest[len(s.tail(rest)):]; len(rest) == 0 {
		return nil
	}
	sort, ok := rest[0].(*ir.Sort)
	if !ok || len(sort.Keys) == 0 || sort.Keys[0].Descending || s.hasEffect(sort) {
		return nil
	}
	if rest = rest[1+len(s.tail(rest[1:])):]; len(rest) > 0 {
		if _, limited := rest[0].(*ir.Limit); limited {
			return sort
		}
	}
	return nil
}
