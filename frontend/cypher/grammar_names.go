package cypher

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
)

// afterName holds the punctuation that follows a variable, and never a keyword.
var afterName = []string{".", ",", ":", ")", "]", "}", "=", "<>", "!=", "<", "<=", ">", ">=", "+=", "=~"}

// beforeOperand holds the punctuation that an operand always follows.
var beforeOperand = []string{",", "=", "<>", "!=", "<=", ">="}

// alwaysKeywords are the reserved words that begin an operand themselves.
var alwaysKeywords = []string{"true", "false", "null", "not", "distinct"}

// freeReservedWords makes names of the reserved words of a statement that stand where no keyword can, as in
// [in:WORKS_IN] and in.since. It goes backwards, since what follows a word decides, and may be such a name itself.
func freeReservedWords(p *syntax.Parser) {
	end := 0
	for !p.Peek(end).EOF() && !p.Is(end, ";") {
		end++
	}
	var freed []string
	for n := end - 1; n >= 0; n-- {
		is := func(word string) bool { return p.Is(n, word) }
		follows := func(word string) bool { return p.Is(n+1, word) }
		if p.Peek(n).Type != syntax.KeywordToken || slices.ContainsFunc(alwaysKeywords, is) {
			continue
		}
		switch next := p.Peek(n + 1).Type; {
		case n+1 == end,
			next == syntax.PunctToken && slices.ContainsFunc(afterName, follows),
			next == syntax.KeywordToken && (follows("AS") || follows("IS") && !is("WHEN")):
			p.Peek(n).Type = syntax.IdentToken
			if !slices.Contains(freed, p.Peek(n).Value) {
				freed = append(freed, p.Peek(n).Value)
			}
		}
	}
	// A word that is a name elsewhere in the statement is one too where an operand must come.
	for n := 1; freed != nil && n < end; n++ {
		precedes := func(word string) bool { return p.Is(n-1, word) }
		if word := p.Peek(n); slices.Contains(freed, word.Value) && !p.Is(n, "CASE") && !p.Is(n, "WHEN") && slices.ContainsFunc(beforeOperand, precedes) {
			word.Type = syntax.IdentToken
		}
	}
}
