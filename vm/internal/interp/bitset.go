package interp

import (
	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/value"
)

// bitset is a set of nodes. Its owner keeps a list of the members, to clear it by.
type bitset []uint64

// fit makes room for the nodes below limit.
func (b *bitset) fit(limit int) { *b = fitted(*b, limit/64+1) }

// fitted returns items with at least n of them. It never shrinks them, so their spare capacity is zero.
func fitted[S ~[]T, T any](items S, n int) S {
	if n <= len(items) {
		return items
	}
	if n > cap(items) {
		items = append(pages.Make[T](0, max(n, 2*len(items))), items...)
	}
	return items[:n]
}

func (b bitset) bit(node value.NodeID) int { return int(b[node/64] >> (node % 64) & 1) }

func (b bitset) has(node value.NodeID) bool { return b.bit(node) != 0 }

func (b bitset) add(node value.NodeID) { b[node/64] |= 1 << (node % 64) }

func (b bitset) remove(node value.NodeID) { b[node/64] &^= 1 << (node % 64) }

// removeAll empties b, given all its members.
func (b bitset) removeAll(members []value.NodeID) {
	if len(members) > len(b)/8 {
		clear(b)
		return
	}
	for _, node := range members {
		b[node/64] = 0
	}
}
