package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var DistributeAll = &pass.Pass{
	Name:     "distribute-all",
	Formerly: []string{"distribute"},
	Summary:  "splits all() over a path that several patterns make into an all() for each",
	After:    []*pass.Pass{NormalizeConditions, ReadPathParts},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; o.HasPaths && i < len(*b); i++ {
			if f, ok := (*b)[i].(*ir.Filter); ok {
				if filters := forEachPart(o, f); filters != nil {
					*b = slices.Replace(*b, i, i+1, filters...)
					i += len(filters) - 1
				}
			}
		}
	},
}

// forEachPart returns the Filters that stand for f, or nil.
func forEachPart(o *analysis.Context, f *ir.Filter) (filters ir.Block) {
	q, _ := analysis.Universal(f)
	if q == nil || o.HasEffect(q) || o.Finished(f) {
		return nil
	}
	list, ok := o.Resolve(q.List).(*ir.Call)
	if !ok || list.Func != ir.FuncEdges && list.Func != ir.FuncNodes {
		return nil
	}
	args, ok := irutil.CallOf(o.Resolve(list.Args[0]), ir.FuncPath)
	if whole := o.Infer(list.Args[0]); !ok || len(args) < 2 || whole.Kinds != kinds.Path || !whole.Unmasked {
		return nil
	}
	sources := make([]*ir.Path, len(args))
	for i, part := range args[1:] {
		if sources[i] = o.Infer(part).Source; sources[i] == nil || len(irutil.PartOf(sources[i], part)) != 1 {
			return nil
		}
	}
	for i, part := range args[1:] {
		g := &irutil.PartOf(sources[i], part)[0]
		slot := &g.Edges
		if list.Func == ir.FuncNodes {
			slot = &g.Nodes
		}
		each := &ir.Quantified{Span: q.Span, Quantifier: ir.All, Var: q.Var, List: o.Output(sources[i], slot), Cond: q.Cond}
		filters = append(filters, irutil.Filter(o.Safely(o.Clone(each))))
	}
	if o.TestFails(q) {
		filters, f.Attempted = append(filters, f), true
	}
	return filters
}
