package main

import (
	"context"
	"errors"
	"os"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/pathvm/pathvm"
	_ "github.com/pathvm/pathvm/runtime/graph/parquet" // lets Load read Parquet
)

// graphFlags say where the graph comes from.
type graphFlags struct {
	Nodes   []string    `sep:"none" placeholder:"[LABEL=]FILE" help:"Load a file of nodes, or HEADER,PART,... as one. May repeat."`
	Edges   []string    `sep:"none" placeholder:"[TYPE=]FILE" help:"Load edges likewise; - is standard input. May repeat."`
	Graph   []string    `sep:"none" placeholder:"FILE" help:"Load both from GraphML, node-link JSON, DIMACS or APOC's exports. May repeat."`
	Choices choiceFlags `embed:"" group:"Columns, of the file before the flag"`
	Init    []string    `sep:"none" placeholder:"SCRIPT" help:"Run a script after the load, without printing its results. May repeat."`
	DB      string      `name:"db" placeholder:"FILE" help:"Open the graph saved in FILE, if there is one, and save what was committed at the end."`

	SQL     string `name:"sql" placeholder:"URL" help:"Query tables in place, read-only: postgres://... or sqlite:FILE."`
	Mapping string `placeholder:"FILE" help:"The JSON file that names the node and edge tables for --sql."`

	files []pathvm.File
}

func (f *graphFlags) Validate(command *kong.Context) (err error) {
	if f.files, err = f.Choices.apply(command, f.filesByFlag()); err != nil {
		return err
	}
	if (f.SQL == "") != (f.Mapping == "") {
		return errors.New("--sql and --mapping go together")
	}
	if f.SQL != "" && (len(f.files) > 0 || f.DB != "") {
		return errors.New("a graph comes from --sql or from files, not both")
	}
	return nil
}

// filesByFlag returns the files of each flag.
func (f *graphFlags) filesByFlag() map[string][]pathvm.File {
	files := map[string][]pathvm.File{}
	for _, arg := range f.Nodes {
		files["nodes"] = append(files["nodes"], labelledFile(arg, pathvm.Nodes))
	}
	for _, arg := range f.Edges {
		files["edges"] = append(files["edges"], labelledFile(arg, pathvm.Edges))
	}
	for _, path := range f.Graph {
		files["graph"] = append(files["graph"], pathvm.File{Path: path})
	}
	return files
}

// labelledFile reads [LABEL=]FILE. A file that exists may have = in its name.
func labelledFile(arg string, holds pathvm.Content) pathvm.File {
	label, path, labelled := strings.Cut(arg, "=")
	if _, err := os.Stat(arg); err == nil || !labelled || strings.ContainsAny(label, `/\`) {
		label, path = "", arg
	}
	return pathvm.File{Path: path, Holds: holds, Label: label}
}

func (f *graphFlags) open(ctx context.Context, c *console, db *database, options []pathvm.Option) (_ *pathvm.Graph, err error) {
	if f.SQL != "" {
		return openSQL(ctx, f.SQL, f.Mapping, options)
	}
	graph, files := pathvm.New(options...), f.files
	if f.DB != "" {
		graph, err = db.open(ctx, f.DB, options)
	}
	if err != nil || len(files) == 0 {
		return graph, err
	}
	for i := range files {
		var done func()
		files[i].Reader, done = c.readerOf(files[i].Path)
		defer done()
	}
	defer collectEagerly()()
	bar := c.progress("loading", true)
	defer bar.clear()
	warn := func(message string) {
		bar.clear()
		c.warn(message)
	}
	// The limits are for statements, not for the load.
	err = graph.Load(ctx, files, pathvm.Timeout(0), pathvm.MaxMemory(0), pathvm.OnProgress(bar.update), pathvm.OnWarning(warn))
	if ctx.Err() != nil {
		err = errors.New("the load was cancelled")
	}
	return graph, err
}
