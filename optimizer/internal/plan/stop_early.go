package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

var StopEarly = &pass.Pass{
	Name:       "stop-early",
	Summary:    "ends a search at a bound on its cost, or once a top-k sort is full",
	After:      []*pass.Pass{ChooseDriver, rewrite.PushLimits},
	Methodical: true,
	Path: func(s *analysis.Site) {
		p := s.Path
		if s.HasEffect(p) {
			return
		}
		if ranksRows(p) && p.Cost != nil {
			p.Plan.MaxCost = maxCost(s)
		}
		switch key := topKey(s); {
		case stopsAtTop(s):
			p.Plan.Cutoff = ir.StopSearch
		case key != nil && (p.Path != nil || p.Last().Edges != nil || p.Last().Nodes != nil):
			p.Plan.Cutoff = ir.SkipPath
		}
	},
}

// ranksRows reports whether p looks at its paths in order of length or cost.
func ranksRows(p *ir.Path) bool { return p.Selector.Keep != ir.Every }

// maxCost returns a bound that a filter sets on the pattern's total, or nil.
func maxCost(s *analysis.Site) ir.Expr {
	for _, cond := range irutil.ConditionsOf(s.RowOps(s.Later())) {
		c, ok := irutil.Oriented(cond, func(e ir.Expr) bool { return irutil.Is(s.Resolve(e), s.Path.Total) })
		if ok && (c.Op == ir.Lt || c.Op == ir.Le || c.Op == ir.Eq) && s.Independent(c.Right) && !s.Fails(c.Right) && s.Path.Limit == nil {
			return s.Clone(c.Right)
		}
	}
	return nil
}

// topKey returns the first key of a top-k sort that follows, if it is a number that the search keeps.
func topKey(s *analysis.Site) *ir.Var {
	p, sort := s.Path, s.TopSort()
	if sort == nil || sort.Top == nil || p.Limit != nil {
		return nil
	}
	key, _ := sort.Keys[0].Value.(*ir.Var)
	if key != nil && (key == p.Length || key == p.Total || slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.Var == key })) {
		return key
	}
	return nil
}

// stopsAtTop reports whether the pattern gives its rows in the order of such a sort.
func stopsAtTop(s *analysis.Site) bool {
	p, key := s.Path, topKey(s)
	rank := p.Length
	if p.Cost != nil {
		rank = p.Total
	}
	return key != nil && key == rank && ranksRows(p) && p.To == nil && !s.TopSort().Keys[0].Descending &&
		(p.Summary == nil || p.Summary.Exact && p.Summary.Streams) && (p.Cost == nil || s.WeightsOf(p) != ir.UnknownWeights)
}
