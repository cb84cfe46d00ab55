package cypher

import (
	"cmp"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// APOC has several ways to say that no node of a path repeats. The optimizer knows one, which it turns into the
// uniqueness of the search: size(toSet(list)) = size(list). The others are rewritten to that where the list
// is not null, since they differ on null.

const (
	funcDuplicates         = "apoc.coll.duplicates"
	funcContainsDuplicates = "apoc.coll.containsDuplicates"
	funcDifferent          = "apoc.coll.different"
)

// notNull is a set of variables that hold a matched path, or its nodes.
type notNull map[*ir.Var]bool

// rewriteBlock rewrites the filters of a block and of those within it. What a block defines may be null after it.
func (known notNull) rewriteBlock(block ir.Block) {
	var defined []*ir.Var
	define := func(v *ir.Var) {
		if v != nil && !known[v] {
			known[v], defined = true, append(defined, v)
		}
	}
	for _, op := range block {
		known.rewriteWithin(op)
		switch op := op.(type) {
		case *ir.Path:
			define(op.Path)
		case *ir.Let:
			if known.has(op.Value) {
				define(op.Var)
			}
		case *ir.Filter:
			op.Cond = ir.RewriteExpr(op.Cond, known.rewrite)
		}
	}
	for _, v := range defined {
		delete(known, v)
	}
}

func (known notNull) rewriteWithin(n ir.Node) {
	ir.Blocks(n, func(b *ir.Block) { known.rewriteBlock(*b) })
	ir.Operands(n, func(e *ir.Expr) { known.rewriteWithin(*e) })
}

func (known notNull) has(e ir.Expr) bool {
	if v, ok := e.(*ir.Var); ok {
		return known[v]
	}
	if path := lower.ArgumentOf(ir.FuncNodes, e); path != nil {
		return known.has(path)
	}
	call, ok := e.(*ir.Call)
	return ok && call.Func == ir.FuncPath // only a pattern calls it, on what it has matched
}

func (known notNull) rewrite(e ir.Expr) ir.Expr {
	list := listWithoutRepeats(e)
	if list == nil || !known.has(list) {
		return e
	}
	span := e.Where()
	set := lower.Call(span, ir.FuncSize, lower.Call(span, "toSet", list))
	return &ir.Compare{Span: span, Op: ir.Eq, Left: set, Right: lower.Call(span, ir.FuncSize, ir.Clone(list))}
}

// listWithoutRepeats returns the list of which cond says that no item repeats, or nil.
func listWithoutRepeats(cond ir.Expr) ir.Expr {
	switch cond := cond.(type) {
	case *ir.Not:
		return lower.ArgumentOf(funcContainsDuplicates, cond.Of)
	case *ir.Compare:
		if cond.Op == ir.Eq {
			return cmp.Or(listIfEqual(cond.Left, cond.Right), listIfEqual(cond.Right, cond.Left))
		}
	}
	return cmp.Or(lower.ArgumentOf(funcDifferent, cond), lower.ArgumentOf(funcDuplicates, lower.ArgumentOf("isEmpty", cond)))
}

// listIfEqual is listWithoutRepeats for e = literal.
func listIfEqual(e, literal ir.Expr) ir.Expr {
	switch literal := literal.(type) {
	case *ir.List:
		if len(literal.Items) == 0 {
			return lower.ArgumentOf(funcDuplicates, e)
		}
	case *ir.Const:
		if literal.Value.IsFalse() {
			return lower.ArgumentOf(funcContainsDuplicates, e)
		}
		if literal.Value.Equal(value.Int(0)) {
			return lower.ArgumentOf(funcDuplicates, lower.ArgumentOf(ir.FuncSize, e))
		}
	}
	return nil
}
