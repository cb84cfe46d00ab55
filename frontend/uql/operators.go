package uql

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// operators holds only the rules of case: each sort of operator prepares its operands differently.
var operators = lower.Operators{Rules: ir.Coercing}

var (
	logical = map[string]lower.Operator{"&&": lower.And, "||": lower.Or, "xor": lower.Calling("xor")}

	arithmetic = map[string]string{
		"+": ir.FuncAdd, "-": ir.FuncSubtract, "*": "multiply", "/": "quotientOrNull", "%": "remainderOrNull",
	}

	relations = map[string]ir.Relation{"==": ir.Eq, "!=": ir.Ne, "<": ir.Lt, "<=": ir.Le, ">": ir.Gt, ">=": ir.Ge}
)

func compare(span diag.Span, op ir.Relation, left, right ir.Expr) ir.Expr {
	return &ir.Compare{Span: span, Op: op, Rules: ir.Coercing, Left: left, Right: right}
}

func notNull(span diag.Span, e ir.Expr) ir.Expr { return lower.Not(span, lower.IsNull(span, e)) }

func (l *lowering) unary(e *syntax.Unary) ir.Expr {
	switch e.Op {
	case "!":
		return lower.Not(e.Span, l.condition(e.Operand))
	case "-":
		return lower.Call(e.Span, "negate", l.number(e.Operand))
	case "is null":
		return l.comparison(e.Span, func() ir.Expr { return lower.IsNull(e.Span, l.Expr(e.Operand)) })
	default:
		return l.comparison(e.Span, func() ir.Expr { return notNull(e.Span, l.Expr(e.Operand)) })
	}
}

func (l *lowering) binary(e *syntax.Binary) ir.Expr {
	if op := logical[e.Op]; op != nil {
		return op(e.Span, l.condition(e.Left), l.condition(e.Right))
	}
	if function := arithmetic[e.Op]; function != "" {
		return lower.Call(e.Span, function, l.number(e.Left), l.number(e.Right))
	}
	return l.comparison(e.Span, func() ir.Expr { return l.test(e, l.Expr(e.Left), l.Expr(e.Right)) })
}

// number lowers an operand of arithmetic, where a comparison counts as 1 or 0.
func (l *lowering) number(e syntax.Expr) ir.Expr {
	operand := l.Expr(e)
	if l.likelyKind(operand) == value.BoolKind {
		return lower.Call(e.Where(), "toInteger", operand)
	}
	return operand
}

func (l *lowering) test(e *syntax.Binary, left, right ir.Expr) ir.Expr {
	switch e.Op {
	case "contains":
		return lower.Call(e.Span, "contains", left, right)
	case "=~":
		return lower.Call(e.Span, "search", left, right)
	case "in":
		return l.membership(e.Span, left, right)
	case "nin":
		return lower.Not(e.Span, l.membership(e.Span, left, right))
	case "<>":
		return l.within(e, left, right, ir.Gt, ir.Lt)
	case "<=>":
		return l.within(e, left, right, ir.Ge, ir.Le)
	}
	return l.relate(e.Span, relations[e.Op], left, right)
}

func (l *lowering) relate(span diag.Span, op ir.Relation, left, right ir.Expr) ir.Expr {
	left, right = l.asUUID(right, left), l.asUUID(left, right)
	// Two elements have the same _id or _uuid exactly if they are one, which lets a path end at an alias.
	for _, identity := range [...]string{ir.FuncKeyText, ir.FuncID} {
		a, b := lower.ArgumentOf(identity, left), lower.ArgumentOf(identity, right)
		if (op == ir.Eq || op == ir.Ne) && a != nil && b != nil && l.kindOf(a) == l.kindOf(b) {
			return compare(span, op, a, b)
		}
	}
	return compare(span, op, l.readAs(right, left), l.readAs(left, right))
}

func (l *lowering) membership(span diag.Span, item, list ir.Expr) ir.Expr {
	item, list = l.asUUID(list, item), l.asUUID(item, list)
	if lower.ArgumentOf(ir.FuncKeyText, item) != nil {
		return lower.Call(span, ir.FuncIn, item, list)
	}
	if literal, ok := list.(*ir.List); ok && l.likelyKind(item).IsInstant() {
		for i, e := range literal.Items {
			literal.Items[i] = l.readAs(item, e)
		}
	}
	return lower.Call(span, funcIn, item, list)
}

// asUUID returns e, or if other is a _uuid, e with each node or edge replaced by its own.
func (l *lowering) asUUID(other, e ir.Expr) ir.Expr {
	switch kind := l.kindOf(e); {
	case !isUUID(other) || isUUID(e) || !l.mayHoldElement(e):
		return e
	case isElement(kind):
		return lower.Call(e.Where(), ir.FuncID, e)
	}
	return lower.Call(e.Where(), "asUUID", e)
}

func isUUID(e ir.Expr) bool {
	if lower.ArgumentOf(funcSystemProperty, e) != nil {
		return strings.HasSuffix(e.(*ir.Call).Args[1].(*ir.Const).Value.Str(), "_uuid")
	}
	return lower.ArgumentOf(ir.FuncID, e) != nil || lower.ArgumentOf("edgeIDs", e) != nil
}

func (l *lowering) mayHoldElement(e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Const, *ir.Param:
		return false
	case *ir.List:
		return slices.ContainsFunc(e.Items, l.mayHoldElement)
	case *ir.Property:
		return !isElement(l.kindOf(e.Of))
	}
	kind := l.kindOf(e)
	return isElement(kind) || kind == value.ListKind || kind == unknownKind
}

// within lowers x <> [a, b] and x <=> [a, b].
func (l *lowering) within(e *syntax.Binary, x, ends ir.Expr, above, below ir.Relation) ir.Expr {
	both := func(x, again, low, high ir.Expr) ir.Expr {
		return lower.And(e.Span, l.relate(e.Span, above, x, low), l.relate(e.Span, below, again, high))
	}
	pair, literal := ends.(*ir.List)
	if kind := l.kindOf(ends); literal && len(pair.Items) != 2 || kind != value.ListKind && kind != unknownKind {
		panic(errorf(e.Right.Where(), "%s tests for a range, and takes a list of its two ends; 'not equal' is !=", e.Op))
	}
	if property, ok := x.(*ir.Property); ok && literal && isElement(l.kindOf(property.Of)) {
		return both(x, ir.Clone(x), pair.Items[0], pair.Items[1]) // read twice, it stays in the shape of a kernel
	}
	return lower.Once(x, func(x *ir.Var) ir.Expr {
		if literal {
			return both(x, x, pair.Items[0], pair.Items[1])
		}
		return lower.Once(lower.Call(e.Span, "requirePair", ends), func(ends *ir.Var) ir.Expr {
			return both(x, x, lower.Call(e.Span, ir.FuncHead, ends), lower.Call(e.Span, ir.FuncLast, ends))
		})
	})
}

func isElement(kind value.Kind) bool { return kind == value.NodeKind || kind == value.EdgeKind }
