package syntax

import (
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

func (p *Parser) primary() Expr {
	if p.dialect.Primary != nil {
		if e := p.dialect.Primary(p); e != nil {
			return e
		}
	}
	start := p.Here()
	switch p.Peek(0).Type {
	case IntToken, FloatToken:
		return p.number("", start)
	case StringToken:
		return p.Quoted()
	case ParamToken:
		return p.Param()
	case IdentToken, KeywordToken, QuotedToken:
		return p.word()
	}
	switch {
	case p.At("("):
		p.Next()
		e := p.Expr()
		p.Expect(")")
		return e
	case p.At("{"):
		return p.Map()
	case p.At("[") && p.dialect.Comprehensions && p.IsVariable(1) && p.Is(2, "IN") && !p.firstItemEndsInComma():
		return p.Comprehension("[", "]")
	case p.At("["):
		items := Enclosed(p, "[", "]", (*Parser).Expr)
		return &List{p.Since(start), items}
	}
	return nil
}

// Param parses the parameter at the cursor.
func (p *Parser) Param() *Param {
	span := p.Here()
	return &Param{span, unquoteName(p.Next().Value[1:])}
}

var quantifiers = map[string]bool{"ALL": true, "ANY": true, "NONE": true, "SINGLE": true}

// word parses an operand that starts with a name.
func (p *Parser) word() Expr {
	start := p.Here()
	switch {
	case p.At("NULL"):
		p.Next()
		return &Null{start}
	case p.At("TRUE"), p.At("FALSE"):
		return &Bool{start, strings.EqualFold(p.Next().Value, "TRUE")}
	case p.At("CASE"):
		return p.conditional()
	case p.At("REDUCE", "("):
		return p.reduce()
	case p.dialect.Comprehensions && p.Is(1, "(") && lookUp(quantifiers, p.Peek(0).Value):
		c := &Comprehension{Quantifier: strings.ToLower(p.Next().Value)}
		p.Next()
		c.Var, c.List = p.iteration()
		p.Expect("WHERE")
		c.Filter = p.Expr()
		p.Expect(")")
		c.Span = p.Since(start)
		return c
	case !p.IsVariable(0):
		return nil
	}
	name := p.Name("")
	if p.At("(") {
		return p.Call(name)
	}
	return &Variable{name.Span, name.Text}
}

// Call parses the parenthesized arguments of the function called name.
func (p *Parser) Call(name Name) *Call {
	call := &Call{Name: name}
	p.Expect("(")
	if call.Distinct = p.At("DISTINCT"); call.Distinct {
		p.Next()
	}
	if call.Star = p.At("*"); call.Star {
		p.Next()
	} else if call.Distinct || !p.At(")") {
		call.Args = Separated(p, ",", (*Parser).Expr)
	}
	p.Expect(")")
	call.Span = p.Since(name.Span)
	return call
}

// Map parses {key: value, ...}.
func (p *Parser) Map() *Map {
	start := p.Here()
	entries := Enclosed(p, "{", "}", func(p *Parser) (entry Entry) {
		if p.Peek(0).Type == StringToken {
			key := p.Quoted()
			entry.Key = Name{key.Span, key.Value}
		} else {
			entry.Key = p.Name("a key")
		}
		p.Expect(":")
		entry.Value = p.Expr()
		return entry
	})
	return &Map{p.Since(start), entries}
}

func (p *Parser) iteration() (Name, Expr) {
	name := p.Variable()
	p.Expect("IN")
	return name, p.Expr()
}

// Comprehension parses "x IN list WHERE filter | result" between two brackets.
func (p *Parser) Comprehension(opener, closer string) *Comprehension {
	start, c := p.Here(), &Comprehension{}
	p.Expect(opener)
	c.Var, c.List = p.iteration()
	if p.Accept("WHERE") {
		c.Filter = p.Expr()
	}
	if p.Accept("|") {
		c.Result = p.Expr()
	}
	p.Expect(closer)
	c.Span = p.Since(start)
	return c
}

// firstItemEndsInComma tells the list [x IN l, y] from a comprehension.
func (p *Parser) firstItemEndsInComma() bool {
	for n := 1; !p.Peek(n).EOF() && !p.Is(n, "WHERE") && !p.Is(n, "|"); {
		switch b := bracket(p.Peek(n).Value); {
		case b > 0:
			n = p.PastGroup(n)
		case b < 0 || p.Is(n, ","):
			return b == 0
		default:
			n++
		}
	}
	return false
}

func (p *Parser) reduce() Expr {
	start, r := p.Here(), &Reduce{}
	p.Expect("REDUCE", "(")
	r.Total = p.Variable()
	p.Expect("=")
	r.Initial = p.Expr()
	p.Expect(",")
	r.Var, r.List = p.iteration()
	p.Expect("|")
	r.Step = p.Expr()
	p.Expect(")")
	r.Span = p.Since(start)
	return r
}

func (p *Parser) conditional() Expr {
	start, c, parseWhen := p.Here(), &Case{}, (*Parser).Expr
	p.Next()
	if !p.At("WHEN") {
		if c.Subject = p.Expr(); p.dialect.When != nil {
			parseWhen = p.dialect.When
		}
	}
	p.Expect("WHEN")
	for more := true; more; more = p.Accept("WHEN") {
		when := parseWhen(p)
		p.Expect("THEN")
		c.Branches = append(c.Branches, Branch{when, p.Expr()})
	}
	if p.Accept("ELSE") {
		c.Else = p.Expr()
	}
	p.Expect("END")
	c.Span = p.Since(start)
	return c
}

// postfix parses one property or subscript of e, or returns nil.
func (p *Parser) postfix(start diag.Span, e Expr) Expr {
	if p.dialect.Postfix != nil {
		if longer := p.dialect.Postfix(p, e); longer != nil {
			return longer
		}
	}
	switch {
	case p.At("."):
		p.Next()
		key := p.Name("a property name")
		return &Property{p.Since(start), e, key}
	case p.At("["):
		p.Next()
		from := p.OptionalExpr()
		if separator := p.dialect.SliceSeparator; separator != "" && p.Accept(separator) {
			to := p.OptionalExpr()
			p.Expect("]")
			return &Slice{p.Since(start), e, from, to}
		}
		p.required(from)
		p.Expect("]")
		return &Index{p.Since(start), e, from}
	}
	return nil
}
