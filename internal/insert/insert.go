// Package insert makes the changes that a host gives as Go values.
//
// New elements are gathered into tables of typed columns, which the store takes whole, as it does from
// the loader. nodes.go and edges.go do that, change.go edits and deletes, and copy.go reads a source.
package insert

import (
	"context"
	"fmt"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// Writer changes a graph within one transaction.
type Writer struct {
	ctx context.Context
	tx  *store.Tx
	in  convert.Importer
}

// NewWriter returns a writer that stops when ctx ends.
func NewWriter(ctx context.Context, tx *store.Tx, c convert.Converter) *Writer {
	return &Writer{ctx, tx, c.Importer(nil)}
}

// Elements are the nodes and edges that a host passed to one call.
type Elements struct {
	Nodes, Edges int
	Node         func(i int) *convert.Node
	Edge         func(i int) *convert.Edge
}

// Add adds the nodes, and then the edges.
func (w *Writer) Add(given Elements) error {
	nodes := w.newNodeTable(given.Nodes, nthNode)
	for i := range given.Nodes {
		if err := nodes.add(given.Node(i)); err != nil {
			return err
		}
	}
	if err := nodes.flush(); err != nil {
		return err
	}
	edges := w.newEdgeTable(given.Edges, nthEdge)
	for i := range given.Edges {
		if err := edges.add(given.Edge(i)); err != nil {
			return err
		}
	}
	return edges.flush()
}

// A namer says which element an error concerns, given its position and the keys that are known of it.
type namer func(position int, keys ...any) string

func nthNode(position int, _ ...any) string { return fmt.Sprintf("nodes[%d]", position) }

func nthEdge(position int, _ ...any) string { return fmt.Sprintf("edges[%d]", position) }

func about(err error, subject string) error { return fault.About(err, diag.Span{}, subject) }

func (w *Writer) property(name string, x any) (value.Value, error) {
	v, err := w.in.Import(x)
	if err != nil {
		return v, about(err, "property "+name)
	}
	w.in.Reset() // the limit is on each value, not on the graph
	return v, nil
}

// stopped looks at the context once in many positions, since that takes a lock.
func (w *Writer) stopped(position int) error {
	if position%1024 != 0 {
		return nil
	}
	return w.ctx.Err()
}
