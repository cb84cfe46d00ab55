package syntax

import (
	"math"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
)

// Split returns the statements of a script, without their semicolons and the
// space and comments around them. Empty statements are left out. A lexical
// error stays inside its statement, for Parse to report: a quote that is never
// closed reaches to the next semicolon, and such a comment to the end.
func (l *Lexicon) Split(script string) []diag.Span {
	var (
		statements []diag.Span
		current    diag.Span
		unclosed   [256]bool // not searching twice for a missing quote keeps the time linear
	)
	s := l.scan(script, math.MaxInt)
	for {
		openComment := s.skipSpace() != nil
		start, first := s.at, s.peek(0)
		switch {
		case start == len(script) || first == ';':
			if current.Known() {
				statements = append(statements, current)
			}
			if start == len(script) {
				return statements
			}
			current = diag.Span{}
			s.at++
			continue
		case openComment:
			s.at = len(script)
		case first == '"' || first == '\'' || first == '`':
			if unclosed[first] || s.quoted("") != nil {
				unclosed[first] = true
				rest, _, _ := strings.Cut(script[start:], ";")
				s.at = start + len(rest)
			}
		case first == '$':
			s.at++
		default:
			_, _ = s.token()
		}
		if !current.Known() {
			current.Start = start
		}
		current.End = s.at
	}
}
