package common

import (
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// A Bag counts the items of a list. Equivalent items, such as 1 and 1.0, count as the first of them.
type Bag struct {
	Items  []value.Value // in order of first appearance
	Counts []int
	slots  []int // an open hash table of positions in Items, plus one
}

// NewBag counts items.
func NewBag(env *fn.Env, items []value.Value) (Bag, error) {
	if err := env.Afford(int64(len(items)), 4*value.Bytes); err != nil {
		return Bag{}, err
	}
	numbers := make([]int, 3*len(items)+1)
	b := Bag{Counts: numbers[:0:len(items)], slots: numbers[len(items):]}
	for _, item := range items {
		if err := env.Visit(item); err != nil {
			return Bag{}, err
		}
		slot := b.slot(item)
		if *slot == 0 {
			b.Items, b.Counts = append(b.Items, item), append(b.Counts, 0)
			*slot = len(b.Items)
		}
		b.Counts[*slot-1]++
	}
	return b, nil
}

func (b *Bag) slot(item value.Value) *int {
	i := int(value.Hash(item) % uint64(len(b.slots)))
	for b.slots[i] != 0 && !value.Equivalent(b.Items[b.slots[i]-1], item) {
		i = (i + 1) % len(b.slots)
	}
	return &b.slots[i]
}

// Has reports whether the list had the item.
func (b *Bag) Has(item value.Value) bool { return *b.slot(item) != 0 }

// Take lowers the count of an item by one, and reports whether there was one left.
func (b *Bag) Take(item value.Value) bool {
	at := *b.slot(item) - 1
	if at < 0 || b.Counts[at] == 0 {
		return false
	}
	b.Counts[at]--
	return true
}

// Sift returns the items that are, or are not, found in a bag of the others. Find is Bag.Has or Bag.Take.
func Sift(env *fn.Env, items, others []value.Value, find func(*Bag, value.Value) bool, wanted bool) ([]value.Value, error) {
	bag, err := NewBag(env, others)
	var kept []value.Value
	for i := 0; err == nil && i < len(items); i++ {
		if err = env.Visit(items[i]); err == nil && find(&bag, items[i]) == wanted {
			err = env.Keep(&kept, items[i])
		}
	}
	return kept, err
}
