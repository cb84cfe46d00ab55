package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// typeTest is Subject IS :: Type.
type typeTest struct {
	diag.Span
	Subject syntax.Expr
	Type    typeUnion
}

// typeUnion is A | B.
type typeUnion []typeName

// typeName is a type such as INTEGER NOT NULL or LIST<STRING>.
type typeName struct {
	diag.Span
	Kinds   value.Kinds
	Items   typeUnion
	NotNull bool
}

// Operands implements syntax.Parent.
func (t *typeTest) Operands() []syntax.Expr { return []syntax.Expr{t.Subject} }

var typeKinds = map[string]value.Kinds{
	"ANY": value.AnyKind, "NULL": 0, "BOOLEAN": aBoolean, "BOOL": aBoolean, "INTEGER": anInteger, "INT": anInteger,
	"FLOAT": 1 << value.FloatKind, "STRING": aString, "LIST": aList, "MAP": aMap,
	"NODE": aNode, "RELATIONSHIP": anEdge, "EDGE": anEdge, "PATH": aPath, "DATE": 1 << value.DateKind, "DURATION": aDuration,
	"LOCAL TIME": 1 << value.LocalTimeKind, "LOCAL DATETIME": 1 << value.LocalDateTimeKind,
	"ZONED TIME": 1 << value.ZonedTimeKind, "ZONED DATETIME": 1 << value.ZonedDateTimeKind,
}

func typeOperators() []syntax.Operator {
	is := func(p *syntax.Parser, subject syntax.Expr) syntax.Expr {
		union := syntax.Separated(p, "|", parseType)
		return &typeTest{p.Since(subject.Where()), subject, union}
	}
	isNot := func(p *syntax.Parser, subject syntax.Expr) syntax.Expr {
		test := is(p, subject)
		return &syntax.Unary{Span: test.Where(), Op: "NOT", Operand: test}
	}
	return slices.Concat(
		syntax.Special("IS ::", is), syntax.Special("IS TYPED", is), syntax.Special("::", is),
		syntax.Special("IS NOT ::", isNot), syntax.Special("IS NOT TYPED", isNot),
	)
}

func parseType(p *syntax.Parser) (t typeName) {
	start := p.Here()
	name := strings.ToUpper(p.Name("a type").Text)
	if name == "LOCAL" || name == "ZONED" {
		name += " " + strings.ToUpper(p.Name("TIME or DATETIME").Text)
	}
	kinds, known := typeKinds[name]
	if !known {
		panic(syntax.Errorf(p.Since(start), "expected a type such as INTEGER, STRING or LIST<FLOAT>, found %s", name))
	}
	if t.Kinds = kinds; kinds == aList && p.Accept("<") {
		p.Enter()
		t.Items = syntax.Separated(p, "|", parseType)
		p.Leave()
		p.Expect(">")
	}
	t.NotNull = p.Accept("NOT", "NULL") || p.Accept("!")
	t.Span = p.Since(start)
	return t
}

// admits returns the test of whether v has one of the types.
func (u typeUnion) admits(v *ir.Var) ir.Expr {
	terms := make([]ir.Expr, len(u))
	for i, t := range u {
		terms[i] = t.admits(v)
	}
	if len(terms) == 1 {
		return terms[0]
	}
	return lower.Or(u[0].Span, terms...)
}

func (t typeName) admits(v *ir.Var) ir.Expr {
	var names []string
	for kind := value.NullKind; kind <= value.DurationKind; kind++ {
		if kind == value.NullKind && !t.NotNull || kind != value.NullKind && t.Kinds.Has(kind) {
			names = append(names, kind.String())
		}
	}
	test := lower.Call(t.Span, ir.FuncIn, lower.Call(t.Span, "kind", v), stringList(t.Span, names))
	if t.Items == nil {
		return test
	}
	item := &ir.Var{Span: t.Span}
	items := &ir.Quantified{Span: t.Span, Quantifier: ir.All, Var: item, List: v, Cond: t.Items.admits(item)}
	return choose(test, lower.Call(t.Span, ir.FuncCoalesce, items, truthValue(t.Span, true)), truthValue(t.Span, false))
}
