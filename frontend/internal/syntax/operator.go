package syntax

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

// Operator is an entry of a dialect's operator table. Its spelling is one or
// more words between spaces, such as "<=" or "IS NOT NULL".
type Operator struct {
	spelling string
	form     form
	parse    func(p *Parser, left Expr) Expr
}

type form uint8

const (
	infix form = iota
	prefix
	postfix
)

// Infix returns operators that make a Binary.
func Infix(spellings ...string) []Operator { return operators(infix, spellings) }

// Prefix returns operators that precede the operand of a Unary.
func Prefix(spellings ...string) []Operator { return operators(prefix, spellings) }

// Postfix returns operators that follow the operand of a Unary.
func Postfix(spellings ...string) []Operator { return operators(postfix, spellings) }

// Special returns an operator that follows left, and whose node parse makes,
// with the cursor after the spelling.
func Special(spelling string, parse func(p *Parser, left Expr) Expr) []Operator {
	return []Operator{{spelling: spelling, form: postfix, parse: parse}}
}

func operators(f form, spellings []string) []Operator {
	table := make([]Operator, len(spellings))
	for i, spelling := range spellings {
		table[i] = Operator{spelling: spelling, form: f}
	}
	return table
}

type operator struct {
	Operator
	words []string
	level int
}

func (d *Dialect) indexOperators() {
	d.prefix, d.suffix = map[string][]operator{}, map[string][]operator{}
	for level, table := range d.Operators {
		for _, op := range table {
			index, words := d.suffix, strings.Fields(strings.ToUpper(op.spelling))
			if op.form == prefix {
				index = d.prefix
			}
			index[words[0]] = append(index[words[0]], operator{op, words, level})
			slices.SortStableFunc(index[words[0]], func(a, b operator) int { return len(b.words) - len(a.words) })
		}
	}
}

// Expr parses an expression.
func (p *Parser) Expr() Expr { return p.required(p.OptionalExpr()) }

// OptionalExpr parses an expression, or returns nil if none starts at the cursor.
func (p *Parser) OptionalExpr() Expr { return p.nested(0) }

// Operand parses an expression without infix operators, such as -x.y[0].
func (p *Parser) Operand() Expr { return p.required(p.nested(len(p.dialect.Operators))) }

func (p *Parser) required(e Expr) Expr {
	if e == nil {
		panic(p.Expected("an expression"))
	}
	return e
}

func (p *Parser) nested(level int) Expr {
	p.Enter()
	e := p.climb(level)
	p.Leave()
	return e
}

// climb parses an expression whose operators are at the given level or tighter.
func (p *Parser) climb(level int) Expr {
	start, siblings := p.Here(), p.height
	p.height = 0
	return p.extend(start, p.unary(), level, siblings)
}

// ExprAfter parses an expression whose first operand is given, with the cursor at its operator.
func (p *Parser) ExprAfter(first Expr) Expr {
	p.Enter()
	defer p.Leave()
	siblings := p.height
	p.height = 0
	return p.extend(p.Here(), first, 0, siblings)
}

// extend applies the operators that follow left, which may be nil.
func (p *Parser) extend(start diag.Span, left Expr, level, siblings int) Expr {
	for previous := -1; left != nil; {
		p.grow()
		op := p.operator(p.dialect.suffix, level)
		switch {
		case op == nil:
			p.height = max(p.height, siblings)
			return left
		case op.parse != nil:
			left, previous = op.parse(p, left), -1
		case op.form == postfix:
			left, previous = &Unary{p.Since(start), op.spelling, left}, -1
		default:
			right := p.required(p.climb(op.level + 1))
			left, previous = &Binary{p.Since(start), op.spelling, left, right, previous == op.level}, op.level
		}
	}
	p.height = siblings
	return nil
}

// grow counts a node on top of the operands parsed so far.
func (p *Parser) grow() {
	if p.height++; p.height > MaxHeight {
		panic(diag.Errorf(diag.Limit, p.Here(), "the expression exceeds the nesting limit of %d chained operators", MaxHeight))
	}
}

// operator consumes the longest operator at the cursor, unless it is looser than level.
func (p *Parser) operator(index map[string][]operator, level int) *operator {
	candidates := lookUp(index, p.Peek(0).Value)
	for i := range candidates {
		if op := &candidates[i]; p.At(op.words...) {
			if op.level < level {
				return nil
			}
			p.Expect(op.words...)
			return op
		}
	}
	return nil
}

func (p *Parser) unary() Expr {
	start := p.Here()
	if kind := p.Peek(1).Type; p.At("-") && (kind == IntToken || kind == FloatToken) {
		p.Next()
		return p.number("-", start)
	}
	if op := p.operator(p.dialect.prefix, 0); op != nil {
		operand := p.required(p.nested(op.level))
		return &Unary{p.Since(start), op.spelling, operand}
	}
	e := p.primary()
	for e != nil {
		longer := p.postfix(start, e)
		if longer == nil {
			break
		}
		e = longer
		p.grow()
	}
	return e
}
