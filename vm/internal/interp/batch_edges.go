package interp

import (
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// expansion lists the edges of many paths for one step, a batch at a time. For each arc, the lists that lie in the
// adjacency come first and the others have a pass of their own, so that a kernel can read a batch in one way.
type expansion struct {
	origins []int32        // the paths
	from    []value.NodeID // and their last nodes
	part    int            // twice the arc that is being listed, plus one for the second pass
	listed  int            // of the paths, for that part
}

func (x *expansion) begin() { x.origins, x.from, x.part, x.listed = x.origins[:0], x.from[:0], 0, 0 }

// next selects the next batch in the top frame, and returns its arc, or nil after the last.
func (x *expansion) next(s *search, arcs []arc) *arc {
	for f := s.top; x.part < 2*len(arcs); {
		a := &arcs[x.part/2]
		f.batch.begin(true)
		if f.side = a.side; x.part%2 == 0 && a.packed != nil {
			f.list = x.listPacked(s, a)
		} else {
			f.list = x.listLoose(s, a)
		}
		if x.endPart(s.m, a); len(f.list.Nodes) > 0 {
			s.selectAll()
			s.edgesSeen += int64(len(f.selected))
			return a
		}
	}
	return nil
}

// endPart goes on to the next part, if all the paths have been listed for this one.
func (x *expansion) endPart(m *Machine, a *arc) {
	if x.listed == len(x.from) {
		onePass := a.packed == nil || !m.overlaid
		x.part, x.listed = x.part+1+one(onePass), 0
	}
}

func (x *expansion) listPacked(s *search, a *arc) store.List {
	b := s.top.batch
	for x.listed < len(x.from) && len(b.origins) < batchEdges {
		nodes := x.from[x.listed:min(len(x.from), x.listed+warmBatch)]
		lists := s.m.locate(nodes, a) // a loop of its own, so that the misses overlap
		for i, node := range nodes {
			if s.m.changed(node) {
				if packed, _ := s.neighbours(node, a); packed.Adjacency != nil {
					lists.from[i], lists.to[i] = uint32(packed.Offset), uint32(packed.Offset+len(packed.Nodes))
				}
			}
			b.addRange(x.origins[x.listed+i], int(lists.from[i]), int(lists.to[i]))
		}
		x.listed += len(nodes)
	}
	return b.list(a.packed)
}

func (x *expansion) listLoose(s *search, a *arc) store.List {
	b := s.top.batch
	for ; x.listed < len(x.from) && len(b.origins) < batchEdges; x.listed++ {
		if node := x.from[x.listed]; a.packed == nil || s.m.changed(node) {
			packed, loose := s.neighbours(node, a)
			if b.addList(x.origins[x.listed], loose); a.packed == nil || packed.Adjacency == nil {
				b.addList(x.origins[x.listed], packed)
			}
		}
	}
	return b.list(nil)
}

// dropRepeatedLoops leaves out of a batch the self-loops that an outgoing arc has given.
func (s *search) dropRepeatedLoops(arcs []arc, source func(item int32) value.NodeID) bool {
	f := s.top
	return f.keepIf(func(i int32) bool { return f.list.Nodes[i] != source(i) || !s.m.leavesBy(arcs, f.edges()[i]) })
}
