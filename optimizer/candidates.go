package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var candidates = &pass{
	name:    "candidates",
	summary: "finds the possible ends first, for a selector that could otherwise list paths for ever",
	path:    searchForEachEnd,
}

func searchForEachEnd(s *site) {
	const listable = 5 // up to this length, listing all paths once beats a search for each end
	p := s.path
	_, longest := lengths(p.Groups...)
	if p.Selector.Keep == ir.Every || p.Settles() || p.To != nil || p.Limit != nil || longest <= listable ||
		!s.trivial(p.From) || s.hasEffect(p) {
		return
	}
	end := s.output(p, &p.Last().Node)
	reachable := &ir.Path{
		Span:     p.Span,
		From:     ir.Clone(p.From),
		Groups:   []ir.Group{{Steps: []ir.Step{{Arcs: allArcs(p)}}, Min: ir.Int(0), Node: end}},
		Unique:   ir.Simple,
		Selector: ir.Selector{Keep: ir.AnyShortest},
	}
	if longest != unbounded {
		reachable.Groups[0].Max = ir.Int(longest)
	}
	reachable.Groups[0].Steps[0].Admit = replaceWalks(p, everyStepsTests(s), func(w *ir.Walk) ir.Expr { return reachable.Walk(w.Part, w.Back) })
	tests := takeEndTests(s, end)
	p.To, p.Last().Node = end, nil
	s.insertBefore(append(ir.Block{reachable}, tests...)...)
	s.learnPath(reachable)
}

func allArcs(p *ir.Path) (union []ir.Arc) {
	for arc := range arcsOf(p.Groups) {
		if !slices.Contains(union, arc) {
			union = append(union, arc)
		}
	}
	return union
}

// everyStepsTests returns a copy of the one-step conditions that all the steps have.
func everyStepsTests(s *site) (cond ir.Expr) {
	p := s.path
	for _, term := range ir.Conjuncts(p.Groups[0].Steps[0].Admit) {
		lacks := func(step ir.Step) bool {
			return !slices.ContainsFunc(ir.Conjuncts(step.Admit), func(other ir.Expr) bool { return ir.Same(term, other) })
		}
		if !p.Sees(term, beyondStep) && !s.testFails(term) &&
			!slices.ContainsFunc(p.Groups, func(g ir.Group) bool { return slices.ContainsFunc(g.Steps, lacks) }) {
			cond = ir.Conjoin(cond, s.clone(term))
		}
	}
	return cond
}
