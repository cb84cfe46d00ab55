package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/builtin"
)

// downstream gives the operators that the pattern's rows flow through, in order, each with those after it in its block.
// It ends with nil if the rows then reach someone who may notice anything about them. It just ends if only their existence
// is tested, or if they are the result.
func (s *Site) downstream(yield func(op ir.Op, rest ir.Block) bool) {
	rest := s.Later()
	for sc := s.Scope; ; rest, sc = sc.Rest, sc.Parent {
		for i, op := range rest {
			if i == MaxLookahead || s.HasEffect(op) {
				op = nil
			}
			if !yield(op, rest[i+1:]) {
				return
			}
		}
		switch owner := sc.Owner.(type) {
		case nil, *ir.Exists:
			return
		case *ir.Apply, *ir.Optional, *ir.Union:
			if !s.HasEffect(owner) {
				continue
			}
		}
		yield(nil, nil)
		return
	}
}

// OrderMatters reports whether the order of the pattern's rows could change the answer. That of the result's rows counts
// too, unless they are groups or distinct values of more paths than could be listed.
func (s *Site) OrderMatters() bool {
	_, longest := irutil.Lengths(s.Path.Groups...)
	merged := false
	for op, rest := range s.downstream {
		switch op := op.(type) {
		case nil, *ir.Limit:
			return true
		case *ir.Distinct:
			// It keeps the first row of each group, with whatever else is in it.
			if merged = true; s.showsMoreThan(op.Keys, rest) {
				return true
			}
		case *ir.Aggregate:
			if slices.ContainsFunc(op.Calls, s.dependsOnOrder) ||
				slices.ContainsFunc(op.Keys, func(key ir.Binding) bool { return !s.Exact(key.Value) }) {
				return true
			}
			if merged = true; len(op.Keys) == 0 {
				return false
			}
		}
	}
	return !s.onlyTested() && (!merged || longest <= irutil.Long || !irutil.PerPath(s.Path))
}

// onlyTested reports whether the current block is, or streams into, the body of an Exists.
func (o *Context) onlyTested() bool {
	sc := o.Scope
	for _, isOp := sc.Owner.(ir.Op); isOp; _, isOp = sc.Owner.(ir.Op) {
		sc = sc.Parent
	}
	return sc.Owner != nil
}

// showsMoreThan reports whether what follows a Distinct can tell apart two rows of the pattern that agree on its keys.
func (s *Site) showsMoreThan(keys []ir.Expr, rest ir.Block) bool {
	if slices.ContainsFunc(keys, func(key ir.Expr) bool { return !s.Exact(key) }) {
		return true
	}
	more, isTop := false, s.Scope.Owner == nil && len(rest) < MaxLookahead
	if ir.Defines(s.Path, func(v **ir.Var) { more = more || !slices.Contains(keys, ir.Expr(*v)) }); !more || !isTop {
		return more
	}
	more, own := false, irutil.DefinedBy(s.Path, &ir.Apply{Body: s.Later()[:len(s.Later())-len(rest)]})
	visit := func(n ir.Node) bool {
		if e, ok := n.(ir.Expr); ok && slices.ContainsFunc(keys, func(key ir.Expr) bool { return ir.Same(key, e) }) {
			return false
		}
		v, ok := n.(*ir.Var)
		more = more || ok && own(v)
		return !more
	}
	rest.Inspect(visit)
	s.EachColumn(func(e *ir.Expr) { ir.Inspect(*e, visit) })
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
