package pathvm

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/load"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Add adds nodes and then edges, all of them or none. It suits one element as well as millions.
//
// IDs are ignored. A node whose Key is nil takes its property _id or id for a key, or else gets a
// generated one. An edge names its ends by key, among these nodes or those already there.
func (g *Graph) Add(ctx context.Context, nodes []Node, edges []Edge) error {
	return g.fill(ctx, false, func(ctx context.Context, tx *store.Tx) error {
		b := builder{tx: tx, in: g.defaults.importer(tx)}
		if err := addEach(ctx, "node", nodes, b.addNode); err != nil {
			return err
		}
		return addEach(ctx, "edge", edges, b.addEdge)
	})
}

func addEach[T any](ctx context.Context, what string, elements []T, add func(*T) error) error {
	for i := range elements {
		if ctx.Err() != nil {
			return stopped(ctx)
		}
		if err := add(&elements[i]); err != nil {
			return about(err, diag.Span{}, fmt.Sprintf("%ss[%d]", what, i))
		}
	}
	return nil
}

type builder struct {
	tx         *store.Tx
	in         importer
	labels     []store.Symbol
	properties []store.Property
}

func (b *builder) addNode(n *Node) (err error) {
	key := value.Null
	if n.Key != nil {
		if key, err = importKey(n.Key); err != nil {
			return err
		}
	}
	b.labels = b.labels[:0]
	for _, label := range n.Labels {
		b.labels = append(b.labels, b.tx.Symbols().Intern(label))
	}
	if err = b.convert(n.Properties); err == nil {
		_, err = b.tx.CreateNode(key, b.labels, b.properties)
	}
	return err
}

func (b *builder) addEdge(e *Edge) error {
	from, err := b.in.node(e.From)
	if err != nil {
		return err
	}
	to, err := b.in.node(e.To)
	if err != nil {
		return err
	}
	if err = b.convert(e.Properties); err == nil {
		_, err = b.tx.CreateEdge(from, b.tx.Symbols().Intern(e.Type), to, b.properties)
	}
	return err
}

// convert sets b.properties, in order of name so that the schema comes out the same every time.
func (b *builder) convert(properties map[string]any) error {
	symbols := b.tx.Symbols()
	b.properties = b.properties[:0]
	for name, x := range properties {
		v, err := b.in.value(x, 0)
		if err != nil {
			return about(err, diag.Span{}, "property "+name)
		}
		b.in.meter.Release(b.in.meter.Held()) // the limit is on each value, not on the graph
		b.properties = append(b.properties, store.Property{Name: symbols.Intern(name), Value: v})
	}
	slices.SortFunc(b.properties, func(p, q store.Property) int { return strings.Compare(symbols.Name(p.Name), symbols.Name(q.Name)) })
	return nil
}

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

// fill changes the current space on the host's behalf.
func (g *Graph) fill(ctx context.Context, callsHost bool, change func(context.Context, *store.Tx) error) (err error) {
	defer func() { err = g.defaults.publish(err, running, "") }()
	defer contain(&err)
	if g.data.source != nil {
		return refuse(diag.Span{}, "a graph over a source is read-only")
	}
	on, err := g.target(ctx)
	if err != nil {
		return err
	}
	if on.missing != nil {
		return on.missing
	}
	return on.space.update(ctx, callsHost, change)
}
