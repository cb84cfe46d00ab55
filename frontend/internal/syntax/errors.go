package syntax

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/internal/diag"
)

const curlyQuotes = "‘’‚‛“”„‟"

// Errorf returns a syntax error at span.
func Errorf(span diag.Span, format string, args ...any) *diag.Error {
	return diag.Errorf(diag.Syntax, span, format, args...)
}

// Expected returns the error for an unexpected token at the cursor. It lists
// what Accept and Read have tried there, and then the given descriptions.
func (p *Parser) Expected(descriptions ...string) *diag.Error {
	return p.ExpectedOnly(p.expectations(descriptions)...)
}

// ExpectedOnly is Expected without what has been tried.
func (p *Parser) ExpectedOnly(options ...string) *diag.Error {
	token := p.Peek(0)
	if len(options) == 0 {
		return Errorf(p.Here(), "unexpected %s", showToken(token))
	}
	hint := ""
	if token.Type == IdentToken && len(token.Value) > 3 {
		hint = diag.DidYouMean(token.Value, slices.Values(options))
	}
	return Errorf(p.Here(), "expected %s, found %s%s", oneOf(options), showToken(token), hint)
}

// showWord leaves a keyword bare and quotes a symbol.
func showWord(word string) string {
	if unicode.IsLetter(rune(word[0])) {
		return word
	}
	return "'" + word + "'"
}

func showToken(token *lexer.Token) string {
	switch token.Type {
	case lexer.EOF:
		return "the end of the statement"
	case StringToken:
		return "the string " + abbreviate(token.Value)
	}
	return "'" + abbreviate(token.Value) + "'"
}

func oneOf(options []string) string {
	last := len(options) - 1
	if last == 0 {
		return options[0]
	}
	return strings.Join(options[:last], ", ") + " or " + options[last]
}

// abbreviate makes source text fit in a one-line message.
func abbreviate(text string) string {
	for i, r := range text {
		if i >= 40 || !unicode.IsPrint(r) {
			return text[:i] + "…"
		}
	}
	return text
}

func strayCharacter(r rune, span diag.Span) *diag.Error {
	switch {
	case strings.ContainsRune(curlyQuotes, r):
		return Errorf(span, `found the curly quote %c (%U): expected a straight quote, ' or "`, r, r)
	case r == '−' || r > unicode.MaxASCII && unicode.Is(unicode.Pd, r):
		return Errorf(span, "found the typographic dash %c (%U): expected a plain '-'", r, r)
	case r == '$':
		return Errorf(span, "expected a name after '$'")
	case r == utf8.RuneError:
		return Errorf(span, "expected UTF-8 text, found a byte that is not")
	}
	return Errorf(span, "unexpected character %q: expected a name, a literal or an operator", r)
}

func invalidNumber(text string, span diag.Span) *diag.Error {
	return Errorf(span, "expected a number, found '%s'", abbreviate(text))
}

func tooDeep(span diag.Span, limit int) *diag.Error {
	return diag.Errorf(diag.Limit, span, "the statement exceeds the nesting limit of %d levels", limit)
}
