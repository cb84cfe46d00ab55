package store

import (
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// pack folds the overlay into a new base. Ids stay as they are.
func (s *Snapshot) pack() {
	l := s.base.layout
	if !s.records[schema.Node].empty() {
		sets := newLabelSets(&l)
		l.labelSet = extended(l.labelSet, s.added[schema.Node])
		s.records[schema.Node].each(func(id uint32, r *record) {
			if l.labelSet[id] = deadNode; !r.deleted {
				l.labelSet[id] = sets.intern(r.labels)
			}
		})
	}
	if !s.records[schema.Edge].empty() {
		l.extendEdges(s.added[schema.Edge])
		s.records[schema.Edge].each(func(id uint32, r *record) {
			l.setType(id, r.labels[0])
			if l.sources[id], l.targets[id] = value.NoNode, value.NoNode; !r.deleted {
				l.sources[id], l.targets[id] = r.source, r.target
			}
		})
	}
	for element := range l.properties {
		l.properties[element] = s.base.packProperties(schema.Element(element), &s.records[element])
	}
	s.rebase(l)
}

// rebase makes l the whole state.
func (s *Snapshot) rebase(l layout) {
	*s = Snapshot{symbols: s.symbols, catalog: s.catalog, indexed: s.indexed, counts: s.counts, base: newBase(l)}
}

// extended returns a copy of items with more zero items at its end.
func extended[T any](items []T, more int) []T {
	longer := make([]T, len(items)+more)
	copy(longer, items)
	return longer
}

func (l *layout) extendEdges(more int) {
	l.sources, l.targets = extended(l.sources, more), extended(l.targets, more)
	if l.types != nil {
		l.types = extended(l.types, more)
	}
}

// setType needs l.types to be l's own, and l.sources to be at its full length.
func (l *layout) setType(id uint32, edgeType Symbol) {
	switch {
	case l.types != nil:
		l.types[id] = edgeType
	case l.onlyType == Any || l.onlyType == edgeType:
		l.onlyType = edgeType
	default:
		l.types = slices.Repeat([]Symbol{l.onlyType}, len(l.sources))
		l.types[id] = edgeType
	}
}

// packProperties rebuilds the series that the overlay bears on, and shares the others.
func (b *base) packProperties(element schema.Element, overlay *vector[record]) map[Symbol]series {
	old, packedLimit := b.properties[element], b.limit(element)
	type cell struct {
		id    uint32
		value value.Value
	}
	written := map[Symbol][]cell{}
	overlay.each(func(id uint32, r *record) {
		if int(id) < packedLimit {
			for p := range b.packedProperties(element, id) {
				if _, known := written[p.Name]; !known {
					written[p.Name] = nil
				}
			}
		}
		if !r.deleted {
			for _, p := range r.properties {
				written[p.Name] = append(written[p.Name], cell{id, p.Value})
			}
		}
	})
	packed := make(map[Symbol]series, len(old))
	maps.Copy(packed, old)
	for name, cells := range written {
		var merged series
		for id, v := range old[name].cells() {
			for ; len(cells) > 0 && cells[0].id <= id; cells = cells[1:] {
				merged.add(cells[0].id, cells[0].value)
			}
			if overlay.get(id) == nil {
				merged.add(id, v)
			}
		}
		for _, c := range cells {
			merged.add(c.id, c.value)
		}
		if packed[name] = merged; merged == nil {
			delete(packed, name)
		}
	}
	return packed
}

// labelSets interns the sets of labels of a layout under construction.
type labelSets struct {
	layout *layout
	byHash map[uint64][]uint32
}

func newLabelSets(l *layout) labelSets {
	sets := labelSets{l, map[uint64][]uint32{}}
	l.labelSets = slices.Clip(l.labelSets)
	for i, labels := range l.labelSets {
		h := hashLabels(labels)
		sets.byHash[h] = append(sets.byHash[h], uint32(i))
	}
	return sets
}

func (s labelSets) intern(labels []Symbol) uint32 {
	h := hashLabels(labels)
	for _, i := range s.byHash[h] {
		if slices.Equal(s.layout.labelSets[i], labels) {
			return i
		}
	}
	i := uint32(len(s.layout.labelSets))
	s.layout.labelSets = append(s.layout.labelSets, slices.Clone(labels))
	s.byHash[h] = append(s.byHash[h], i)
	return i
}

func hashLabels(labels []Symbol) (h uint64) {
	for _, label := range labels {
		h = value.Mix(h, uint64(label))
	}
	return h
}
