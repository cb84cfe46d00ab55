package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
)

// ExplainUnpushed explains the filters over a path's edges or nodes that no pass moved, copied or remarked on.
func ExplainUnpushed(o *analysis.Context) {
	paths, handled := map[*ir.Var]*ir.Path{}, slices.Clone(o.Remarked)
	blocks := []ir.Block{o.Program.Body}
	o.Program.Inspect(func(n ir.Node) bool {
		ir.Blocks(n, func(b *ir.Block) { blocks = append(blocks, *b) })
		if p, ok := n.(*ir.Path); ok {
			paths[p.Path] = p
			for _, group := range p.Groups {
				paths[group.Edges], paths[group.Nodes] = p, p
			}
			ir.Inspect(p, func(part ir.Node) bool {
				if _, isVar := part.(*ir.Var); !isVar {
					handled = append(handled, part.Where())
				}
				return true
			})
		}
		return true
	})
	for _, block := range blocks {
		for i, op := range block {
			f, ok := op.(*ir.Filter)
			if !ok {
				continue
			}
			o.Budget.PaceBy(len(handled))
			at := f.Where()
			within := func(s diag.Span) bool { return s.Known() && at.Start <= s.Start && s.End <= at.End }
			if p := pathIterated(f, paths); p != nil && at.Known() && !slices.ContainsFunc(handled, within) {
				o.OnRemark("", at, "not tested during the search: "+whyLeft(o, f, p, block[:i]))
			}
		}
	}
}

// pathIterated returns a pattern over whose edges or nodes f loops, or nil.
func pathIterated(f *ir.Filter, paths map[*ir.Var]*ir.Path) (found *ir.Path) {
	readsPath := func(n ir.Node) bool {
		if v, ok := n.(*ir.Var); ok {
			found = paths[v]
		}
		return found != nil
	}
	ir.Contains(f, func(n ir.Node) bool {
		switch n.(type) {
		case *ir.Quantified, *ir.Reduce, *ir.Comprehension:
			return ir.Contains(n, readsPath)
		}
		return false
	})
	return found
}

func whyLeft(o *analysis.Context, f *ir.Filter, p *ir.Path, earlier ir.Block) string {
	at := slices.Index(earlier, ir.Op(p))
	switch {
	case o.HasEffect(f):
		return "it calls a function that must run once for each row"
	case at < 0 || slices.ContainsFunc(earlier[at+1:], func(op ir.Op) bool { return holdsBack(o, op) }):
		return "a limit, an aggregate, an optional match, a subquery or a write stands between the search and it"
	}
	return "only all(), none() and bounds on a sum can be, over the whole of the edges or nodes, and joined by AND"
}

func holdsBack(o *analysis.Context, op ir.Op) bool {
	switch op.(type) {
	case *ir.Limit, *ir.Sort, *ir.Aggregate, *ir.Distinct, *ir.Barrier:
		return true
	}
	return o.HasEffect(op)
}
