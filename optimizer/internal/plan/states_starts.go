package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// shareStarts runs one search from all the starts of many rows, if nothing later can tell which start a path had.
func (d *draft) shareStarts() {
	s, p := d.site, d.Path
	from, earlier := s.PlainNode(p.From), s.Earlier()
	reaches := p.Summary.Merge == ir.MergeBest && p.Accumulators == nil && p.Memoryless() && irutil.StartsEarly(p) && irutil.MayBeEmpty(p.Last())
	ranksAll := p.Summary.Merge != ir.MergeBest && p.Selector.Keep != ir.Every
	if from == nil || p.Unique == ir.Simple && !reaches || d.demand.Every != "" || d.keptSelector || ranksAll || p.Summary.Merge == ir.MergeBest && d.demand.Counter != nil ||
		len(earlier) > analysis.MaxLookahead || slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return p.Sees(a.Init, irutil.AnyWalk) }) {
		return
	}
	// The operators from first on give the starts. Nothing else that they define may be read again.
	first := len(earlier)
	for first > 0 && !d.isReadLater(earlier[first-1]) {
		first--
	}
	shared := earlier[first:]
	holdsBack := func(op ir.Op) bool { return s.HasEffect(op) || first > 0 && !irutil.PerRow(op) }
	if !slices.ContainsFunc(shared, func(op ir.Op) bool { return definesAny(op, func(v *ir.Var) bool { return v == from }) }) ||
		s.SingleRow(shared) || slices.ContainsFunc(shared, holdsBack) {
		return
	}
	if d.demand.Counter != nil && !rewrite.TellApart(s.Context, []ir.Expr{from}, shared) { // a start that comes twice counts twice
		return
	}
	if reaches { // every node that a walk reaches, a path does that repeats nothing
		p.Unique, p.Summary.Exact = ir.Uniqueness{}, true
	}
	starts := &ir.Var{Span: p.Span, Name: "starts"}
	collect := ir.AggregateCall{Span: p.Span, Var: starts, Func: ir.FuncCollect, Args: []ir.Expr{from}, Distinct: true}
	gather := append(slices.Clone(shared), &ir.Aggregate{Span: p.Span, Calls: []ir.AggregateCall{collect}})
	if first > 0 {
		gather, s.HasBlocks = ir.Block{&ir.Apply{Span: p.Span, Body: gather}}, true
	}
	s.Replace(first, append(gather, p), nil)
	s.Know(starts, s.Infer(&ir.List{Items: []ir.Expr{from}}))
	p.From, d.original = starts, append(ir.Block{&ir.Unwind{Span: p.Span, Var: from, List: starts}}, d.original...)
}

// isReadLater reports whether anything that op defines is read from the pattern on, other than as its start.
func (d *draft) isReadLater(op ir.Op) bool {
	s, p := d.site, d.Path
	from := p.From
	matches := func(v *ir.Var) bool { return definesAny(op, func(defined *ir.Var) bool { return defined == v }) }
	p.From = nil
	read := irutil.ReadsAny(p, matches) || s.ReadAfter(s.Later(), matches) || slices.ContainsFunc(d.original, func(op ir.Op) bool {
		return irutil.ReadsAny(op, func(v *ir.Var) bool { return ir.Expr(v) != from && matches(v) })
	})
	p.From = from
	return read
}

func definesAny(op ir.Op, match func(*ir.Var) bool) (found bool) {
	irutil.EachDefined(op, func(v *ir.Var) { found = found || match(v) })
	return found
}
