package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// The planner's statistics come from small samples of the base, which is never less than most of the graph.
const sampleSize = 256

// sampled names a property of the elements with a label.
type sampled struct {
	element     schema.Element
	label, name Symbol
}

// Sample returns a property of some of the elements with a label: the same ones for every property, in the same order.
// The caller must not change it.
func (s *Snapshot) Sample(element schema.Element, label, property string) []value.Value {
	b, key := s.base, sampled{element, s.symbols.Lookup(label), s.symbols.Lookup(property)}
	return b.samples.get(key, func() (values []value.Value) {
		series := b.properties[element][key.name]
		if element == schema.Edge {
			for _, id := range b.someEdges()[key.label] {
				values = append(values, series.get(id))
			}
			return values
		}
		nodes := b.nodesWith(key.label)
		for i := range min(len(nodes), sampleSize) {
			values = append(values, series.get(uint32(nodes[samplePlace(i, len(nodes))])))
		}
		return values
	})
}

// samplePlace returns the place of a sample's item among count elements. The places rise, at uneven distances
// so that they do not fall in step with periodic data.
func samplePlace(item, count int) int {
	if count <= sampleSize {
		return item
	}
	return item*count/sampleSize + int(value.Mix(uint64(item), 1)%uint64(count/sampleSize))
}

// sampleEdges picks some edges of each type, and of Any.
func (l *layout) sampleEdges() map[Symbol][]uint32 {
	samples := map[Symbol][]uint32{}
	for i := range min(len(l.sources), sampleSize) {
		if id := samplePlace(i, len(l.sources)); l.sources[id] != value.NoNode {
			samples[Any] = append(samples[Any], uint32(id))
		}
	}
	if len(l.types) == 0 {
		samples[l.onlyType] = samples[Any]
		return samples
	}
	type progress struct{ count, seen, next int }
	types := make([]progress, slices.Max(l.types)+1)
	for _, t := range l.types {
		types[t].count++
	}
	for id, t := range l.types {
		p := &types[t]
		if p.seen++; p.seen > p.next && l.sources[id] != value.NoNode {
			samples[t] = append(samples[t], uint32(id))
			p.next = samplePlace(len(samples[t]), p.count)
		}
	}
	return samples
}

// sampledEnds names one end of the edges of a type, and what is asked about the nodes there.
type sampledEnds struct {
	edgeType Symbol
	source   bool
	label    Symbol // a label of nodes, or the type of further edges
	outgoing bool   // of those
}

// meanAtEnds averages a number over the nodes at one end of a sample of edges. One half is added for what it misses.
func (b *base) meanAtEnds(key sampledEnds, of func(value.NodeID) int) float64 {
	edges, ends, sum := b.someEdges()[key.edgeType], b.targets, 0.5
	if key.source {
		ends = b.sources
	}
	for _, id := range edges {
		sum += float64(of(ends[id]))
	}
	return sum / (float64(len(edges)) + 0.5)
}

// ShareOfEnds estimates what share of the edges of a type have a node with the label as their source, or else as their target.
func (s *Snapshot) ShareOfEnds(edgeType string, source bool, label string) float64 {
	b, key := s.base, sampledEnds{edgeType: s.symbols.Lookup(edgeType), source: source, label: s.symbols.Lookup(label)}
	return b.endShares.get(key, func() float64 {
		return b.meanAtEnds(key, func(node value.NodeID) int {
			if b.hasLabel(node, key.label) {
				return 1
			}
			return 0
		})
	})
}

// OnwardDegree estimates how many edges of the next type go out of, or into, the source or target of an edge of the first.
func (s *Snapshot) OnwardDegree(edgeType string, source bool, nextType string, outgoing bool) float64 {
	b, key, side := s.base, sampledEnds{s.symbols.Lookup(edgeType), source, s.symbols.Lookup(nextType), outgoing}, Incoming
	if outgoing {
		side = Outgoing
	}
	return b.endDegrees.get(key, func() float64 {
		return b.meanAtEnds(key, func(node value.NodeID) int { return len(b.adjacency()[side].list(node, key.label).Nodes) })
	})
}

// Sharing implements schema.Sampler, from how often two nodes of a sample agree.
func (s *Snapshot) Sharing(label, property string) int {
	sample := s.Sample(schema.Node, label, property)
	hashes := make([]uint64, 0, len(sample))
	for _, v := range sample {
		if !v.IsNull() {
			hashes = append(hashes, value.Hash(v))
		}
	}
	if len(hashes) < 2 {
		return 1
	}
	slices.Sort(hashes)
	agreeing := 0
	for i, run := 1, 0; i < len(hashes); i++ {
		if run++; hashes[i] != hashes[i-1] {
			run = 0
		}
		agreeing += run
	}
	others := max(s.Count(schema.Node, label)*len(hashes)/len(sample)-1, 0)
	return 1 + others*agreeing/(len(hashes)*(len(hashes)-1)/2)
}
