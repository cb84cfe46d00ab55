// Package position turns an offset in a query into a line, a column and an excerpt.
package position

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"

	"github.com/pathvm/pathvm/internal/diag"
)

// Position is a place in a query. The zero Position is unknown.
type Position struct {
	Line, Column int
	Excerpt      string // the line, above a line with a caret
}

// Script is the larger text from which a query was cut, if there is one.
type Script struct {
	Text   string
	Offset int // of the query
}

// Locate returns the position of a span of text, counted in the script if text is a piece of one.
func (s Script) Locate(span diag.Span, text string) Position {
	offset := max(0, min(span.Start, len(text)))
	switch {
	case text == "":
	case s.Offset >= 0 && s.Offset < len(s.Text) && strings.HasPrefix(s.Text[s.Offset:], text):
		return pointAt(s.Text, s.Offset+offset) // even for an unknown span, since it tells which statement
	case span.Known():
		return pointAt(text, offset)
	}
	return Position{}
}

func pointAt(text string, offset int) (p Position) {
	const reach, ellipsis = 60, "…" // characters shown on each side of the caret

	before, after := text[:offset], text[offset:]
	p.Line = 1 + strings.Count(before, "\n") + strings.Count(before, "\r") - strings.Count(before, "\r\n")
	before = before[strings.LastIndexAny(before, "\r\n")+1:]
	p.Column = 1 + utf8.RuneCountInString(before)
	if end := strings.IndexAny(after, "\r\n"); end >= 0 {
		after = after[:end]
	}

	const window = (reach + 1) * utf8.UTFMax
	left, right := []rune(before[max(0, len(before)-window):]), []rune(after[:min(len(after), window)])
	if len(left) > reach {
		left = append([]rune(ellipsis), left[len(left)-reach:]...)
	}
	if len(right) > reach {
		right = append(right[:reach], []rune(ellipsis)...)
	}
	indent := 0
	for _, r := range left {
		indent += displayWidth(r)
	}
	p.Excerpt = strings.Map(printable, string(left)+string(right)) + "\n" + strings.Repeat(" ", indent) + "^"
	return p
}

// printable keeps tabs from moving the caret, and a query from sending escapes to a terminal.
func printable(r rune) rune {
	switch {
	case r == '\t':
		return ' '
	case unicode.IsControl(r), unicode.Is(unicode.Bidi_Control, r):
		return unicode.ReplacementChar
	}
	return r
}

func displayWidth(r rune) int {
	switch kind := width.LookupRune(r).Kind(); {
	case unicode.Is(unicode.Mn, r):
		return 0
	case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
		return 2
	}
	return 1
}
