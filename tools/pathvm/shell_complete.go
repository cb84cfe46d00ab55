package main

import (
	"context"
	"slices"
	"strings"
	"unicode"
)

// complete offers the words that go on from the one before the cursor, which counts runes.
func (sh *shell) complete(line string, cursor int) (head string, completions []string, tail string) {
	before, tail := string([]rune(line)[:cursor]), string([]rune(line)[cursor:])
	if strings.HasPrefix(before, ":") && !strings.Contains(before, " ") {
		var names []string
		for _, a := range actions() {
			names = append(names, a.name+" ")
		}
		return "", matching(names, before), tail
	}
	var labels, properties []string
	schema, _ := sh.graph.Schema(context.Background()) // without it there are still the keywords
	for _, label := range schema {
		labels = append(labels, label.Name)
		for _, p := range label.Properties {
			properties = append(properties, p.Name)
		}
	}
	words := sh.graph.Words(sh.dialect)
	head = strings.TrimRightFunc(before, isWordRune)
	switch word := before[len(head):]; {
	case strings.HasSuffix(head, "."):
		// It may be a property, a method such as .limit(), or the rest of a name such as apoc.path.expand.
		qualified := strings.TrimRightFunc(before, func(r rune) bool { return isWordRune(r) || r == '.' })
		if found := matching(words, before[len(qualified):]); len(found) > 0 {
			return qualified, found, tail
		}
		return head, firstMatching(word, properties, words), tail
	case strings.HasSuffix(head, ":"), strings.HasSuffix(head, "@"):
		return head, firstMatching(word, labels, words), tail
	default:
		return head, matching(slices.Concat(words, labels, properties), word), tail
	}
}

func isWordRune(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

func firstMatching(prefix string, likely, others []string) []string {
	if found := matching(likely, prefix); len(found) > 0 {
		return found
	}
	return matching(others, prefix)
}

// matching returns the words that begin with prefix, or failing that do so in another letter case.
func matching(words []string, prefix string) []string {
	var exact, folded []string
	for _, word := range words {
		if word != "" && strings.HasPrefix(word, prefix) {
			exact = append(exact, word)
		} else if word != "" && strings.HasPrefix(strings.ToLower(word), strings.ToLower(prefix)) {
			folded = append(folded, word)
		}
	}
	if len(exact) == 0 {
		exact = folded
	}
	slices.Sort(exact)
	return slices.Compact(exact)
}
