package store

import (
	"errors"
	"sort"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// An id is a position in the arrays of one state, and changes when a commit closes up the places of deleted
// elements. What queries and hosts see in its place is a serial number, which is the element's for good and
// is never given out again. Both rise in the order of creation.

// Gap says that from the id First on, serial numbers are greater than ids by Offset.
type Gap struct {
	First  uint32
	Offset int64
}

// gaps rise in both fields.
type gaps []Gap

// maxSerial keeps serial numbers within the range that the optimizer assumes of sizes.
const maxSerial = 1<<48 - 1

func (g gaps) serial(id uint32) int64 {
	if after := sort.Search(len(g), func(i int) bool { return g[i].First > id }); after > 0 {
		return int64(id) + g[after-1].Offset
	}
	return int64(id)
}

// note records the serial number of an id beyond all others.
func (g *gaps) note(id uint32, serial int64) {
	var offset int64
	if n := len(*g); n > 0 {
		offset = (*g)[n-1].Offset
	}
	if serial != int64(id)+offset {
		*g = append(*g, Gap{id, serial - int64(id)})
	}
}

func (g gaps) check(limit int) error {
	for i, gap := range g {
		rises := i == 0 || gap.First > g[i-1].First && gap.Offset > g[i-1].Offset
		if !rises || int64(gap.First) > int64(limit) || gap.Offset < 1 || gap.Offset > maxSerial-int64(limit) {
			return errors.New("the ids are out of order or out of range")
		}
	}
	return nil
}

// Serial implements Reader.
func (s *Snapshot) Serial(element schema.Element, id uint32) int64 {
	return s.base.gaps[element].serial(id)
}

// BySerial implements Reader.
func (s *Snapshot) BySerial(element schema.Element, serial int64) (uint32, bool) {
	g, id := s.base.gaps[element], serial
	if after := sort.Search(len(g), func(i int) bool { return int64(g[i].First)+g[i].Offset > serial }); after > 0 {
		id -= g[after-1].Offset
	}
	found := 0 <= id && id < int64(s.limit(element)) && g.serial(uint32(id)) == serial && s.hasLabel(element, uint32(id), Any)
	return uint32(id), found
}

// vacantShare bounds the ids of deleted elements to one in so many.
const vacantShare = 4

func (s *Snapshot) isSparse() bool {
	limit := s.limit(schema.Node) + s.limit(schema.Edge)
	return (limit-s.count(schema.Node, Any)-s.count(schema.Edge, Any))*vacantShare > limit
}

// compacted returns the layout without its deleted elements.
func (l *layout) compacted() layout {
	compact := layout{labelSets: l.labelSets, onlyType: l.onlyType}
	nodeIDs := l.renumber(schema.Node, &compact, func(id uint32) { compact.labelSet = append(compact.labelSet, l.labelSet[id]) })
	l.renumber(schema.Edge, &compact, func(id uint32) {
		compact.sources = append(compact.sources, value.NodeID(nodeIDs[l.sources[id]]))
		compact.targets = append(compact.targets, value.NodeID(nodeIDs[l.targets[id]]))
		if l.types != nil {
			compact.types = append(compact.types, l.types[id])
		}
	})
	return compact
}

// renumber calls keep for each node or edge that is there, gives compact their serial numbers and
// their properties, and returns their new ids by the old.
func (l *layout) renumber(element schema.Element, compact *layout, keep func(id uint32)) []uint32 {
	newIDs, next := make([]uint32, l.limit(element)), uint32(0)
	for id := range uint32(len(newIDs)) {
		if l.has(element, id) {
			keep(id)
			compact.gaps[element].note(next, l.gaps[element].serial(id))
			newIDs[id] = next
			next++
		}
	}
	compact.gaps[element].note(next, l.gaps[element].serial(uint32(len(newIDs)))) // of the next to be created
	compact.properties[element] = make(map[Symbol]series, len(l.properties[element]))
	for name, old := range l.properties[element] {
		var moved series
		for id, v := range old.cells() {
			moved.add(newIDs[id], v)
		}
		compact.properties[element][name] = moved
	}
	return newIDs
}
