package plan

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var ChooseDriver = &pass.Pass{
	Name:    "choose-driver",
	Summary: "picks the algorithm of each search: BFS, Dijkstra's, or a listing of paths",
	After:   []*pass.Pass{TypeWeights},
	Path: func(s *analysis.Site) {
		p := s.Path
		p.Plan.Driver = driverFor(p)
		// A closed trail may not come back over the edge that it left by, which a BFS in both directions would.
		if p.HasCycleSearch() && p.Plan.Driver == ir.BFS && irutil.OneWay(p) {
			p.Plan.CycleDriver = ir.BFS
		}
	},
}

func driverFor(p *ir.Path) ir.Driver {
	visitsNodesOnce := p.Unique == ir.Uniqueness{Of: ir.Nodes, Within: ir.Global} && p.Order == ir.BreadthFirst
	switch {
	case !p.Memoryless():
		return ir.TreeSearch
	case p.Cost == nil && (p.Settles() || visitsNodesOnce):
		return ir.BFS
	case p.Plan.Weights != ir.UnknownWeights && p.Settles() && !p.Selector.Greedy && p.Selector.Keep == ir.AnyShortest && p.Last().Max == nil:
		return ir.Dijkstra
	default:
		return ir.TreeSearch
	}
}
