package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// ShortList is the length up to which reading a list is as quick as searching it.
const ShortList = 128

// AppendPlacesOf appends the positions in a node's list of the edges that lead to far. It also returns about how many it had
// to look at. A hub's edges are sorted by their far ends when they are first probed.
func (l *List) AppendPlacesOf(places []int32, node, far value.NodeID) (_ []int32, work int) {
	a := l.Adjacency
	if a == nil || len(l.Nodes) <= ShortList {
		for i, other := range l.Nodes {
			if other == far {
				places = append(places, int32(i))
			}
		}
		return places, len(l.Nodes)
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
		places = append(places, int32(sorted[at]-first))
	}
	return places, ShortList / 4
}
