package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// downstream gives the operators that the pattern's rows flow through, in order. It ends with nil
// if the rows then reach someone who may notice anything about them, and not if only their existence is tested.
func (s *Site) downstream(yield func(ir.Op) bool) {
	rest := s.Later()
	for sc := s.Scope; ; rest, sc = sc.Rest, sc.Parent {
		for i, op := range rest {
			if i == MaxLookahead || s.HasEffect(op) {
				op = nil
			}
			if !yield(op) {
				return
			}
		}
		switch owner := sc.Owner.(type) {
		case *ir.Exists:
			return
		case *ir.Apply, *ir.Optional, *ir.Union:
			if !s.HasEffect(owner) {
				continue
			}
		}
		yield(nil)
		return
	}
}

// OrderMatters reports whether the order of the pattern's rows could change the answer.
func (s *Site) OrderMatters() bool {
	for op := range s.downstream {
		switch op := op.(type) {
		case nil, *ir.Limit:
			return true
		case *ir.Distinct:
			// It keeps the first row of each group, with whatever else is in it.
			if s.showsMoreThan(op.Keys) {
				return true
			}
		case *ir.Aggregate:
			if slices.ContainsFunc(op.Calls, s.dependsOnOrder) ||
				slices.ContainsFunc(op.Keys, func(key ir.Binding) bool { return !s.Exact(key.Value) }) {
				return true
			}
			if len(op.Keys) == 0 {
				return false
			}
		}
	}
	return false
}

// showsMoreThan reports whether rows of the pattern that agree on the keys can be told apart.
func (s *Site) showsMoreThan(keys []ir.Expr) bool {
	more := slices.ContainsFunc(keys, func(key ir.Expr) bool { return !s.Exact(key) })
	ir.Defines(s.Path, func(v **ir.Var) { more = more || !slices.Contains(keys, ir.Expr(*v)) })
	return more
}

func (o *Context) dependsOnOrder(c ir.AggregateCall) bool {
	switch o.FoldOf(c.Func) {
	case builtin.FoldCount:
		return false
	case builtin.FoldSum:
		return !o.Infer(c.Args[0]).Is(kinds.Int) // floats round differently
	case builtin.FoldMin, builtin.FoldMax:
		return !o.Exact(c.Args[0])
	default:
		return true
	}
}

// Exact reports whether values of e that are equivalent are also alike in every way, as 1 and 1.0 are not.
func (o *Context) Exact(e ir.Expr) bool {
	f := o.Infer(e)
	return f.Is(kinds.Bool|kinds.Int|kinds.String) || f.Unmasked && f.Is(kinds.Node|kinds.Edge|kinds.Path)
}

// TopSort returns the Sort after the pattern's tail, if it is followed by a Limit, and else nil.
func (s *Site) TopSort() *ir.Sort {
	rest := s.Later()
	if rest = rest[len(s.RowOps(rest)):]; len(rest) == 0 {
		return nil
	}
	sort, ok := rest[0].(*ir.Sort)
	if !ok || len(sort.Keys) == 0 || s.HasEffect(sort) {
		return nil
	}
	if rest = rest[1+len(s.RowOps(rest[1:])):]; len(rest) > 0 {
		if _, limited := rest[0].(*ir.Limit); limited {
			return sort
		}
	}
	return nil
}
