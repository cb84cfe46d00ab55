package interp

import (
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// batch makes one list of the edges of many nodes, so that a kernel's overhead is shared among them and
// their cache misses overlap. A list of the paths themselves, by their last nodes, is a batch too.
type batch struct {
	paths     batchedPaths
	stepped   bool     // it lists edges, not paths
	origins   []int32  // of each item, the number of the path that it is, or that it extends
	positions []uint32 // of each edge in the list's Adjacency, unless they are consecutive there or in none

	nodes    []value.NodeID
	edges    []value.EdgeID
	hasEdges bool
	small    []int32 // a property in the order of the list
	large    []int64
}

// batchedPaths is the driver that knows the paths of a batch.
type batchedPaths interface {
	// standOn puts the cursor on the path before an item of the list in hand.
	standOn(item int32)
	// readPaths makes a column of a part of the paths that the selected items are, or extend.
	readPaths(column int32, part ir.Part, accumulator int32)
}

// batchEdges is about the size of a batch: its columns should stay in the processor's first cache.
const batchEdges = 1024

// frameBatches makes frame 0 list paths, and frame 1 their edges.
func (s *search) frameBatches(paths batchedPaths) {
	s.frames = s.frames[:0]
	for _, b := range [...]*batch{&s.pathBatch, &s.edgeBatch} {
		s.push(0, 0, isa.HaltAddress)
		s.top.batch, b.paths = b, paths
	}
}

func (b *batch) begin(stepped bool) {
	b.stepped, b.hasEdges = stepped, true
	b.origins, b.positions, b.nodes, b.edges = b.origins[:0], b.positions[:0], b.nodes[:0], b.edges[:0]
}

// addRange adds edges of an adjacency.
func (b *batch) addRange(origin int32, from, to int) {
	n := len(b.origins)
	b.origins, b.positions = sized(b.origins, n+to-from), sized(b.positions, n+to-from)
	origins, positions := b.origins[n:], b.positions[n:]
	for i := range origins {
		origins[i], positions[i] = origin, uint32(from+i)
	}
}

// addList adds edges that are in no adjacency. One batch cannot have both sorts.
func (b *batch) addList(origin int32, list store.List) {
	b.nodes, b.edges = append(b.nodes, list.Nodes...), append(b.edges, list.Edges...)
	for range list.Nodes {
		b.origins = append(b.origins, origin)
	}
}

// list returns what was added. The adjacency is that of the ranges, or nil.
func (b *batch) list(adjacency *store.Adjacency) store.List {
	if b.hasEdges = adjacency == nil; adjacency != nil {
		b.nodes = pick(b.nodes, adjacency.Nodes, b.positions)
	}
	return store.List{Nodes: b.nodes, Edges: b.edges, Adjacency: adjacency}
}

// pick returns the items at the positions, in the given space.
func pick[T any](space, items []T, positions []uint32) []T {
	space = sized(space, len(positions))
	for i, at := range positions {
		space[i] = items[at]
	}
	return space
}

// edges returns the edges of the list. A batch fetches them only if someone asks.
func (f *frame) edges() []value.EdgeID {
	if b := f.batch; b != nil && !b.hasEdges {
		b.edges, b.hasEdges = pick(b.edges, f.list.Adjacency.Edges, b.positions), true
		f.list.Edges = b.edges
	}
	return f.list.Edges
}

// scattered reports whether the edges of the list lie in many places of its adjacency.
func (f *frame) scattered() bool { return f.batch != nil && len(f.batch.positions) > 0 }

// position returns where an edge of the list is in its adjacency.
func (f *frame) position(i int32) int {
	if f.scattered() {
		return int(f.batch.positions[i])
	}
	return f.list.Offset + int(i)
}

// small and large return the part of an edge property that lines up with the list.
func (f *frame) small(numbers *store.Numbers) []int32 {
	if b := f.batch; f.scattered() {
		b.small = pick(b.small, numbers.Small, b.positions)
		return b.small
	}
	return numbers.Small[f.list.Offset:][:len(f.list.Nodes)]
}

func (f *frame) large(numbers *store.Numbers) []int64 {
	if b := f.batch; f.scattered() {
		b.large = pick(b.large, numbers.Large, b.positions)
		return b.large
	}
	return numbers.Large[f.list.Offset:][:len(f.list.Nodes)]
}
