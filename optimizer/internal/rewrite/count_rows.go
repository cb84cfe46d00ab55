package rewrite

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var CountRows = &pass.Pass{
	Name:     "count-rows",
	Formerly: []string{"counts"},
	Summary:  "counts rows instead of values that are never null",
	Block: func(o *analysis.Context, b *ir.Block) {
		for _, op := range *b {
			if a, ok := op.(*ir.Aggregate); ok {
				for i := range a.Calls {
					countRows(o, &a.Calls[i])
				}
			}
		}
	},
}

func countRows(o *analysis.Context, c *ir.AggregateCall) {
	if c.Func != ir.FuncCount || c.Distinct || len(c.Args) == 0 {
		return
	}
	if f := o.Infer(c.Args[0]); !f.Fails && !f.May(kinds.Unknown) && !o.HasEffect(c.Args[0]) {
		c.Args = nil
	}
}
