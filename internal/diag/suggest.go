package diag

import (
	"iter"
	"strings"
)

// DidYouMean returns "; did you mean X?" for the candidate nearest to name, to
// end a message with, or "" if none is near enough to be a slip of the hand.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	if best := Nearest(name, candidates); best != "" {
		return "; did you mean " + best + "?"
	}
	return ""
}

// Nearest returns the candidate that DidYouMean names, or "".
func Nearest(name string, candidates iter.Seq[string]) string {
	typed := []rune(strings.ToLower(name))
	best, least := "", min((len(typed)+1)/3, 3)+1
	for candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if candidate == name || max(len(known)-len(typed), len(typed)-len(known)) > least || len(known) > 100 {
			continue
		}
		if d := editDistance(typed, known); d < least || d == least && best != "" && likelier(candidate, best) {
			best, least = candidate, d
		}
	}
	return best
}

// likelier breaks a tie. A letter is more often left out than added, so cont is count and not cot.
func likelier(a, b string) bool { return len(a) > len(b) || len(a) == len(b) && a < b }

// editDistance counts insertions, deletions, substitutions and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, old, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, old, row = old, row, older
		row[0] = i + 1
		for j := range b {
			substitute := old[j]
			if a[i] != b[j] {
				substitute++
			}
			row[j+1] = min(substitute, old[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
