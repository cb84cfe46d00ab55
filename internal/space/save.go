package space

import (
	"context"
	"maps"

	"github.com/pathvm/pathvm/internal/store"
)

// SetOf returns a set of the stores, by name, and of an empty default space if that is not among them.
func SetOf(stores map[string]*store.Store) *Set {
	s := NewSet()
	for name, st := range stores {
		s.byName[name] = &Space{store: st, revision: &s.revision}
	}
	return s
}

// Revision counts the commits to all the spaces, and their creations and drops.
func (s *Set) Revision() uint64 { return s.revision.Load() }

// Save hands write the state of every space at one moment. Saves take turns, so that an
// older state never replaces a newer one.
func (s *Set) Save(ctx context.Context, write func(map[string]*store.Snapshot) error) error {
	select {
	case s.saver <- struct{}{}:
		defer func() { <-s.saver }()
	case <-ctx.Done():
		return ctx.Err()
	}
	// Writers are not held up. If two looks agree, the spaces were all in these states between them.
	for last := s.snapshots(); ctx.Err() == nil; {
		now := s.snapshots()
		if maps.Equal(now, last) {
			return write(now)
		}
		last = now
	}
	return ctx.Err()
}

func (s *Set) snapshots() map[string]*store.Snapshot {
	s.mu.RLock()
	defer s.mu.RUnlock()
	snapshots := make(map[string]*store.Snapshot, len(s.byName))
	for name, space := range s.byName {
		snapshots[name] = space.Snapshot()
	}
	return snapshots
}
