package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// batches is what a state search has in hand. Frame 0 lists labels, and frame 1 their edges.
type batches struct {
	ready     []int32 // what is left of the labels of the position whose turn it is
	inHand    []int32 // labels that are all in one group, after a number of steps that count stands for
	group     int32
	count     int
	extending []int32 // those of them whose edges are being listed
	part      int     // twice the arc that is being listed, plus one for its loose lists
	way       []int32 // the labels of a result, last first
	listed    int     // of extending, for that part

	pathBatch, edgeBatch batch
}

const batchLabels = 256

func (s *states) takeBatch() bool {
	for s.inHand = s.inHand[:0]; len(s.inHand) == 0; {
		if len(s.ready) == 0 {
			if len(s.level) == 0 {
				return false
			}
			s.ready, s.level = s.positions[s.level[len(s.level)-1]].ready, s.level[:len(s.level)-1]
		}
		n := min(len(s.ready), batchLabels)
		for _, id := range s.ready[:n] {
			if s.labels[id].flags&superseded == 0 {
				s.inHand = append(s.inHand, id)
			}
		}
		s.ready = s.ready[n:]
	}
	p := &s.positions[s.labels[s.inHand[0]].position]
	s.group, s.count = p.group, int(p.count)
	return true
}

// prefetchLevel tells a host's graph of every list that the level may need.
func (s *states) prefetchLevel() {
	if !s.m.remote {
		return
	}
	var nodes []value.NodeID
	for _, at := range s.level {
		for _, id := range s.positions[at].ready {
			if int(s.labels[id].depth) < s.most {
				nodes = append(nodes, s.labels[id].node)
			}
		}
	}
	s.prefetch(nodes, s.treeSteps()...)
}

// selectLabels makes labels the list in hand.
func (s *states) selectLabels(ids []int32) {
	b := &s.pathBatch
	b.begin(false)
	b.origins, b.nodes = append(b.origins, ids...), sized(b.nodes, len(ids))
	for i, id := range ids {
		b.nodes[i] = s.labels[id].node
	}
	s.top = &s.frames[0]
	s.top.list, s.top.count = b.list(nil), s.count
	s.selectAll()
	s.standOn(0)
}

// standOn puts the cursor on the path before an item of the list in hand.
func (s *states) standOn(i int32) {
	b := s.top.batch
	l := &s.labels[b.origins[i]]
	s.loadNode(l.node, int(l.depth)-one(!b.stepped))
	s.tree[0].edge = l.edge
}

// steps returns how many a label in hand has taken in the group.
func (s *states) steps(l *label) int32 {
	if s.count == 0 {
		return 0
	}
	return l.count
}

func (s *states) selectExtendable() bool {
	s.selectLabels(s.inHand)
	s.part, s.listed, s.extending = 0, 0, s.extending[:0]
	b := &s.bounds[s.group]
	if b.most == unbounded {
		return true
	}
	left := s.top.keepIf(func(i int32) bool { return int(s.steps(&s.labels[s.inHand[i]])) < b.most })
	if !s.top.whole() && !s.countsHops && s.hopsMatter(s.group) {
		s.countsHops, s.again = true, true // another path to its state might have had hops to spare
		return false
	}
	return left
}

// hopsMatter reports whether paths in one position of a group can differ in how many steps they have left.
func (s *states) hopsMatter(group int32) bool {
	b := &s.bounds[group]
	firstIsShortest := group == 0 && !s.Weighted && s.spec.Merge == ir.MergeBest
	return b.most != unbounded && b.most > 1 && !firstIsShortest
}

// expand lists the next edges of the selected labels.
func (s *states) expand(step int32) bool {
	if s.top == &s.frames[0] {
		for _, i := range s.top.selected {
			s.extending = append(s.extending, s.inHand[i])
		}
	}
	f, arcs := &s.frames[1], s.arcs[step]
	for s.top = f; s.part < 2*len(arcs) && !s.again; {
		a := &arcs[s.part/2]
		f.list, f.side = s.listEdges(a), a.side
		if s.listed == len(s.extending) {
			s.part, s.listed = s.part+1+one(a.packed != nil), 0
		}
		if len(f.list.Nodes) == 0 {
			continue
		}
		if f.count = 0; s.countsHops { // as the guide sees it, which must not prune by a bound that is being ignored
			f.count = s.count
		}
		s.selectAll()
		s.edgesSeen += int64(len(f.selected))
		if s.standOn(0); !a.repeatsLoops || s.dropRepeatedLoops(arcs) {
			return true
		}
	}
	return false
}

// listEdges makes a batch of the lists that come next. Those that lie in the adjacency have a pass of their own, for the kernels' sake.
func (s *states) listEdges(a *arc) store.List {
	b, adjacency := &s.edgeBatch, a.packed
	b.begin(true)
	if adjacency != nil {
		var lists ranges
		for s.listed < len(s.extending) && len(b.origins) < batchEdges {
			ids := s.extending[s.listed:min(len(s.extending), s.listed+warmBatch)]
			for i, id := range ids { // a loop of its own, so that the misses overlap
				from, to := adjacency.Range(s.labels[id].node, a.edgeType)
				lists.from[i], lists.to[i] = uint32(from), uint32(to)
			}
			for i, id := range ids {
				b.addRange(id, int(lists.from[i]), int(lists.to[i]))
			}
			s.listed += len(ids)
		}
		return b.list(adjacency)
	}
	for ; s.listed < len(s.extending) && len(b.origins) < batchEdges; s.listed++ {
		id := s.extending[s.listed]
		switch packed, loose := s.neighbours(s.labels[id].node, a); {
		case s.part%2 == 1:
			if b.addList(id, loose); packed.Adjacency == nil {
				b.addList(id, packed)
			}
		case packed.Adjacency != nil:
			adjacency = packed.Adjacency
			b.addRange(id, packed.Offset, packed.Offset+len(packed.Nodes))
		}
	}
	return b.list(adjacency)
}

// dropRepeatedLoops leaves out the self-loops that an outgoing arc has given.
func (s *states) dropRepeatedLoops(arcs []arc) bool {
	f := s.top
	return f.keepIf(func(i int32) bool {
		return f.list.Nodes[i] != s.labels[f.batch.origins[i]].node || !s.leavesBy(arcs, f.edges()[i])
	})
}

func (s *states) selectLeaving() bool {
	if s.again || !s.bounds[s.group].mayLeave(s.count) {
		return false
	}
	s.selectLabels(s.inHand)
	return int(s.group) < len(s.Groups)-1 || s.target == value.NoNode || keepID(s.top, s.top.list.Nodes, s.target, true)
}

func (s *states) enterNextGroup() {
	for j, i := range s.top.selected {
		s.inHand[j] = s.inHand[i]
	}
	s.inHand, s.group, s.count = s.inHand[:len(s.top.selected)], s.group+1, 0
}

// readLabels makes a column of a part of the labels that the items of a batch are, or extend.
func (s *states) readLabels(number int32, part ir.Part, accumulator int32) {
	f := s.top
	origins := f.batch.origins
	switch part {
	case ir.WalkNode:
		_, out := s.output(number, value.NodeKind)
		for _, i := range f.selected {
			out[i] = int64(s.labels[origins[i]].node)
		}
	case ir.WalkDepth:
		_, out := s.output(number, value.IntKind)
		for _, i := range f.selected {
			out[i] = int64(s.labels[origins[i]].depth) + int64(one(f.batch.stepped))
		}
	case ir.WalkCost:
		s.compute(number, func(i int32) value.Value { return s.totalOf(origins[i]) })
	default:
		values := &s.accumulated[accumulator]
		if values.kind == boxed || origins[0] < s.firstStep { // starts come before the others
			s.compute(number, func(i int32) value.Value { return s.valueOf(accumulator, origins[i]) })
			return
		}
		_, out := s.output(number, values.kind)
		bits, first := values.bits, s.firstStep
		for _, i := range f.selected {
			out[i] = bits[origins[i]-first]
		}
	}
}

func (s *states) totalOf(id int32) value.Value {
	if id < s.firstStep {
		return s.startCostOrZero()
	}
	return s.costOf(s.keys[id])
}

// selectResults makes the next results the list in hand.
func (s *states) selectResults() bool {
	if s.overflowed {
		failOverflow()
	}
	s.inHand = s.inHand[:0]
	for ; s.given < len(s.results) && len(s.inHand) < batchEdges; s.given++ {
		if id := s.results[s.given]; s.spec.Merge != ir.MergeBest || s.labels[id].flags&outdone == 0 {
			s.inHand = append(s.inHand, id)
		}
	}
	switch {
	case len(s.inHand) == 0:
		return false
	case s.spec.Merge == ir.MergeElements:
		s.top = &s.frames[0]
		s.top.selected, s.top.next = s.m.identity(len(s.inHand)), 0
	default:
		s.selectLabels(s.inHand)
	}
	return true
}

// loadResult puts the cursor on the next selected result.
func (s *states) loadResult() bool {
	f := s.top
	if f.next == len(f.selected) {
		return false
	}
	s.m.spend(1)
	f.next++
	id := s.inHand[f.tried()]
	switch {
	case s.spec.Merge == ir.MergeElements: // id is the element's
		s.loadNode(value.NodeID(id), 0)
		s.tree[0].edge = value.EdgeID(id)
		return true
	case s.Traced:
		s.loadPath(id)
	default:
		s.loadNode(s.labels[id].node, int(s.labels[id].depth))
	}
	for a := range int32(s.Accumulators) {
		s.setAccumulator(a, s.valueOf(a, id))
	}
	if s.Weighted {
		s.costs = sized(s.costs, len(s.tree))
		s.costs[s.at] = s.totalOf(id)
	}
	return true
}

func (s *states) loadPath(id int32) {
	s.way = s.way[:0]
	for ; id >= s.firstStep; id = s.labels[id].parent {
		s.way = append(s.way, id)
	}
	s.m.spend(len(s.way))
	s.loadNode(s.labels[id].node, 0)
	for _, id := range slices.Backward(s.way) {
		l := &s.labels[id]
		s.follow(l.edge, l.node)
		s.tree[s.at].group = uint16(s.positions[l.position].group)
	}
}
