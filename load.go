package pathvm

import (
	"context"
	"io"

	"github.com/pathvm/pathvm/internal/load"
	"github.com/pathvm/pathvm/internal/store"
)

// File is a file of nodes, of edges or of both.
type File struct {
	Path  string
	Holds Content
	// Label is a label for its nodes, or the type of its edges. It may be empty.
	Label string
	// Reader, if set, is read instead of the file at Path, which then only names it in messages.
	Reader io.Reader

	// The other fields settle what Load would otherwise guess, like the command's flags of the same
	// names. A column is given by its name, or by its position from 1.

	// Key is the column, or in a whole graph the property, that holds the keys of nodes.
	Key string
	// Source and Target are the columns that hold the ends of edges.
	Source, Target string
	// LabelColumn holds the labels of each node, or the type of each edge.
	LabelColumn string
	// Header says whether a table starts with the names of its columns.
	Header Header
	// Types declares the types of columns as a header would: "zip:string,tags:int[],note:IGNORE".
	Types string
}

// Header says whether a [File] starts with the names of its columns.
type Header uint8

// The answers.
const (
	GuessHeader Header = iota
	WithHeader
	NoHeader
)

// Content is what a [File] holds.
type Content uint8

// The contents of a file.
const (
	NodesAndEdges Content = iota // GraphML, JSON or DIMACS
	Nodes                        // a table
	Edges                        // a table or an edge list
)

// Load adds what the files hold, all of it or none. Give the node and edge files of a graph in one call.
// [Timeout] applies, and [MaxMemory] if it was set. To read Parquet, import the package runtime/graph/parquet.
func (g *Graph) Load(ctx context.Context, files []File, options ...Option) error {
	s := g.defaults.with(options)
	contents := map[Content]load.Content{NodesAndEdges: load.Graph, Nodes: load.Nodes, Edges: load.Edges}
	headers := map[Header]load.Header{GuessHeader: load.GuessHeader, WithHeader: load.WithHeader, NoHeader: load.NoHeader}
	inputs := make([]load.File, len(files))
	for i, f := range files {
		inputs[i] = load.File{Content: contents[f.Holds], Label: f.Label, Name: f.Path, Reader: f.Reader}
		inputs[i].Choices = load.Choices{Key: f.Key, Source: f.Source, Target: f.Target, LabelColumn: f.LabelColumn, Header: headers[f.Header], Types: f.Types}
	}
	return g.fill(ctx, s.startClock(), true, func(ctx context.Context, tx *store.Tx) error {
		return load.Files(ctx, tx, inputs, load.Options{Threads: s.threads, MaxMemory: s.loadMemory, Progress: s.progress, Warn: s.warn})
	})
}
