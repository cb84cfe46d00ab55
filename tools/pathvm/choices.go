package main

import (
	"fmt"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/pathvm/pathvm"
)

// choiceFlags settle what the loader would otherwise guess about one file.
type choiceFlags struct {
	Key         []string `sep:"none" placeholder:"COLUMN" help:"The column of the nodes' keys, by name or by position from 1."`
	Source      []string `sep:"none" placeholder:"COLUMN" help:"The column of the edges' sources."`
	Target      []string `sep:"none" placeholder:"COLUMN" help:"The column of the edges' targets."`
	LabelColumn []string `sep:"none" aliases:"type-column" placeholder:"COLUMN" help:"The column of the nodes' labels or the edges' types."`
	Header      []string `sep:"none" enum:"yes,no" placeholder:"yes|no" help:"Whether the first row names the columns."`
	Types       []string `sep:"none" placeholder:"COLUMN:TYPE,..." help:"Declare types, as in zip:string,tags:int[],note:IGNORE."`
}

// choice is a flag of choiceFlags.
type choice struct {
	values []string // in the order typed
	fits   []string // the flags of the files that it can apply to
	set    func(file *pathvm.File, value string)
}

func (c *choiceFlags) byFlag() map[string]*choice {
	nodes, edges, all := []string{"nodes", "graph"}, []string{"edges"}, []string{"nodes", "edges", "graph"}
	headers := map[string]pathvm.Header{"yes": pathvm.WithHeader, "no": pathvm.NoHeader}
	return map[string]*choice{
		"key":          {c.Key, nodes, func(f *pathvm.File, v string) { f.Key = v }},
		"source":       {c.Source, edges, func(f *pathvm.File, v string) { f.Source = v }},
		"target":       {c.Target, edges, func(f *pathvm.File, v string) { f.Target = v }},
		"label-column": {c.LabelColumn, all, func(f *pathvm.File, v string) { f.LabelColumn = v }},
		"header":       {c.Header, all, func(f *pathvm.File, v string) { f.Header = headers[v] }},
		"types":        {c.Types, all, func(f *pathvm.File, v string) { f.Types += "," + v }},
	}
}

// apply gives each choice to the last file before it that it fits, or else to the first one after it. It returns all the files.
func (c *choiceFlags) apply(command *kong.Context, files map[string][]pathvm.File) ([]pathvm.File, error) {
	choices := c.byFlag()
	var typed []string // the names of the flags, in order
	for _, step := range command.Path {
		if step.Flag != nil {
			typed = append(typed, step.Flag.Name)
		}
	}
	// nth says how many times the flag at an index was typed before.
	nth := func(i int) int {
		return len(slices.DeleteFunc(slices.Clone(typed[:i]), func(name string) bool { return name != typed[i] }))
	}
	for i, name := range typed {
		choice, ok := choices[name]
		if !ok {
			continue
		}
		owner := -1
		for j, other := range typed {
			if slices.Contains(choice.fits, other) && (j < i || owner < 0) {
				owner = j
			}
		}
		if owner < 0 {
			return nil, fmt.Errorf("--%s needs a file given with --%s", name, choice.fits[0])
		}
		choice.set(&files[typed[owner]][nth(owner)], choice.values[nth(i)])
	}
	return slices.Concat(files["nodes"], files["edges"], files["graph"]), nil
}
