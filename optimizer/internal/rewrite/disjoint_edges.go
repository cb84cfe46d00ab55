package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// DisjointEdges drops the tests of uniqueness between patterns that types, conditions or the lack of self-loops make needless.
var DisjointEdges = &pass.Pass{
	Name:     "disjoint-edges",
	Formerly: []string{"disjoint"},
	Summary:  "drops a test that the parts of a match share no edge, where they cannot",
	After:    []*pass.Pass{SplitFilters, FusePaths},
	Block: func(o *analysis.Context, b *ir.Block) {
		var needless []ir.Op
		for i, op := range *b {
			if parts := irutil.DistinctParts(op); parts != nil && len(parts) <= analysis.MaxLookahead {
				for j, part := range parts { // a pattern that was reversed has its edges in a list of its own
					if inner, ok := irutil.CallOf(o.Resolve(part), irutil.FuncReverse); ok && o.Cheap(inner[0]) {
						parts[j] = ir.Clone(inner[0])
					}
				}
				if parts = withRivals(o, *b, i); len(parts) == 0 || shareNoEdge(o, parts) {
					needless = append(needless, op)
				}
			}
		}
		*b = slices.DeleteFunc(*b, func(op ir.Op) bool { return slices.Contains(needless, op) })
	},
}

// withRivals keeps, of the single edges that b[at] tests, those that could be one of the others.
func withRivals(o *analysis.Context, b ir.Block, at int) []ir.Expr {
	test := b[at].(*ir.Filter).Cond.(*ir.Call)
	if !o.Ordered { // patterns are still to be fused, for which the test must name all their edges
		return test.Args
	}
	known := o.HopsOf(o.Around(b, at))
	var hops []*analysis.Hop
	for _, part := range test.Args {
		if hops = append(hops, known.Of(part)); known.Of(part) == nil {
			return test.Args
		}
	}
	var kept []ir.Expr
	for i, hop := range hops {
		if slices.ContainsFunc(slices.Concat(hops[:i], hops[i+1:]), func(other *analysis.Hop) bool { return known.MayCoincide(hop, other) }) {
			kept = append(kept, hop.Edge)
		}
	}
	if kept != nil {
		test.Args = kept
	}
	return kept
}

func shareNoEdge(o *analysis.Context, parts []ir.Expr) bool {
	sources, groups := make([]*ir.Path, len(parts)), make([][]ir.Group, len(parts))
	for i, part := range parts {
		f := o.Infer(part)
		if f.Source == nil || f.May(kinds.Unknown) {
			return false
		}
		sources[i], groups[i] = f.Source, irutil.PartOf(f.Source, part)
		if _, most := irutil.Lengths(groups[i]...); groups[i] == nil || most > 1 && !irutil.RepeatsNoEdge(f.Source) {
			return false
		}
		for j := range i {
			// Two groups of one trail share nothing, but the whole trail overlaps each.
			apart := sources[i] == sources[j] && irutil.RepeatsNoEdge(f.Source) &&
				len(groups[i]) == 1 && len(groups[j]) == 1 && &groups[i][0] != &groups[j][0]
			if !apart && !irutil.ShareNoEdge(sources[i], groups[i], sources[j], groups[j]) {
				return false
			}
		}
	}
	return true
}
