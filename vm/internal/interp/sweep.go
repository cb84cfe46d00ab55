package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// sweep is the driver for a pattern that starts from all the nodes with a label, and takes one step or none.
// It lists the nodes of a scan a batch at a time, and then the edges of those that are selected.
type sweep struct {
	*search
	expansion
	// Where the nodes are consecutive, so are their lists, and a batch is a part of the adjacency as it lies.
	// It is then of the nodes from first on, whose lists begin at starts.
	first  value.NodeID
	starts []uint32
	ends   []int32 // of runs
}

const sweepNodes = 256

func (s *sweep) fit(int)        {}
func (s *sweep) footprint() int { return 0 }
func (s *sweep) reset()         { s.starts = nil }

// selectNodes makes the next nodes of a scan the list in hand.
func (s *sweep) selectNodes(scan *loop) bool {
	if !s.bound {
		s.bindPattern()
		s.use(s)
		s.frameBatches(s)
	}
	if !scan.refill() {
		return false
	}
	b, n := &s.pathBatch, min(len(scan.nodes), sweepNodes)
	if s.m.remote {
		n = len(scan.nodes) // for fewer round trips
	}
	b.begin(false)
	b.nodes, scan.nodes = append(b.nodes, scan.nodes[:n]...), scan.nodes[n:]
	s.top = &s.frames[0]
	s.top.list = b.list(nil)
	s.selectAll()
	s.standOn(0)
	return true
}

// selectEdges lists the next edges of the selected nodes.
func (s *sweep) selectEdges(step int32) bool {
	f, arcs := &s.frames[1], s.arcs[step]
	if s.top != f {
		s.begin()
		if s.from = gather(s.from, s.top.list.Nodes, s.top.selected); s.m.remote {
			s.prefetch(s.from, arcs)
		}
		for _, node := range s.from {
			s.origins = append(s.origins, int32(node))
		}
	}
	for s.top = f; ; {
		a := s.nextInPlace(arcs)
		if a == nil {
			s.starts, a = nil, s.next(s.search, arcs)
		}
		if a == nil {
			return false
		}
		if s.standOn(0); !a.repeatsLoops || s.dropRepeatedLoops(arcs, s.source) {
			return true
		}
	}
}

// nextInPlace is expansion.next where no edge need be copied, and else returns nil.
func (s *sweep) nextInPlace(arcs []arc) *arc {
	if s.part%2 == 1 || s.part == 2*len(arcs) {
		return nil
	}
	a, nodes := &arcs[s.part/2], s.from[s.listed:]
	if a.packed == nil || !a.packed.Uniform(a.edgeType) {
		return nil
	}
	starts, n := a.packed.Starts[min(int(nodes[0]), len(a.packed.Starts)):], 0
	for n < min(len(nodes), len(starts)-1) && nodes[n] == nodes[0]+value.NodeID(n) && starts[n]-starts[0] < batchEdges {
		n++
	}
	if s.m.overlaid {
		if changed := slices.IndexFunc(nodes[:n], s.m.stored.Changed); changed >= 0 {
			n = changed
		}
	}
	const worthABatch = batchEdges / 16
	if n == 0 || starts[n]-starts[0] < worthABatch {
		return nil
	}
	f, from, to := s.top, starts[0], starts[n]
	f.batch.begin(true)
	f.list, f.side = store.List{Nodes: a.packed.Nodes[from:to], Edges: a.packed.Edges[from:to], Adjacency: a.packed, Offset: int(from)}, a.side
	s.first, s.starts = nodes[0], starts[:n+1]
	s.listed += n
	s.endPart(s.m, a)
	s.selectAll()
	s.edgesSeen += int64(to - from)
	return a
}

// source returns the node that an item of the list in hand is, or leaves.
func (s *sweep) source(i int32) value.NodeID {
	switch f := s.top; {
	case !f.batch.stepped:
		return f.list.Nodes[i]
	case s.starts == nil:
		return value.NodeID(f.batch.origins[i])
	default:
		next, _ := slices.BinarySearch(s.starts, s.starts[0]+uint32(i)+1)
		return s.first + value.NodeID(next-1)
	}
}

func (s *sweep) standOn(i int32) { s.loadNode(s.source(i), -one(!s.top.batch.stepped)) }

func (s *sweep) readPaths(number int32, part ir.Part, _ int32) {
	f := s.top
	if part == ir.WalkDepth {
		s.fillColumn(number, value.Int(int64(one(f.batch.stepped))))
		return
	}
	const itemsPerSearch = 24 // a binary search costs as much as a pass over so many
	_, out := s.output(number, value.NodeKind)
	switch {
	case s.starts == nil:
		widenInto(out, f.batch.origins, f.selected)
	case len(f.selected)*itemsPerSearch < len(out):
		for _, i := range f.selected {
			out[i] = int64(s.source(i))
		}
	default:
		// Each list that begins at an item adds one to its node, which takes no branch on the lengths of the lists.
		clear(out)
		for _, start := range s.starts[1:] {
			if at := int(start - s.starts[0]); at < len(out) {
				out[at]++
			}
		}
		node := int64(s.first)
		for i, lists := range out {
			node += lists
			out[i] = node
		}
	}
}

// runs splits the selected edges by the node that they leave. It puts those nodes at the front of a column, and returns where each run ends.
func (s *sweep) runs(column int32) []int32 {
	f, n := s.top, 0
	if s.starts != nil && f.whole() {
		nodes := s.columns[column].begin(value.NodeKind, len(s.starts))
		s.ends = sized(s.ends, len(s.starts))
		for i, end := range s.starts[1:] {
			nodes[n], s.ends[n] = int64(s.first)+int64(i), int32(end-s.starts[0])
			n += one(end != s.starts[i])
		}
		return s.ends[:n]
	}
	s.readPaths(column, ir.WalkNode, 0)
	s.ends = sized(s.ends, len(f.selected))
	nodes, ends := s.columns[column].bits, s.ends
	last := nodes[f.selected[0]]
	for j, i := range f.selected {
		node := nodes[i]
		n += one(node != last)
		nodes[n], ends[n], last = node, int32(j+1), node
	}
	return ends[:n+1]
}
