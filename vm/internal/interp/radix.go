package interp

import (
	"math/bits"

	"github.com/pathvm/pathvm/runtime/value"
)

// radixHeap is a priority queue whose keys never fall below the last one taken, as in a cheapest-first
// search. Bucket i holds the keys that first differ from that one at bit i-1. Small integer weights
// use few buckets, and floats that are not negative order as their bits do.
type radixHeap struct {
	buckets [64][]keyed
	filled  uint64 // a bit for each bucket that is not empty
	last    uint64
	size    int
}

type keyed struct {
	key  uint64 // less than 1<<63
	node value.NodeID
}

func (h *radixHeap) reset() {
	for ; h.filled != 0; h.filled &= h.filled - 1 {
		i := bits.TrailingZeros64(h.filled)
		h.buckets[i] = h.buckets[i][:0]
	}
	h.last, h.size = 0, 0
}

func (h *radixHeap) push(item keyed) {
	h.place(item)
	h.size++
}

func (h *radixHeap) place(item keyed) {
	i := bits.Len64(item.key^h.last) % 64
	h.buckets[i] = append(h.buckets[i], item)
	h.filled |= 1 << i
}

// least returns the least key. The heap must not be empty.
func (h *radixHeap) least() uint64 {
	if h.filled&1 == 0 {
		h.refill()
	}
	return h.last
}

func (h *radixHeap) refill() {
	i := bits.TrailingZeros64(h.filled)
	items := h.buckets[i]
	h.buckets[i], h.filled, h.last = items[:0], h.filled&^(1<<i), items[0].key
	for _, item := range items {
		h.last = min(h.last, item.key)
	}
	for _, item := range items {
		h.place(item) // in a lower bucket
	}
}

func (h *radixHeap) pop() keyed {
	h.least()
	n := len(h.buckets[0]) - 1
	item := h.buckets[0][n]
	if h.buckets[0], h.size = h.buckets[0][:n], h.size-1; n == 0 {
		h.filled &^= 1
	}
	return item
}

// tied returns up to n of the next items, which have the key that was taken last.
func (h *radixHeap) tied(n int) []keyed { return h.buckets[0][max(0, len(h.buckets[0])-n):] }
