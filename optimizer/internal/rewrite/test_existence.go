package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var TestExistence = &pass.Pass{
	Name:    "test-existence",
	Summary: "stops counting at one, where it is only asked whether a count is zero",
	After:   []*pass.Pass{CountRows},
	Block:   testExistence,
}

func testExistence(o *analysis.Context, b *ir.Block) {
	for i := 0; o.HasPaths && o.Scope.Owner == nil && i < len(*b); i++ {
		a, ok := (*b)[i].(*ir.Aggregate)
		if !ok || i == 0 {
			continue
		}
		if _, limited := (*b)[i-1].(*ir.Limit); limited {
			continue
		}
		for j := range a.Calls {
			c := &a.Calls[j]
			if c.Func != ir.FuncCount || c.Distinct || !onlyTestedForZero(o, (*b)[i+1:], c.Var) {
				continue
			}
			// Counting the different values of something that is true for each row gives 0 or 1.
			var present ir.Expr = irutil.Constant(c.Span, value.True)
			if len(c.Args) > 0 && o.Infer(c.Args[0]).May(kinds.Empty) {
				continue
			} else if len(c.Args) > 0 {
				present = choose(irutil.Negation(&ir.IsNull{Span: c.Span, Of: c.Args[0]}), present, nil)
			} else if len(a.Keys) == 0 && len(a.Calls) == 1 && a.Weights == nil && !slices.ContainsFunc((*b)[:i], func(op ir.Op) bool { return o.HasEffect(op) }) {
				*b = slices.Insert(*b, i, ir.Op(&ir.Limit{Span: c.Span, Count: ir.Int(1)}))
				i++
			}
			c.Args, c.Distinct = []ir.Expr{present}, true
		}
	}
}

// onlyTestedForZero reports whether all that the rest of the program reads of a count is whether it is zero.
func onlyTestedForZero(o *analysis.Context, rest ir.Block, count *ir.Var) bool {
	tests, others := 0, len(rest) > analysis.MaxLookahead
	visit := func(n ir.Node) bool {
		if e, ok := n.(ir.Expr); ok {
			if c, ok := irutil.Oriented(e, func(e ir.Expr) bool { return irutil.Is(e, count) }); ok {
				if k, isConst := ir.IntConst(c.Right); isConst && (k == 0 || k == 1 && (c.Op == ir.Ge || c.Op == ir.Lt)) {
					tests++
					return false
				}
			}
			others = others || irutil.Is(e, count)
		}
		return !others
	}
	rest.Inspect(visit)
	o.EachColumn(func(e *ir.Expr) { ir.Inspect(*e, visit) })
	return tests > 0 && !others
}
