package syntax

import (
	"errors"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/pathvm/pathvm/internal/diag"
)

// reading is one call of Read: it began at start, and stopped at the token with the index end.
type reading struct {
	grammar *grammar
	start   lexer.Checkpoint
	end     int
}

// Explainer is a struct of a grammar that has better words for some mistakes. The cursor is at the
// token that does not fit, and expected lists those that would. Explain returns nil to decline.
type Explainer interface {
	Explain(p *Parser, expected []string) *diag.Error
}

// explain returns the error for a grammar that failed. As grammars never backtrack, it failed at the cursor.
func (p *Parser) explain(g *grammar, cause error) *diag.Error {
	if _, tooLong := errors.AsType[*participle.ParseError](cause); tooLong {
		return diag.Errorf(diag.Limit, p.Here(), "a list in the statement exceeds the size limit of %d items: pass it as a parameter", participle.MaxIterations)
	}
	var descriptions []string
	if what, ok := errors.AsType[missing](cause); ok {
		descriptions = []string{string(what)}
	}
	expected := p.expectations(descriptions)
	for _, explainer := range g.explainers {
		if err := explainer.Explain(p, expected); err != nil {
			return err
		}
	}
	return p.ExpectedOnly(expected...)
}

// expectations lists, each once, what has been tried at the cursor and then the descriptions.
func (p *Parser) expectations(descriptions []string) (options []string) {
	var tried []string
	if p.triedAt == p.lex.Cursor() {
		for _, word := range p.tried {
			tried = append(tried, showWord(word))
		}
	}
	for _, option := range slices.Concat(tried, p.continuations(), descriptions) {
		if !slices.Contains(options, option) {
			options = append(options, option)
		}
	}
	return options
}

// maxProbedTokens bounds the text that continuations reads again for each word of a grammar.
const maxProbedTokens = 5000

// continuations lists what the last grammar would have taken at the cursor, if that is where it stopped.
// Participle does not tell, so each word of the grammar is put there in turn, and the text is read again.
func (p *Parser) continuations() (options []string) {
	read, at := p.lastRead, p.lex.Cursor()
	if read.grammar == nil || read.end != at || at-read.start.Cursor() > maxProbedTokens || p.horizon < math.MaxInt {
		return nil
	}
	probe := tokenList(slices.Concat(p.tokens[:at+1], p.tokens[len(p.tokens)-1:]))
	probe[at].Type = IdentToken // even if the text ends here
	lex, _ := lexer.Upgrade(&probe)
	takes := func(kind lexer.TokenType, text string) bool {
		token := &lex.Range(0, lexer.RawCursor(at+1))[at]
		token.Type, token.Value = kind, text
		return p.rereads(read, *lex)
	}
	takesAny := map[lexer.TokenType]bool{IdentToken: takes(IdentToken, "_"), KeywordToken: takes(KeywordToken, "_")}
	var closers []string
	for _, word := range read.grammar.words {
		switch kind, exists := p.dialect.typeOf(word); {
		case !exists || takesAny[kind] || !takes(kind, word):
		case bracket(word) < 0:
			closers = append(closers, showWord(word))
		default:
			options = append(options, showWord(word))
		}
	}
	if takes(IntToken, "0") {
		options = append(options, "an integer")
	}
	if takes(StringToken, `""`) {
		options = append(options, "a string")
	}
	return append(options, closers...)
}

// rereads reports whether a reading gets past its end, when its grammar is given the tokens of lex.
// Productions still see the true tokens, so they take what they took before, and stop short of the end.
func (p *Parser) rereads(read reading, lex lexer.PeekingLexer) bool {
	again := *p
	again.horizon, again.tried = read.end, nil
	p.grammars.parser = &again
	defer func() { p.grammars.parser = p }()
	lex.LoadCheckpoint(read.start)
	func() {
		defer Catch(new(error))
		_, _ = read.grammar.parse(&lex)
	}()
	return lex.Cursor() > read.end
}

// typeOf returns the type of the token that word is, if the dialect has such a token.
func (d *Dialect) typeOf(word string) (kind lexer.TokenType, exists bool) {
	switch {
	case lookUp(d.reserved, word):
		return KeywordToken, true
	case unicode.IsLetter(rune(word[0])):
		return IdentToken, true
	}
	return PunctToken, slices.Contains(strings.Fields(d.Punctuation), word)
}

// tokenList is a lexer.Lexer of tokens that have been scanned already.
type tokenList []lexer.Token

func (l *tokenList) Next() (lexer.Token, error) {
	token := (*l)[0]
	*l = (*l)[1:]
	return token, nil
}
