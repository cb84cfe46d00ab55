package rewrite

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

// FuseLists removes lists that are built from rows only to be summarized, or to be made rows again.
// A list needs every path, and most of what is read of it does not.
var FuseLists = &pass.Pass{
	Name:    "fuse-lists",
	Summary: "aggregates what is read of a collected list instead of collecting it, and unwinds a list without building it",
	After:   []*pass.Pass{Inline},
	Block: func(o *analysis.Context, b *ir.Block) {
		for i := 0; o.HasPaths && !o.Writes && o.Scope.Owner == nil && len(*b) <= analysis.MaxLookahead && i < len(*b); i++ {
			switch op := (*b)[i].(type) {
			case *ir.Aggregate:
				for j := range op.Calls {
					for op.Calls[j].Func == ir.FuncCollect && summarize(o, op, &op.Calls[j]) {
					}
				}
				if rows := recollected(o, op, (*b)[i+1:]); rows != nil {
					*b = slices.Replace(*b, i, i+2, rows...)
					o.LearnAll((*b)[i:])
				}
			case *ir.Unwind:
				if rows := unwoundComprehension(o, op); rows != nil {
					*b = slices.Replace(*b, i, i+1, rows...)
					o.LearnAll(rows)
					i--
				}
			}
		}
	},
}

// summarize makes a collect() compute the function that is all that is ever applied to its list, if an aggregate can.
func summarize(o *analysis.Context, a *ir.Aggregate, c *ir.AggregateCall) bool {
	var use *ir.Call
	uses := map[ir.Expr]bool{}
	alike := true
	o.Program.Inspect(func(n ir.Node) bool {
		call, ok := n.(*ir.Call)
		if ok && len(call.Args) > 0 && irutil.Is(call.Args[0], c.Var) {
			use, uses[call] = cmp.Or(use, call), true
			alike = alike && ir.Same(use, call)
			return false
		}
		alike = alike && n != ir.Node(c.Var)
		return alike
	})
	if use == nil || !alike {
		return false
	}
	_, isHead := itemAt(use, 0)
	relation, isExtremum := extrema[use.Func]
	switch {
	case use.Func == ir.FuncSize:
		c.Func = ir.FuncCount
	case use.Func == irutil.FuncToSet:
		c.Distinct = true
	case isHead:
		c.Func, c.Distinct = irutil.FuncFirst, false
	case isExtremum && o.Infer(c.Args[0]).Ordered():
		c.Func = map[ir.Relation]string{ir.Lt: ir.FuncMin, ir.Gt: ir.FuncMax}[relation]
	default:
		return false
	}
	replace := func(e ir.Expr) ir.Expr {
		if uses[e] {
			return c.Var
		}
		return e
	}
	ir.RewriteExpr(&ir.Exists{Body: o.Program.Body}, replace)
	o.EachColumn(func(e *ir.Expr) { *e = ir.RewriteExpr(*e, replace) })
	o.Learn(a)
	return true
}

// recollected returns the operators that stand for a, and an Unwind of its one list that rest begins with; or nil.
func recollected(o *analysis.Context, a *ir.Aggregate, rest ir.Block) (ops ir.Block) {
	if len(rest) == 0 || len(a.Keys) > 0 || len(a.Calls) != 1 || a.Calls[0].Func != ir.FuncCollect || a.Weights != nil || o.HasEffect(a) {
		return nil
	}
	c := a.Calls[0]
	unwind, ok := rest[0].(*ir.Unwind)
	if item := o.Infer(c.Args[0]); !ok || !irutil.Is(unwind.List, c.Var) || item.May(kinds.Unknown) || item.Fails || o.ReadOutside(unwind)[c.Var] {
		return nil
	}
	if ops = append(ops, &ir.Let{Span: a.Span, Var: unwind.Var, Value: c.Args[0]}); c.Distinct {
		ops = append(ops, &ir.Distinct{Span: a.Span, Keys: []ir.Expr{unwind.Var}})
	}
	return ops
}

// unwoundComprehension returns the operators that stand for an Unwind of a filtered or mapped part of a path, or nil.
func unwoundComprehension(o *analysis.Context, u *ir.Unwind) ir.Block {
	c, ok := u.List.(*ir.Comprehension)
	if !ok || !isPathPart(o, c.List) || o.HasEffect(c) {
		return nil
	}
	ops := ir.Block{&ir.Unwind{Span: u.Span, Var: c.Var, List: c.List}}
	if c.Cond != nil {
		ops = append(ops, irutil.Filter(c.Cond))
	}
	return append(ops, &ir.Let{Span: u.Span, Var: u.Var, Value: c.Value})
}
