package store

import (
	"cmp"
	"slices"
	"sync"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/value"
)

// Adjacency holds the edges on one side of every node. Those of node n are at positions
// Starts[n] to Starts[n+1], in order of type and then of id. It must not be changed.
type Adjacency struct {
	Starts []uint32
	Nodes  []value.NodeID // the far ends
	Edges  []value.EdgeID

	types    []Symbol // nil if there is only one
	layout   *layout
	numbers  lazy[Symbol, *Numbers]
	byFarEnd lazy[value.NodeID, []uint64] // of a hub: its far ends above their positions, sorted
}

// Uniform reports whether every edge fits edgeType, so that Starts alone gives the ranges.
func (a *Adjacency) Uniform(edgeType Symbol) bool {
	return edgeType == Any || a.types == nil && edgeType == a.layout.onlyType
}

// Range returns the positions of the node's edges of one type, or Any.
func (a *Adjacency) Range(node value.NodeID, edgeType Symbol) (from, to int) {
	from, to = int(a.Starts[node]), int(a.Starts[node+1])
	if a.Uniform(edgeType) {
		return from, to
	}
	if a.types == nil || edgeType == Unknown {
		return from, from
	}
	before, _ := slices.BinarySearch(a.types[from:to], edgeType)
	count, _ := slices.BinarySearch(a.types[from+before:to], edgeType+1)
	return from + before, from + before + count
}

func (a *Adjacency) list(node value.NodeID, edgeType Symbol) List {
	if int(node)+1 >= len(a.Starts) {
		return List{}
	}
	from, to := a.Range(node, edgeType)
	return List{a.Nodes[from:to], a.Edges[from:to], a, from}
}

// parallelEdges is the size from which a second goroutine pays for itself.
const parallelEdges = 1 << 15

func (l *layout) buildAdjacency() (sides [2]*Adjacency) {
	order := l.edgesByType()
	incoming := func() { sides[Incoming] = l.buildSide(l.targets, l.sources, order) }
	var wg sync.WaitGroup
	if len(l.sources) < parallelEdges {
		incoming()
	} else {
		wg.Go(incoming)
	}
	sides[Outgoing] = l.buildSide(l.sources, l.targets, order)
	wg.Wait()
	return sides
}

// edgesByType returns all edges in order of type, or nil if their ids are in that order already.
func (l *layout) edgesByType() []value.EdgeID {
	if slices.IsSortedFunc(l.types, cmp.Compare) {
		return nil
	}
	next := make([]uint32, slices.Max(l.types)+2)
	for _, t := range l.types {
		next[t+1]++
	}
	accumulate(next)
	order := make([]value.EdgeID, len(l.types))
	for id, t := range l.types {
		order[next[t]] = value.EdgeID(id)
		next[t]++
	}
	return order
}

// buildSide is a counting sort of the edges by their near end.
func (l *layout) buildSide(near, far []value.NodeID, order []value.EdgeID) *Adjacency {
	starts := pages.Make[uint32](len(l.labelSet)+2, len(l.labelSet)+2)
	for _, node := range near {
		if node != value.NoNode {
			starts[node+2]++
		}
	}
	accumulate(starts)
	count, next := int(starts[len(starts)-1]), starts[1:]
	a := &Adjacency{Nodes: far[:count], Edges: pages.Make[value.EdgeID](count, count), layout: l}
	inOrder := order == nil && slices.IsSorted(near) // as a dense source's edges are; far is then shared
	if !inOrder {
		a.Nodes = pages.Make[value.NodeID](count, count)
	}
	if l.types != nil {
		a.types = make([]Symbol, count)
	}
	for i := range near {
		id := value.EdgeID(i)
		if order != nil {
			id = order[i]
		}
		if node := near[id]; node != value.NoNode {
			at := next[node]
			next[node]++
			if a.Edges[at] = id; !inOrder {
				a.Nodes[at] = far[id]
			}
			if a.types != nil {
				a.types[at] = l.types[id]
			}
		}
	}
	a.Starts = starts[:len(starts)-1] // each cursor has moved on to the start of the next node
	return a
}

func accumulate(counts []uint32) {
	for i := 1; i < len(counts); i++ {
		counts[i] += counts[i-1]
	}
}
