package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// shortList is the length up to which reading a list is as quick as searching it.
const shortList = 128

// AppendEdgesTo appends the edges of a node's list that lead to far. It also returns about how many it had to look at.
// A hub's edges are sorted by their far ends when they are first probed.
func (l *List) AppendEdgesTo(edges []value.EdgeID, node, far value.NodeID) (_ []value.EdgeID, work int) {
	a := l.Adjacency
	if a == nil || len(l.Nodes) <= shortList {
		for i, other := range l.Nodes {
			if other == far {
				edges = append(edges, l.Edges[i])
			}
		}
		return edges, len(l.Nodes)
	}
	sorted := a.byFarEnd.get(node, func() []uint64 {
		sorted := make([]uint64, 0, a.Starts[node+1]-a.Starts[node])
		for at := a.Starts[node]; at < a.Starts[node+1]; at++ {
			sorted = append(sorted, uint64(a.Nodes[at])<<32|uint64(at))
		}
		slices.Sort(sorted)
		return sorted
	})
	first := uint64(far)<<32 | uint64(l.Offset)
	at, _ := slices.BinarySearch(sorted, first)
	for ; at < len(sorted) && sorted[at]-first < uint64(len(l.Nodes)); at++ {
		edges = append(edges, a.Edges[uint32(sorted[at])])
	}
	return edges, shortList / 4
}
