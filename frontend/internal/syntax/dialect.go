// Package syntax is what the parsers of the three dialects share: the lexer,
// the expression parser and its tree, syntax errors and script splitting.
//
// A frontend describes itself once, and parses with [Parse]:
//
//	var dialect = &syntax.Dialect{
//		Lexicon:   syntax.Lexicon{LineComments: "//", Punctuation: "<= >= == ( ) [ ] { } , . : + - < > ;"},
//		Reserved:  "as where return",
//		Operators: [][]syntax.Operator{syntax.Infix("OR"), syntax.Prefix("NOT"), syntax.Infix("+", "-")},
//		Productions: []syntax.Production{syntax.Hand("a filter", parseFilter)},
//	}
//
//	tree, err := syntax.Parse(dialect, text, limits, func(p *syntax.Parser) statement {
//		switch {
//		case p.At("LIMIT"):
//			return syntax.Read[limit](p)
//		...
//		}
//		panic(p.Expected("a statement"))
//	})
//
// # Grammars
//
// A participle grammar is a struct with exported, tagged fields. [Read] parses
// one, and builds its parser on first use.
//
//	type limit struct {
//		syntax.Located              // gives it a span
//		Count syntax.Expr  `parser:"'LIMIT' @@"`
//		Alias *syntax.Name `parser:"('AS' @@)?"`
//	}
//
// Quoted words match in any case. The token types are Ident, Keyword (a reserved
// word), Quoted (a name in backquotes), Int, Float, String, Param and Punct. A
// token's Value is its source text, so capture an [Expr], [Name], [Variable],
// [Int] or [String] with @@ to get a decoded value and a span.
//
// A branch that has consumed a token is committed to, which keeps parsing linear.
// Where one token does not decide, look further with (?= ...). Participle tries
// alternatives in turn, so dispatch on a statement's keyword before calling Read.
//
// [Hand] plugs a Go function into a grammar, and the function may call Read again.
// A [Completer] checks and tidies what was read, and an [Explainer] rewords errors.
//
// # Errors
//
// Parsing functions return no errors. They panic with a *diag.Error, usually
// panic(p.Expected("a label")) or panic(Errorf(span, ...)), and Parse returns
// it. Each failed [Parser.Accept] is remembered, so that the message can list
// everything that could have come next.
//
// # Limits
//
// The lexer refuses brackets nested beyond the limit, so recursion through a
// bracket needs no care. Wrap any other recursion in [Parser.Enter] and
// [Parser.Leave]. No expression is more than [MaxHeight] nodes high, so later
// stages may recurse freely. Nothing backtracks: to tell two bracketed forms
// apart, look past the group in constant time with [Parser.PastGroup].
//
// # Expressions
//
// [Parser.Expr] parses literals, parameters, variables, lists, maps,
// parentheses, calls, CASE, reduce, properties, subscripts and the dialect's
// operators. A dialect adds node types of its own through Dialect.Primary and
// Dialect.Postfix: any pointer to a struct that embeds diag.Span is an Expr.
package syntax

import (
	"strings"
	"sync"
)

// Dialect configures the parser for one language. It must not change once used.
type Dialect struct {
	Lexicon

	// Reserved lists, between spaces, the words that are not variables or
	// function names unless backquoted. They can still be keys and properties.
	Reserved string

	// Operators has one entry for each level of precedence, loosest first.
	// Use slices.Concat for a level with several forms. All group to the left.
	Operators [][]Operator

	// SliceSeparator stands between the bounds in x[i..j].
	SliceSeparator string

	// Comprehensions enables [x IN l WHERE c | e] and all, any, none and single.
	Comprehensions bool

	// Primary is tried before the shared operands, and Postfix before the
	// shared x.name and x[i]. To decline, consume nothing and return nil.
	Primary func(p *Parser) Expr
	Postfix func(p *Parser, operand Expr) Expr

	// When, if set, parses what follows WHEN in a CASE that has a subject.
	When func(p *Parser) Expr

	// Productions are the hand-written parts of the dialect's grammars, beside Expr.
	Productions []Production

	once     sync.Once
	reserved map[string]bool
	prefix   map[string][]operator // by first token
	suffix   map[string][]operator
	idle     chan *grammars
}

func (d *Dialect) prepare() {
	d.reserved = map[string]bool{}
	for word := range strings.FieldsSeq(d.Reserved) {
		d.reserved[strings.ToUpper(word)] = true
	}
	d.idle = make(chan *grammars, maxIdleGrammars)
	d.indexOperators()
}

// lookUp finds a word, in any case, in a table with upper-case keys.
func lookUp[V any](table map[string]V, word string) (entry V) {
	var upper [24]byte
	if len(word) > len(upper) {
		return entry
	}
	for i := range len(word) {
		upper[i] = word[i]
		if 'a' <= word[i] && word[i] <= 'z' {
			upper[i] -= 'a' - 'A'
		}
	}
	return table[string(upper[:len(word)])]
}
