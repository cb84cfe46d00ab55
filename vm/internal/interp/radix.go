package interp

import (
	"cmp"
	"math/bits"
	"slices"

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

// radixSort sorts items by their keys, in their own memory or in the spare. It returns them, and the other memory.
// Keys are counted by as many of their leading bits as will set most of them apart, and the rest is left to comparisons.
func radixSort(m *Machine, items, spare []keyed) (sorted, other []keyed) {
	const digitBits, few = 11, 256
	byKey := func(a, b keyed) int { return cmp.Compare(a.key, b.key) }
	if len(items) < few {
		slices.SortFunc(items, byKey)
		return items, spare
	}
	least, most := items[0].key, items[0].key
	for _, item := range items {
		least, most = min(least, item.key), max(most, item.key)
	}
	digits := (bits.Len(uint(len(items))) + 4 + digitBits - 1) / digitBits
	width := bits.Len64(most - least)
	ignored := max(0, width-digits*digitBits)
	spare = sized(spare, len(items))
	for shift := ignored; shift < width; shift += digitBits {
		m.spend(len(items))
		var next [1<<digitBits + 1]int32
		for _, item := range items {
			next[(item.key-least)>>(shift&63)%(1<<digitBits)+1]++
		}
		for digit := range 1 << digitBits {
			next[digit+1] += next[digit]
		}
		for _, item := range items {
			at := &next[(item.key-least)>>(shift&63)%(1<<digitBits)]
			spare[*at] = item
			*at++
		}
		items, spare = spare, items
	}
	for first, end := 0, 1; ignored > 0 && end <= len(items); end++ {
		if end == len(items) || (items[end].key-least)>>ignored != (items[first].key-least)>>ignored {
			if end-first > 1 {
				slices.SortFunc(items[first:end], byKey)
			}
			first = end
		}
	}
	return items, spare
}
