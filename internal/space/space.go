// Package space holds the named graphs that live side by side, nGQL's spaces, and runs the writes to each.
package space

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/internal/timeout"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Default is where a graph's data is until nGQL's USE chooses another space.
const Default = "default"

// Set holds the spaces by name. It is safe for concurrent use.
type Set struct {
	mu     sync.RWMutex
	byName map[string]*Space

	revision atomic.Uint64
	saver    chan struct{} // full during a save
}

// NewSet returns a set with only the default space.
func NewSet() *Set {
	s := &Set{saver: make(chan struct{}, 1)}
	s.byName = map[string]*Space{Default: {store: store.New(), revision: &s.revision}}
	return s
}

// Space is one graph.
type Space struct {
	store    *store.Store
	writer   atomic.Pointer[writer] // set while a write may call the host's code
	revision *atomic.Uint64         // of its set

	// Of a branch.
	parent *Space
	frozen bool
	ended  atomic.Bool
}

// New returns an empty space that is in no set.
func New() *Space { return &Space{store: store.New(), revision: new(atomic.Uint64)} }

// Snapshot returns the last committed state.
func (s *Space) Snapshot() *store.Snapshot { return s.store.Snapshot() }

// Update runs change in a transaction, and commits it unless that fails.
func (s *Space) Update(ctx context.Context, callsHost bool, change func(context.Context, *store.Tx) error) error {
	if s.frozen {
		return fault.Refuse(diag.Span{}, "the transaction is read-only")
	}
	if s.writer.Load().encloses(ctx) {
		return diag.Failf("", "cannot write to a graph from inside another write to it")
	}
	tx, err := s.store.Begin(ctx)
	if err != nil {
		return timeout.Stopped(ctx)
	}
	defer tx.Rollback()
	if err := s.Usable(); err != nil {
		return err
	}
	if callsHost {
		var w *writer
		w, ctx = newWriter(ctx)
		s.writer.Store(w)
		defer s.writer.CompareAndSwap(w, nil)
	}
	if err := change(ctx, tx); err != nil {
		return err
	}
	if err = tx.Commit(); err == nil {
		s.revision.Add(1)
	} else if errors.Is(err, ctx.Err()) {
		return timeout.Stopped(ctx)
	}
	return err
}

// Find returns the space of that name, or nil.
func (s *Set) Find(name string) *Space {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.byName[name]
}

// Names returns the names in order.
func (s *Set) Names() []value.Value {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var names []value.Value
	for _, name := range slices.Sorted(maps.Keys(s.byName)) {
		names = append(names, value.String(name))
	}
	return names
}

// Catalogs returns the catalog of each space, in order of name.
func (s *Set) Catalogs() (catalogs []*schema.Catalog) {
	s.mu.RLock()
	defer s.mu.RUnlock()
	for _, name := range slices.Sorted(maps.Keys(s.byName)) {
		catalogs = append(catalogs, s.byName[name].Snapshot().Catalog())
	}
	return catalogs
}

// Create carries out CREATE SPACE.
func (s *Set) Create(ctx context.Context, c *ir.SpaceCommand) error {
	created := New()
	err := created.Update(ctx, false, func(_ context.Context, tx *store.Tx) error {
		catalog := tx.EditCatalog()
		catalog.KeyKind, catalog.KeyLength = c.KeyKind, c.KeyLength
		return nil
	})
	if err != nil {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.byName[c.Name] == nil {
		s.byName[c.Name], created.revision = created, &s.revision
		s.revision.Add(1)
	} else if !c.Lenient {
		return diag.Errorf(diag.Runtime, c.Span, "a space named %s already exists", c.Name)
	}
	return nil
}

// Drop carries out DROP SPACE.
func (s *Set) Drop(c *ir.SpaceCommand) error {
	if c.Name == Default {
		return diag.Errorf(diag.Runtime, c.Span, "the default space cannot be dropped, only cleared")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byName, c.Name)
	s.revision.Add(1)
	return nil
}

// Clear deletes every element, and returns what that changed.
func (s *Space) Clear(ctx context.Context) (changes store.Changes, err error) {
	err = s.Update(ctx, false, func(ctx context.Context, tx *store.Tx) error {
		next := tx.Scan(store.Any)
		for batch := next(); batch != nil; batch = next() {
			for _, node := range batch {
				tx.DeleteNode(node, true)
			}
			if ctx.Err() != nil {
				return timeout.Stopped(ctx)
			}
		}
		changes = tx.Changes()
		return nil
	})
	return changes, err
}
