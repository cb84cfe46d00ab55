package feature

import (
	"fmt"
	"reflect"
	"strings"
)

// example is one row of an Examples table, as replacements for its <placeholders>.
type example struct {
	name string
	*strings.Replacer
}

// featureExamples reads the Examples table that NebulaGraph puts directly under Feature, for all
// the scenarios of a file. Gherkin has no such thing, and leaves it in the feature's description.
func featureExamples(description string) (examples []example, err error) {
	var header []string
	inTable := false
	for line := range strings.Lines(description) {
		line = strings.TrimSpace(line)
		row, isRow := strings.CutPrefix(line, "|")
		if inTable = inTable && isRow || strings.HasPrefix(line, "Examples:"); !inTable || !isRow {
			continue
		}
		cells := strings.Split(strings.TrimSuffix(row, "|"), "|")
		for i := range cells {
			cells[i] = strings.TrimSpace(cells[i])
		}
		if header == nil {
			header = cells
			continue
		}
		if len(cells) != len(header) {
			return nil, fmt.Errorf("the feature's Examples have %d columns, but the row %s has %d", len(header), line, len(cells))
		}
		var pairs []string
		for i, name := range header {
			pairs = append(pairs, "<"+name+">", cells[i])
		}
		examples = append(examples, example{cells[0], strings.NewReplacer(pairs...)})
	}
	return examples, nil
}

// expand returns a copy of s for each example, or only s if it has none of their placeholders.
func (s Scenario) expand(examples []example) (copies []Scenario) {
	for _, e := range examples {
		filled := s
		filled.Name, filled.Steps = fmt.Sprintf("%s (%s)", s.Name, e.name), nil
		for _, step := range s.Steps {
			filled.Steps = append(filled.Steps, step.fill(e))
		}
		if !reflect.DeepEqual(filled.Steps, s.Steps) {
			copies = append(copies, filled)
		}
	}
	if copies == nil {
		return []Scenario{s}
	}
	return copies
}

func (s Step) fill(e example) Step {
	filled := Step{Text: e.Replace(s.Text), Line: s.Line, Doc: e.Replace(s.Doc)}
	for _, row := range s.Table {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = e.Replace(cell)
		}
		filled.Table = append(filled.Table, cells)
	}
	return filled
}
