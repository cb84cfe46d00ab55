package optimizer

import "github.com/pathvm/pathvm/ir"

var steps = &pass{
	name:    "steps",
	summary: "tests a condition on the nodes and edges of a chain at the step that binds them",
	path:    func(s *site) { s.absorb(func(f *ir.Filter) bool { return pushStep(s, f) }) },
}

func pushStep(s *site, f *ir.Filter) (needless bool) {
	p, bound := s.path, 0
	readsAny(f, func(v *ir.Var) bool {
		bound = max(bound, s.boundIn(v))
		return false
	})
	if bound == 0 || bound > len(p.Groups) {
		return false
	}
	at := bound - 1
	if g := &p.Groups[at]; reads(f, g.Edges) || reads(f, g.Nodes) {
		if at++; at == len(p.Groups) || !p.Groups[at].Single() {
			return false
		}
	}
	g, isLast := &p.Groups[at], at == len(p.Groups)-1
	// The last Emit is a filter under any uniqueness.
	if !enumerates(p) && (!isLast || p.Selector.Keep != ir.Every || p.Limit != nil) {
		return false
	}
	// At the very end there is nothing left to prune, so only a plain test gains.
	if bound == len(p.Groups) && (s.hasSubquery(f) || s.testFails(f.Cond)) {
		return false
	}
	cond, needless := s.lift(f)
	cond = s.onWalk(s.onWalk(cond, g.Node, ir.WalkNode, 0), g.Edge, ir.WalkEdge, 0)
	if !g.Single() || !perPath(p) {
		g.Emit = ir.Conjoin(g.Emit, cond)
		return needless
	}
	if at > 0 {
		before := &p.Groups[at-1]
		cond = s.onWalk(s.onWalk(cond, before.Node, ir.WalkNode, 1), before.Edge, ir.WalkEdge, 1)
	}
	g.Steps[0].Admit = ir.Conjoin(g.Steps[0].Admit, cond)
	return needless
}
