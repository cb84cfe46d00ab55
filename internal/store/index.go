package store

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// index finds the elements of a series by value. Elements that share a bucket are chained.
type index struct {
	series series
	heads  []uint32 // of each bucket: an id plus one, or 0
	next   []uint32 // likewise, for each id from first on
	first  uint32
	// Integers that lie close together are their own buckets, counted from least.
	direct bool
	least  int64
}

func newIndex(s series) *index {
	x := &index{series: s, direct: true}
	count, least, greatest := 0, int64(math.MaxInt64), int64(math.MinInt64)
	for _, v := range s.cells() {
		count++
		if x.direct = x.direct && v.Kind() == value.IntKind; x.direct {
			least, greatest = min(least, v.Int()), max(greatest, v.Int())
		}
	}
	if count == 0 {
		return x
	}
	const maxSpread = 4
	if x.direct = x.direct && uint64(greatest-least) < uint64(maxSpread*count); x.direct {
		x.least, x.heads = least, make([]uint32, greatest-least+1)
	} else {
		x.heads = make([]uint32, 1<<bits.Len(uint(count)))
	}
	last := &s[len(s)-1]
	x.first, x.next = s[0].first, make([]uint32, int(last.first-s[0].first)+last.len())
	for id, v := range s.cells() {
		head := x.bucket(v)
		x.next[id-x.first], *head = *head, id+1
	}
	return x
}

// bucket returns the head of v's chain, or nil if v cannot be there.
func (x *index) bucket(v value.Value) *uint32 {
	if !x.direct {
		return &x.heads[value.Hash(v)&uint64(len(x.heads)-1)]
	}
	if v.Kind() == value.FloatKind && value.Equivalent(v, value.Int(int64(v.Float()))) {
		v = value.Int(int64(v.Float()))
	}
	if at := uint64(v.Int() - x.least); v.Kind() == value.IntKind && at < uint64(len(x.heads)) {
		return &x.heads[at]
	}
	return nil
}

// find appends the elements whose value is equivalent to v, highest id first.
func (x *index) find(ids []uint32, v value.Value) []uint32 {
	head := x.bucket(v)
	if head == nil {
		return ids
	}
	for link := *head; link != 0; link = x.next[link-1-x.first] {
		if x.direct || value.Equivalent(x.series.get(link-1), v) {
			ids = append(ids, link-1)
		}
	}
	return ids
}

const lookupBatch = 128

// findEach finds a node for each of up to lookupBatch keys in a hashed index, or NoNode. Each
// step is taken for all of the keys before the next, so that its cache misses overlap.
func (x *index) findEach(nodes []value.NodeID, keys []value.Value) {
	var (
		links      [lookupBatch]uint32
		candidates [lookupBatch]value.Value
		buffer     [lookupBatch]int
	)
	for i, key := range keys {
		links[i] = uint32(value.Hash(key) & uint64(len(x.heads)-1))
	}
	open := buffer[:0]
	for i := range keys {
		links[i], nodes[i] = x.heads[links[i]], value.NoNode
		open = append(open, i)
	}
	for len(open) > 0 {
		open = slices.DeleteFunc(open, func(i int) bool { return links[i] == 0 })
		for _, i := range open {
			candidates[i] = x.series.get(links[i] - 1)
		}
		for _, i := range open {
			if value.Equivalent(candidates[i], keys[i]) {
				nodes[i], links[i] = value.NodeID(links[i]-1), 0
			} else {
				links[i] = x.next[links[i]-1-x.first]
			}
		}
	}
}

// recent indexes the overlays of one base. It is shared by all of them, and remembers every value
// that was ever written, even by a transaction that failed. A reader checks what it finds.
type recent struct {
	mu         sync.RWMutex
	candidates map[uint64][]uint32
	size       int
}

func recentKey(element schema.Element, name Symbol, v value.Value) uint64 {
	return value.Mix(value.Hash(v), uint64(name)<<1|uint64(element))
}

func (r *recent) add(key uint64, id uint32) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.candidates == nil {
		r.candidates = map[uint64][]uint32{}
	}
	r.candidates[key] = append(r.candidates[key], id)
	r.size++
}

func (r *recent) find(ids []uint32, key uint64) []uint32 {
	r.mu.RLock()
	defer r.mu.RUnlock()
	return append(ids, r.candidates[key]...)
}

// find returns the elements with the label whose property is equivalent to v, in order of id. It may use buffer.
func (s *Snapshot) find(buffer []uint32, element schema.Element, label, name Symbol, v value.Value) []uint32 {
	ids := s.base.index(element, name).find(buffer[:0], v)
	overlaid := !s.records[element].empty()
	if overlaid {
		ids = s.base.recent.find(ids, recentKey(element, name, v))
	}
	slices.Sort(ids)
	return slices.DeleteFunc(slices.Compact(ids), func(id uint32) bool {
		return !s.hasLabel(element, id, label) || overlaid && !value.Equivalent(s.Property(element, id, name), v)
	})
}

// NodesByProperty implements Reader.
func (s *Snapshot) NodesByProperty(nodes []value.NodeID, label, name Symbol, v value.Value) []value.NodeID {
	var buffer [8]uint32
	for _, id := range s.find(buffer[:], schema.Node, label, name, v) {
		nodes = append(nodes, value.NodeID(id))
	}
	return nodes
}
