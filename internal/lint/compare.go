package lint

import (
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func (c *checker) comparison(e *ir.Compare) {
	left, right := c.expr(e.Left), c.expr(e.Right)
	outcome := "never true"
	if e.Op == ir.Ne {
		outcome = "never false"
	}
	switch {
	case c.isNull(e.Left) || c.isNull(e.Right):
		test := "IS NULL"
		if e.Op == ir.Ne {
			test = "IS NOT NULL"
		}
		c.Warnings.Add(e.Span, "a comparison with null is never true; use %s", test)
	case isConstant(e.Left) && isConstant(e.Right): // its author wants to see the answer
	case e.Op == ir.Eq || e.Op == ir.Ne:
		c.checkTypeName(e.Left, e.Right)
		c.checkTypeName(e.Right, e.Left)
		fallthrough
	default:
		c.checkKinds(e.Span, e.Rules, left.kinds, right.kinds, outcome)
	}
}

// isNull reports whether the author wrote null. A frontend may make one of something else.
func (c *checker) isNull(e ir.Expr) bool {
	return isConstant(e) && strings.EqualFold(e.Where().In(c.text), "null")
}

func isConstant(e ir.Expr) bool {
	_, ok := e.(*ir.Const)
	return ok
}

func calls(e ir.Expr, function string) bool {
	call, ok := e.(*ir.Call)
	return ok && call.Func == function
}

// checkTypeName checks type(r) = name and type(r) IN [names].
func (c *checker) checkTypeName(read, names ir.Expr) {
	if !calls(read, funcType) {
		return
	}
	c.checkLabel(names.Where(), schema.Edge, text(names))
	for _, name := range literal(names).List() {
		c.checkLabel(names.Where(), schema.Edge, name.Str())
	}
}

func (c *checker) membership(e *ir.Call) {
	item, list, rules := e.Args[0], e.Args[1], ir.ThreeValued
	if e.Func == funcCoercingIn {
		rules = ir.Coercing
	}
	if c.checkTypeName(item, list); calls(list, funcLabels) {
		c.checkLabel(item.Where(), schema.Node, text(item))
	}
	if left, right := c.expr(item), c.expr(list).item(); !isConstant(item) {
		c.checkKinds(e.Span, rules, left.kinds, right.kinds, "never true")
	}
}

// checkKinds warns if no value of the kinds on the left compares with one of those on the right.
func (c *checker) checkKinds(at diag.Span, rules ir.Rules, left, right value.Kinds, outcome string) {
	if left == 0 || right == 0 || comparesWith(left, rules)&right != 0 {
		return
	}
	advice := ""
	if convert := converters[kinds.Sole((left|right)&^kinds.String)]; convert != "" && (left | right).Has(value.StringKind) {
		advice = "; convert the string with " + convert + "()"
	}
	c.Warnings.Add(at, "comparing %s with %s is %s%s", describe(left), describe(right), outcome, advice)
}

var converters = map[value.Kind]string{
	value.IntKind: "toInteger", value.FloatKind: "toFloat", value.DateKind: "date", value.DurationKind: "duration",
	value.ZonedDateTimeKind: "datetime", value.ZonedTimeKind: "time",
}

// comparesWith returns the kinds that a value of the set can equal, or be ordered with.
func comparesWith(set value.Kinds, rules ir.Rules) value.Kinds {
	with := set
	join := func(a, b value.Kinds) {
		if set&a != 0 {
			with |= b
		}
		if set&b != 0 {
			with |= a
		}
	}
	if join(kinds.Int, kinds.Float); rules == ir.Coercing {
		join(kinds.Bool, kinds.Number)
		join(kinds.String, kinds.Instant)
		join(value.KindsOf(value.DateKind), value.KindsOf(value.LocalDateTimeKind))
	}
	return with
}

func describe(set value.Kinds) string {
	var names []string
	for kind := value.BoolKind; kind <= value.DurationKind; kind++ {
		if set.Has(kind) {
			names = append(names, kind.String())
		}
	}
	return withArticle(strings.Join(names, " or "))
}
