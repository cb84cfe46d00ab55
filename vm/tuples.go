package vm

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// tuples numbers the distinct rows of one width, in order of arrival.
type tuples struct {
	values []value.Value
	slots  []tupleSlot // open addressing
	count  int
}

type tupleSlot struct {
	hash   uint32
	number uint32 // plus one; 0 is a free slot
}

const (
	minSlots      = 16
	tupleOverhead = 4 * 8 // a tuple's share of the slots, at most
)

// clear takes time in proportion to what t held, not to the most it ever held.
func (t *tuples) clear() {
	if len(t.slots) > 4*minSlots {
		*t = tuples{}
		return
	}
	clear(t.values)
	clear(t.slots)
	t.values, t.count = t.values[:0], 0
}

// add returns the number of the tuple, and whether it is new.
func (t *tuples) add(tuple []value.Value) (number int, added bool) {
	if 2*t.count >= len(t.slots) {
		t.grow()
	}
	var sum uint64
	for _, v := range tuple {
		sum = sum*31 + value.Hash(v)
	}
	hash, mask := uint32(sum), uint32(len(t.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := &t.slots[at]
		if slot.number == 0 {
			t.count++
			*slot, t.values = tupleSlot{hash, uint32(t.count)}, append(t.values, tuple...)
			return t.count - 1, true
		}
		if number = int(slot.number - 1); slot.hash == hash && slices.EqualFunc(t.at(number, len(tuple)), tuple, value.Equivalent) {
			return number, false
		}
	}
}

func (t *tuples) at(number, width int) []value.Value { return t.values[number*width:][:width] }

func (t *tuples) grow() {
	old := t.slots
	t.slots = make([]tupleSlot, max(minSlots, 2*len(old)))
	mask := uint32(len(t.slots) - 1)
	for _, slot := range old {
		if slot.number != 0 {
			at := slot.hash & mask
			for t.slots[at].number != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = slot
		}
	}
}
