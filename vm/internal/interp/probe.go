package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// edgesBetween lists the edges that fit the arcs from one node to another, until the next call. For each arc it probes
// the shorter of the two lists that have them.
func (m *Machine) edgesBetween(from value.NodeID, arcs []arc, to value.NodeID) []value.EdgeID {
	edges := m.probed[:0]
	for _, a := range arcs {
		near, far, side, before := from, to, a.side, len(edges)
		if !m.remote {
			if length := m.stored.Listed(from, side, a.edgeType); length > probeCost && m.stored.Listed(to, side^1, a.edgeType) < length {
				near, far, side = to, from, side^1
			}
		}
		packed, loose := m.graph.Neighbours(near, side, a.edgeType)
		for _, list := range [...]*store.List{&packed, &loose} {
			m.places = m.appendPlacesOf(m.places[:0], list, near, far)
			for _, i := range m.places {
				edges = append(edges, list.Edges[i])
			}
		}
		if a.repeatsLoops && from == to {
			edges = edges[:before+len(slices.DeleteFunc(edges[before:], func(edge value.EdgeID) bool { return m.leavesBy(arcs, edge) }))]
		}
	}
	m.probed = edges
	return edges
}

// listIndex has the positions in a list by their far ends.
type listIndex map[value.NodeID][]int32

// indexOf indexes a list of a host's graph, which stays where it is until the run ends. The store indexes its own.
func (m *Machine) indexOf(list *store.List) listIndex {
	index := m.listIndexes[&list.Edges[0]]
	if index == nil {
		const bytesPerEdge = 64
		m.hold(&m.memory.indexes, bytesPerEdge*int64(len(list.Nodes)))
		m.spend(len(list.Nodes))
		index = listIndex{}
		for i, node := range list.Nodes {
			index[node] = append(index[node], int32(i))
		}
		if m.listIndexes == nil {
			m.listIndexes = map[*value.EdgeID]listIndex{}
		}
		m.listIndexes[&list.Edges[0]] = index
	}
	return index
}

// appendPlacesOf appends the positions in a node's list of the edges that lead to far.
func (m *Machine) appendPlacesOf(places []int32, list *store.List, node, far value.NodeID) []int32 {
	if m.remote && len(list.Nodes) > probeCost {
		m.spend(1)
		return append(places, m.indexOf(list)[far]...)
	}
	places, work := list.AppendPlacesOf(places, node, far)
	m.spend(work)
	return places
}

// probeForLinked keeps the neighbours of a hub that are adjacent to a node with far fewer, by looking each of those up.
// It reports false, and does nothing, if passing over the list is quicker.
func (s *search) probeForLinked(anchor value.NodeID, arcs []arc) bool {
	f, m := s.top, s.m
	const stepsPerProbe = 128 // of a pass
	if len(f.selected) <= store.ShortList || !f.whole() || f.batch != nil || f.list.Adjacency == nil || m.listLengths(anchor, arcs, 0)*stepsPerProbe > len(f.selected) {
		return false
	}
	places := m.places[:0]
	for _, a := range arcs {
		packed, loose := m.graph.Neighbours(anchor, a.side, a.edgeType)
		for _, nodes := range [...][]value.NodeID{packed.Nodes, loose.Nodes} {
			for _, node := range nodes {
				places = m.appendPlacesOf(places, &f.list, s.tree[f.at].node, node)
			}
		}
	}
	slices.Sort(places)
	m.places = slices.Compact(places)
	f.narrowTo(copy(f.room(), m.places))
	return true
}
