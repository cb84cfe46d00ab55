package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// downstream gives the operators that the pattern's rows flow through, in order. It ends with nil
// if the rows then reach someone who may notice anything about them, and not if only their existence is tested.
func (s *site) downstream(yield func(ir.Op) bool) {
	rest := s.later()
	for sc := s.scope; ; rest, sc = sc.rest, sc.parent {
		for i, op := range rest {
			if i == horizon || s.hasEffect(op) {
				op = nil
			}
			if !yield(op) {
				return
			}
		}
		switch owner := sc.owner.(type) {
		case *ir.Exists:
			return
		case *ir.Apply, *ir.Optional, *ir.Union:
			if !s.hasEffect(owner) {
				continue
			}
		}
		yield(nil)
		return
	}
}

// repeatsMatter reports whether giving a row of the pattern twice could change the answer.
func (s *site) repeatsMatter() bool {
	for op := range s.downstream {
		switch op := op.(type) {
		case nil, *ir.Limit:
			return true
		case *ir.Distinct:
			return false
		case *ir.Aggregate:
			return slices.ContainsFunc(op.Calls, func(c ir.AggregateCall) bool {
				return !c.Distinct && c.Func != ir.FuncMin && c.Func != ir.FuncMax
			})
		}
	}
	return false
}

// orderMatters reports whether the order of the pattern's rows could change the answer.
func (s *site) orderMatters() bool {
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
				slices.ContainsFunc(op.Keys, func(key ir.Binding) bool { return !s.exact(key.Value) }) {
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
func (s *site) showsMoreThan(keys []ir.Expr) bool {
	more := slices.ContainsFunc(keys, func(key ir.Expr) bool { return !s.exact(key) })
	ir.Defines(s.path, func(v **ir.Var) { more = more || !slices.Contains(keys, ir.Expr(*v)) })
	return more
}

func (o *optimizer) dependsOnOrder(c ir.AggregateCall) bool {
	switch o.foldOf(c.Func) {
	case builtin.FoldCount:
		return false
	case builtin.FoldSum:
		return !o.judge(c.Args[0]).is(integer) // floats round differently
	case builtin.FoldMin, builtin.FoldMax:
		return !o.exact(c.Args[0])
	default:
		return true
	}
}

// exact reports whether values of e that are equivalent are also alike in every way, as 1 and 1.0 are not.
func (o *optimizer) exact(e ir.Expr) bool {
	f := o.judge(e)
	return f.is(boolean|integer|text) || f.bare && f.is(node|edge|path)
}
