package cypher

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
)

var comparisons = []string{"=", "<>", "!=", "<", "<=", ">", ">="}

var dialect = &syntax.Dialect{
	Lexicon: syntax.Lexicon{
		LineComments:     "//",
		Punctuation:      "( ) [ ] { } , . .. : :: ; $ | || & ! % + += - * / ^ = == =~ <> != < <= > >=",
		Escapes:          "bfnrtuU",
		RadixPrefixes:    true,
		LeadingZeroOctal: true,
		LeadingDot:       true,
		DigitSeparators:  true,
	},
	// Like Neo4j, allow most keywords as variables.
	Reserved: "and as case distinct else false in is match not null or return then true union unwind when where with xor",
	Operators: [][]syntax.Operator{
		syntax.Infix("OR"),
		syntax.Infix("XOR"),
		syntax.Infix("AND"),
		syntax.Prefix("NOT"),
		syntax.Infix(comparisons...),
		slices.Concat(
			syntax.Infix("IN", "STARTS WITH", "ENDS WITH", "CONTAINS", "=~"),
			syntax.Postfix("IS NULL", "IS NOT NULL"),
			syntax.Special("IS", parseIs),
			syntax.Special("NOT IN", refuseNotIn),
			syntax.Special("==", refuseDoubleEquals),
			syntax.Special("::", parseTypeTest),
		),
		syntax.Infix("+", "-", "||"),
		syntax.Infix("*", "/", "%"),
		syntax.Infix("^"),
		syntax.Prefix("+", "-"),
	},
	SliceSeparator: "..",
	Comprehensions: true,
	Primary:        parsePrimary,
	Postfix:        parsePostfix,
	When:           parseCaseTests,
	Productions: []syntax.Production{
		syntax.Hand("a clause", parseInnerQuery),
		syntax.Hand("a property or a variable", parseTarget),
		syntax.Hand("", parsePatternLabels),
		syntax.Hand("", func(p *syntax.Parser) pattern.EdgeTypes { return parsePatternLabels(p) }),
		syntax.Hand("", parseProperties),
		syntax.Hand("a number", parseBound),
		syntax.Hand("the number of paths", parsePathCount),
	},
}

// labelTest is Subject:Labels.
type labelTest struct {
	diag.Span
	Subject syntax.Expr
	Labels  pattern.Labels
}

// normalTest is Subject IS Form NORMALIZED.
type normalTest struct {
	diag.Span
	Subject syntax.Expr
	Form    string
}

// mapProjection is Subject {.*, .key, variable, key: value}.
type mapProjection struct {
	diag.Span
	Subject syntax.Expr
	All     bool
	Entries []syntax.Entry
}

// patternExpr is a pattern predicate or a shortest-path function, or with a
// Result, a pattern comprehension.
type patternExpr struct {
	diag.Span
	Pattern        *pattern.Path
	Filter, Result syntax.Expr
}

// subqueryExpr is EXISTS, COUNT or COLLECT { Body }.
type subqueryExpr struct {
	diag.Span
	Keyword string
	Body    *query
}

// Operands implements syntax.Parent.
func (t *labelTest) Operands() []syntax.Expr { return []syntax.Expr{t.Subject} }

// Operands implements syntax.Parent.
func (t *normalTest) Operands() []syntax.Expr { return []syntax.Expr{t.Subject} }

// Operands implements syntax.Parent.
func (m *mapProjection) Operands() []syntax.Expr {
	operands := []syntax.Expr{m.Subject}
	for _, entry := range m.Entries {
		operands = append(operands, entry.Value)
	}
	return operands
}

func parsePrimary(p *syntax.Parser) syntax.Expr {
	start := p.Here()
	switch {
	case pattern.At(p, 0) || atShortestFunction(p):
		path := parsePattern(p)
		return &patternExpr{Span: path.Span, Pattern: path}
	case p.At("[") && (pattern.At(p, 1) || p.Is(2, "=") && pattern.At(p, 3)):
		p.Next()
		e := &patternExpr{Pattern: parsePattern(p), Filter: parseWhere(p)}
		p.Expect("|")
		e.Result = p.Expr()
		p.Expect("]")
		e.Span = p.Since(start)
		return e
	case !p.IsVariable(0):
		return nil
	case p.Is(1, "{") && !p.Is(2, ".") && (p.At("EXISTS") || p.At("COUNT") || p.At("COLLECT")):
		return parseSubqueryExpr(p)
	case p.Is(1, "{"):
		return parseMapProjection(p)
	case (p.At("extract", "(") || p.At("filter", "(")) && p.Is(3, "IN"):
		p.Next()
		return p.Comprehension("(", ")")
	case p.At("allReduce", "(") && p.Is(3, "="):
		return syntax.Read[allReduce](p)
	case p.At("trim", "(") && holdsFrom(p):
		return parseTrim(p)
	case pattern.AtLambda(p, 1): // the bound in [*..n (e, v | ...)]
		name := syntax.Variable(p.Variable())
		return &name
	}
	if p.At("CASE") && p.IsVariable(0) { // see freeReservedWords
		return new(syntax.Variable(p.Variable()))
	}
	return parseQualifiedCall(p)
}

// parseQualifiedCall parses a.b.c(...), or returns nil.
func parseQualifiedCall(p *syntax.Parser) syntax.Expr {
	n := 1
	for p.Is(n, ".") && p.IsName(n+1) {
		n += 2
	}
	if n == 1 || !p.Is(n, "(") || pattern.AtLambda(p, n) {
		return nil
	}
	return p.Call(parseDottedName(p))
}

func parseDottedName(p *syntax.Parser) syntax.Name {
	return qualify(syntax.Separated(p, ".", func(p *syntax.Parser) syntax.Name { return p.Name("a name") }))
}

func qualify(parts []syntax.Name) syntax.Name {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.Text
	}
	return syntax.Name{Span: parts[0].To(parts[len(parts)-1].Span), Text: strings.Join(texts, ".")}
}

var trimFunctions = map[string]string{"BOTH": "trim", "LEADING": "ltrim", "TRAILING": "rtrim"}

// holdsFrom tells trim(BOTH 'x' FROM s) from a plain call, in which "from" can only be a variable or a property.
func holdsFrom(p *syntax.Parser) bool {
	for n, end := 2, p.PastGroup(1); n < end; {
		switch {
		case p.Is(n, "FROM") && !p.Is(n-1, ".") && (p.Peek(n+1).Type != syntax.PunctToken || p.Is(n+1, "(")):
			return true
		case p.Is(n, "(") || p.Is(n, "[") || p.Is(n, "{"):
			n = p.PastGroup(n)
		default:
			n++
		}
	}
	return false
}

// parseTrim parses trim(LEADING characters FROM text) as a call of ltrim, and the like.
func parseTrim(p *syntax.Parser) syntax.Expr {
	call := &syntax.Call{Name: p.Name("")}
	p.Expect("(")
	if function, ok := trimFunctions[strings.ToUpper(p.Peek(0).Value)]; ok {
		call.Name.Text = function
		p.Next()
	}
	if !p.Accept("FROM") {
		call.Args = []syntax.Expr{p.Expr()}
		p.Expect("FROM")
	}
	call.Args = slices.Insert(call.Args, 0, p.Expr())
	p.Expect(")")
	call.Span = p.Since(call.Name.Span)
	return call
}

func parseSubqueryExpr(p *syntax.Parser) syntax.Expr {
	start := p.Here()
	e := &subqueryExpr{Keyword: strings.ToUpper(p.Next().Value)}
	p.Next()
	if p.At("(") || p.Is(1, "=") || atPrefix(p) || atShortestFunction(p) {
		m := &matchClause{Span: p.Here()}
		parseMatchBody(p, m)
		m.Span = p.Since(m.Span)
		e.Body = &query{Span: m.Span, Parts: [][]clause{{m}}}
	} else {
		e.Body = parseQuery(p)
	}
	p.Expect("}")
	e.Span = p.Since(start)
	return e
}

func parseMapProjection(p *syntax.Parser) syntax.Expr {
	subject := syntax.Variable(p.Variable())
	m := &mapProjection{Subject: &subject}
	entries := syntax.Enclosed(p, "{", "}", func(p *syntax.Parser) syntax.Entry {
		if p.Accept(".", "*") {
			m.All = true
			return syntax.Entry{}
		}
		dotted := p.Accept(".")
		key := p.Name("a key")
		switch {
		case dotted:
			return syntax.Entry{Key: key, Value: &syntax.Property{Span: key.Span, Of: &subject, Key: key}}
		case p.Accept(":"):
			return syntax.Entry{Key: key, Value: p.Expr()}
		}
		return syntax.Entry{Key: key, Value: (*syntax.Variable)(&key)}
	})
	m.Entries = slices.DeleteFunc(entries, func(entry syntax.Entry) bool { return entry.Value == nil })
	m.Span = p.Since(subject.Span)
	return m
}

var normalForms = []string{"NFC", "NFD", "NFKC", "NFKD"}

// parseIs parses what follows IS, other than NULL: a type, a normal form or labels.
func parseIs(p *syntax.Parser, subject syntax.Expr) (test syntax.Expr) {
	negated := p.Accept("NOT")
	switch form := strings.ToUpper(p.Peek(0).Value); {
	case p.Accept("::") || p.Accept("TYPED"):
		test = parseTypeTest(p, subject)
	case p.Accept("NORMALIZED"):
		test = &normalTest{p.Since(subject.Where()), subject, normalForms[0]}
	case slices.Contains(normalForms, form) && p.Accept(form, "NORMALIZED"):
		test = &normalTest{p.Since(subject.Where()), subject, form}
	case p.Accept("LABELED") || !negated && isVariable(subject) && p.Peek(0).Type != syntax.KeywordToken:
		labels := parseLabels(p, subject)
		test = &labelTest{p.Since(subject.Where()), subject, labels}
	default:
		panic(p.Expected("NULL"))
	}
	if negated {
		return &syntax.Unary{Span: test.Where(), Op: "NOT", Operand: test}
	}
	return test
}

func refuseNotIn(p *syntax.Parser, item syntax.Expr) syntax.Expr {
	panic(syntax.Errorf(p.Since(item.Where()), "Cypher has no NOT IN: expected NOT before the item, as in NOT x IN list"))
}

func isVariable(e syntax.Expr) bool {
	_, ok := e.(*syntax.Variable)
	return ok
}

func parsePostfix(p *syntax.Parser, operand syntax.Expr) syntax.Expr {
	if !p.At(":") {
		return nil
	}
	p.Next()
	labels := parseLabels(p, operand)
	return &labelTest{p.Since(operand.Where()), operand, labels}
}

func refuseDoubleEquals(p *syntax.Parser, _ syntax.Expr) syntax.Expr {
	panic(syntax.Errorf(p.SpanAt(-1), "Cypher compares with =, not =="))
}
