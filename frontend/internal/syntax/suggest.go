package syntax

import (
	"iter"
	"strings"
)

// DidYouMean returns "; did you mean X?" for the candidate nearest to name, to
// end a message with, or "" if none is near enough to be a slip of the hand.
func DidYouMean(name string, candidates iter.Seq[string]) string {
	typed := []rune(strings.ToLower(name))
	best, least := "", min((len(typed)+1)/3, 3)+1
	for candidate := range candidates {
		known := []rune(strings.ToLower(candidate))
		if candidate == name || max(len(known)-len(typed), len(typed)-len(known)) > least || len(known) > 100 {
			continue
		}
		if d := editDistance(typed, known); d < least || d == least && candidate < best {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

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
