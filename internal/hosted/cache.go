package hosted

import "github.com/pathvm/pathvm/internal/budget"

// entryBytes is roughly what a map spends on an entry, beside what that points to.
const entryBytes = 112

// cache keeps what was fetched lately. It forgets the older of two generations at a time, which
// costs nothing on a hit.
type cache[K comparable, V any] struct {
	bound        int64
	young, old   map[K]V
	filled, aged int64 // their bytes
	puts, total  int64 // all the entries so far, and their bytes
}

func (c *cache[K, V]) get(key K) (V, bool) {
	v, ok := c.young[key]
	if !ok {
		v, ok = c.old[key]
	}
	return v, ok
}

func (c *cache[K, V]) has(key K) bool {
	_, ok := c.get(key)
	return ok
}

// makeRoom must precede each batch of puts. No batch is cut, so one may overshoot the bound.
func (c *cache[K, V]) makeRoom(b *budget.Budget) {
	if c.young == nil || c.filled > c.bound/2 {
		b.Release(c.aged)
		c.old, c.aged, c.young, c.filled = c.young, c.filled, map[K]V{}, 0
	}
}

// put stores v, which points to that many bytes.
func (c *cache[K, V]) put(b *budget.Budget, key K, v V, bytes int64) {
	c.charge(b, entryBytes+bytes)
	c.young[key] = v
	c.puts++
}

func (c *cache[K, V]) charge(b *budget.Budget, bytes int64) {
	must(b.Hold(bytes))
	c.filled, c.total = c.filled+bytes, c.total+bytes
}

// batch returns how many items to ask for at once, if the cache's bytes so far came from that many.
func (c *cache[K, V]) batch(items int64) int {
	perItem := 1 + c.total/max(1, items)
	return int(max(narrowest, min(batchSize, c.bound/2/perItem)))
}

// window chooses the ids to fetch with one that was missed. It widens while the misses run on in order.
type window struct{ from, to int }

const narrowest = 64

func (w *window) around(id, limit, widest int) (from, to int) {
	width := w.to - w.from
	if id >= w.to && id < w.to+width {
		w.from, w.to = id, id+min(4*width, widest)
	} else {
		w.from = id - id%narrowest
		w.to = w.from + narrowest
	}
	return w.from, min(w.to, limit)
}
