// Package load reads graphs from files.
//
// A file is a table or a document. A table holds nodes or edges, and the roles of its columns
// come from its header, from the user's choices, or from a guess that is then reported. A
// document says itself what is a node and what is an edge. The subpackages know the formats:
//
//	delimited  CSV and its relatives, cut into cells
//	parquet    tables with types
//	jsongraph  APOC's JSON, node-link JSON and flat rows
//	graphml    GraphML
//	edgelist   DIMACS's and NetworkX's lists
//	literal    numbers, dates and lists written as text
//	record     what a reader hands to this package
//
// A delimited table is cut into blocks of whole records, which are parsed in parallel and
// appended in order to its columns. A column holds integers for as long as every
// cell prints back exactly, and text from then on. Nothing is lost either way, so
// its type can be decided at the end, with every cell in view.
package load

import (
	"cmp"
	"context"
	"io"
	"runtime"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Content says what a file holds.
type Content uint8

// The contents of files. A whole graph is also recognised when given as Nodes or Edges.
const (
	Nodes Content = iota
	Edges
	Graph // a document, or APOC's table of both
)

// File is one input of a load.
type File struct {
	Content Content
	Label   string // a label for every node, or the type of edges that name none
	Name    string // for messages; the path to open if Reader is nil
	Reader  io.Reader
	Choices
}

// Options adjust a load. The functions are called on the goroutine that called Files.
type Options struct {
	Threads int // 0 means every core
	// MaxMemory bounds an estimate of what the files take once they are read. 0 is no limit.
	MaxMemory int64
	// Progress gets the bytes read so far and in all. The total is 0 if unknown.
	Progress func(read, total int64)
	// Warn gets a message for each reading that may not be the one meant.
	Warn func(message string)
}

// defaultType is the type of an edge that is given none.
const defaultType = "EDGE"

// Files adds the contents of files to the graph, nodes first. If none of the files
// has nodes, edges create their ends. After an error tx must be rolled back.
func Files(ctx context.Context, tx *store.Tx, files []File, options Options) error {
	l := newLoader(ctx, tx, options)
	err := l.load(files)
	return cmp.Or(l.exceeded, err) // a reader words any error as one of its file
}

type loader struct {
	Options
	ctx       context.Context
	tx        *store.Tx
	blockSize int
	held      int64 // against MaxMemory
	exceeded  error

	read, total int64
	hasNodes    bool // some file lists nodes, so edges may not create any
	// plainGroup is the id group whose keys are stored without its name.
	plainGroup string
	// exported finds nodes by the ids that documents gave them. If rekeyed, those are not their keys.
	exported map[string]value.NodeID
	rekeyed  bool
	kinds    nodeKinds
}

func newLoader(ctx context.Context, tx *store.Tx, options Options) *loader {
	if options.Threads <= 0 {
		options.Threads = runtime.GOMAXPROCS(0)
	}
	return &loader{Options: options, ctx: ctx, tx: tx, blockSize: 256 << 10, exported: map[string]value.NodeID{}}
}

func (l *loader) load(files []File) error {
	l.total = totalSize(files)
	var tables []*table
	var documents []*document
	var halves []File
	for _, file := range files {
		if file.Content == Edges {
			continue
		}
		t, d, err := l.readFile(file)
		switch {
		case err != nil:
			return err
		case d != nil:
			documents = append(documents, d)
		case file.Content == Graph:
			if tables = append(tables, t); t.header.holdsBoth() {
				halves = append(halves, File{Content: Edges, Name: file.Name, Choices: Choices{Types: file.Types}})
			}
		default:
			tables = append(tables, t)
		}
	}
	if err := l.addNodeTables(tables); err != nil {
		return err
	}
	edgeFiles, err := withoutDocuments(files, documents)
	if err != nil {
		return err
	}
	if err := l.addDocuments(documents...); err != nil {
		return err
	}
	for _, file := range append(halves, edgeFiles...) {
		t, d, err := l.readFile(file)
		switch {
		case err != nil:
		case d != nil:
			err = l.addDocuments(d)
		default:
			err = t.addEdges()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// withoutDocuments returns the edge files. One that was read as a document
// already, because it was given for both nodes and edges, only lends its type and choices.
func withoutDocuments(files []File, documents []*document) (edgeFiles []File, err error) {
	for _, file := range files {
		if file.Content != Edges {
			continue
		}
		i := slices.IndexFunc(documents, func(d *document) bool {
			return file.Reader == nil && d.Reader == nil && d.Name == file.Name
		})
		if i < 0 {
			edgeFiles = append(edgeFiles, file)
			continue
		}
		d := documents[i]
		chosen, err := file.fields()
		if err != nil {
			return nil, d.errorf(0, "%w", err)
		}
		d.edgeType, d.chosen = file.Label, append(d.chosen, chosen...)
	}
	return edgeFiles, nil
}
