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
}

// Content is what a [File] holds.
type Content uint8

// The contents of a file.
const (
	NodesAndEdges Content = iota // JSON Lines or GraphML
	Nodes                        // a table
	Edges                        // a table or an edge list
)

// Load adds what the files hold, all of it or none. Give the node and edge files of a graph in one call.
func (g *Graph) Load(ctx context.Context, files []File, options ...Option) error {
	s := g.defaults.with(options)
	contents := map[Content]load.Content{NodesAndEdges: load.Graph, Nodes: load.Nodes, Edges: load.Edges}
	inputs := make([]load.File, len(files))
	for i, f := range files {
		inputs[i] = load.File{Content: contents[f.Holds], Label: f.Label, Name: f.Path, Reader: f.Reader}
	}
	return g.fill(ctx, true, func(ctx context.Context, tx *store.Tx) error {
		return load.Files(ctx, tx, inputs, load.Options{Threads: s.threads, Progress: s.progress, Warn: s.warn})
	})
}
