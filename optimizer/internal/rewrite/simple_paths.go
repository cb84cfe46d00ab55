package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var SimplePaths = &pass.Pass{
	Name:     "simple-paths",
	Formerly: []string{"simple"},
	Summary:  "turns a test that no node of a path repeats into the uniqueness of the search",
	After:    []*pass.Pass{HoistFilters},
	Path: func(s *analysis.Site) {
		s.AbsorbEverywhere(func(f *ir.Filter) bool {
			if !eachNodeOnce(s, f) && !setIsAsLarge(s, f.Cond) || !s.MayPrune(f) || s.FailsUnless(s.Path.From, kinds.Node) {
				return false
			}
			s.Path.Unique = ir.Simple // a path that repeats an edge repeats a node too
			return true
		})
	},
}

func isAllNodes(s *analysis.Site, list ir.Expr) bool {
	st, ok := s.SegmentOf(list)
	return ok && st.Nodes && s.Whole(st)
}

// eachNodeOnce recognises all(n IN nodes WHERE single(m IN nodes WHERE m = n)), and the same with a size of 1.
func eachNodeOnce(s *analysis.Site, f *ir.Filter) bool {
	each, _ := analysis.Universal(f)
	if each == nil || !isAllNodes(s, each.List) {
		return false
	}
	findsIt := func(other *ir.Var, list, cond ir.Expr) bool {
		c, ok := irutil.Oriented(cond, func(e ir.Expr) bool { return irutil.Is(e, other) })
		return ok && c.Op == ir.Eq && irutil.Is(c.Right, each.Var) && isAllNodes(s, list)
	}
	if once, ok := each.Cond.(*ir.Quantified); ok {
		return once.Quantifier == ir.Single && findsIt(once.Var, once.List, once.Cond)
	}
	c, ok := irutil.Oriented(each.Cond, func(e ir.Expr) bool { return ir.Same(e, ir.Int(1)) })
	args, isSize := irutil.CallOf(c.Right, ir.FuncSize)
	if !ok || !isSize || c.Op != ir.Eq {
		return false
	}
	found, ok := args[0].(*ir.Comprehension)
	return ok && !s.Fails(found.Value) && findsIt(found.Var, found.List, found.Cond)
}

// setIsAsLarge recognises size(toSet(nodes)) = size(nodes).
func setIsAsLarge(s *analysis.Site, cond ir.Expr) bool {
	c, ok := irutil.Oriented(cond, func(e ir.Expr) bool {
		args, ok := irutil.CallOf(e, ir.FuncSize)
		if ok {
			args, ok = irutil.CallOf(s.Resolve(args[0]), irutil.FuncToSet)
		}
		return ok && isAllNodes(s, args[0])
	})
	if !ok || c.Op != ir.Eq {
		return false
	}
	k, ok := s.Excess(analysis.Segment{End: len(s.Path.Groups)}, c.Right)
	return ok && k == 1
}
