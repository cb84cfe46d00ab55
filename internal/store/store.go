// Package store keeps a graph in memory.
//
// A Snapshot is one immutable state: a packed base, and an overlay with the
// elements that changed since it was packed. The base holds adjacency as
// compressed rows, by side and edge type, and properties in typed columns.
// The overlay is a persistent tree, so a transaction copies only the paths
// that it touches, and readers never wait. When the overlay has grown to a
// fixed share of the base, a commit packs both into a new base, which keeps
// the cost of a write constant on average. It also frees the places of
// deleted elements then, if they are many.
package store

import (
	"context"
	"sync/atomic"

	"github.com/pathvm/pathvm/runtime/schema"
)

// Store is a graph with any number of readers and one writer at a time.
type Store struct {
	current atomic.Pointer[Snapshot]
	writer  chan struct{} // full while a transaction is open
}

// New returns an empty graph.
func New() *Store {
	s := &Store{writer: make(chan struct{}, 1)}
	s.current.Store(&Snapshot{symbols: NewSymbols(), catalog: new(schema.Catalog), indexed: new(catalogIndex), base: newBase(layout{})})
	return s
}

// Snapshot returns the latest committed state.
func (s *Store) Snapshot() *Snapshot { return s.current.Load() }

// Begin waits for the other writers, and opens a transaction. Once ctx has ended, its Commit may fail.
func (s *Store) Begin(ctx context.Context) (*Tx, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	select {
	case s.writer <- struct{}{}:
		before := s.Snapshot()
		return &Tx{Snapshot: *before, ctx: ctx, store: s, before: before, owner: new(owner)}, nil
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
