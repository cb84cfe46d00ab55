package optimizer

import "github.com/pathvm/pathvm/ir"

var counts = &pass{
	name:    "counts",
	summary: "counts rows instead of values that are never null",
	block: func(o *optimizer, b *ir.Block) {
		for _, op := range *b {
			if a, ok := op.(*ir.Aggregate); ok {
				for i := range a.Calls {
					countRows(o, &a.Calls[i])
				}
			}
		}
	},
}

func countRows(o *optimizer, c *ir.AggregateCall) {
	if c.Func != ir.FuncCount || c.Distinct || len(c.Args) == 0 {
		return
	}
	if f := o.judge(c.Args[0]); !f.fails && !f.may(unknown) && !o.hasEffect(c.Args[0]) {
		c.Args = nil
	}
}
