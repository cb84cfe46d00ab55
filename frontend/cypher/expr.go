package cypher

import (
	"math"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

var operators = lower.Operators{
	Unary: map[string]lower.Operator{
		"NOT": lower.Not, "-": lower.Calling("negate"), "+": lower.Calling("positive"),
		"IS NULL": lower.IsNull, "IS NOT NULL": lower.Negating(lower.IsNull),
	},
	Binary: map[string]lower.Operator{
		"AND": lower.And, "OR": lower.Or, "XOR": lower.Calling("xor"),
		"=": comparing(ir.Eq), "<>": comparing(ir.Ne), "!=": comparing(ir.Ne),
		"<": comparing(ir.Lt), "<=": comparing(ir.Le), ">": comparing(ir.Gt), ">=": comparing(ir.Ge),
		"IN": lower.Calling(ir.FuncIn), "=~": lower.Calling("matches"), "CONTAINS": lower.Calling("contains"),
		"STARTS WITH": lower.Calling("startsWith"), "ENDS WITH": lower.Calling("endsWith"),
		"+": lower.Calling(ir.FuncAdd), "-": lower.Calling(ir.FuncSubtract), "||": lower.Calling("concat"),
		"*": lower.Calling("multiply"), "/": lower.Calling("divide"), "%": lower.Calling("modulo"), "^": lower.Calling("power"),
	},
}

var namedFloats = map[string]float64{"inf": math.Inf(1), "infinity": math.Inf(1), "nan": math.NaN()}

func comparing(op ir.Relation) lower.Operator { return lower.Comparing(op, ir.ThreeValued) }

func (c *compiler) expr(e syntax.Expr) ir.Expr {
	switch e := e.(type) {
	case *syntax.Variable:
		if v := c.Scope.Lookup(e.Text); v != nil {
			return v
		}
		if f, ok := namedFloats[strings.ToLower(e.Text)]; ok {
			return &ir.Const{Span: e.Span, Value: value.Float(f)}
		}
	case *syntax.Unary:
		return c.operator(e.Span, e.Op, operators.Unary[e.Op], e.Operand)
	case *syntax.Binary:
		if e.Chained && slices.Contains(comparisons, e.Op) {
			return c.comparisonChain(e)
		}
		return c.operator(e.Span, e.Op, operators.Binary[e.Op], e.Left, e.Right)
	case *syntax.Property:
		return c.property(e)
	case *syntax.Index:
		return lower.Call(e.Span, ir.FuncIndex, c.alive(c.Expr(e.Of)), c.Expr(e.At))
	case *syntax.Slice:
		args := []ir.Expr{c.Expr(e.Of), ir.Int(0)}
		if e.From != nil {
			args[1] = c.Expr(e.From)
		}
		if e.To != nil {
			args = append(args, c.Expr(e.To))
		}
		return lower.Call(e.Span, ir.FuncSlice, args...)
	case *syntax.Call:
		return c.call(e)
	case *labelTest:
		subject := c.expect(c.Expr(e.Subject), e.Subject.Where(), kinds.Element, "a label test")
		return lower.Once(subject, func(v *ir.Var) ir.Expr { return c.hasLabels(v, e.Labels) })
	case *normalTest:
		return lower.Call(e.Span, "isNormalized", c.Expr(e.Subject), lower.Text(e.Span, e.Form))
	case *syntax.Case:
		if e.Subject != nil {
			return c.simpleCase(e)
		}
	case *caseTests:
		return c.anyTest(e)
	case *caseSubject:
		return c.subject
	case *allReduce:
		return c.allReduce(e)
	case *typeTest:
		return lower.Once(c.Expr(e.Subject), e.Type.admits)
	case *mapProjection:
		return c.mapProjection(e)
	case *patternExpr:
		return c.patternExpr(e)
	case *subqueryExpr:
		return c.subqueryExpr(e)
	}
	return c.Shared(e)
}

func (c *compiler) operator(span diag.Span, name string, build lower.Operator, operands ...syntax.Expr) ir.Expr {
	lowered := c.Each(operands)
	if name == "AND" || name == "OR" || name == "XOR" || name == "NOT" {
		for i, operand := range lowered {
			c.truth(c.expect(operand, operands[i].Where(), kinds.Bool, name))
		}
	}
	result := build(span, lowered...)
	if call, ok := result.(*ir.Call); ok {
		return c.checkCall(call, name, operands...)
	}
	return result
}

// truth checks a condition, which is the one place where a bare pattern may stand.
func (c *compiler) truth(cond ir.Expr) ir.Expr {
	if at := slices.Index(c.predicates, cond); at >= 0 {
		c.predicates = slices.Delete(c.predicates, at, at+1)
	}
	return c.expect(cond, cond.Where(), kinds.Bool, "a condition")
}

// comparisonChain lowers a < b <= c as a < b AND b <= c, evaluating b once.
func (c *compiler) comparisonChain(e *syntax.Binary) ir.Expr {
	links := []*syntax.Binary{e}
	for e.Chained {
		e = e.Left.(*syntax.Binary)
		links = append(links, e)
	}
	slices.Reverse(links)
	var (
		terms []ir.Expr
		binds []*ir.Bind
	)
	left := c.Expr(e.Left)
	for i, link := range links {
		right := c.Expr(link.Right)
		if i < len(links)-1 && !isAccess(right) {
			shared := &ir.Var{Span: right.Where()}
			binds, right = append(binds, &ir.Bind{Span: link.Span, Var: shared, Value: right}), shared
		}
		terms = append(terms, operators.Binary[link.Op](link.Span, left, right))
		if i < len(links)-1 {
			left = ir.Clone(right)
		}
	}
	chain := ir.Conjoin(terms...)
	for _, bind := range slices.Backward(binds) {
		bind.Body, chain = chain, bind
	}
	return chain
}

func (c *compiler) property(e *syntax.Property) ir.Expr {
	of := c.Expr(e.Of)
	if c.cannotBe(of, kinds.Keyed|kinds.Instant|kinds.Duration) {
		err := c.Errorf(e.Span, "%s has no property %s: expected a node, a relationship or a map", describe(c.kindsOf(of)), e.Key.Text)
		if c.kindsOf(of) != kinds.Path { // openCypher classes the two differently
			err.Class = diag.TypeError
		}
		panic(err)
	}
	return &ir.Property{Span: e.Span, Of: c.alive(of), Name: e.Key.Text}
}

// alive guards a read of e's data, if the statement may have deleted e.
func (c *compiler) alive(e ir.Expr) ir.Expr {
	if !c.deleted || c.cannotBe(e, kinds.Element) {
		return e
	}
	return lower.Call(e.Where(), funcAlive, e)
}

func (c *compiler) mapProjection(e *mapProjection) ir.Expr {
	subject := c.expect(c.Expr(e.Subject), e.Subject.Where(), kinds.Keyed, "a map projection")
	entries := c.Map(e.Span, e.Entries)
	if e.All {
		return lower.Call(e.Span, "mergeMaps", c.alive(subject), entries)
	}
	return lower.Choose(lower.IsNull(e.Span, subject), &ir.Const{Span: e.Span}, entries)
}
