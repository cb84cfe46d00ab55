package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// MultiplyCounts takes the branches that an Aggregate does not read out of its region, and makes their numbers its Weights.
// weights.go corrects those for the edges that may not repeat.
var MultiplyCounts = &pass.Pass{
	Name:    "multiply-counts",
	Summary: "counts the edges that an aggregate does not read, and multiplies the counts instead of listing their product",
	After:   []*pass.Pass{SplitChains, OrderJoins, rewrite.ImpliedLabels, IntersectLists},
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		if !slices.ContainsFunc(*b, func(op ir.Op) bool { p, ok := op.(*ir.Path); return ok && irutil.IsBareEdge(p) }) || len(*b) > longestBlock {
			return
		}
		var estimates *analysis.Estimator
		rewriteRegions(o, b, func(region, rest ir.Block) ir.Block {
			a := counter(o, rest)
			if a == nil || o.Writes {
				return region
			}
			if estimates == nil {
				estimates = o.NewEstimator()
				estimates.Block(*b, 1)
			}
			f := factoring{Estimator: estimates, aggregate: a, ops: slices.Clone(region)}
			if f.peelBranches(); !f.gains() {
				return region
			}
			return f.commit()
		})
	},
}

// factoring takes branches off the end of a region.
type factoring struct {
	*analysis.Estimator
	aggregate *ir.Aggregate
	ops       ir.Block // what is left
	hops      analysis.Hops
	branches  []*branch
}

// branch is a single edge that is to be counted, with its filters and the branches that go on from it.
type branch struct {
	path     *ir.Path
	hop      *analysis.Hop
	filters  ir.Block
	children []*branch
	distinct *ir.Filter      // the test of uniqueness that its edge is in, or nil
	rivals   []*analysis.Hop // the others in that test that could be the same edge
}

// mostRivals bounds the branches in one test of uniqueness, since the corrections grow with the factorial.
const mostRivals = 3

func (f *factoring) peelBranches() {
	f.hops = f.HopsOf(f.ops)
	for at := len(f.ops) - 1; at >= 0 && !f.OpFails(f.ops[at]); at-- {
		p, ok := f.ops[at].(*ir.Path)
		if !ok || !f.isNamedEdge(p) || endsLongChain(f.ops, at) {
			continue
		}
		if b := f.branchAt(at); b != nil && f.mayWait(b, at) {
			f.ops = slices.DeleteFunc(f.ops, func(op ir.Op) bool { return op == ir.Op(p) || slices.Contains(b.filters, op) })
			f.branches = append(slices.DeleteFunc(f.branches, func(other *branch) bool { return slices.Contains(b.children, other) }), b)
		}
	}
}

// isNamedEdge reports whether p is a bare edge with one variable for itself and for each end, which corrections need.
func (f *factoring) isNamedEdge(p *ir.Path) bool {
	hop := f.hops.Of(p.Last().Edge)
	return irutil.IsBareEdge(p) && hop != nil && hop.From != nil && hop.To != nil && (p.To == nil || p.Last().Node == nil)
}

// branchAt returns the branch that begins with an operator, or nil if something else needs its rows.
func (f *factoring) branchAt(at int) *branch {
	p := f.ops[at].(*ir.Path)
	b, own := &branch{path: p, hop: f.hops.Of(p.Last().Edge)}, irutil.DefinedBy(p)
	if irutil.ReadsAny(f.aggregate, own) {
		return nil
	}
	for _, op := range f.ops[at+1:] {
		filter, filters := op.(*ir.Filter)
		switch parts := irutil.DistinctParts(op); {
		case !irutil.ReadsAny(op, own):
		case !filters || parts != nil && (b.distinct != nil || !f.findRivals(b, parts)):
			return nil
		case parts != nil:
			b.distinct = filter
		default:
			b.filters = append(b.filters, op)
		}
	}
	rivals := 0
	for _, other := range f.branches {
		if other.reads(own) {
			b.children = append(b.children, other)
		} else if other.rivals != nil && other.distinct == b.distinct {
			rivals++
		}
	}
	entangled := func(b *branch) bool { return b.rivals != nil }
	if b.children != nil && (entangled(b) || slices.ContainsFunc(b.children, entangled) || !f.repeats(b)) || entangled(b) && rivals >= mostRivals {
		return nil
	}
	return b
}

// findRivals reports whether each part of a test of uniqueness is a plain single edge, or cannot hold that of b.
func (f *factoring) findRivals(b *branch, parts []ir.Expr) bool {
	for _, part := range parts {
		switch hop, source := f.hops.Of(part), f.Infer(part).Source; {
		case hop == b.hop:
		case hop != nil && !f.hops.MayCoincide(hop, b.hop):
		case hop != nil && hop.From != nil && hop.To != nil:
			b.rivals = append(b.rivals, hop)
		case source == nil || irutil.Overlap(source.Groups, b.path.Groups):
			return false
		}
	}
	return len(slices.DeleteFunc(slices.Clone(parts), func(part ir.Expr) bool { return !irutil.Is(part, b.hop.Edge) })) <= 1
}

func (b *branch) reads(match func(*ir.Var) bool) bool {
	return irutil.ReadsAny(&ir.Apply{Body: b.operators()}, match)
}

// mayWait reports whether the operators after a branch can do without the rows that it would discard.
func (f *factoring) mayWait(b *branch, at int) bool {
	if !slices.ContainsFunc(f.ops[at+1:], func(op ir.Op) bool { return len(f.RowOps(ir.Block{op})) == 0 }) {
		return true
	}
	if b.path.To != nil {
		return b.filters == nil // the lists have been intersected
	}
	last := append(ir.Block{b.path}, b.filters...)[len(b.filters)]
	return f.After[last] >= f.Before[b.path]
}

// repeats reports whether rows often agree on all that a branch reads, so that one count can serve them all.
func (f *factoring) repeats(b *branch) bool {
	different := min(f.Domain(b.path.From), f.ChangesOf(b.path.From))
	for _, input := range b.operators().Inputs() {
		if v, _ := input.(*ir.Var); input != b.path.From && f.Changes[v] > 1 {
			different = max(f.ChangesOf(b.path.From), different, f.Changes[v])
		}
	}
	return f.Before[b.path] > 2*different
}

// operators lists those of b and its children.
func (b *branch) operators() ir.Block {
	ops := append(ir.Block{b.path}, b.filters...)
	for _, child := range b.children {
		ops = append(ops, child.operators()...)
	}
	return ops
}

// gains rules out a lone branch that would be counted by a subquery for each row, which is no quicker than listing it.
func (f *factoring) gains() bool {
	if len(f.branches) != 1 {
		return len(f.branches) > 1
	}
	b := f.branches[0]
	return b.filters == nil || b.children == nil && degreeOf(f.Context, b.operators()) != nil || b.path.To == nil && f.repeats(b)
}

func (f *factoring) commit() ir.Block {
	f.HasBlocks = true
	slices.Reverse(f.branches)
	for _, weight := range f.weights() {
		f.aggregate.Weights = append(f.aggregate.Weights, f.Clone(weight))
	}
	var release func(b *branch)
	release = func(b *branch) {
		if b.distinct != nil {
			test := b.distinct.Cond.(*ir.Call)
			test.Args = slices.DeleteFunc(test.Args, func(part ir.Expr) bool { return irutil.Is(part, b.hop.Edge) })
			f.ops = slices.DeleteFunc(f.ops, func(op ir.Op) bool { return op == ir.Op(b.distinct) && len(test.Args) == 0 })
		}
		for _, child := range b.children {
			release(child)
		}
	}
	for _, b := range f.branches {
		release(b)
	}
	return f.ops
}
