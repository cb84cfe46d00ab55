package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// open selects the whole of the framed node's next list that is not empty.
func (s *search) open(step int32) bool {
	f, arcs := s.top, s.arcs[step]
	node := s.tree[f.at].node
	for f.part < 2*len(arcs) {
		a := &arcs[f.part/2]
		if adjacency := a.packed; adjacency != nil && !s.m.changed(node) {
			f.part += 2
			from, to := adjacency.Range(node, a.edgeType)
			if from == to {
				continue
			}
			f.list.Nodes, f.list.Edges = adjacency.Nodes[from:to], adjacency.Edges[from:to]
			f.list.Adjacency, f.list.Offset = adjacency, from
		} else if !s.openPart(node, a) {
			continue
		}
		f.side = a.side
		s.selectAll()
		s.edgesSeen += int64(len(f.selected))
		if !a.repeatsLoops || s.dropLoops(node, arcs) {
			return true
		}
	}
	return false
}

func (s *search) openPart(node value.NodeID, a *arc) bool {
	f := s.top
	packed, loose := s.neighbours(node, a)
	if f.list = packed; f.part%2 == 1 {
		f.list = loose
	} else if len(loose.Nodes) == 0 {
		f.part++
	}
	f.part++
	return len(f.list.Nodes) > 0
}

func (s *search) neighbours(node value.NodeID, a *arc) (packed, loose store.List) {
	packed, loose = s.m.graph.Neighbours(node, a.side, a.edgeType)
	if s.m.snapshot == nil && s.m.graph.NodeLimit() > s.limit {
		s.fitDrivers()
	}
	return packed, loose
}

func (s *search) selectAll() {
	f := s.top
	f.selected, f.next, f.kept, f.resume = s.m.identity(len(f.list.Nodes)), 0, 0, 0
	s.m.spend(len(f.selected))
}

// dropLoops leaves out the self-loops that an outgoing arc has given.
func (s *search) dropLoops(node value.NodeID, arcs []arc) bool {
	f := s.top
	if !slices.Contains(f.list.Nodes, node) {
		return true
	}
	return f.keepIf(func(i int32) bool { return f.list.Nodes[i] != node || !s.m.leavesBy(arcs, f.list.Edges[i]) })
}

// leavesBy reports whether the edge fits one of the outgoing arcs.
func (m *Machine) leavesBy(arcs []arc, edge value.EdgeID) bool {
	return slices.ContainsFunc(arcs, func(a arc) bool { return a.side == store.Outgoing && a.fits(m.graph.Type(edge)) })
}

// whole reports whether nothing has been dropped from the list.
func (f *frame) whole() bool { return len(f.selected) == len(f.list.Nodes) }

// room returns space for a narrower selection. It may be the selection itself.
func (f *frame) room() []int32 {
	if n := len(f.selected); n > len(f.scratch) {
		f.scratch = make([]int32, n+n/2)
	}
	return f.scratch
}

// narrowTo selects the first n positions in room, and reports whether there are any.
func (f *frame) narrowTo(n int) bool {
	f.selected = f.scratch[:n]
	return n > 0
}

func (f *frame) keepIf(test func(position int32) bool) bool {
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		n += one(test(i))
	}
	return f.narrowTo(n)
}

// tried returns the position of the neighbour on trial.
func (f *frame) tried() int32 { return f.selected[f.next-1] }

func (f *frame) keepTried() {
	f.room()[f.kept] = f.tried()
	f.kept++
}

func (f *frame) selectKept() bool {
	kept := f.kept
	f.next, f.kept = 0, 0
	return f.narrowTo(kept)
}

// one compiles to a conditional set, so that the kernels do not branch on data.
func one(b bool) int {
	if b {
		return 1
	}
	return 0
}

// identity returns 0, 1, ..., n-1, which must not be changed.
func (m *Machine) identity(n int) []int32 {
	if len(m.iota) < n {
		m.countTo(n)
	}
	return m.iota[:n]
}

func (m *Machine) countTo(n int) {
	m.iota = slices.Grow(m.iota, n-len(m.iota))
	for len(m.iota) < n {
		m.iota = append(m.iota, int32(len(m.iota)))
	}
}
