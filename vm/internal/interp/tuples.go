package interp

import (
	"runtime"
	"slices"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/value"
)

// tuples numbers the distinct rows of one width, in order of arrival.
type tuples struct {
	values []value.Value
	slots  []tupleSlot // open addressing
	spare  []tupleSlot // that they grow into
	count  int
	hashed int // of them are in the slots

	// Once there are many, the tuples that are one node are found in an array.
	indexed bool
	byNode  []uint32 // their numbers, plus one
	// While all the tuples are bare nodes, they are kept as such, in place of values.
	bare    bool
	nodes   []value.NodeID
	current [1]value.Value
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

// clear takes time in proportion to what t held, not to the most it ever held. It keeps all but huge arrays,
// since faulting in new ones takes longer than filling them.
func (t *tuples) clear() {
	if t.indexed && !t.bare {
		t.byNode = nil
	}
	for _, node := range t.nodes {
		t.byNode[node] = 0
	}
	if clear(t.values); cap(t.values) > maxKeptCells {
		t.values, t.slots, t.spare = nil, nil, nil
	}
	t.values, t.slots, t.nodes = t.values[:0], t.slots[:0], t.nodes[:0]
	t.count, t.hashed, t.indexed, t.bare = 0, 0, false, false
}

// add returns the number of the tuple, and whether it is new.
func (t *tuples) add(m *Machine, tuple []value.Value) (number int, added bool) {
	if isNode(tuple) && (t.indexed || t.byNode != nil || t.count >= manyNodes && t.count >= m.graph.NodeLimit()/nodesPerTuple) {
		return t.addNode(m, tuple[0])
	}
	if 2*t.hashed >= len(t.slots) {
		t.grow(m)
	}
	slot, hash := t.probe(tuple)
	if added = slot.number == 0; added {
		t.box(m)
		reserve(m, &t.values, len(tuple))
		t.count, t.hashed = t.count+1, t.hashed+1
		*slot, t.values = tupleSlot{hash, uint32(t.count)}, append(t.values, tuple...)
	}
	return int(slot.number - 1), added
}

// find returns the number of the tuple, or none.
func (t *tuples) find(tuple []value.Value) int {
	switch {
	case t.indexed && isNode(tuple):
		if node := int(tuple[0].Node()); node < len(t.byNode) {
			return int(t.byNode[node]) - 1
		}
	case t.hashed > 0:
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

// warm touches the slots of a large table where the selected values of a column belong, so that the cache misses overlap.
func (t *tuples) warm(c *column, selected []int32) {
	const cachedSlots, batch = 1 << 14, 64
	if len(t.slots) <= cachedSlots || c.kind == boxed {
		return
	}
	var places [batch]uint32
	var sum uint32
	for part := range slices.Chunk(selected, batch) {
		for j, i := range part {
			places[j] = uint32(value.Hash(c.at(i))) & uint32(len(t.slots)-1)
		}
		for _, at := range places[:len(part)] {
			sum += t.slots[at].number
		}
	}
	runtime.KeepAlive(sum)
}

func isNode(tuple []value.Value) bool {
	return len(tuple) == 1 && tuple[0].Kind() == value.NodeKind && tuple[0].Node() != value.NoNode
}

func (t *tuples) indexNodes() {
	t.indexed, t.bare = true, true
	for number, v := range t.values {
		if !isNode(t.values[number : number+1]) {
			t.bare = false
			continue
		}
		t.byNode, t.nodes, t.bare = fitted(t.byNode, int(v.Node())+1), append(t.nodes, v.Node()), t.bare && v.View() == nil
		t.byNode[v.Node()] = uint32(number + 1)
	}
	if t.bare {
		clear(t.slots)
		clear(t.values)
		t.values, t.hashed = t.values[:0], 0
	} else {
		t.nodes = t.nodes[:0]
	}
}

// box makes room for tuples that are no bare nodes.
func (t *tuples) box(m *Machine) {
	if t.bare {
		reserve(m, &t.values, len(t.nodes))
		for _, node := range t.nodes {
			t.values = append(t.values, value.Node(node))
		}
		t.nodes, t.bare = t.nodes[:0], false
	}
}

func (t *tuples) addNode(m *Machine, node value.Value) (number int, added bool) {
	if !t.indexed {
		t.indexNodes()
	}
	t.byNode = fitted(t.byNode, int(node.Node())+1)
	slot := &t.byNode[node.Node()]
	if *slot != 0 {
		return int(*slot - 1), false
	}
	if node.View() != nil {
		t.box(m)
	}
	if t.bare {
		reserve(m, &t.nodes, 1)
		t.nodes = append(t.nodes, node.Node())
	} else {
		reserve(m, &t.values, 1)
		t.values = append(t.values, node)
	}
	t.count++
	*slot = uint32(t.count)
	return t.count - 1, true
}

// numberNodes is add for the nodes at some positions of a column. It needs all the tuples to be bare.
func (t *tuples) numberNodes(m *Machine, numbers []int32, nodes []int64, positions []int32) {
	t.byNode = fitted(t.byNode, m.graph.NodeLimit())
	reserve(m, &t.nodes, len(positions))
	byNode, known, count := t.byNode, t.nodes[:cap(t.nodes)], uint32(t.count)
	for j, i := range positions { // without a branch on which are new
		node := nodes[i]
		number, fresh := byNode[node], uint32(one(byNode[node] == 0))
		known[count], count = value.NodeID(node), count+fresh
		number |= count & -fresh
		byNode[node], numbers[j] = number, int32(number-1)
	}
	t.nodes, t.count = known[:count], int(count)
}

// at returns a tuple, which is valid until the next call.
func (t *tuples) at(number, width int) []value.Value {
	if t.bare {
		t.current[0] = value.Node(t.nodes[number])
		return t.current[:]
	}
	return t.values[number*width:][:width]
}

func (t *tuples) grow(m *Machine) {
	old := t.slots
	size := max(minSlots, 2*len(old))
	if cap(t.spare) < size {
		t.slots = pages.Make[tupleSlot](size, size)
	} else {
		t.slots = t.spare[:size]
		clear(t.slots)
	}
	if t.spare = old; size > maxKeptCells {
		t.spare = nil
	}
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
