package syntax

import (
	"errors"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/internal/diag"
)

// running maps the first token of each parse in progress to its Parser, since
// participle hands a custom production nothing but the tokens.
var running sync.Map

type grammar[T any] struct {
	parser *participle.Parser[T]
	span   []int // the index of T's embedded diag.Span, if it has one
}

var allowTrailing = participle.AllowTrailing(true)

// Read parses a T, which is a participle grammar, at the cursor.
func Read[T any](p *Parser) *T {
	g, start := grammarOf[T](p.dialect), p.Here()
	node, err := g.parser.ParseFromLexer(&p.lex, allowTrailing)
	if err != nil {
		panic(p.explain(err, reflect.TypeFor[T]().Name()))
	}
	if g.span != nil {
		*reflect.ValueOf(node).Elem().FieldByIndex(g.span).Addr().Interface().(*diag.Span) = p.Since(start)
	}
	return node
}

func grammarOf[T any](d *Dialect) *grammar[T] {
	key := reflect.TypeFor[T]()
	if known, ok := d.grammars.Load(key); ok {
		return known.(*grammar[T])
	}
	options := append([]participle.Option{
		participle.Lexer(&d.Lexicon),
		participle.CaseInsensitive("Ident"),
		participle.UseLookahead(0),
		Hand((*Parser).OptionalExpr),
	}, d.Grammar...)
	g := &grammar[T]{parser: participle.MustBuild[T](options...)}
	if field, ok := key.FieldByName("Span"); ok && field.Type == reflect.TypeFor[diag.Span]() {
		g.span = field.Index
	}
	d.grammars.Store(key, g)
	return g
}

// Hand makes parse the production for fields of the interface type T. If parse
// consumes nothing, the production does not match.
func Hand[T any](parse func(*Parser) T) participle.Option {
	return participle.ParseTypeWith(func(lex *lexer.PeekingLexer) (node T, err error) {
		err = Resume(lex, func(p *Parser) { node = parse(p) })
		return node, err
	})
}

// Resume is Hand for a struct type: call it from the type's Parse method, which
// implements participle.Parseable.
func Resume(lex *lexer.PeekingLexer, parse func(*Parser)) error {
	found, _ := running.Load(&lex.Range(0, 1)[0])
	p := found.(*Parser)
	p.lex = *lex
	parse(p)
	if p.lex.Cursor() == lex.Cursor() {
		return participle.NextMatch
	}
	*lex = p.lex
	return nil
}

// Parse lets a grammar capture any name, reserved or not.
func (n *Name) Parse(lex *lexer.PeekingLexer) error {
	return Resume(lex, func(p *Parser) {
		if p.IsName(0) {
			*n = p.Name("")
		}
	})
}

// Parse lets a grammar capture a name that is not reserved.
func (v *Variable) Parse(lex *lexer.PeekingLexer) error {
	return Resume(lex, func(p *Parser) {
		if p.IsVariable(0) {
			*v = Variable(p.Variable())
		}
	})
}

// Parse lets a grammar capture an unsigned integer.
func (n *Int) Parse(lex *lexer.PeekingLexer) error {
	return Resume(lex, func(p *Parser) {
		if p.Peek(0).Type == IntToken {
			*n = *p.Int()
		}
	})
}

// Parse lets a grammar capture a string.
func (s *String) Parse(lex *lexer.PeekingLexer) error {
	return Resume(lex, func(p *Parser) {
		if p.Peek(0).Type == StringToken {
			*s = *p.Quoted()
		}
	})
}

// explain rewords an error of participle's, met while reading production.
func (p *Parser) explain(err error, production string) *diag.Error {
	var unexpected *participle.UnexpectedTokenError
	if !errors.As(err, &unexpected) {
		return Errorf(p.Here(), "%v", err)
	}
	for p.Peek(0).Pos.Offset < unexpected.Unexpected.Pos.Offset {
		p.Next()
	}
	message := unexpected.Message()
	if at := strings.LastIndex(message, `" (expected `); at >= 0 {
		return p.Expected(firstTerms(message[at+len(`" (expected `):])...)
	}
	return p.Expected(describe(production))
}

var ebnfTerm = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]+"|\w+|[()|]`) })

// firstTerms describes what can begin a sequence in participle's EBNF.
func firstTerms(ebnf string) (terms []string) {
	var wanted []bool // for each open group, whether it stands first
	first := true
	for _, term := range ebnfTerm().FindAllString(ebnf, -1) {
		switch {
		case term == "(":
			wanted = append(wanted, first)
			continue
		case term == "|":
			first = len(wanted) > 0 && wanted[len(wanted)-1]
			continue
		case term == ")":
			wanted = wanted[:max(0, len(wanted)-1)]
		case first && term[0] == '"':
			terms = append(terms, showWord(term[1:len(term)-1]))
		case first:
			terms = append(terms, describe(term))
		}
		first = false
	}
	return slices.Compact(terms)
}

// describe turns the name of a production, such as sortKey, into "a sort key".
func describe(production string) string {
	switch strings.ToLower(production) {
	case "expr":
		return "an expression"
	case "int":
		return "an integer"
	case "ident", "quoted", "":
		return "a name"
	}
	var words []rune
	for i, r := range production {
		if i > 0 && unicode.IsUpper(r) {
			words = append(words, ' ')
		}
		words = append(words, unicode.ToLower(r))
	}
	if strings.ContainsRune("aeiou", words[0]) {
		return "an " + string(words)
	}
	return "a " + string(words)
}
