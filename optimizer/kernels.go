package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var kernels = &pass{
	name:    "kernels",
	summary: "puts first the conditions that the machine tests on a whole neighbour list at once",
	path: func(s *site) {
		eachCondition(s.path, func(cond *ir.Expr) {
			if !s.hasEffect(*cond) {
				*cond = cheapestFirst(s, *cond)
			}
		})
	},
}

func cheapestFirst(s *site, cond ir.Expr) ir.Expr {
	ir.Inspect(cond, func(n ir.Node) bool {
		if c, ok := n.(*ir.Compare); ok && !onStep(s, c.Left) && onStep(s, c.Right) {
			c.Left, c.Op, c.Right = c.Right, c.Op.Flip(), c.Left
		}
		return true
	})
	if _, several := cond.(*ir.And); !several {
		return cond
	}
	// Those that can fail stay behind all that were before them.
	rank := func(term ir.Expr) int {
		switch {
		case s.testFails(term):
			return 3
		case s.hasSubquery(term):
			return 2
		case !isKernel(s, term):
			return 1
		default:
			return 0
		}
	}
	terms := ir.Conjuncts(cond)
	slices.SortStableFunc(terms, func(a, b ir.Expr) int { return rank(a) - rank(b) })
	return ir.Conjoin(terms...)
}

// onStep reports whether e can differ between the edges of one neighbour list.
func onStep(s *site, e ir.Expr) bool {
	return s.path.Sees(e, func(w *ir.Walk) bool { return w.Back == 0 && w.Part != ir.WalkDepth })
}

func isKernel(s *site, term ir.Expr) bool {
	element := func(e ir.Expr) bool { return s.atNode(e) || isWalk(s.path, e, ir.WalkEdge, 0) }
	switch term := term.(type) {
	case *ir.HasLabel:
		return s.atNode(term.Of)
	case *ir.Compare:
		property, ok := term.Left.(*ir.Property)
		return !onStep(s, term.Right) && (ok && element(property.Of) || element(term.Left) && (term.Op == ir.Eq || term.Op == ir.Ne))
	case *ir.Or:
		return len(term.Terms) == 2 && !onStep(s, term.Terms[0]) && isKernel(s, term.Terms[1])
	default:
		return false
	}
}
