package interp

import (
	"unsafe"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// search is the state of one pattern for one input row: its operands, a cursor on the path that the code is
// looking at, and the frames of the paths that are being extended.
type search struct {
	*isa.Pattern
	m *Machine
	drivers

	// tree holds the paths. Depth first it is a stack; with an agenda it only grows. The other
	// drivers load the one node, or the one path, that the code is to look at.
	tree   []entry
	costs  []value.Value // of each entry, if weighted
	values []value.Value // the accumulators of each entry
	size   int32         // the entries that are accepted; one more may be on trial
	at     int32         // the cursor
	frames []frame
	top    *frame

	pathBatch, edgeBatch batch // for a driver that works on many paths at once

	initial  []value.Value // the accumulators at a start
	columns  []column
	branches []branch // by the column that they give

	onPath     bitset // the nodes of the tree's accepted entries, if tracksPath
	tracksPath bool

	arcs       [][]arc // of each step
	bound      bool    // arcs is set
	looksAhead bool    // fetching lists early pays
	bounds     []bounds
	most       int // steps in all
	starts     []value.NodeID
	target     value.NodeID
	deadEnd    value.NodeID // no path is extended from here
	startCost  value.Value
	side       int // forward or backward: whose turn it is, in a search from both ends

	edgesSeen, admitted int64
}

// entry is a path: its last step, and the entry of the path before.
type entry struct {
	node   value.NodeID
	edge   value.EdgeID
	parent int32
	depth  int32
	count  int32 // of steps in its group
	group  uint16
	fresh  bool // its node is in no earlier entry
}

// frame is a path that is being extended, with the list of neighbours in hand.
type frame struct {
	at    int32
	ret   int32 // where to go when it is popped
	count int   // of steps in its group

	part     int // twice the arc to open next, plus one for its loose part
	side     store.Side
	list     store.List
	selected []int32 // positions in the list
	next     int     // in selected
	kept     int
	resume   int32   // the loop that is trying the selection, if that can be shared out
	batch    *batch  // if the list is that of many paths
	scratch  []int32 // backs selected once it is narrowed
}

// knownEnds is the number of ends that are known.
func (s *search) knownEnds() int {
	if s.target == value.NoNode {
		return 1
	}
	return 2
}

// bytes estimates the memory in use. A growing slice takes about twice its length.
func (s *search) bytes() int64 {
	bytes := len(s.tree)*int(unsafe.Sizeof(entry{})) + (len(s.costs)+len(s.values))*int(value.Bytes) + len(s.frames)*int(unsafe.Sizeof(frame{}))
	for i := range s.columns {
		bytes += s.columns[i].footprint()
	}
	for _, d := range s.active {
		bytes += d.footprint()
	}
	return 2 * int64(bytes)
}

// bindRow prepares for a new input row, and leaves the cursor at its first start.
func (s *search) bindRow() bool {
	s.clear()
	if !s.bound {
		s.bindPattern()
	}
	if !s.bindEnds() || !s.bindBounds() {
		return false
	}
	s.loadNode(s.starts[0], 0)
	return true
}

func (s *search) bindEnds() bool {
	from := s.m.regs[s.From]
	if from.Kind() != value.ListKind {
		s.starts = s.appendNode(s.starts, from)
	}
	for _, start := range from.List() {
		s.starts = s.appendNode(s.starts, start)
	}
	if len(s.starts) == 0 {
		return false
	}
	if s.To != isa.NoReg {
		var end [1]value.NodeID
		if len(s.appendNode(end[:0], s.m.regs[s.To])) == 0 {
			return false
		}
		if s.target = end[0]; s.Ends != isa.AnyEnds && (s.target == s.starts[0]) != (s.Ends == isa.SameEnds) {
			return false
		}
	}
	if s.Ends == isa.SameEnds {
		s.target = s.starts[0]
	}
	if s.Unique == ir.Simple {
		s.deadEnd = s.target
	}
	return true
}

func (s *search) appendNode(nodes []value.NodeID, v value.Value) []value.NodeID {
	if node := s.m.presentNode(v); node != value.NoNode {
		return append(nodes, node)
	}
	return nodes
}

// presentNode returns NoNode for null, and for a node that is not in the graph.
func (m *Machine) presentNode(v value.Value) value.NodeID {
	if v.IsUnknown() || node(v) == value.NoNode || !m.graph.HasNode(v.Node()) {
		return value.NoNode
	}
	return v.Node()
}

// clear takes time in proportion to what the last search touched.
func (s *search) clear() {
	if int(s.size) > len(s.onPath) {
		clear(s.onPath)
		s.size = 0
	}
	s.unwind(0)
	s.tree, s.costs, s.frames, s.starts = s.tree[:0], s.costs[:0], s.frames[:0], s.starts[:0]
	s.target, s.deadEnd, s.startCost, s.side = value.NoNode, value.NoNode, value.Null, forward
	s.resetDrivers()
}

// maxPooledEntries bounds the tree and the stack that a closed search keeps for the next.
const maxPooledEntries = 1 << 12

// close leaves nothing that refers to the graph.
func (s *search) close() {
	s.clear()
	s.dijkstra.forget(forward)
	clear(s.initial)
	s.values = nil
	for i := range s.columns {
		s.columns[i].release()
	}
	if cap(s.tree) > maxPooledEntries {
		s.tree, s.costs, s.frames, s.lister.agenda, s.lister.selector = nil, nil, nil, agenda{}, selector{}
	}
	frames := s.frames[:cap(s.frames)]
	for i := range frames {
		frames[i].list = store.List{}
	}
	for _, arcs := range s.arcs {
		clear(arcs)
	}
	s.Pattern, s.bound, s.edgesSeen, s.admitted = nil, false, 0, 0
}

// loadNode makes one node, with no way to it, the whole tree.
func (s *search) loadNode(node value.NodeID, depth int) {
	s.tree = append(s.tree[:0], entry{node: node, edge: value.NoEdge, parent: -1, depth: int32(depth)})
	s.costs, s.size, s.at = s.costs[:0], 1, 0
}

// follow adds a step to the path that loadNode began.
func (s *search) follow(edge value.EdgeID, node value.NodeID) {
	s.tree = append(s.tree, entry{node: node, edge: edge, parent: s.at, depth: s.size})
	s.at, s.size = s.size, s.size+1
}

// frameNode is loadNode, with the one frame.
func (s *search) frameNode(node value.NodeID, depth int, ret int32) {
	s.loadNode(node, depth)
	s.frames = s.frames[:0]
	s.push(0, depth, ret)
}

func (s *search) push(at int32, count int, ret int32) {
	n := len(s.frames)
	reserve(s.m, &s.frames, 1)
	s.frames = s.frames[:n+1]
	f := &s.frames[n]
	f.at, f.count, f.ret, f.part, f.resume, f.batch = at, count, ret, 0, 0, nil
	s.top = f
}

// pop returns the address to go on from.
func (s *search) pop() int32 {
	ret, n := s.top.ret, len(s.frames)-1
	if s.frames = s.frames[:n]; n > 0 {
		s.top = &s.frames[n-1]
		s.at = s.top.at
	}
	return ret
}

// unwind drops the accepted entries from size on.
func (s *search) unwind(size int32) {
	for s.size > size {
		s.size--
		if e := &s.tree[s.size]; e.fresh {
			s.onPath.remove(e.node)
		}
	}
}

// try puts the next selected neighbour on trial.
func (s *search) try(resume int32) bool {
	f := s.top
	if !s.Queued {
		s.unwind(f.at + 1)
	}
	if f.next >= len(f.selected) {
		s.at = f.at
		return false
	}
	if s.looksAhead && resume != 0 && f.next%warmBatch == 0 {
		s.lookAhead()
	}
	s.m.spend(1)
	i := f.selected[f.next]
	f.next, f.resume = f.next+1, resume
	if f.batch != nil {
		f.edges()
		f.batch.paths.standOn(i)
	}
	edge := value.NoEdge // a BFS's level has none
	if int(i) < len(f.list.Edges) {
		edge = f.list.Edges[i]
	}
	s.tree = append(s.tree[:s.size], entry{node: f.list.Nodes[i], edge: edge, parent: f.at, depth: s.tree[f.at].depth + 1})
	if s.at = s.size; len(s.costs) > int(s.size) {
		s.costs = s.costs[:s.size]
	}
	return true
}

func (s *search) commit() {
	if e := &s.tree[s.size]; s.tracksPath && !s.onPath.has(e.node) {
		e.fresh = true
		s.onPath.add(e.node)
	}
	s.size++
}

func (s *search) atEnd() bool {
	node := s.tree[s.at].node
	if s.target != value.NoNode {
		return node == s.target
	}
	return node != s.starts[0]
}
