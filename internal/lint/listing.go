package lint

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/method"
	"github.com/pathvm/pathvm/ir"
)

// CheckPlan warns of each unbounded pattern in an optimized program whose paths must all be listed.
func CheckPlan(program *ir.Program, warnings *diag.Warnings) {
	checkListings(program.Body, false, warnings)
	for _, column := range program.Columns {
		checkInnerListings(column.Value, false, warnings)
	}
}

// checkListings is told whether a limit after b may stop it early.
func checkListings(b ir.Block, limited bool, warnings *diag.Warnings) {
	for i := len(b) - 1; i >= 0; i-- {
		switch op := b[i].(type) {
		case *ir.Limit:
			limited = limited || op.Count != nil
		case *ir.Aggregate, *ir.Sort, *ir.Barrier:
			limited = false
		case *ir.Path:
			if op.Plan.Listed != "" && method.Unbounded(op) && op.Limit == nil && !limited {
				warnings.Add(op.Span, "this pattern has no upper bound, and all its paths must be listed, because %s; "+
					"that can take very long, so bound it, or ask only for its distinct ends or its shortest paths", op.Plan.Listed)
			}
		}
		checkInnerListings(b[i], limited, warnings)
	}
}

func checkInnerListings(n ir.Node, limited bool, warnings *diag.Warnings) {
	ir.Blocks(n, func(b *ir.Block) { checkListings(*b, limited, warnings) })
	ir.Operands(n, func(e *ir.Expr) { checkInnerListings(*e, false, warnings) })
}
