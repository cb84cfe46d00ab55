package plan

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var ChooseDriver = &pass.Pass{
	Name:       "choose-driver",
	Summary:    "picks the algorithm of each search: BFS, Dijkstra's, a search of states, or a listing of paths",
	After:      []*pass.Pass{TypeWeights, SearchStates},
	Methodical: true,
	Path:       chooseDriver,
}

func chooseDriver(s *analysis.Site) {
	p := s.Path
	p.Plan.Driver = driverFor(p)
	if p.Plan.Driver == ir.BFS && gainsByBatches(s) {
		p.Plan.Driver, p.Summary = ir.StateSearch, &ir.Summary{Exact: true, Streams: s.TopSort() != nil}
	}
	// A closed trail may not come back over the edge that it left by, which a BFS in both directions would.
	if p.HasCycleSearch() && p.Plan.Driver == ir.BFS && irutil.OneWay(p) {
		p.Plan.CycleDriver = ir.BFS
	}
	readsRow := func(e ir.Expr) bool { return irutil.ReadsAny(e, func(*ir.Var) bool { return true }) }
	p.Plan.Resume = p.Plan.Driver == ir.Dijkstra && p.To != nil && p.Fallback == nil && !s.Writes && !s.HasEffect(p) && !s.SingleRow(s.Earlier()) &&
		!slices.ContainsFunc([]ir.Expr{p.Cost, p.StartCost, p.Last().Steps[0].Admit, p.Last().Continue}, readsRow)
	if p.Plan.Driver == ir.TreeSearch && p.Selector.Keep == ir.Every && irutil.PerPath(p) && isLong(p) && !isFallback(s) {
		p.Plan.Listed = cmp.Or(s.Demand().Every, s.Obstacles[p], "the pattern asks for its paths in an order, or for only some")
	}
}

// gainsByBatches reports whether a BFS has conditions, which a state search tests on many lists at once, and needs nothing that only a BFS has.
func gainsByBatches(s *analysis.Site) bool {
	p := s.Path
	return p.Last().Steps[0].Admit != nil && p.To == nil && p.Selector == ir.Selector{Keep: ir.AnyShortest} && irutil.Plain(p) &&
		(p.Unique == ir.Simple || irutil.OneWay(p)) && !s.HasEffect(p) && !s.SearchFails(p) && !s.Demand().Stops
}

func driverFor(p *ir.Path) ir.Driver {
	visitsNodesOnce := p.Unique == ir.Uniqueness{Of: ir.Nodes, Within: ir.Global} && p.Order == ir.BreadthFirst
	switch {
	case p.Plan.Driver == ir.Sweep:
		return ir.Sweep
	case p.Summary != nil:
		return ir.StateSearch
	case !p.Memoryless() || p.Accumulators != nil && (p.Cost != nil || !countsPaths(p)):
		return ir.TreeSearch
	case p.Cost == nil && (p.Settles() || visitsNodesOnce):
		return ir.BFS
	case p.Plan.Weights != ir.UnknownWeights && p.Settles() && !p.Selector.Greedy && p.Selector.Keep == ir.AnyShortest && (p.Last().Max == nil || p.Fallback != nil):
		return ir.Dijkstra
	default:
		return ir.TreeSearch
	}
}

// countsPaths reports whether p's only accumulator is the number of its shortest paths.
func countsPaths(p *ir.Path) bool {
	if len(p.Accumulators) != 1 || p.Accumulators[0].Result != ir.Summed || p.Selector.Keep != ir.AllShortest {
		return false
	}
	function, _, ok := p.Term(0)
	return ok && function == "" && ir.Same(p.Accumulators[0].Init, ir.Int(1))
}
