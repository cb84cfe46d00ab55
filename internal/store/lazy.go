package store

import (
	"sync"
	"sync/atomic"

	"github.com/pathvm/pathvm/runtime/schema"
)

// lazy computes one value for each key, once, for any number of goroutines.
type lazy[K comparable, T any] struct{ cells sync.Map }

type lazyCell[T any] struct {
	once  sync.Once
	done  atomic.Bool
	value T
}

func (l *lazy[K, T]) get(key K, compute func() T) T {
	found, ok := l.cells.Load(key)
	if !ok {
		found, _ = l.cells.LoadOrStore(key, new(lazyCell[T]))
	}
	c := found.(*lazyCell[T])
	c.once.Do(func() {
		c.value = compute()
		c.done.Store(true)
	})
	return c.value
}

// quickElements is the size up to which deriving something takes a few milliseconds at most.
const quickElements = 1 << 16

// slow reports whether get would have to wait for a pass over many elements.
func (l *lazy[K, T]) slow(key K, elements int) bool {
	if elements <= quickElements {
		return false
	}
	found, ok := l.cells.Load(key)
	return !ok || !found.(*lazyCell[T]).done.Load()
}

// A Chore is what makes a later call quick, or nil if it is already. It is safe on any goroutine,
// so a query can wait for it without missing its deadline.
type Chore func()

// NumbersChore prepares Numbers.
func (a *Adjacency) NumbersChore(name Symbol) Chore {
	if !a.numbers.slow(name, len(a.Edges)) {
		return nil
	}
	return func() { a.Numbers(name) }
}

// IndexChore prepares NodesByProperty.
func (s *Snapshot) IndexChore(name Symbol) Chore {
	b := s.base
	if !b.indexes[schema.Node].slow(name, b.limit(schema.Node)) {
		return nil
	}
	return func() { b.index(schema.Node, name) }
}
