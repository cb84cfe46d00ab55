package pathvm

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// defaultSpace is where a graph's data is until nGQL's USE chooses another space.
const defaultSpace = "default"

// spaces are the named graphs that live side by side.
type spaces struct {
	mu     sync.RWMutex
	byName map[string]*space
}

type space struct {
	store  *store.Store
	writer atomic.Pointer[writer] // set while a write may call the host's code
}

func newSpace() *space { return &space{store: store.New()} }

// update runs change in a transaction, and commits it unless that fails.
func (s *space) update(ctx context.Context, callsHost bool, change func(context.Context, *store.Tx) error) error {
	if s.writer.Load().encloses(ctx) {
		return diag.Failf("", "cannot write to a graph from inside another write to it")
	}
	tx, err := s.store.Begin(ctx)
	if err != nil {
		return stopped(ctx)
	}
	defer tx.Rollback()
	if callsHost {
		var w *writer
		w, ctx = newWriter(ctx)
		s.writer.Store(w)
		defer s.writer.CompareAndSwap(w, nil)
	}
	if err := change(ctx, tx); err != nil {
		return err
	}
	if err = tx.Commit(); err != nil && errors.Is(err, ctx.Err()) {
		return stopped(ctx)
	}
	return err
}

// target is where a statement runs: a space, or a host's source.
type target struct {
	state    state
	space    *space
	snapshot store.Reader
	hosted   *hosted.Schema
	missing  error // the space was dropped; the state is an empty one, so that USE still compiles
}

func (g *Graph) target(ctx context.Context) (_ target, err error) {
	defer contain(&err)
	if source := g.data.source; source != nil {
		schema, err := source.Schema(ctx)
		return target{state: schema, hosted: schema}, err
	}
	var on target
	name := *g.space.Load()
	if on.space = g.data.spaces.find(name); on.space == nil {
		on.space, on.missing = newSpace(), refuse(diag.Span{}, "the current space, %s, was dropped: choose another with USE", name)
	}
	snapshot := on.space.store.Snapshot()
	on.state, on.snapshot = snapshot, snapshot
	return on, nil
}

func (s *spaces) find(name string) *space {
	s.mu.RLock()
	defer s.mu.RUnlock()
	return s.byName[name]
}

func (s *spaces) names() []value.Value {
	s.mu.RLock()
	defer s.mu.RUnlock()
	var names []value.Value
	for _, name := range slices.Sorted(maps.Keys(s.byName)) {
		names = append(names, value.String(name))
	}
	return names
}

func (r *Result) manageSpaces(c *ir.SpaceCommand) error {
	g := r.program.graph
	if c.Action == ir.ListSpaces {
		r.show([]string{"Name"}, g.data.spaces.names())
		return nil
	}
	if c.Action != ir.UseSpace {
		if err := r.program.mayWrite(c.Span); err != nil {
			return err
		}
	}
	if c.Action == ir.CreateSpace {
		return g.data.spaces.create(r.ctx, c)
	}
	switch s := g.data.spaces.find(c.Name); {
	case s == nil && c.Lenient:
		return nil
	case s == nil:
		return diag.Errorf(diag.Runtime, c.Span, "there is no space named %s", c.Name)
	case c.Action == ir.UseSpace:
		g.space.Store(new(c.Name))
		return nil
	case c.Action == ir.ClearSpace:
		return s.update(r.ctx, false, r.clear)
	default:
		return g.data.spaces.drop(c)
	}
}

func (s *spaces) create(ctx context.Context, c *ir.SpaceCommand) error {
	created := newSpace()
	err := created.update(ctx, false, func(_ context.Context, tx *store.Tx) error {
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
		s.byName[c.Name] = created
	} else if !c.Lenient {
		return diag.Errorf(diag.Runtime, c.Span, "a space named %s already exists", c.Name)
	}
	return nil
}

func (s *spaces) drop(c *ir.SpaceCommand) error {
	if c.Name == defaultSpace {
		return diag.Errorf(diag.Runtime, c.Span, "the default space cannot be dropped, only cleared")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	delete(s.byName, c.Name)
	return nil
}

func (r *Result) clear(ctx context.Context, tx *store.Tx) error {
	meter := r.program.settings.meter(ctx)
	next := tx.Scan(store.Any)
	for batch := next(); batch != nil; batch = next() {
		for _, node := range batch {
			tx.DeleteNode(node, true)
		}
		if err := meter.Check(); err != nil {
			return err
		}
	}
	r.changes.add(Changes(tx.Changes()))
	return nil
}
