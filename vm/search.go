package vm

import (
	"unsafe"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// search is the state of one pattern for one input row.
type search struct {
	*pattern
	m *Machine

	// tree holds the paths. Depth first it is a stack; with an agenda it only grows. The other
	// drivers load the one node, or the one path, that the code is to look at.
	tree   []entry
	costs  []value.Value // of each entry, if weighted
	size   int32         // the entries that are accepted; one more may be on trial
	at     int32         // the cursor
	frames []frame
	top    *frame

	arcs       [][]arc // of each step
	bound      bool
	looksAhead bool
	bounds     []bounds
	most       int // steps in all
	starts     []value.NodeID
	planted    int // the starts that visit has taken
	target     value.NodeID
	deadEnd    value.NodeID // no path is extended from here
	startCost  value.Value

	onPath bitset // the nodes of the tree's accepted entries, if uniqueness is per path
	marks  marks
	agendaState
	waveState
	guide    guide
	arrivals arrivals
	cheap    cheapState

	limit          int // the nodes that the arrays in use have room for
	uses           arrays
	seen, admitted int64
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
	scratch  []int32 // backs selected once it is narrowed
}

// arrays says which arrays indexed by node a search has in use.
type arrays uint8

const (
	usesPath arrays = 1 << iota
	usesWaves
	usesSlots
	usesGuide
	usesCosts
)

func (s *search) use(more arrays) {
	s.uses |= more
	s.fit()
}

// fit makes room for the nodes that the graph has now. A host's graph numbers them as they are met.
func (s *search) fit() {
	s.limit = s.m.graph.NodeLimit()
	if s.uses&usesPath != 0 {
		s.onPath.fit(s.limit)
	}
	if s.uses&usesGuide != 0 {
		s.guide.near = fitted(s.guide.near, s.limit)
	}
	for side := range s.sides() {
		if s.uses&usesWaves != 0 {
			s.waves[side].seen.fit(s.limit)
		}
		if s.uses&usesSlots != 0 {
			s.waves[side].slots = fitted(s.waves[side].slots, s.limit)
		}
		if s.uses&usesCosts != 0 {
			s.cheap.sides[side].fit(s.limit, s.traced)
		}
	}
}

// sides is the number of ends that are known.
func (s *search) sides() int {
	if s.target == value.NoNode {
		return 1
	}
	return 2
}

// footprint estimates the bytes in use. A growing slice takes about twice its length.
func (s *search) footprint() int64 {
	bytes := len(s.tree)*int(unsafe.Sizeof(entry{})) + len(s.costs)*int(value.Bytes) + len(s.frames)*int(unsafe.Sizeof(frame{})) +
		s.marks.footprint() + s.agendaState.footprint() + s.waveState.footprint() + s.cheap.footprint()
	return 2 * int64(bytes)
}

// begin prepares for a new input row, and leaves the cursor at its first start.
func (s *search) begin() bool {
	s.reset()
	if !s.bound {
		s.bindArcs()
		s.bound = true
	}
	if !s.bindEnds() || !s.bindBounds() || !s.bindQuota() {
		return false
	}
	if s.unique.Of != ir.Nothing && s.unique.Within == ir.PerPath {
		s.use(usesPath)
	}
	s.seat(s.starts[0], 0)
	return true
}

func (s *search) bindEnds() bool {
	from := s.m.regs[s.from]
	if from.Kind() != value.ListKind {
		s.starts = s.appendNode(s.starts, from)
	}
	for _, start := range from.List() {
		s.starts = s.appendNode(s.starts, start)
	}
	if len(s.starts) == 0 {
		return false
	}
	if s.to != noReg {
		var end [1]value.NodeID
		if len(s.appendNode(end[:0], s.m.regs[s.to])) == 0 {
			return false
		}
		if s.target = end[0]; s.ends != anyEnds && (s.target == s.starts[0]) != (s.ends == sameEnds) {
			return false
		}
	}
	if s.ends == sameEnds {
		s.target = s.starts[0]
	}
	if s.unique == ir.Simple {
		s.deadEnd = s.target
	}
	return true
}

func (s *search) appendNode(nodes []value.NodeID, v value.Value) []value.NodeID {
	if v.IsUnknown() || node(v) == value.NoNode || !s.m.graph.HasNode(v.Node()) {
		return nodes
	}
	return append(nodes, v.Node())
}

// reset takes time in proportion to what the last search touched.
func (s *search) reset() {
	if int(s.size) > len(s.onPath) {
		clear(s.onPath)
		s.size = 0
	}
	s.unwind(0)
	s.tree, s.costs, s.frames, s.starts = s.tree[:0], s.costs[:0], s.frames[:0], s.starts[:0]
	s.planted, s.target, s.deadEnd, s.startCost = 0, value.NoNode, value.NoNode, value.Null
	s.marks.reset()
	s.arrivals.reset()
	s.agendaState.reset()
	if s.uses&usesWaves != 0 {
		s.guide.reset(&s.waves[backward])
		s.waveState.reset()
	}
	if s.uses&usesCosts != 0 {
		s.cheap.reset()
	}
	s.uses, s.side = 0, forward
}

// maxPooledEntries bounds the tree and the stack that a closed search keeps for the next.
const maxPooledEntries = 1 << 12

// close leaves nothing that refers to the graph.
func (s *search) close() {
	s.reset()
	if cap(s.tree) > maxPooledEntries {
		s.tree, s.costs, s.frames, s.agendaState = nil, nil, nil, agendaState{}
	}
	frames := s.frames[:cap(s.frames)]
	for i := range frames {
		frames[i].list = store.List{}
	}
	for _, arcs := range s.arcs {
		clear(arcs)
	}
	s.pattern, s.bound, s.seen, s.admitted = nil, false, 0, 0
}

// seat makes one node, with no way to it, the whole tree.
func (s *search) seat(node value.NodeID, depth int) {
	s.tree = append(s.tree[:0], entry{node: node, edge: value.NoEdge, parent: -1, depth: int32(depth)})
	s.costs, s.size, s.at = s.costs[:0], 1, 0
}

// follow adds a step to the path that seat began.
func (s *search) follow(edge value.EdgeID, node value.NodeID) {
	s.tree = append(s.tree, entry{node: node, edge: edge, parent: s.at, depth: s.size})
	s.at, s.size = s.size, s.size+1
}

// seatFrame is seat, with the one frame.
func (s *search) seatFrame(node value.NodeID, depth int, ret int32) {
	s.seat(node, depth)
	s.frames = s.frames[:0]
	s.push(0, depth, ret)
}

func (s *search) push(at int32, count int, ret int32) {
	n := len(s.frames)
	reserve(s.m, &s.frames, 1)
	s.frames = s.frames[:n+1]
	f := &s.frames[n]
	f.at, f.count, f.ret, f.part, f.resume = at, count, ret, 0, 0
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

// visit frames the next path to work on, with ret to return to.
func (s *search) visit(ret int32) bool {
	s.m.spend(1)
	if s.planted == 0 {
		s.claimStarts()
	}
	if s.agenda {
		return s.visitAgenda(ret)
	}
	if s.planted == len(s.starts) {
		return false
	}
	s.unwind(0)
	s.plant()
	s.frames = s.frames[:0]
	s.push(0, 0, ret)
	return true
}

// plant adds the next start to the tree.
func (s *search) plant() {
	s.at, s.tree = s.size, append(s.tree[:s.size], entry{node: s.starts[s.planted], edge: value.NoEdge, parent: -1})
	if s.planted++; s.weighted {
		s.costs = append(s.costs[:s.size], s.startCost)
	}
	s.commit()
}

// try puts the next selected neighbour on trial.
func (s *search) try(resume int32) bool {
	f := s.top
	if !s.agenda {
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
	edge := value.NoEdge // a wave's level has none
	if int(i) < len(f.list.Edges) {
		edge = f.list.Edges[i]
	}
	s.tree = append(s.tree[:s.size], entry{node: f.list.Nodes[i], edge: edge, parent: f.at, depth: s.tree[f.at].depth + 1})
	if s.at = s.size; len(s.costs) > int(s.size) {
		s.costs = s.costs[:s.size]
	}
	return true
}

// accept keeps the entry on trial, unless another path has used it up.
func (s *search) accept(group int32) bool {
	e := &s.tree[s.at]
	if s.unique.Within != ir.PerPath && !s.claim(e) {
		return false
	}
	e.group, e.count = uint16(group), int32(s.top.count+1)
	s.commit()
	return true
}

func (s *search) commit() {
	if e := &s.tree[s.size]; s.uses&usesPath != 0 && !s.onPath.has(e.node) {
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
