package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

// CountOptionals serves OPTIONAL MATCH (a)-->(b) RETURN a, count(b), and any number of such matches in a row.
var CountOptionals = &pass.Pass{
	Name:    "count-optionals",
	Summary: "counts the rows of an optional match that an aggregate only counts, instead of listing them",
	After:   []*pass.Pass{OrderJoins},
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		for end := 1; o.HasBlocks && !o.Writes && len(*b) <= longestBlock && end < len(*b); end++ {
			a := counter(o, (*b)[end:])
			for at := end - 1; a != nil && at >= 0; at-- {
				optional, ok := (*b)[at].(*ir.Optional)
				if !ok || !isOnlyCounted(o, optional, a) {
					break
				}
				(*b)[at] = countOptional(o, optional, a)
			}
		}
	},
}

func countsMatches(optional *ir.Optional, c ir.AggregateCall) bool {
	return c.Func == ir.FuncCount && !c.Distinct && len(c.Args) == 1 && isInEveryMatch(optional.Body, c.Args[0])
}

func isOnlyCounted(o *analysis.Context, optional *ir.Optional, a *ir.Aggregate) bool {
	own, others := irutil.DefinedBy(optional), *a
	others.Calls = slices.DeleteFunc(slices.Clone(a.Calls), func(c ir.AggregateCall) bool { return countsMatches(optional, c) })
	for v := range o.ReadOutside(optional, a) {
		if own(v) {
			return false
		}
	}
	// A search of states counts long paths, and needs to see the aggregate.
	return len(optional.Else) == 0 && !irutil.ReadsAny(&others, own) && !slices.ContainsFunc(optional.Body, func(op ir.Op) bool {
		p, searches := op.(*ir.Path)
		return !inRegion(o, op) || searches && longest(p) > 2
	})
}

// countOptional returns the Let for the number of matches. A row without any still counts once.
func countOptional(o *analysis.Context, optional *ir.Optional, a *ir.Aggregate) ir.Op {
	at, matches := optional.Span, &ir.Var{Span: optional.Span, Name: "matches"}
	ifAny := func(then, otherwise ir.Expr) ir.Expr {
		return &ir.Case{Span: at, Arms: []ir.Arm{{When: irutil.Compare(matches, ir.Gt, ir.Int(0)), Then: then}}, Else: otherwise}
	}
	for i, c := range a.Calls {
		if countsMatches(optional, c) {
			a.Calls[i].Args = []ir.Expr{ifAny(ir.Int(1), irutil.Constant(at, value.Null))}
		}
	}
	a.Weights = append(a.Weights, ifAny(matches, ir.Int(1)))
	let := &ir.Let{Span: at, Var: matches, Value: irutil.CountOf(at, optional.Body)}
	o.Learn(let)
	return let
}
