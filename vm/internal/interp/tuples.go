package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/value"
)

// tuples numbers the distinct rows of one width, in order of arrival.
type tuples struct {
	values []value.Value
	slots  []tupleSlot // open addressing
	count  int
	hashed int      // of them are in the slots
	byNode []uint32 // once there are many: the number, plus one, of each tuple that is one node
}

type tupleSlot struct {
	hash   uint32
	number uint32 // plus one; 0 is a free slot
}

const (
	// An array by node is faster than hashing, and worth its size once one node in so many is there.
	manyNodes, nodesPerTuple = 256, 128
	minSlots                 = 16
	tupleOverhead            = 4 * 8 // a tuple's share of the slots, at most
)

// clear takes time in proportion to what t held, not to the most it ever held.
func (t *tuples) clear() {
	if len(t.slots) > 4*minSlots {
		*t = tuples{}
		return
	}
	clear(t.values)
	clear(t.slots)
	t.values, t.count, t.hashed = t.values[:0], 0, 0
}

// add returns the number of the tuple, and whether it is new.
func (t *tuples) add(m *Machine, tuple []value.Value) (number int, added bool) {
	if t.byNode != nil && isNode(tuple) {
		return t.addNode(m, tuple[0])
	}
	if 2*t.hashed >= len(t.slots) {
		if t.grow(m); isNode(tuple) && t.count >= max(manyNodes, m.graph.NodeLimit()/nodesPerTuple) {
			t.indexNodes()
			return t.addNode(m, tuple[0])
		}
	}
	slot, hash := t.probe(tuple)
	if added = slot.number == 0; added {
		reserve(m, &t.values, len(tuple))
		t.count, t.hashed = t.count+1, t.hashed+1
		*slot, t.values = tupleSlot{hash, uint32(t.count)}, append(t.values, tuple...)
	}
	return int(slot.number - 1), added
}

// find returns the number of the tuple, or none.
func (t *tuples) find(tuple []value.Value) int {
	switch {
	case t.byNode != nil && isNode(tuple):
		if node := int(tuple[0].Node()); node < len(t.byNode) {
			return int(t.byNode[node]) - 1
		}
	case t.count > 0:
		slot, _ := t.probe(tuple)
		return int(slot.number) - 1
	}
	return none
}

// probe returns the slot that holds the tuple, or the free one where it belongs.
func (t *tuples) probe(tuple []value.Value) (*tupleSlot, uint32) {
	var sum uint64
	for _, v := range tuple {
		sum = sum*31 + value.Hash(v)
	}
	hash, mask := uint32(sum), uint32(len(t.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := &t.slots[at]
		if slot.number == 0 || slot.hash == hash && slices.EqualFunc(t.at(int(slot.number-1), len(tuple)), tuple, value.Equivalent) {
			return slot, hash
		}
	}
}

func isNode(tuple []value.Value) bool {
	return len(tuple) == 1 && tuple[0].Kind() == value.NodeKind && tuple[0].Node() != value.NoNode
}

func (t *tuples) indexNodes() {
	t.byNode = []uint32{}
	for number := range t.values {
		if tuple := t.at(number, 1); isNode(tuple) {
			t.byNode = fitted(t.byNode, int(tuple[0].Node())+1)
			t.byNode[tuple[0].Node()] = uint32(number + 1)
		}
	}
}

func (t *tuples) addNode(m *Machine, node value.Value) (number int, added bool) {
	t.byNode = fitted(t.byNode, int(node.Node())+1)
	slot := &t.byNode[node.Node()]
	if added = *slot == 0; added {
		reserve(m, &t.values, 1)
		t.count, t.values = t.count+1, append(t.values, node)
		*slot = uint32(t.count)
	}
	return int(*slot - 1), added
}

func (t *tuples) at(number, width int) []value.Value { return t.values[number*width:][:width] }

func (t *tuples) grow(m *Machine) {
	old := t.slots
	size := max(minSlots, 2*len(old))
	t.slots = pages.Make[tupleSlot](size, size)
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.number != 0 {
			m.spend(1)
			at := slot.hash & mask
			for t.slots[at].number != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = slot
		}
	}
}
