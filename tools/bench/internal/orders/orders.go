// Package orders has multi-pattern queries about the generated social network,
// and writes each of them with its MATCH clauses in many orders.
package orders

import (
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
)

// Query is a list of MATCH clauses whose order does not change its answer.
type Query struct {
	Name string
	// nodes has the labels and properties of variables, which are written where each is first named.
	nodes map[string]string
	// patterns has one chain for each clause, with bare variables for nodes.
	patterns []string
	// conditions each go to the first clause that has all their variables.
	conditions []string
	// rest follows the clauses, and gives its rows in one fixed order.
	rest string
}

// Texts returns up to most different ways to write the query. The first is the one that its author
// chose; the others are a sample, with the clauses shuffled and some patterns written backwards.
func (q Query) Texts(rng *rand.Rand, most int) []string {
	texts := []string{q.text(q.patterns)}
	// A short query may have fewer ways than are asked for, so the attempts are limited.
	for attempt := 0; len(texts) < most && attempt < 100*most; attempt++ {
		patterns := make([]string, len(q.patterns))
		for i, from := range rng.Perm(len(patterns)) {
			if patterns[i] = q.patterns[from]; rng.IntN(2) == 0 {
				patterns[i] = backwards(patterns[i])
			}
		}
		if text := q.text(patterns); !slices.Contains(texts, text) {
			texts = append(texts, text)
		}
	}
	return texts
}

var (
	nodeSyntax = regexp.MustCompile(`\(\w+\)`)
	partSyntax = regexp.MustCompile(`\(\w*\)|<?-\[[^\]]*\]->?`)
	wordSyntax = regexp.MustCompile(`\w+`)
)

func (q Query) text(patterns []string) string {
	var text strings.Builder
	bound := map[string]bool{}
	declare := func(node string) string {
		variable := strings.Trim(node, "()")
		if bound[variable] {
			return node
		}
		bound[variable] = true
		return "(" + variable + q.nodes[variable] + ")"
	}
	unbound := func(word string) bool { _, isVariable := q.nodes[word]; return isVariable && !bound[word] }
	waiting := q.conditions
	for _, pattern := range patterns {
		text.WriteString("MATCH " + nodeSyntax.ReplaceAllStringFunc(pattern, declare))
		var later []string
		keyword := " WHERE "
		for _, condition := range waiting {
			if slices.ContainsFunc(wordSyntax.FindAllString(condition, -1), unbound) {
				later = append(later, condition)
				continue
			}
			text.WriteString(keyword + condition)
			keyword = " AND "
		}
		waiting = later
		text.WriteString("\n")
	}
	return text.String() + q.rest
}

// backwards writes a chain from its other end.
func backwards(pattern string) string {
	parts := partSyntax.FindAllString(pattern, -1)
	slices.Reverse(parts)
	for i, part := range parts {
		if edge, ok := strings.CutPrefix(part, "<"); ok {
			parts[i] = edge + ">"
		} else if edge, ok := strings.CutSuffix(part, ">"); ok {
			parts[i] = "<" + edge
		}
	}
	return strings.Join(parts, "")
}
