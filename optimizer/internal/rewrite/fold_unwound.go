package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// FoldUnwound serves UNWIND relationships(p) AS e WITH p, sum(e.w), and the same in a subquery.
var FoldUnwound = &pass.Pass{
	Name:    "fold-unwound",
	Summary: "turns an aggregate over the unwound elements of each path into a fold, which a search can carry",
	After:   []*pass.Pass{ReadPathParts},
	Path: func(s *analysis.Site) {
		at := len(s.RowOps(s.Later()))
		ops, length := s.Later()[at:], 2
		if len(ops) == 0 || s.Writes {
			return
		}
		if apply, ok := ops[0].(*ir.Apply); ok && len(apply.Body) >= 2 && len(s.RowOps(apply.Body[2:])) == len(apply.Body)-2 {
			ops, length = apply.Body, 1
		}
		unwind, unwinds := ops[0].(*ir.Unwind)
		a, aggregates := ops[min(1, len(ops)-1)].(*ir.Aggregate)
		if !unwinds || !aggregates || length == 2 && !groupsByPath(s, a) || length == 1 && len(a.Keys) > 0 {
			return
		}
		lets := foldsOf(s, unwind, a)
		if lets != nil && length == 1 {
			lets = append(lets, ops[2:]...)
		}
		if lets != nil {
			s.Ops = slices.Replace(s.Ops, s.Next+at, s.Next+at+length, lets...)
			s.LearnAll(s.Later())
		}
	},
}

// groupsByPath reports whether each row of the pattern has a group of its own.
func groupsByPath(s *analysis.Site, a *ir.Aggregate) bool {
	var keys []ir.Expr
	whole := false
	for _, key := range a.Keys {
		path, _ := s.Peel(key.Value)
		keys, whole = append(keys, key.Value), whole || irutil.Is(path, s.Path.Path)
	}
	// A path tells its two ends, and how it crossed the groups if there is only one.
	return whole && len(s.Path.Groups) == 1 && s.PlainNode(s.Path.From) != nil && TellApart(s.Context, append(keys, s.Path.From, s.Path.To), s.Earlier())
}

// foldsOf returns the Lets that define the variables of a for one path, or nil.
func foldsOf(s *analysis.Site, unwind *ir.Unwind, a *ir.Aggregate) (lets ir.Block) {
	list, ok := s.SegmentOf(unwind.List)
	if shortest, _ := irutil.Lengths(s.Groups(list)...); !ok || shortest == 0 && !list.Nodes || a.Weights != nil || s.HasEffect(a) {
		return nil
	}
	for _, key := range a.Keys {
		if lets = append(lets, &ir.Let{Span: a.Span, Var: key.Var, Value: key.Value}); irutil.Reads(key.Value, unwind.Var) {
			return nil
		}
	}
	for _, c := range a.Calls {
		if c.Distinct || len(c.Args) != 1 || !s.Infer(c.Args[0]).Kinds.Within(kinds.Number) {
			return nil
		}
		var fold ir.Expr
		items, total := &ir.Comprehension{Span: c.Span, Var: unwind.Var, List: unwind.List, Value: c.Args[0]}, &ir.Var{Span: c.Span}
		switch kind := s.FoldOf(c.Func); {
		case kind == builtin.FoldSum:
			fold = &ir.Reduce{Span: c.Span, Total: total, Var: unwind.Var, Init: ir.Int(0), List: unwind.List, Step: irutil.Call(c.Span, ir.FuncAdd, total, c.Args[0])}
		case kind == builtin.FoldMin && s.Infer(c.Args[0]).Ordered():
			fold = irutil.Call(c.Span, irutil.FuncListMin, items)
		case kind == builtin.FoldMax && s.Infer(c.Args[0]).Ordered():
			fold = irutil.Call(c.Span, irutil.FuncListMax, items)
		default:
			return nil
		}
		lets = append(lets, &ir.Let{Span: c.Span, Var: c.Var, Value: ir.Clone(fold)})
	}
	return lets
}
