package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var distribute = &pass{
	name:    "distribute",
	summary: "splits all() over a path that several patterns make into an all() for each",
	block: func(o *optimizer, b *ir.Block) {
		for i := 0; o.searches && i < len(*b); i++ {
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
func forEachPart(o *optimizer, f *ir.Filter) (filters ir.Block) {
	q, _ := universal(f)
	if q == nil || o.hasEffect(q) {
		return nil
	}
	list, ok := o.resolve(q.List).(*ir.Call)
	if !ok || list.Func != ir.FuncEdges && list.Func != ir.FuncNodes {
		return nil
	}
	args, ok := callOf(o.resolve(list.Args[0]), ir.FuncPath)
	if whole := o.judge(list.Args[0]); !ok || len(args) < 2 || whole.kinds != path || !whole.bare {
		return nil
	}
	sources := make([]*ir.Path, len(args))
	for i, part := range args[1:] {
		if sources[i] = o.judge(part).source; sources[i] == nil || len(partOf(sources[i], part)) != 1 {
			return nil
		}
	}
	for i, part := range args[1:] {
		g := &partOf(sources[i], part)[0]
		slot := &g.Edges
		if list.Func == ir.FuncNodes {
			slot = &g.Nodes
		}
		each := &ir.Quantified{Span: q.Span, Quantifier: ir.All, Var: q.Var, List: o.output(sources[i], slot), Cond: q.Cond}
		filters = append(filters, filter(o.safely(o.clone(each))))
	}
	if o.testFails(q) {
		filters = append(filters, f)
	}
	return filters
}
