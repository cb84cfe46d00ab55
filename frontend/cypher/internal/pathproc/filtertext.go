package pathproc

import (
	"strings"

	"github.com/pathvm/pathvm/ir"
)

// split cuts APOC's filter text at a separator that is outside backticks and not after a backslash.
func split(text string, separator byte) []string {
	var parts []string
	start, quoted := 0, false
	for i := range len(text) {
		switch {
		case text[i] == '`':
			quoted = !quoted
		case text[i] == separator && !quoted && (i == 0 || text[i-1] != '\\'):
			parts, start = append(parts, strings.TrimSpace(text[start:i])), i+1
		}
	}
	return append(parts, strings.TrimSpace(text[start:]))
}

// splitSteps gives at least one step. Empty ones at the end do not count.
func splitSteps(text string) []string { return split(strings.TrimRight(text, ", "), ',') }

// splitSequence deals out steps that are labels and relationships in turn. A lead-in is a relationship.
func splitSequence(text string, leadIn bool) (relationships, labels []string) {
	for i, step := range splitSteps(text) {
		if (i%2 == 0) == leadIn {
			relationships = append(relationships, step)
		} else {
			labels = append(labels, step)
		}
	}
	return relationships, labels
}

func parseRelationshipFilter(texts []string) []ir.Step {
	steps := make([]ir.Step, max(1, len(texts)))
	for i, text := range texts {
		for _, entry := range split(text, '|') {
			if entry != "" {
				steps[i].Arcs = append(steps[i].Arcs, parseArc(entry))
			}
		}
	}
	for i := range steps {
		if steps[i].Arcs == nil {
			steps[i].Arcs = []ir.Arc{{Direction: ir.Both}}
		}
	}
	return steps
}

// parseArc reads a type with a mark of direction anywhere in it.
func parseArc(entry string) ir.Arc {
	arc := ir.Arc{Direction: ir.Both}
	for i, part := range strings.Split(entry, "`") {
		if quoted := i%2 == 1; !quoted {
			if strings.Contains(part, "<") {
				arc.Direction = ir.In
			} else if strings.Contains(part, ">") && arc.Direction == ir.Both {
				arc.Direction = ir.Out
			}
			part = strings.TrimSpace(arcMarks.Replace(part))
		}
		arc.Type += part
	}
	return arc
}

var (
	arcMarks   = strings.NewReplacer("<", "", ">", "", ":", "")
	labelMarks = strings.NewReplacer(`\:`, ":", "`", "")
)

func parseLabelFilter(texts []string) []labelStep {
	steps := make([]labelStep, max(1, len(texts)))
	for i, text := range texts {
		for _, entry := range split(text, '|') {
			steps[i].add(entry, parseLabelSet)
		}
	}
	return steps
}

func parseLabelSet(text string) labelSet {
	var set labelSet
	if strings.TrimSpace(text) == "*" {
		return set
	}
	for _, label := range split(strings.TrimPrefix(strings.TrimSpace(text), ":"), ':') {
		set = append(set, labelMarks.Replace(label))
	}
	return set
}
