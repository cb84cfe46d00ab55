package store

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Image is a whole state as plain arrays, indexed by id: what a saved file holds. It must stay as it is
// when the store's layout changes. Any id may be vacant, and a property may be cut into segments anywhere.
type Image struct {
	Catalog *schema.Catalog
	Names   []string // by Symbol

	LabelSets [][]Symbol
	LabelSet  []uint32 // of each node: an index into LabelSets, or DeletedNode
	Keys      []Segment

	Sources, Targets []value.NodeID // NoNode for a deleted edge
	Types            []Symbol       // of each edge, or one for all

	Properties [2][]Series // by schema.Element, and in order of Name
	Gaps       [2][]Gap    // likewise, and in order of First
}

// DeletedNode marks the place of a deleted node in Image.LabelSet.
const DeletedNode = deadNode

// Series is one property of all nodes or all edges.
type Series struct {
	Name     Symbol
	Segments []Segment // disjoint, and in order of id
}

// Segment is a property of the consecutive elements from First on.
type Segment struct {
	First uint32
	Column
}

// Image returns the state. It shares the arrays of s, which must not be changed.
func (s *Snapshot) Image() *Image {
	packed := *s
	if packed.changes > 0 {
		packed.pack()
	}
	l := &packed.base.layout
	im := &Image{
		Catalog: s.catalog, Names: *s.symbols.names.Load(), LabelSets: l.labelSets, LabelSet: l.labelSet,
		Sources: l.sources, Targets: l.targets, Types: l.types, Gaps: [2][]Gap{l.gaps[0], l.gaps[1]},
	}
	if l.types == nil {
		im.Types = []Symbol{l.onlyType}
	}
	for element, properties := range l.properties {
		for _, name := range slices.Sorted(maps.Keys(properties)) {
			var segments []Segment
			for _, seg := range properties[name] {
				if seg.len() > 0 {
					segments = append(segments, Segment{seg.first, seg.Column})
				}
			}
			if name == keySymbol {
				im.Keys = segments
			} else {
				im.Properties[element] = append(im.Properties[element], Series{name, segments})
			}
		}
	}
	return im
}

// From returns a store that starts in the state s. The two share what a write may append to, so
// it may be written to only while a transaction on s is open and idle.
func From(s *Snapshot) *Store {
	fork := New()
	fork.current.Store(s)
	return fork
}

// Restore returns a store in the state of im, and keeps its arrays. It trusts nothing in im but that
// slices which go together have one length. It widens the catalog to cover the data, and works out
// the facts about numbers (Negative, Narrow and Bits), which must be unset.
func Restore(ctx context.Context, im *Image) (*Store, error) {
	s := New()
	tx, err := s.Begin(ctx)
	if err != nil {
		return nil, err
	}
	defer tx.Rollback()
	for symbol, name := range im.Names {
		if tx.symbols.Intern(name) != Symbol(symbol) {
			return nil, fmt.Errorf("the name %q occurs twice", name)
		}
	}
	if err := errors.Join(tx.makeRoom(schema.Node, len(im.LabelSet)), tx.makeRoom(schema.Edge, len(im.Sources))); err != nil {
		return nil, err
	}
	l, err := im.layout()
	if err != nil {
		return nil, err
	}
	for _, label := range im.Catalog.Labels {
		for i := range label.Properties {
			label.Properties[i].Narrow = !label.Properties[i].Kinds.Within(onlyNull) // until a wide integer shows
		}
	}
	tx.catalog, tx.bulk = im.Catalog, true
	tx.rebase(l)
	for _, element := range [...]schema.Element{schema.Node, schema.Edge} {
		if err := tx.observeBase(element); err != nil {
			return nil, err
		}
	}
	tx.observePackedEnds(&l, 0)
	for _, keys := range im.Keys {
		if err := tx.checkKeys(value.NodeID(keys.First), &keys.Column); err != nil {
			return nil, err
		}
	}
	return s, tx.Commit()
}

// layout checks that every id and symbol of im refers to something.
func (im *Image) layout() (layout, error) {
	l := layout{labelSets: im.LabelSets, labelSet: im.LabelSet, sources: im.Sources, targets: im.Targets, types: im.Types}
	if len(im.Types) == 1 {
		l.types, l.onlyType = nil, im.Types[0]
	}
	unknown := func(s Symbol) bool { return int64(s) >= int64(len(im.Names)) }
	for _, labels := range l.labelSets {
		if slices.ContainsFunc(labels, unknown) || slices.Contains(labels, Any) || len(slices.Compact(slices.Sorted(slices.Values(labels)))) < len(labels) {
			return l, errors.New("a label is unknown or repeated")
		}
	}
	if slices.ContainsFunc(l.labelSet, func(set uint32) bool { return set != deadNode && int64(set) >= int64(len(l.labelSets)) }) {
		return l, errors.New("a node has unknown labels")
	}
	if slices.ContainsFunc(im.Types, unknown) {
		return l, errors.New("an edge has an unknown type")
	}
	for id, source := range l.sources {
		target := l.targets[id]
		deleted := source == value.NoNode && target == value.NoNode
		if !deleted && (!l.has(schema.Node, uint32(source)) || !l.has(schema.Node, uint32(target)) || l.edgeType(value.EdgeID(id)) == Any) {
			return l, fmt.Errorf("edge %d lacks an end or a type", id)
		}
	}
	for element, all := range im.Properties {
		l.properties[element], l.gaps[element] = map[Symbol]series{}, im.Gaps[element]
		if err := l.gaps[element].check(l.limit(schema.Element(element))); err != nil {
			return l, err
		}
		for _, p := range all {
			if unknown(p.Name) {
				return l, errors.New("a property has an unknown name")
			}
			if err := l.addSeries(schema.Element(element), p); err != nil {
				return l, err
			}
		}
	}
	return l, l.addSeries(schema.Node, Series{keySymbol, im.Keys})
}

func (l *layout) addSeries(element schema.Element, p Series) error {
	if l.properties[element][p.Name] != nil {
		return errors.New("a property occurs twice")
	}
	var end int64
	for _, seg := range p.Segments {
		first := int64(seg.First)
		if first < end || seg.len() == 0 || first+int64(seg.len()) > int64(l.limit(element)) {
			return fmt.Errorf("the values of a property overlap, or lie beyond the last %v", element)
		}
		end = first + int64(seg.len())
		l.properties[element][p.Name] = append(l.properties[element][p.Name], segment{seg.First, seg.Column})
	}
	return nil
}

// groupOf numbers the elements that have the same labels or type alike, and gives deadNode for a deleted one.
func (l *layout) groupOf(element schema.Element, id uint32) uint32 {
	switch {
	case element == schema.Node:
		return l.labelSet[id]
	case l.sources[id] == value.NoNode:
		return deadNode
	default:
		return uint32(l.edgeType(value.EdgeID(id)))
	}
}

// eachGroupRun cuts the ids from first up to end into runs of one group.
func (l *layout) eachGroupRun(element schema.Element, first, end uint32, visit func(group, from, to uint32)) {
	for from, to := first, first; from < end; from = to {
		group := l.groupOf(element, from)
		for to < end && l.groupOf(element, to) == group {
			to++
		}
		visit(group, from, to)
	}
}

// observeBase counts the nodes or the edges of the base, and enters what they show in the catalog.
func (tx *Tx) observeBase(element schema.Element) error {
	l, groups := &tx.base.layout, map[uint32]*rowGroup{}
	l.eachGroupRun(element, 0, uint32(l.limit(element)), func(group, from, to uint32) {
		if groups[group] == nil {
			groups[group] = new(rowGroup)
		}
		groups[group].rows += int(to - from)
	})
	for _, name := range slices.Sorted(maps.Keys(l.properties[element])) {
		if err := tx.ctx.Err(); err != nil {
			return err
		}
		for group, seen := range l.summarize(element, name) {
			if group == deadNode && seen.cells > 0 {
				return fmt.Errorf("a deleted %v has a property", element)
			}
			if seen.cells < groups[group].rows {
				seen.note(value.Null)
			}
			groups[group].facts = append(groups[group].facts, seen.fact)
		}
	}
	delete(groups, deadNode)
	for _, group := range slices.Sorted(maps.Keys(groups)) {
		labels := []Symbol{Symbol(group)}
		if element == schema.Node {
			labels = l.labelSets[group]
		}
		tx.observeGroup(element, labels, groups[group])
	}
	return nil
}

// summary is the fact about one property in one group, with the number of elements that have the property.
type summary struct {
	fact
	cells int
}

func (l *layout) summarize(element schema.Element, name Symbol) map[uint32]*summary {
	byGroup, keys := map[uint32]*summary{}, l.properties[element][keySymbol]
	for _, seg := range l.properties[element][name] {
		l.eachGroupRun(element, seg.first, seg.first+uint32(seg.len()), func(group, from, to uint32) {
			s := byGroup[group]
			if s == nil {
				s = &summary{fact: fact{name: name}}
				byGroup[group] = s
			}
			if seg.Ints != nil && seg.Missing == nil && keys == nil { // the extremes tell all
				ints := seg.Ints[from-seg.first : to-seg.first]
				s.note(value.Int(slices.Min(ints)))
				s.note(value.Int(slices.Max(ints)))
				s.cells, s.unkeyed = s.cells+len(ints), true
				return
			}
			for id := from; id < to; id++ {
				if v := seg.at(int(id - seg.first)); !v.IsNull() {
					s.note(v)
					s.cells, s.unkeyed = s.cells+1, s.unkeyed || !v.Equal(keys.get(id))
				}
			}
		})
	}
	return byGroup
}
