// Package lru is a cache that keeps what was used most recently.
package lru

import (
	"container/list"
	"sync"
)

// Cache is safe for concurrent use.
type Cache[K comparable, V any] struct {
	mu       sync.Mutex
	capacity int
	byKey    map[K]*list.Element
	recent   list.List // of entry, the latest first
}

type entry[K comparable, V any] struct {
	key   K
	value V
}

// New returns a cache that holds up to capacity values.
func New[K comparable, V any](capacity int) *Cache[K, V] {
	return &Cache[K, V]{capacity: capacity, byKey: map[K]*list.Element{}}
}

// Get returns the value under key, and whether there is one.
func (c *Cache[K, V]) Get(key K) (v V, found bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	element := c.byKey[key]
	if element == nil {
		return v, false
	}
	c.recent.MoveToFront(element)
	return element.Value.(entry[K, V]).value, true
}

// Put adds v, unless the key has a value already.
func (c *Cache[K, V]) Put(key K, v V) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byKey[key] == nil {
		c.byKey[key] = c.recent.PushFront(entry[K, V]{key, v})
	}
	if c.recent.Len() > c.capacity {
		delete(c.byKey, c.recent.Remove(c.recent.Back()).(entry[K, V]).key)
	}
}

// Each visits the values. The cache is locked meanwhile.
func (c *Cache[K, V]) Each(visit func(V)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for element := c.recent.Front(); element != nil; element = element.Next() {
		visit(element.Value.(entry[K, V]).value)
	}
}
