package syntax

import (
	"math"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/frontend"
	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
)

const (
	// DefaultNesting is how deep brackets and prefix operators may nest by default.
	DefaultNesting = 500
	// MaxHeight bounds the height of an expression, and so a chain like a+b+c.
	MaxHeight = 10_000
)

// Parser is a cursor over the tokens of one text. Where a method takes a word,
// that is a symbol or a keyword, which matches in any case.
type Parser struct {
	dialect *Dialect
	text    string
	budget  *budget.Budget
	lex     lexer.PeekingLexer
	tokens  []lexer.Token // the last is EOF
	closers []int32       // for an opening bracket, the index of its partner

	depth, nesting int
	height         int // of the tallest finished operand of the current expression

	tried   []string // what Accept and the productions did not find at token triedAt
	triedAt int

	grammars *grammars
	lastRead reading
	horizon  int // the index of the first token that a Production may not take; see rereads
}

// Parse runs parse over text, which it must use up, apart from final
// semicolons. A nesting of 0 means DefaultNesting. An error is a *diag.Error.
func Parse[T any](d *Dialect, text string, limits frontend.Limits, parse func(*Parser) T) (tree T, err error) {
	defer Catch(&err)
	d.once.Do(d.prepare)
	nesting := limits.Nesting
	if nesting <= 0 {
		nesting = DefaultNesting
	}
	nesting = min(nesting, MaxHeight)
	source := d.scan(text, nesting)
	source.budget = limits.Budget
	lex, err := lexer.Upgrade(source)
	if err != nil {
		return tree, err
	}
	p := &Parser{dialect: d, text: text, budget: limits.Budget, lex: *lex, nesting: nesting, tried: make([]string, 0, 16), horizon: math.MaxInt}
	var end lexer.RawCursor
	for rest := *lex; !rest.Peek().EOF(); end++ {
		p.budget.Pace()
		if token := rest.Next(); token.Type == IdentToken && lookUp(d.reserved, token.Value) {
			token.Type = KeywordToken
		}
	}
	p.tokens = lex.Range(0, end+1)

	p.borrowGrammars()
	defer p.returnGrammars()
	result := parse(p)
	for p.At(";") {
		p.Next()
	}
	if !p.Peek(0).EOF() {
		return tree, p.Expected("the end of the statement")
	}
	return result, nil
}

// Catch, when deferred, turns a panic with a *diag.Error into that error.
func Catch(err *error) {
	switch failure := recover().(type) {
	case nil:
	case *diag.Error:
		*err = failure
	default:
		panic(failure)
	}
}

// Peek returns the token that lies n ahead of the cursor, or EOF.
func (p *Parser) Peek(n int) *lexer.Token {
	return &p.tokens[min(p.lex.Cursor()+n, len(p.tokens)-1)]
}

// Next consumes a token.
func (p *Parser) Next() *lexer.Token {
	p.budget.Pace()
	return p.lex.Next()
}

// Is reports whether the token that lies n ahead is word.
func (p *Parser) Is(n int, word string) bool {
	value := p.Peek(n).Value
	return len(value) == len(word) && strings.EqualFold(value, word)
}

// At reports whether the next tokens are the given words.
func (p *Parser) At(words ...string) bool {
	for i, word := range words {
		if !p.Is(i, word) {
			return false
		}
	}
	return true
}

// AtEnd reports whether the cursor is at a semicolon or the end of the text.
func (p *Parser) AtEnd() bool { return p.Peek(0).EOF() || p.Is(0, ";") }

// Accept consumes the words if they all come next.
func (p *Parser) Accept(words ...string) bool {
	if p.At(words...) {
		for range words {
			p.Next()
		}
		return true
	}
	if !p.Is(0, words[0]) {
		p.noteTried(words[0])
	}
	return false
}

// noteTried remembers a word or a description, unless it is empty, for an error at the cursor.
func (p *Parser) noteTried(what string) {
	if p.triedAt != p.lex.Cursor() {
		p.tried, p.triedAt = p.tried[:0], p.lex.Cursor()
	}
	if what != "" {
		p.tried = append(p.tried, what)
	}
}

// Expect consumes the words, or fails.
func (p *Parser) Expect(words ...string) {
	for _, word := range words {
		if !p.Accept(word) {
			panic(p.Expected())
		}
	}
}

// IsName reports whether the token that lies n ahead is a name, reserved or not.
func (p *Parser) IsName(n int) bool { return isName(p.Peek(n)) }

// IsVariable reports whether the token that lies n ahead is an unreserved name.
func (p *Parser) IsVariable(n int) bool { return isVariable(p.Peek(n)) }

// Name parses a name, reserved or not. what describes it for an error: "a label".
func (p *Parser) Name(what string) Name {
	if !p.IsName(0) {
		panic(p.Expected(what))
	}
	return nameOf(p.Next())
}

// Variable parses a name that is not reserved.
func (p *Parser) Variable() Name {
	if !p.IsVariable(0) {
		panic(p.Expected("a variable"))
	}
	return p.Name("")
}

// Here returns the span of the token at the cursor.
func (p *Parser) Here() diag.Span { return p.SpanAt(0) }

// SpanAt returns the span of the token that lies n ahead.
func (p *Parser) SpanAt(n int) diag.Span { return spanOf(p.Peek(n)) }

// Since returns the span from start to the end of the last token consumed.
func (p *Parser) Since(start diag.Span) diag.Span {
	if p.lex.Cursor() == 0 {
		return start
	}
	return diag.Span{Start: start.Start, End: max(start.Start, spanOf(p.Peek(-1)).End)}
}

// Text returns the source of a span.
func (p *Parser) Text(span diag.Span) string { return p.text[span.Start:span.End] }

// FirstWord returns the name that a span begins with.
func (p *Parser) FirstWord(span diag.Span) string {
	s := scanner{text: p.Text(span)}
	s.word()
	return s.text[:s.at]
}

func spanOf(token *lexer.Token) diag.Span {
	return diag.Span{Start: token.Pos.Offset, End: token.Pos.Offset + len(token.Value)}
}

// PastGroup takes the distance to an opening bracket, and returns the distance
// to the token after the bracket that closes it, or to EOF if none does.
func (p *Parser) PastGroup(n int) int {
	last := len(p.tokens) - 1
	if p.closers == nil {
		p.closers = make([]int32, len(p.tokens))
		var open []int
		for i := range p.tokens {
			p.closers[i] = int32(last)
			if b := bracket(p.tokens[i].Value); b > 0 {
				open = append(open, i)
			} else if b < 0 && len(open) > 0 {
				p.closers[open[len(open)-1]] = int32(i)
				open = open[:len(open)-1]
			}
		}
	}
	return int(p.closers[min(p.lex.Cursor()+n, last)]) + 1 - p.lex.Cursor()
}

// Enter counts a level of recursion against the nesting limit, until Leave.
func (p *Parser) Enter() {
	if p.depth > p.nesting {
		panic(tooDeep(p.Here(), p.nesting))
	}
	p.depth++
}

// Leave undoes Enter.
func (p *Parser) Leave() { p.depth-- }

// Separated parses one or more items with a separator between them.
func Separated[T any](p *Parser, separator string, item func(*Parser) T) []T {
	items := []T{item(p)}
	for p.Accept(separator) {
		items = append(items, item(p))
	}
	return items
}

// Enclosed parses any number of items between two brackets, with commas between them.
func Enclosed[T any](p *Parser, opener, closer string, item func(*Parser) T) []T {
	p.Expect(opener)
	if p.Accept(closer) {
		return nil
	}
	items := Separated(p, ",", item)
	p.Expect(closer)
	return items
}
