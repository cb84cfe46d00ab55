package optimizer

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// callOf returns the arguments of e if it calls the function.
func callOf(e ir.Expr, function string) ([]ir.Expr, bool) {
	if c, ok := e.(*ir.Call); ok && c.Func == function {
		return c.Args, true
	}
	return nil, false
}

func call(at diag.Span, function string, args ...ir.Expr) *ir.Call {
	return &ir.Call{Span: at, Func: function, Args: args}
}

func constant(at diag.Span, v value.Value) *ir.Const { return &ir.Const{Span: at, Value: v} }

func constantOf(e ir.Expr) (value.Value, bool) {
	if c, ok := e.(*ir.Const); ok {
		return c.Value, true
	}
	return value.Null, false
}

func compare(left ir.Expr, op ir.Relation, right ir.Expr) *ir.Compare {
	return &ir.Compare{Span: left.Where(), Op: op, Left: left, Right: right}
}

func negation(e ir.Expr) *ir.Not { return &ir.Not{Span: e.Where(), Of: e} }

func filter(cond ir.Expr) *ir.Filter { return &ir.Filter{Span: cond.Where(), Cond: cond} }

// oriented returns e if it is a comparison with an operand that fits, as a copy with that operand on the left.
func oriented(e ir.Expr, fits func(ir.Expr) bool) (c ir.Compare, ok bool) {
	written, ok := e.(*ir.Compare)
	if !ok {
		return c, false
	}
	if c = *written; fits(c.Left) {
		return c, true
	}
	c.Left, c.Op, c.Right = c.Right, c.Op.Flip(), c.Left
	return c, fits(c.Left)
}

// unattempted returns the condition inside an Attempt, or else cond.
func unattempted(cond ir.Expr) (_ ir.Expr, attempted bool) {
	if a, ok := cond.(*ir.Attempt); ok {
		return a.Cond, true
	}
	return cond, false
}

// offset splits e into another expression plus a small constant.
func offset(e ir.Expr) (base ir.Expr, k int64) {
	c, ok := e.(*ir.Call)
	if !ok || c.Func != ir.FuncAdd && c.Func != ir.FuncSubtract {
		return e, 0
	}
	rest := c.Args[0]
	step, ok := smallConst(c.Args[1])
	if !ok && c.Func == ir.FuncAdd {
		rest = c.Args[1]
		step, ok = smallConst(c.Args[0])
	}
	if !ok {
		return e, 0
	}
	if c.Func == ir.FuncSubtract {
		step = -step
	}
	base, k = offset(rest)
	return base, k + step
}

// smallConst returns e if it is an integer constant that a pass can compute with, without fear of overflow.
func smallConst(e ir.Expr) (int64, bool) {
	i, ok := ir.IntConst(e)
	return i, ok && -math.MaxInt32 <= i && i <= math.MaxInt32
}

// readsAny reports whether n reads a variable that matches.
func readsAny(n ir.Node, match func(*ir.Var) bool) bool {
	return ir.Contains(n, func(n ir.Node) bool {
		v, ok := n.(*ir.Var)
		return ok && match(v)
	})
}

func reads(n ir.Node, v *ir.Var) bool {
	return v != nil && readsAny(n, func(read *ir.Var) bool { return read == v })
}

// is reports whether e is the variable v, which may be nil.
func is(e ir.Expr, v *ir.Var) bool { return v != nil && e == ir.Expr(v) }

func defines(n ir.Node, v *ir.Var) (found bool) {
	ir.Defines(n, func(defined **ir.Var) { found = found || *defined == v })
	return found
}

// eachDefined visits the variables that op and its blocks define, some of which may be hidden after it.
func eachDefined(op ir.Op, visit func(*ir.Var)) {
	ir.Defines(op, func(v **ir.Var) { visit(*v) })
	ir.Blocks(op, func(b *ir.Block) {
		for _, inner := range *b {
			eachDefined(inner, visit)
		}
	})
}

// substitute replaces each reading of v in e, in place, with an expression that with makes.
func substitute(e ir.Expr, v *ir.Var, with func() ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if is(e, v) {
			return with()
		}
		return e
	})
}

// dropTerms removes the conjuncts of a condition that match.
func dropTerms(cond *ir.Expr, match func(term ir.Expr) bool) {
	if _, several := (*cond).(*ir.And); several {
		*cond = ir.Conjoin(slices.DeleteFunc(ir.Conjuncts(*cond), match)...)
	} else if *cond != nil && match(*cond) {
		*cond = nil
	}
}
