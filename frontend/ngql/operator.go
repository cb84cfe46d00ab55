package ngql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// operators holds those whose meaning does not depend on the types of their operands.
var operators = lower.Operators{
	Rules: ir.EmptyAware,
	Unary: map[string]lower.Operator{
		"-": lower.Calling("negate"), "+": lower.Calling("positive"),
		"IS NULL": lower.IsNull, "IS NOT NULL": lower.Negating(lower.IsNull),
	},
	Binary: map[string]lower.Operator{
		"AND": lower.And, "OR": lower.Or, "XOR": lower.Calling("xor"), "=~": lower.Calling("matches"),
		"CONTAINS": lower.Calling("contains"), "STARTS WITH": lower.Calling("startsWith"), "ENDS WITH": lower.Calling("endsWith"),
	},
}

var relations = map[string]ir.Relation{"==": ir.Eq, "!=": ir.Ne, "<>": ir.Ne, "<": ir.Lt, "<=": ir.Le, ">": ir.Gt, ">=": ir.Ge}

// arithmetic gives each operator's function, and the one that passes EMPTY on and makes a NULL of a bad operand.
var arithmetic = map[string]struct{ plain, lenient string }{
	"+": {ir.FuncAdd, "lenientAdd"}, "-": {ir.FuncSubtract, "lenientSubtract"}, "*": {"multiply", "lenientMultiply"},
	"/": {"divide", "lenientDivide"}, "%": {"modulo", "lenientModulo"},
}

func (l *lowerer) unary(e *syntax.Unary) ir.Expr {
	switch e.Op {
	case "NOT", "!":
		return lower.Not(e.Span, l.boolean(e.Operand))
	case "IS EMPTY":
		return l.isEmpty(l.Expr(e.Operand))
	case "IS NOT EMPTY":
		test := l.isEmpty(l.Expr(e.Operand))
		if negation, ok := test.(*ir.Not); ok {
			return negation.Of
		}
		return not(test)
	}
	return l.Shared(e)
}

func (l *lowerer) isEmpty(e ir.Expr) ir.Expr {
	if !l.mayBeEmpty(e) {
		return constant(e.Where(), value.False)
	}
	if guard, inner := splitGuard(e); guard != nil && !l.mayBeEmpty(inner) {
		return not(guard)
	}
	return compare(call("kind", e), ir.Eq, lower.Text(e.Where(), value.EmptyKind.String()))
}

func (l *lowerer) binary(e *syntax.Binary) ir.Expr {
	if e.Op == "AND" || e.Op == "OR" || e.Op == "XOR" {
		return operators.Binary[e.Op](e.Span, l.boolean(e.Left), l.boolean(e.Right))
	}
	left, right := l.Expr(e.Left), l.Expr(e.Right)
	if relation, ok := relations[e.Op]; ok {
		if test := l.labelTest("type", anEdge, left, right); test != nil && relation == ir.Eq {
			return test
		}
		if relation != ir.Eq && relation != ir.Ne && l.union(left, right)&^unknown == aDuration {
			return lower.Call(e.Span, "orderOfDurations", left, right)
		}
		return l.withRules(&ir.Compare{Span: e.Span, Op: relation, Left: left, Right: right})
	}
	if functions, ok := arithmetic[e.Op]; ok {
		for _, operand := range []ir.Expr{left, right} {
			if e.Op != "+" && isConstant(operand) {
				l.require(operand, operand, value.AnyKind&^aString, "a number beside "+e.Op)
			}
		}
		numeric := l.union(left, right).Within(value.Numbers | aNull)
		switch {
		case isConstant(left) && isConstant(right):
			return lower.Call(e.Span, functions.plain, left, right)
		case numeric && e.Op != "/" && e.Op != "%":
			return l.typed(lower.Call(e.Span, functions.plain, left, right), l.union(left, right))
		case numeric:
			return l.typed(lower.Call(e.Span, functions.lenient, left, right), value.Numbers|aNull)
		}
		return lower.Call(e.Span, functions.lenient, left, right)
	}
	var test ir.Expr
	operator, negated := strings.CutPrefix(e.Op, "NOT ")
	if operator == "IN" {
		if l.require(right, e.Right, aList|aMap, "a list or a map after IN"); l.kindsOf(right).Has(value.MapKind) {
			right = l.fold(call("keysIfMap", right))
		}
		test = l.fold(l.member(left, right))
	} else {
		if isConstant(left) && isConstant(right) {
			l.require(left, e.Left, aString, "a string before "+e.Op)
			l.require(right, e.Right, aString, "a string after "+e.Op)
		}
		test = l.fold(operators.Binary[operator](e.Span, left, right))
	}
	if negated {
		return lower.Not(e.Span, test)
	}
	return test
}

// withRules uses the rules that all dialects share wherever they agree with nGQL's.
func (l *lowerer) withRules(c *ir.Compare) ir.Expr {
	c.Rules = ir.EmptyAware
	if kinds := l.union(c.Left, c.Right); !kinds.Has(value.EmptyKind) {
		c.Rules = ir.ThreeValued
	}
	return c
}

// member is item IN list, where EMPTY equals no item.
func (l *lowerer) member(item, list ir.Expr) ir.Expr {
	if test := l.labelTest("labels", aVertex, list, item); test != nil {
		return test
	}
	no := constant(item.Where(), value.False)
	if guard, inner := splitGuard(item); guard != nil {
		return choose(guard, l.member(inner, list), no)
	}
	if !l.mayBeEmpty(item) {
		return call(ir.FuncIn, item, list)
	}
	return lower.Once(item, func(item *ir.Var) ir.Expr { return choose(l.isEmpty(item), no, call(ir.FuncIn, item, list)) })
}

// labelTest turns type(e) == "a", or "a" IN labels(v), into the test that the machine has a kernel for. It may return nil.
func (l *lowerer) labelTest(function string, kinds value.Kinds, read, name ir.Expr) ir.Expr {
	c, isCall := read.(*ir.Call)
	label, isConst := name.(*ir.Const)
	if !isCall || c.Func != function || !l.is(c.Args[0], kinds) || !isConst || label.Value.Str() == "" {
		return nil
	}
	return hasLabel(c.Args[0], label.Value.Str())
}

func (l *lowerer) boolean(e syntax.Expr) ir.Expr {
	if paths, ok := e.(*patternExpr); ok {
		return l.patternExists(paths)
	}
	lowered := l.asCondition(l.Expr(e))
	l.require(lowered, e, aBoolean, "a boolean")
	return lowered
}

// asCondition lets a list stand for whether it has items, in a statement with MATCH.
func (l *lowerer) asCondition(e ir.Expr) ir.Expr {
	if !l.matching || l.kindsOf(e)&^unknown != aList {
		return e
	}
	if paths, ok := e.(*ir.Collect); ok {
		return &ir.Exists{Span: paths.Span, Body: paths.Body}
	}
	return compare(call(ir.FuncSize, e), ir.Gt, integer(e.Where(), 0))
}

// isKnown tests that e is neither NULL nor EMPTY.
func (l *lowerer) isKnown(e ir.Expr) ir.Expr {
	return lower.Once(e, func(v *ir.Var) ir.Expr { return ir.Conjoin(not(isNull(v)), not(l.isEmpty(v))) })
}

// condition lowers e, which may be nil, for a place where all that matters is whether it is true.
func (l *lowerer) condition(e syntax.Expr) ir.Expr {
	if e == nil {
		return nil
	}
	return l.truth(l.boolean(e))
}

// truth returns a condition that is true exactly when cond is. It takes the test of the label out
// of a comparison with label.property, which leaves two terms that the machine has kernels for.
func (l *lowerer) truth(cond ir.Expr) ir.Expr {
	switch cond := cond.(type) {
	case *ir.And:
		terms := make([]ir.Expr, len(cond.Terms))
		for i, term := range cond.Terms {
			terms[i] = l.truth(term)
		}
		return ir.Conjoin(terms...)
	case *ir.Or:
		for i, term := range cond.Terms {
			cond.Terms[i] = l.truth(term)
		}
	case *ir.Quantified:
		if cond.Quantifier == ir.All || cond.Quantifier == ir.Any {
			cond.Cond = l.truth(cond.Cond)
		}
	case *ir.Case:
		if otherwise, ok := cond.Else.(*ir.Const); ok && isGuard(cond) && (otherwise.Value.IsUnknown() || otherwise.Value.IsFalse()) {
			return ir.Conjoin(cond.Arms[0].When, cond.Arms[0].Then)
		}
	case *ir.Compare:
		var guards []ir.Expr
		for _, sides := range [...][2]*ir.Expr{{&cond.Left, &cond.Right}, {&cond.Right, &cond.Left}} {
			side, other := sides[0], *sides[1]
			guard, inner, otherwise := splitAnyGuard(*side)
			if guard != nil && (otherwise.IsNull() || cond.Op > ir.Ne || cond.Op == ir.Eq && !l.mayBeEmpty(other)) {
				guards, *side = append(guards, guard), inner
			}
		}
		return ir.Conjoin(append(guards, l.withRules(cond))...)
	}
	return cond
}

// guarded is inner where element has the label, and elsewhere otherwise: NULL or EMPTY.
func guarded(element ir.Expr, label string, inner ir.Expr, otherwise value.Value) ir.Expr {
	return choose(hasLabel(element, label), inner, constant(inner.Where(), otherwise))
}

func isGuard(c *ir.Case) bool {
	_, ok := c.Arms[0].When.(*ir.HasLabel)
	return ok && len(c.Arms) == 1
}

// splitAnyGuard undoes guarded. The guard is nil if e has none.
func splitAnyGuard(e ir.Expr) (guard, inner ir.Expr, otherwise value.Value) {
	if c, ok := e.(*ir.Case); ok && isGuard(c) {
		if last, ok := c.Else.(*ir.Const); ok && last.Value.IsUnknown() {
			return c.Arms[0].When, c.Arms[0].Then, last.Value
		}
	}
	return nil, e, value.Null
}

// splitGuard is splitAnyGuard for the guards that give EMPTY.
func splitGuard(e ir.Expr) (guard, inner ir.Expr) {
	if guard, inner, otherwise := splitAnyGuard(e); !otherwise.IsNull() {
		return guard, inner
	}
	return nil, e
}
