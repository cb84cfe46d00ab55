package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// InlineCollected undoes what a frontend does for a clause that is independent of the one before it: to keep its rows
// in a list, and unwind that for each row of the other. The two are then one region, and hash-joins can keep the rows better.
var InlineCollected = &pass.Pass{
	Name:    "inline-collected",
	Summary: "matches a pattern where its rows are used, instead of keeping them all in a list",
	Joins:   true,
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; o.HasBlocks && !o.Writes && len(*b) <= analysis.MaxLookahead && i < len(*b); i++ {
			if apply, ok := (*b)[i].(*ir.Apply); ok && inlineCollected(o, apply, (*b)[i+1:]) {
				*b = slices.Delete(*b, i, i+1)
				o.LearnAll(*b)
				i--
			}
		}
	},
}

// inlineCollected puts the body of apply in place of the one Unwind of its list, in a later Apply, if it can.
func inlineCollected(o *analysis.Context, apply *ir.Apply, rest ir.Block) bool {
	if len(apply.Body) == 0 {
		return false
	}
	body := apply.Body[:len(apply.Body)-1]
	a, ok := apply.Body[len(body)].(*ir.Aggregate)
	if !ok || len(a.Keys) > 0 || len(a.Calls) != 1 || a.Calls[0].Func != ir.FuncCollect || a.Calls[0].Distinct || body.Inputs() != nil ||
		slices.ContainsFunc(body, func(op ir.Op) bool {
			return !inRegion(o, op) || o.OpFails(op) || isPath(op) && !irutil.IsChain(op.(*ir.Path))
		}) {
		return false
	}
	row, ok := a.Calls[0].Args[0].(*ir.List)
	if !ok || o.Fails(row) || o.HasEffect(row) {
		return false
	}
	for _, op := range rest {
		user, ok := op.(*ir.Apply)
		if !ok {
			continue
		}
		for at, inner := range user.Body {
			if unwind, ok := inner.(*ir.Unwind); ok && irutil.Is(unwind.List, a.Calls[0].Var) {
				lets := fieldsRead(user.Body[at+1:], unwind.Var, row)
				read := o.ReadOutside(user.Body[at : at+1+len(lets)]...)
				if read[unwind.Var] || read[a.Calls[0].Var] {
					return false
				}
				user.Body = slices.Concat(user.Body[:at], body, lets, user.Body[at+1+len(lets):])
				return true
			}
		}
	}
	return false
}

// fieldsRead returns Lets of the items of a row, for those that ops begin with which read them from a variable.
func fieldsRead(ops ir.Block, from *ir.Var, row *ir.List) (lets ir.Block) {
	for i, op := range ops[:min(len(ops), len(row.Items))] {
		let, ok := op.(*ir.Let)
		if !ok || !ir.Same(let.Value, irutil.Call(let.Span, ir.FuncIndex, from, ir.Int(int64(i)))) {
			break
		}
		lets = append(lets, &ir.Let{Span: let.Span, Var: let.Var, Value: row.Items[i]})
	}
	return lets
}
