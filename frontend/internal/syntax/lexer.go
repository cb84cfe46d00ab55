package syntax

import (
	"io"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
)

// The types of token.
const (
	IdentToken   lexer.TokenType = iota + 1 // a name that is not reserved
	KeywordToken                            // a reserved word
	QuotedToken                             // `a name`
	IntToken
	FloatToken
	StringToken
	ParamToken // $name, $0 or $`a name`
	PunctToken
)

// Lexicon is a dialect's lexer.Definition. Every dialect has /* */ comments,
// strings in single or double quotes, names in backquotes, and $name.
type Lexicon struct {
	LineComments string // the openers, between spaces: "// #"
	Punctuation  string // every symbol, between spaces; the longest match wins
	ExtraSpace   string // ASCII characters to skip besides white space

	// Escapes lists the letters of "bfnrtuU" that may follow a backslash, and
	// has "0" if three octal digits may. Quotes and backslashes always may.
	Escapes       string
	AlsoUnicode   string // more letters that act as u does, if four hexadecimal digits follow
	UnknownEscape EscapePolicy

	RadixPrefixes    bool // 0x1F and 0o17
	LeadingZeroOctal bool // 017
	LeadingDot       bool // .5
	TrailingDot      bool // 5.
	DigitSeparators  bool // 1_000

	once     sync.Once
	comments []string
	symbols  [utf8.RuneSelf][]string // by first byte, longest first
}

// Symbols implements lexer.Definition.
func (*Lexicon) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": IdentToken, "Keyword": KeywordToken, "Quoted": QuotedToken, "Int": IntToken,
		"Float": FloatToken, "String": StringToken, "Param": ParamToken, "Punct": PunctToken,
	}
}

// Lex implements lexer.Definition.
func (l *Lexicon) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	return l.scan(string(text), DefaultNesting), err
}

func (l *Lexicon) scan(text string, nesting int) *scanner {
	l.once.Do(func() {
		l.comments = strings.Fields(l.LineComments)
		symbols := strings.Fields(l.Punctuation)
		slices.SortFunc(symbols, func(a, b string) int { return len(b) - len(a) })
		for _, symbol := range symbols {
			l.symbols[symbol[0]] = append(l.symbols[symbol[0]], symbol)
		}
	})
	return &scanner{Lexicon: l, text: text, nesting: nesting}
}

type scanner struct {
	*Lexicon
	text           string
	at             int
	depth, nesting int // open brackets, and the most allowed
	tokens         int
	budget         *budget.Budget // may be nil
}

const (
	// maxTokens bounds the memory of a parse that has no other limit.
	maxTokens = 5_000_000
	// tokenBytes is about the most that a token takes at one time, as itself, tree, IR and code.
	tokenBytes = 256
	// freeTokens are not counted, so that a limit means the same for an ordinary query whether or not it is cached.
	freeTokens = 8 << 10
)

// Next implements lexer.Lexer. Of a token's position, only the offset is set.
func (s *scanner) Next() (lexer.Token, error) {
	end := s.at
	if err := s.skipSpace(); err != nil {
		return lexer.Token{}, err
	}
	start := s.at
	if start == len(s.text) {
		return lexer.EOFToken(lexer.Position{Offset: end}), nil
	}
	kind, err := s.token()
	if s.tokens++; s.tokens > maxTokens {
		err = diag.Errorf(diag.Limit, s.since(start), "the statement exceeds the size limit of %d tokens: split it, or pass its data as parameters", maxTokens)
	}
	if s.budget.Pace(); err == nil && s.budget != nil && s.tokens > freeTokens {
		if err = s.budget.Hold(tokenBytes); err != nil {
			err = diag.Errorf(diag.Limit, s.since(start), "%s by the statement's text: split it, or pass its data as parameters", diag.Locate(err, diag.Limit, diag.Span{}).Message)
		}
	}
	return lexer.Token{Type: kind, Value: s.text[start:s.at], Pos: lexer.Position{Offset: start}}, err
}

// peek returns the byte that lies n ahead, or 0 past the end.
func (s *scanner) peek(n int) byte {
	if s.at+n < len(s.text) {
		return s.text[s.at+n]
	}
	return 0
}

func (s *scanner) since(start int) diag.Span { return diag.Span{Start: start, End: s.at} }

func (s *scanner) skipSpace() error {
	for s.at < len(s.text) {
		rest := s.text[s.at:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case unicode.IsSpace(r) || r == '\uFEFF' || strings.IndexByte(s.ExtraSpace, rest[0]) >= 0:
			s.at += size
		case strings.HasPrefix(rest, "/*"):
			length := strings.Index(rest[2:], "*/")
			if length < 0 {
				return Errorf(diag.Span{Start: s.at, End: s.at + 2}, "this comment is never closed: expected */")
			}
			s.at += length + len("/**/")
		case s.opensLineComment(rest):
			length := strings.IndexAny(rest, "\r\n")
			if length < 0 {
				length = len(rest)
			}
			s.at += length
		default:
			return nil
		}
	}
	return nil
}

func (s *scanner) opensLineComment(rest string) bool {
	for _, opener := range s.comments {
		if rest[0] == opener[0] && strings.HasPrefix(rest, opener) {
			return true
		}
	}
	return false
}

// token consumes one token. It makes progress even when it fails.
func (s *scanner) token() (lexer.TokenType, error) {
	start := s.at
	r, size := utf8.DecodeRuneInString(s.text[start:])
	switch {
	case r == '_' || unicode.IsLetter(r):
		s.word()
		return IdentToken, nil
	case isDigit(s.peek(0)) || r == '.' && s.LeadingDot && isDigit(s.peek(1)):
		return s.number()
	case r == '"' || r == '\'':
		return StringToken, s.quoted("string")
	case r == '`':
		return QuotedToken, s.quoted("name")
	case r == '$' && s.peek(1) == '`':
		s.at++
		return ParamToken, s.quoted("name")
	case r == '$' && s.parameter():
		return ParamToken, nil
	case r < utf8.RuneSelf && s.punctuation():
		if s.depth > s.nesting {
			return PunctToken, tooDeep(s.since(start), s.nesting)
		}
		return PunctToken, nil
	}
	s.at += size
	return PunctToken, strayCharacter(r, s.since(start))
}

// parameter consumes $name, or nothing if no name follows.
func (s *scanner) parameter() bool {
	if s.at++; s.word() {
		return true
	}
	s.at--
	return false
}

// word consumes letters, digits and underscores, and reports whether there were any.
func (s *scanner) word() bool {
	start := s.at
	for s.at < len(s.text) {
		r, size := utf8.DecodeRuneInString(s.text[s.at:])
		if r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) && (r < utf8.RuneSelf || !unicode.IsMark(r)) {
			break
		}
		s.at += size
	}
	return s.at > start
}

func (s *scanner) punctuation() bool {
	for _, symbol := range s.symbols[s.peek(0)] {
		if strings.HasPrefix(s.text[s.at:], symbol) {
			s.at += len(symbol)
			s.depth = max(0, s.depth+bracket(symbol))
			return true
		}
	}
	return false
}

// bracket is 1 for an opening bracket, -1 for a closing one, and otherwise 0.
func bracket(symbol string) int {
	switch symbol {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}

// quoted consumes a string or a backquoted name; if it is not closed, only the quote.
func (s *scanner) quoted(what string) error {
	start, quote := s.at, s.peek(0)
	for i := start + 1; i < len(s.text); i++ {
		switch c := s.text[i]; {
		case c == '\\' && quote != '`', quote == '`' && strings.HasPrefix(s.text[i:], "``"):
			i++
		case c == quote:
			s.at = i + 1
			return nil
		}
	}
	s.at++
	if curly := strings.IndexAny(s.text[start:], curlyQuotes); curly >= 0 {
		r, _ := utf8.DecodeRuneInString(s.text[start+curly:])
		return Errorf(s.since(start), "this %s is never closed: expected %c, not the curly quote %c", what, quote, r)
	}
	return Errorf(s.since(start), "this %s is never closed: expected %c", what, quote)
}

func (s *scanner) number() (lexer.TokenType, error) {
	start, kind := s.at, IntToken
	if s.RadixPrefixes && s.peek(0) == '0' && strings.IndexByte("xXo", s.peek(1)) >= 0 {
		s.word()
		return kind, nil
	}
	s.digits()
	if s.peek(0) == '.' && (isDigit(s.peek(1)) || s.TrailingDot && s.peek(1) != '.') {
		s.at++
		s.digits()
		kind = FloatToken
	}
	signed := s.peek(1) == '+' || s.peek(1) == '-'
	if (s.peek(0) == 'e' || s.peek(0) == 'E') && (isDigit(s.peek(1)) || signed && isDigit(s.peek(2))) {
		s.at += 2
		s.digits()
		kind = FloatToken
	}
	if s.word() {
		return kind, invalidNumber(s.text[start:s.at], s.since(start))
	}
	return kind, nil
}

func (s *scanner) digits() {
	for isDigit(s.peek(0)) || s.DigitSeparators && s.peek(0) == '_' && isDigit(s.peek(1)) {
		s.at++
	}
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }
