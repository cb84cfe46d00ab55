package store

import (
	"slices"
	"sync"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// keySymbol is the property under which a node's key is stored.
const keySymbol = Unknown - 1

// layout is the packed data of a graph. Nothing in it changes once it is in a base.
type layout struct {
	labelSets [][]Symbol
	labelSet  []uint32 // of each node: an index into labelSets, or deadNode

	sources, targets []value.NodeID // NoNode for a deleted edge
	types            []Symbol       // nil while every edge has onlyType
	onlyType         Symbol

	properties [2]map[Symbol]series // by schema.Element
	gaps       [2]gaps
}

const deadNode = ^uint32(0)

// base is a layout with what is derived from it, on demand.
type base struct {
	layout
	adjacency             func() [2]*Adjacency
	keys                  func() *index
	indexes               [2]lazy[Symbol, *index]
	labelled              lazy[Symbol, []value.NodeID]
	samples               lazy[sampled, []value.Value]
	endShares, endDegrees lazy[sampledEnds, float64]
	someEdges             func() map[Symbol][]uint32
	recent                recent
	names                 [2]nameIndex
}

func newBase(l layout) *base {
	b := &base{layout: l}
	b.adjacency = sync.OnceValue(b.buildAdjacency)
	b.keys = sync.OnceValue(func() *index { return b.index(schema.Node, keySymbol) })
	b.someEdges = sync.OnceValue(b.sampleEdges)
	return b
}

func (l *layout) limit(element schema.Element) int {
	if element == schema.Node {
		return len(l.labelSet)
	}
	return len(l.sources)
}

func (l *layout) size() int { return len(l.labelSet) + len(l.sources) }

func (l *layout) has(element schema.Element, id uint32) bool {
	if int(id) >= l.limit(element) {
		return false
	}
	if element == schema.Node {
		return l.labelSet[id] != deadNode
	}
	return l.sources[id] != value.NoNode
}

func (l *layout) labels(id value.NodeID) []Symbol {
	if !l.has(schema.Node, uint32(id)) {
		return nil
	}
	return l.labelSets[l.labelSet[id]]
}

func (l *layout) edgeType(id value.EdgeID) Symbol {
	if l.types == nil {
		return l.onlyType
	}
	return l.types[id]
}

func (l *layout) hasLabel(id value.NodeID, label Symbol) bool {
	return l.has(schema.Node, uint32(id)) && (label == Any || slices.Contains(l.labels(id), label))
}

func (b *base) nodesWith(label Symbol) []value.NodeID {
	return b.labelled.get(label, func() (nodes []value.NodeID) {
		for id := range value.NodeID(len(b.labelSet)) {
			if b.hasLabel(id, label) {
				nodes = append(nodes, id)
			}
		}
		return nodes
	})
}

func (b *base) index(element schema.Element, name Symbol) *index {
	return b.indexes[element].get(name, func() *index { return newIndex(b.properties[element][name]) })
}
