package plan

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var SearchStates = &pass.Pass{
	Name:     "search-states",
	Formerly: []string{"reach", "first-steps"},
	Summary:  "merges the paths that later operators cannot tell apart, so that each state is extended once",
	After:    []*pass.Pass{BindEnd, IndexLookup, rewrite.DeadCode, rewrite.MergeSteps, rewrite.RelaxOrder, rewrite.TestExistence},
	Path:     searchStates,
}

// searchStates works on a draft: a copy of the pattern and the row operators after it, rewritten as if nothing could
// fail. If the draft's paths can be merged it takes their place, and they become its fallback. Otherwise it is dropped.
//
//   - states_draft.go makes the draft, and puts it in place.
//   - states_memory.go turns all that the pattern remembers of a path into accumulators, and finds their uses.
//   - states_summary.go and states_totals.go choose what to keep of each state.
//   - states_exact.go knows when walks can stand for trails.
//   - states_starts.go lets many starts share a search.
func searchStates(s *analysis.Site) {
	p := s.Path
	if p.Selector.Greedy || s.HasEffect(p) || !s.Infer(p.From).Is(kinds.Node) || isFallback(s) {
		return
	}
	if p.Unique == (ir.Uniqueness{Of: ir.Nodes, Within: ir.Global}) {
		// This is a search for one shortest path to each node, by another name.
		if p.Memoryless() && irutil.StartsEarly(p) && p.Order == ir.BreadthFirst && p.Limit == nil && p.Cost == nil && !s.OrderMatters() {
			p.Unique, p.Selector, p.Order = ir.Simple, ir.Selector{Keep: ir.AnyShortest}, ir.AnyOrder
		}
	}
	if !irutil.PerPath(p) || p.Order != ir.AnyOrder || p.Limit != nil && p.Selector.Keep != ir.AnyShortest {
		return
	}
	demand := s.Demand()
	if demand.Every != "" && p.Selector.Keep != ir.AnyShortest {
		return
	}
	alone := len(s.RowOps(s.Later()))
	for _, length := range slices.Compact([]int{chainLength(s), alone}) {
		if !worthADraft(s, s.Later()[:length], demand) {
			continue
		}
		d := newDraft(s, length)
		if d.prepare() && d.summarize() {
			d.commit()
			return
		}
		d.discard()
	}
}

func isFallback(s *analysis.Site) bool {
	_, ok := s.Scope.Owner.(*ir.Path)
	return ok
}

// chainLength returns how many later operators are patterns that go on from this one, or their row operators.
func chainLength(s *analysis.Site) (length int) {
	for p := s.Path; ; length++ {
		if length += len(s.RowOps(s.Later()[length:])); length == len(s.Later()) || length >= analysis.MaxLookahead/4 {
			return length
		}
		next, ok := s.Later()[length].(*ir.Path)
		if !ok || !joinable(p) || !joinable(next) || s.HasEffect(next) || !irutil.Is(next.From, p.Last().Node) && (s.PlainNode(p.To) == nil || next.From != p.To) {
			return length
		}
		p = next
	}
}

func joinable(p *ir.Path) bool {
	return irutil.Plain(p) && irutil.Enumerates(p) && p.Order == ir.AnyOrder && p.Cost == nil
}

// worthADraft rules out the patterns that are as quick to list, and those that are searched by their nodes already.
func worthADraft(s *analysis.Site, later ir.Block, demand analysis.Demand) bool {
	p, groups := s.Path, s.Path.Groups
	for _, op := range later {
		if next, ok := op.(*ir.Path); ok {
			groups = slices.Concat(groups, next.Groups)
		}
	}
	_, longest := irutil.Lengths(groups...)
	switch keep := p.Selector.Keep; {
	case longest <= 1:
		return false
	case keep == ir.AnyShortest:
		return !p.Settles() || p.Cost != nil && p.Last().Max != nil || demand.Every == "" && demand.Counter == nil && !s.SingleRow(s.Earlier())
	case keep != ir.Every:
		return true
	case demand.Counter != nil:
		return longest > irutil.Long || manyPaths(s, groups)
	case len(groups) == 1 && irutil.StartsEarly(p) && p.Memoryless():
		return true
	case len(groups) > len(p.Groups):
		return longest > irutil.Long
	default:
		return longest > 3 || longest == 3 && p.To == nil && !demand.Stops
	}
}

// manyPaths reports whether even a short pattern is likely to have far more paths than the graph has edges.
func manyPaths(s *analysis.Site, groups []ir.Group) bool {
	paths := 1.0
	for _, g := range groups {
		_, most := irutil.Lengths(g)
		paths *= math.Pow(s.Degree(g.Steps[0].Arcs), float64(most))
	}
	const listable = 1e7
	return s.Path.To == nil && paths > listable
}
