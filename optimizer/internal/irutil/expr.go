// Package irutil builds and takes apart pieces of IR. It knows only their shape.
package irutil

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// ConditionsOf returns the conditions of the Filters in b.
func ConditionsOf(b ir.Block) (conds []ir.Expr) {
	for _, op := range b {
		if f, ok := op.(*ir.Filter); ok {
			conds = append(conds, f.Cond)
		}
	}
	return conds
}

// CallOf returns the arguments of e if it calls the function.
func CallOf(e ir.Expr, function string) ([]ir.Expr, bool) {
	if c, ok := e.(*ir.Call); ok && c.Func == function {
		return c.Args, true
	}
	return nil, false
}

func Call(at diag.Span, function string, args ...ir.Expr) *ir.Call {
	return &ir.Call{Span: at, Func: function, Args: args}
}

func Constant(at diag.Span, v value.Value) *ir.Const { return &ir.Const{Span: at, Value: v} }

func ConstantOf(e ir.Expr) (value.Value, bool) {
	if c, ok := e.(*ir.Const); ok {
		return c.Value, true
	}
	return value.Null, false
}

func Compare(left ir.Expr, op ir.Relation, right ir.Expr) *ir.Compare {
	return &ir.Compare{Span: left.Where(), Op: op, Left: left, Right: right}
}

func Negation(e ir.Expr) *ir.Not { return &ir.Not{Span: e.Where(), Of: e} }

func Filter(cond ir.Expr) *ir.Filter { return &ir.Filter{Span: cond.Where(), Cond: cond} }

// Oriented returns e if it is a comparison with an operand that fits, as a copy with that operand on the left.
func Oriented(e ir.Expr, fits func(ir.Expr) bool) (c ir.Compare, ok bool) {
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

// Unattempted returns the condition inside an Attempt, or else cond.
func Unattempted(cond ir.Expr) (_ ir.Expr, attempted bool) {
	if a, ok := cond.(*ir.Attempt); ok {
		return a.Cond, true
	}
	return cond, false
}

// Offset splits e into another expression plus a small constant.
func Offset(e ir.Expr) (base ir.Expr, k int64) {
	c, ok := e.(*ir.Call)
	if !ok || c.Func != ir.FuncAdd && c.Func != ir.FuncSubtract {
		return e, 0
	}
	rest := c.Args[0]
	step, ok := SmallConst(c.Args[1])
	if !ok && c.Func == ir.FuncAdd {
		rest = c.Args[1]
		step, ok = SmallConst(c.Args[0])
	}
	if !ok {
		return e, 0
	}
	if c.Func == ir.FuncSubtract {
		step = -step
	}
	base, k = Offset(rest)
	return base, k + step
}

// SmallConst returns e if it is an integer constant that a pass can compute with, without fear of overflow.
func SmallConst(e ir.Expr) (int64, bool) {
	i, ok := ir.IntConst(e)
	return i, ok && -math.MaxInt32 <= i && i <= math.MaxInt32
}

// ReadsAny reports whether n reads a variable that matches.
func ReadsAny(n ir.Node, match func(*ir.Var) bool) bool {
	return ir.Contains(n, func(n ir.Node) bool {
		v, ok := n.(*ir.Var)
		return ok && match(v)
	})
}

func Reads(n ir.Node, v *ir.Var) bool {
	return v != nil && ReadsAny(n, func(read *ir.Var) bool { return read == v })
}

// Is reports whether e is the variable v, which may be nil.
func Is(e ir.Expr, v *ir.Var) bool { return v != nil && e == ir.Expr(v) }

func Defines(n ir.Node, v *ir.Var) (found bool) {
	ir.Defines(n, func(defined **ir.Var) { found = found || *defined == v })
	return found
}

// EachDefined visits the variables that op and its blocks define, some of which may be hidden after it.
func EachDefined(op ir.Op, visit func(*ir.Var)) {
	ir.Defines(op, func(v **ir.Var) { visit(*v) })
	ir.Blocks(op, func(b *ir.Block) {
		for _, inner := range *b {
			EachDefined(inner, visit)
		}
	})
}

// Substitute replaces each reading of v in e, in place, with an expression that with makes.
func Substitute(e ir.Expr, v *ir.Var, with func() ir.Expr) ir.Expr {
	return ir.RewriteExpr(e, func(e ir.Expr) ir.Expr {
		if Is(e, v) {
			return with()
		}
		return e
	})
}

// DropTerms removes the conjuncts of a condition that match.
func DropTerms(cond *ir.Expr, match func(term ir.Expr) bool) {
	if _, several := (*cond).(*ir.And); several {
		*cond = ir.Conjoin(slices.DeleteFunc(ir.Conjuncts(*cond), match)...)
	} else if *cond != nil && match(*cond) {
		*cond = nil
	}
}

// Unmasked returns what e masks and the mask, or else e and nil.
func Unmasked(e ir.Expr) (ir.Expr, *ir.Masked) {
	if m, ok := e.(*ir.Masked); ok {
		return m.Of, m
	}
	return e, nil
}

// Masked puts e under a mask like the given one, which may be nil.
func Masked(e ir.Expr, like *ir.Masked) ir.Expr {
	if like == nil {
		return e
	}
	return &ir.Masked{Span: like.Span, Of: e, View: like.View}
}

// The functions that the optimizer knows beside those that ir names.
const (
	FuncDivide     = "divide"
	FuncModulo     = "modulo"
	FuncNegate     = "negate"
	FuncAbs        = "abs"
	FuncToFloat    = "toFloat"
	FuncReverse    = "reverse"
	FuncToSet      = "toSet"
	FuncTail       = "tail"
	FuncType       = "type"
	FuncStartNode  = "startNode"
	FuncEndNode    = "endNode"
	FuncLabels     = "labels"
	FuncElementID  = "elementId"
	FuncToInteger  = "toInteger"
	FuncFirst      = "apoc.agg.first"
	FuncKeyedOrder = "keyedOrder"
	FuncListMin    = "coll.min"
	FuncListMax    = "coll.max"
)

// PerRow reports whether what op makes of a row has nothing to do with other rows.
func PerRow(op ir.Op) bool {
	switch op.(type) {
	case *ir.Aggregate, *ir.Distinct, *ir.Sort, *ir.Limit, *ir.Barrier:
		return false
	default:
		return true
	}
}

// Aggregated returns the Aggregate that ends s and its call, if it has one call and no keys, and s gives its value. Otherwise both are nil.
func Aggregated(s *ir.Subquery) (*ir.Aggregate, *ir.AggregateCall) {
	if len(s.Body) > 0 {
		if a, ok := s.Body[len(s.Body)-1].(*ir.Aggregate); ok && len(a.Keys) == 0 && len(a.Calls) == 1 && Is(s.Value, a.Calls[0].Var) {
			return a, &a.Calls[0]
		}
	}
	return nil, nil
}

// CountOf returns an expression for the number of rows of body, each of which counts as the product of the weights.
func CountOf(at diag.Span, body ir.Block, weights ...ir.Expr) *ir.Subquery {
	count := ir.AggregateCall{Span: at, Var: &ir.Var{Span: at}, Func: ir.FuncCount}
	return &ir.Subquery{Span: at, Body: append(slices.Clip(body), &ir.Aggregate{Span: at, Calls: []ir.AggregateCall{count}, Weights: weights}), Value: count.Var}
}

// DistinctParts returns the edges and lists of edges that op keeps from sharing an edge, or nil if it is no such Filter.
func DistinctParts(op ir.Op) (parts []ir.Expr) {
	if f, ok := op.(*ir.Filter); ok {
		parts, _ = CallOf(f.Cond, ir.FuncDistinctEdges)
	}
	return parts
}

// DefinedBy returns a test for the variables that the operators define.
func DefinedBy(ops ...ir.Op) func(*ir.Var) bool {
	defined := map[*ir.Var]bool{}
	for _, op := range ops {
		EachDefined(op, func(v *ir.Var) { defined[v] = true })
	}
	return func(v *ir.Var) bool { return defined[v] }
}
