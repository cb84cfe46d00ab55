package diag

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Warning is about something that is legal, and probably not what its author meant.
type Warning struct {
	Span    Span
	Message string
	name    string // if set, the warning belongs at the first such word from the start of Span on
}

// Warnings collects the warnings of a statement. A nil *Warnings drops them.
type Warnings []Warning

// MostWarnings is how many are kept. More would not be read.
const MostWarnings = 20

// Full reports whether further warnings would be dropped.
func (ws *Warnings) Full() bool { return ws == nil || len(*ws) >= MostWarnings }

// Add adds a warning, unless the same was said before.
func (ws *Warnings) Add(span Span, format string, args ...any) {
	ws.AddAbout("", span, format, args...)
}

// AddAbout is Add for a name that has no span of its own, and is written in or after span.
func (ws *Warnings) AddAbout(name string, span Span, format string, args ...any) {
	if ws.Full() {
		return
	}
	message := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(*ws, func(w Warning) bool { return w.Message == message }) {
		*ws = append(*ws, Warning{span, message, name})
	}
}

// Placed points each warning at its name in text, and returns them in the order of the text.
func (ws Warnings) Placed(text string) Warnings {
	for i, w := range ws {
		if at := FindWord(text, w.name, w.Span.Start); at.Known() {
			ws[i].Span = at
		}
	}
	slices.SortStableFunc(ws, func(a, b Warning) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return ws
}

// FindWord returns the first place from an offset on where word stands in text and is no part of a longer one.
func FindWord(text, word string, from int) Span {
	inWord := func(r rune, _ int) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	for word != "" && from < len(text) {
		i := strings.Index(text[from:], word)
		if i < 0 {
			break
		}
		at := Span{from + i, from + i + len(word)}
		if !inWord(utf8.DecodeLastRuneInString(text[:at.Start])) && !inWord(utf8.DecodeRuneInString(text[at.End:])) {
			return at
		}
		from = at.End
	}
	return Span{}
}

// In returns the part of text that s covers, or "" if s does not lie in it.
func (s Span) In(text string) string {
	if s.Start < 0 || s.Start > s.End || s.End > len(text) {
		return ""
	}
	return text[s.Start:s.End]
}
