package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/builtin"
)

var FuseAggregate = &pass.Pass{
	Name:     "fuse-aggregate",
	Formerly: []string{"fold"},
	Summary:  "aggregates inside the last step, a neighbour list at a time",
	After:    []*pass.Pass{ChooseDriver},
	Path: func(s *analysis.Site) {
		if len(s.Later()) == 0 || !givesLists(s.Path) {
			return
		}
		if a, ok := s.Later()[0].(*ir.Aggregate); ok {
			s.Path.Plan.Fold = s.Path.Foldable(a, func(name string) bool { return s.FoldOf(name) != builtin.NoFold })
		}
	},
}

// givesLists reports whether p's driver finds its results a list of nodes at a time.
func givesLists(p *ir.Path) bool {
	switch p.Plan.Driver {
	case ir.TreeSearch:
		return irutil.PerPath(p) && p.Selector.Keep == ir.Every && p.Order != ir.BreadthFirst
	case ir.BFS:
		return p.To == nil && p.Selector.Keep != ir.AllShortest && p.Last().Edge == nil
	default:
		return false
	}
}
