package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var targets = &pass{
	name:    "targets",
	summary: "looks up the node at which a path must end, so that the search can aim for it",
	path: func(s *site) {
		if s.hasEffect(s.path) {
			return
		}
		if s.path.To == nil && !aimAtNamed(s) {
			aimAtFound(s)
		}
		if to := s.bareNode(s.path.To); to != nil {
			s.insertBefore(takeEndTests(s, to)...)
		}
	},
}

// aimAtNamed turns "the end is that node" into To.
func aimAtNamed(s *site) bool {
	p := s.path
	dropTerms(&p.Last().Emit, func(term ir.Expr) bool {
		c, ok := oriented(term, s.atNode)
		if ok = ok && p.To == nil && c.Op == ir.Eq && s.independent(c.Right) && !s.failsUnless(c.Right, node); ok {
			p.To = c.Right
		}
		return ok
	})
	return p.To != nil
}

// aimAtFound scans for the ends first, if an index finds so few that each can have a search.
func aimAtFound(s *site) {
	p, last := s.path, s.path.Last()
	a := s.accessBy("", slices.DeleteFunc(ir.Conjuncts(last.Emit), s.testFails), s.end())
	if a.probeAt < 0 || !s.single(a.label, a.probe) && !worthSeveral(s, a) {
		return
	}
	end := s.output(p, &last.Node)
	p.To, last.Node = end, nil
	s.insertBefore(&ir.Scan{Span: p.Span, Node: end})
	s.learn(s.earlier()[s.at-1])
}

func worthSeveral(s *site, a access) bool {
	p := s.path
	if p.Limit != nil || p.Order != ir.AnyOrder && s.orderMatters() {
		return false
	}
	_, longest := lengths(p.Groups...)
	return longest > 2 && s.matches(a.label, a.probe) <= few || p.Selector.Keep != ir.Every && !p.Settles()
}

// takeEndTests removes from Emit what depends only on the last node, and returns it as Filters on end.
func takeEndTests(s *site, end *ir.Var) (filters ir.Block) {
	p := s.path
	dropTerms(&p.Last().Emit, func(term ir.Expr) bool {
		ok := !p.Sees(term, beyondNode) && s.readableIn(0, term) && !s.testFails(term)
		if ok {
			filters = append(filters, filter(replaceWalks(p, term, func(*ir.Walk) ir.Expr { return end })))
		}
		return ok
	})
	return filters
}
