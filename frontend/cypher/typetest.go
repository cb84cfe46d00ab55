package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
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

const (
	aLocalTime     value.Kinds = 1 << value.LocalTimeKind
	aZonedTime     value.Kinds = 1 << value.ZonedTimeKind
	aLocalDateTime value.Kinds = 1 << value.LocalDateTimeKind
	aZonedDateTime value.Kinds = 1 << value.ZonedDateTimeKind
)

// typeKinds has each spelling of each type.
var typeKinds = map[string]value.Kinds{
	"ANY": value.AnyKind, "ANY VALUE": value.AnyKind, "NULL": kinds.Null, "NOTHING": 0,
	"BOOLEAN": kinds.Bool, "BOOL": kinds.Bool, "STRING": kinds.String, "VARCHAR": kinds.String,
	"INTEGER": kinds.Int, "INT": kinds.Int, "SIGNED INTEGER": kinds.Int, "INTEGER64": kinds.Int, "INT64": kinds.Int,
	"FLOAT": kinds.Float, "FLOAT64": kinds.Float, "LIST": kinds.List, "ARRAY": kinds.List, "MAP": kinds.Map, "ANY MAP": kinds.Map, "PATH": kinds.Path,
	"NODE": kinds.Node, "ANY NODE": kinds.Node, "VERTEX": kinds.Node, "ANY VERTEX": kinds.Node,
	"RELATIONSHIP": kinds.Edge, "ANY RELATIONSHIP": kinds.Edge, "EDGE": kinds.Edge, "ANY EDGE": kinds.Edge,
	"DATE": 1 << value.DateKind, "DURATION": kinds.Duration,
	"LOCAL TIME": aLocalTime, "TIME WITHOUT TIME ZONE": aLocalTime, "TIME WITHOUT TIMEZONE": aLocalTime,
	"ZONED TIME": aZonedTime, "TIME WITH TIME ZONE": aZonedTime, "TIME WITH TIMEZONE": aZonedTime,
	"LOCAL DATETIME": aLocalDateTime, "TIMESTAMP WITHOUT TIME ZONE": aLocalDateTime, "TIMESTAMP WITHOUT TIMEZONE": aLocalDateTime,
	"ZONED DATETIME": aZonedDateTime, "TIMESTAMP WITH TIME ZONE": aZonedDateTime, "TIMESTAMP WITH TIMEZONE": aZonedDateTime,
}

// typeAt returns the kinds of the longest type name that starts n tokens ahead, and its number of words.
func typeAt(p *syntax.Parser, n int) (set value.Kinds, words int) {
	const longest = 4
	name := ""
	for i := range longest {
		name += strings.ToUpper(p.Peek(n + i).Value)
		if known, ok := typeKinds[name]; ok {
			set, words = known, i+1
		}
		name += " "
	}
	return set, words
}

func parseTypeTest(p *syntax.Parser, subject syntax.Expr) syntax.Expr {
	union := parseType(p)
	for p.At("|") { // or else the bar of a comprehension
		if _, words := typeAt(p, 1); words == 0 || p.Is(1+words, ".") || p.Is(1+words, "(") {
			break
		}
		p.Next()
		union = append(union, parseType(p)...)
	}
	return &typeTest{p.Since(subject.Where()), subject, union}
}

func parseType(p *syntax.Parser) typeUnion {
	start := p.Here()
	set, words := typeAt(p, 0)
	if words == 0 {
		panic(p.Expected("a type such as INTEGER, STRING or LIST<FLOAT>"))
	}
	for range words {
		p.Next()
	}
	t := typeName{Span: start, Kinds: set &^ kinds.Null, NotNull: set == 0}
	if (set == kinds.List || set == value.AnyKind) && p.Accept("<") {
		p.Enter()
		t.Items = slices.Concat(syntax.Separated(p, "|", parseType)...)
		p.Leave()
		if p.Expect(">"); set == value.AnyKind {
			return t.Items
		}
	}
	return typeUnion{parseTypeSuffix(p, t)}
}

// parseTypeSuffix parses the NOT NULL LIST of INTEGER NOT NULL LIST.
func parseTypeSuffix(p *syntax.Parser, t typeName) typeName {
	t.NotNull = p.Accept("NOT", "NULL") || p.Accept("!") || t.NotNull
	if t.Span = p.Since(t.Span); !p.Accept("LIST") && !p.Accept("ARRAY") {
		return t
	}
	p.Enter()
	defer p.Leave()
	return parseTypeSuffix(p, typeName{Span: t.Span, Kinds: kinds.List, Items: typeUnion{t}})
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
	return lower.Choose(test, lower.Call(t.Span, ir.FuncCoalesce, items, truthValue(t.Span, true)), truthValue(t.Span, false))
}
