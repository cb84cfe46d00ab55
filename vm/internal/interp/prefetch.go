package interp

import (
	"runtime"

	"github.com/pathvm/pathvm/runtime/value"
)

// A search knows which lists it will read next. A host's graph is told, so that it can fetch them in one
// round trip. In a large packed graph a batch of them is touched first, so that their cache misses overlap.

const (
	warmBatch = 32
	// cachedEdges is the size up to which an adjacency is taken to be in the processor's cache.
	cachedEdges = 1 << 18
)

// ranges holds the positions of a batch of lists.
type ranges struct {
	count    int
	from, to [warmBatch]uint32
}

func (m *Machine) locate(nodes []value.NodeID, a *arc) (lists ranges) {
	for i, node := range nodes {
		from, to := m.packedRange(node, a)
		lists.from[i], lists.to[i] = uint32(from), uint32(to)
	}
	lists.count = len(nodes)
	return lists
}

// warm reads both ends of each list in an array that is in adjacency order, or empty.
func warm[T ~uint32 | ~int32 | ~int64](items []T, lists *ranges) {
	if len(items) == 0 {
		return
	}
	var sum T
	last := uint32(len(items) - 1)
	for i, from := range lists.from[:lists.count] {
		sum += items[min(from, last)] + items[min(lists.to[i]-1, last)]
	}
	runtime.KeepAlive(sum)
}

// lookAhead prepares what a tree search will need for the next neighbours that it tries.
func (s *search) lookAhead() {
	f := s.top
	if s.Queued {
		s.lister.warmRecords(f.selected[f.next:min(len(f.selected), f.next+warmBatch)])
		return
	}
	if int(s.tree[f.at].depth)+1 >= s.most || s.m.remote && f.next > 0 {
		return
	}
	var batch [warmBatch]value.NodeID
	nodes, selected := batch[:0], f.selected[f.next:]
	if s.m.remote {
		s.prefetch(gather(nil, f.list.Nodes, selected), s.treeSteps()...)
		return
	}
	nodes = gather(nodes, f.list.Nodes, selected[:min(len(selected), warmBatch)])
	steps := s.treeSteps()
	s.warmLists(nodes, steps[min(int(s.tree[f.at].depth)+1, len(steps)-1)]) // a guess, where groups repeat
}

// warmLists touches the lists of a batch of nodes, and the columns that the run has read beside such lists.
func (s *search) warmLists(nodes []value.NodeID, arcs []arc) {
	for i := range arcs {
		if a := &arcs[i]; a.isLarge() {
			lists := s.m.locate(nodes, a)
			warm(a.packed.Nodes, &lists)
			for _, column := range s.m.numbers[a.side] {
				warm(column.Small, &lists)
				warm(column.Large, &lists)
			}
		}
	}
}

func (s *treeSearch) warmRecords(positions []int32) {
	var sum uint64
	for _, i := range positions {
		if node := int(s.top.list.Nodes[i]); node < len(s.byNode) && len(s.records) > 0 {
			sum += s.records[min(int(s.byNode[node]), len(s.records)-1)].key
		}
	}
	runtime.KeepAlive(sum)
}

func gather(picked, nodes []value.NodeID, positions []int32) []value.NodeID {
	for _, i := range positions {
		picked = append(picked, nodes[i])
	}
	return picked
}

// prefetch tells a host's graph that the steps may go on from these nodes.
func (s *search) prefetch(nodes []value.NodeID, steps ...[]arc) {
	for _, arcs := range steps {
		for _, a := range arcs {
			s.m.graph.Prefetch(nodes, a.side, a.edgeType)
		}
	}
}

func (s *search) treeSteps() [][]arc { return s.arcs[s.GuideSteps:] }

// prefetchLookups tells a host's graph of the items of a loop, in case the loop goes on to look nodes up by them.
func (m *Machine) prefetchLookups(loop int32) {
	if host, ok := m.graph.(interface{ PrefetchLookups(int, []value.Value) }); ok {
		host.PrefetchLookups(int(loop), m.loops[loop].items)
	}
}

// prefetchColumn tells a host's graph that the lists of the selected nodes of a column are wanted.
func (s *search) prefetchColumn(of *column, arcs []arc) {
	if !s.m.remote || of.kind != value.NodeKind {
		return
	}
	nodes := make([]value.NodeID, len(s.top.selected))
	for j, i := range s.top.selected {
		nodes[j] = value.NodeID(of.bits[i])
	}
	s.prefetch(nodes, arcs)
}
