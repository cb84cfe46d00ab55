package optimizer

import "github.com/pathvm/pathvm/ir"

var simple = &pass{
	name:    "simple",
	summary: "turns a test that no node of a path repeats into the uniqueness of the search",
	path: func(s *site) {
		s.absorbEverywhere(func(f *ir.Filter) bool {
			if !eachNodeOnce(s, f) && !setIsAsLarge(s, f.Cond) || !s.mayPrune(f) || s.failsUnless(s.path.From, node) {
				return false
			}
			s.path.Unique = ir.Simple // a path that repeats an edge repeats a node too
			return true
		})
	},
}

func (s *site) isAllNodes(list ir.Expr) bool {
	st, ok := s.stretchOf(list)
	return ok && st.nodes && s.whole(st)
}

// eachNodeOnce recognises all(n IN nodes WHERE single(m IN nodes WHERE m = n)), and the same with a size of 1.
func eachNodeOnce(s *site, f *ir.Filter) bool {
	each, _ := universal(f)
	if each == nil || !s.isAllNodes(each.List) {
		return false
	}
	findsIt := func(other *ir.Var, list, cond ir.Expr) bool {
		c, ok := oriented(cond, func(e ir.Expr) bool { return is(e, other) })
		return ok && c.Op == ir.Eq && is(c.Right, each.Var) && s.isAllNodes(list)
	}
	if once, ok := each.Cond.(*ir.Quantified); ok {
		return once.Quantifier == ir.Single && findsIt(once.Var, once.List, once.Cond)
	}
	c, ok := oriented(each.Cond, func(e ir.Expr) bool { return ir.Same(e, ir.Int(1)) })
	args, isSize := callOf(c.Right, ir.FuncSize)
	if !ok || !isSize || c.Op != ir.Eq {
		return false
	}
	found, ok := args[0].(*ir.Comprehension)
	return ok && !s.fails(found.Value) && findsIt(found.Var, found.List, found.Cond)
}

// setIsAsLarge recognises size(toSet(nodes)) = size(nodes).
func setIsAsLarge(s *site, cond ir.Expr) bool {
	c, ok := oriented(cond, func(e ir.Expr) bool {
		args, ok := callOf(e, ir.FuncSize)
		if ok {
			args, ok = callOf(s.resolve(args[0]), funcToSet)
		}
		return ok && s.isAllNodes(args[0])
	})
	if !ok || c.Op != ir.Eq {
		return false
	}
	k, ok := s.excess(stretch{end: len(s.path.Groups)}, c.Right)
	return ok && k == 1
}
