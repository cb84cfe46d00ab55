package optimizer

import "github.com/pathvm/pathvm/ir"

var ends = &pass{
	name:    "ends",
	summary: "tests a condition on the last node inside the search",
	path:    func(s *site) { s.absorb(func(f *ir.Filter) bool { return pushEnd(s, f) }) },
}

// pushEnd is right under a selector too, which chooses among the paths to each end separately.
func pushEnd(s *site, f *ir.Filter) (needless bool) {
	last := s.path.Last()
	if !reads(f, last.Node) || readsAny(f, func(v *ir.Var) bool { return v != last.Node && s.boundIn(v) > 0 }) || s.hasSubquery(f) {
		return false
	}
	if s.path.Limit != nil {
		s.mayPrune(f)
		return false
	}
	if _, finds := s.probeIn(f.Cond, variable(last.Node, nil)); !finds && s.testFails(f.Cond) {
		return false // an attempt would only test it twice
	}
	cond, needless := s.lift(f)
	last.Emit = ir.Conjoin(last.Emit, s.onWalk(cond, last.Node, ir.WalkNode, 0))
	return needless
}
