package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The methods here let a grammar capture a Name, a Variable, an Int or a String with @@.

// missing describes a terminal that did not match. Participle ignores it where the terminal is optional.
type missing string

func (m missing) Error() string { return "expected " + string(m) }

// Parse implements participle.Parseable for any name, reserved or not.
func (n *Name) Parse(lex *lexer.PeekingLexer) error {
	if !isName(lex.Peek()) {
		return missing("a name")
	}
	*n = nameOf(lex.Next())
	return nil
}

// Parse implements participle.Parseable for a name that is not reserved.
func (v *Variable) Parse(lex *lexer.PeekingLexer) error {
	if !isVariable(lex.Peek()) {
		return missing("a variable")
	}
	*v = Variable(nameOf(lex.Next()))
	return nil
}

// Parse implements participle.Parseable for an unsigned integer.
func (n *Int) Parse(lex *lexer.PeekingLexer) error {
	if lex.Peek().Type != IntToken {
		return participle.NextMatch
	}
	n.Span = spanOf(lex.Next())
	return nil
}

// Complete decodes the integer, by the rules of the dialect.
func (n *Int) Complete(p *Parser) { n.Value = p.dialect.integer("", p.Text(n.Span), n.Span) }

// Parse implements participle.Parseable for a string.
func (s *String) Parse(lex *lexer.PeekingLexer) error {
	if lex.Peek().Type != StringToken {
		return participle.NextMatch
	}
	s.Span = spanOf(lex.Next())
	return nil
}

// Complete decodes the string, by the rules of the dialect.
func (s *String) Complete(p *Parser) { s.Value = p.dialect.unescape(p.Text(s.Span), s.Span) }

func isName(token *lexer.Token) bool { return isVariable(token) || token.Type == KeywordToken }

func isVariable(token *lexer.Token) bool {
	return token.Type == IdentToken || token.Type == QuotedToken
}

func nameOf(token *lexer.Token) Name { return Name{spanOf(token), unquoteName(token.Value)} }
