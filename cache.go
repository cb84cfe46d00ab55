package pathvm

import (
	"container/list"
	"sync"
)

// longestCached keeps the cache small in bytes too. Longer texts are bulk inserts, which do not repeat.
const longestCached = 8 << 10

// cache keeps the scripts that were used most recently.
type cache struct {
	mu       sync.Mutex
	capacity int
	byKey    map[scriptKey]*list.Element
	recent   list.List // of *script, the latest first
}

func (c *cache) get(key scriptKey) *script {
	c.mu.Lock()
	defer c.mu.Unlock()
	entry := c.byKey[key]
	if entry == nil {
		return nil
	}
	c.recent.MoveToFront(entry)
	return entry.Value.(*script)
}

func (c *cache) put(s *script) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.byKey == nil {
		c.byKey = map[scriptKey]*list.Element{}
	}
	if c.byKey[s.scriptKey] == nil {
		c.byKey[s.scriptKey] = c.recent.PushFront(s)
	}
	if c.recent.Len() > c.capacity {
		delete(c.byKey, c.recent.Remove(c.recent.Back()).(*script).scriptKey)
	}
}
