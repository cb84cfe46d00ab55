package render

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe returns text with whatever could command a terminal written as \uXXXX. Line breaks and tabs stay.
func Safe(text string) string { return escape(text, "\n\t") }

// escape writes control characters, those that reorder text, and broken UTF-8 as \uXXXX, apart from those in keep.
func escape(text, keep string) string {
	if isPlain(text) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if (unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == utf8.RuneError) && !strings.ContainsRune(keep, r) {
			fmt.Fprintf(&b, `\u%04x`, r)
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// isPlain reports whether text is all printable ASCII.
func isPlain[T string | []byte](text T) bool {
	for i := range len(text) {
		if text[i]-' ' > '~'-' ' {
			return false
		}
	}
	return true
}
