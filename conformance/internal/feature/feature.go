// Package feature reads Gherkin files into flat lists of steps.
package feature

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	gherkin "github.com/cucumber/gherkin/go/v42"
	messages "github.com/cucumber/messages/go/v34"
)

// Scenario is a scenario, or one example of an outline, with its background.
type Scenario struct {
	File, Feature, Name string
	Line                int
	Skip                bool
	Steps               []Step
}

// Step is one step, without its keyword.
type Step struct {
	Text  string
	Line  int
	Doc   string
	Table [][]string
}

// Read returns the scenarios of a file, or of every .feature file below a folder.
func Read(root string) ([]Scenario, error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, err
	}
	if !info.IsDir() {
		return readFile(root)
	}
	var scenarios []Scenario
	err = fs.WalkDir(os.DirFS(root), ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".feature" {
			return err
		}
		found, err := readFile(filepath.Join(root, path))
		scenarios = append(scenarios, found...)
		return err
	})
	return scenarios, err
}

func readFile(file string) ([]Scenario, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	newID := (&messages.Incrementing{}).NewId
	document, err := gherkin.ParseGherkinDocument(bytes.NewReader(bytes.TrimPrefix(text, []byte("\ufeff"))), newID)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	if document.Feature == nil {
		return nil, nil
	}
	examples, err := featureExamples(document.Feature.Description)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	lines := stepLines(document.Feature)
	var scenarios []Scenario
	for _, pickle := range gherkin.Pickles(*document, file, newID) {
		scenario := Scenario{File: file, Feature: document.Feature.Name, Name: pickle.Name, Line: int(pickle.Location.Line)}
		scenario.Skip = slices.ContainsFunc(pickle.Tags, func(tag *messages.PickleTag) bool {
			return tag.Name == "@skip" || tag.Name == "@ignore"
		})
		for _, step := range pickle.Steps {
			scenario.Steps = append(scenario.Steps, newStep(step, lines[step.AstNodeIds[0]]))
		}
		scenarios = append(scenarios, scenario.expand(examples)...)
	}
	return scenarios, nil
}

func newStep(from *messages.PickleStep, line int) Step {
	step := Step{Text: from.Text, Line: line}
	if from.Argument == nil {
		return step
	}
	if doc := from.Argument.DocString; doc != nil {
		step.Doc = doc.Content
	}
	if table := from.Argument.DataTable; table != nil {
		for _, row := range table.Rows {
			cells := make([]string, len(row.Cells))
			for i, cell := range row.Cells {
				cells[i] = cell.Value
			}
			step.Table = append(step.Table, cells)
		}
	}
	return step
}

// stepLines finds the line of each step, which a pickle knows only by id.
func stepLines(feature *messages.Feature) map[string]int {
	lines := map[string]int{}
	add := func(background *messages.Background, scenario *messages.Scenario) {
		var steps []*messages.Step
		if background != nil {
			steps = background.Steps
		} else if scenario != nil {
			steps = scenario.Steps
		}
		for _, step := range steps {
			lines[step.Id] = int(step.Location.Line)
		}
	}
	for _, child := range feature.Children {
		add(child.Background, child.Scenario)
		if child.Rule != nil {
			for _, child := range child.Rule.Children {
				add(child.Background, child.Scenario)
			}
		}
	}
	return lines
}
