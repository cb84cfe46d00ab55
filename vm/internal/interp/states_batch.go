package interp

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// batches is what a state search has in hand. Frame 0 lists labels, and frame 1 their edges.
type batches struct {
	ready     []int32 // what is left of the labels of the position whose turn it is
	inHand    []int32 // labels that are all in one group, after a number of steps that count stands for
	group     int32
	count     int
	extending expansion // those of them whose edges are being listed
	way       []int32   // the labels of a result, last first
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
	s.extending.begin()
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
	return b.most != unbounded && b.most > 1 && !firstIsShortest && s.lanes == 1
}

// expand lists the next edges of the selected labels.
func (s *states) expand(step int32) bool {
	x, f, arcs := &s.extending, &s.frames[1], s.arcs[step]
	if s.top != f {
		for _, i := range s.top.selected {
			x.origins, x.from = append(x.origins, s.inHand[i]), append(x.from, s.top.list.Nodes[i])
		}
	}
	if f.count = 0; s.countsHops { // as the guide sees it, which must not prune by a bound that is being ignored
		f.count = s.count
	}
	for s.top = f; !s.again; {
		a := x.next(s.search, arcs)
		if a == nil {
			break
		}
		if s.standOn(0); !a.repeatsLoops || s.dropRepeatedLoops(arcs, func(i int32) value.NodeID { return s.labels[f.batch.origins[i]].node }) {
			return true
		}
	}
	return false
}

func (s *states) selectLeaving() bool {
	if s.again || !s.bounds[s.group].mayLeave(s.count) {
		return false
	}
	s.selectLabels(s.inHand)
	return int(s.group) < len(s.Groups)-1 || s.target == value.NoNode || keepID(s.m, s.top, s.top.list.Nodes, s.target, true)
}

func (s *states) enterNextGroup() {
	for j, i := range s.top.selected {
		s.inHand[j] = s.inHand[i]
	}
	s.inHand, s.group, s.count = s.inHand[:len(s.top.selected)], s.group+1, 0
}

func (s *states) readPaths(number int32, part ir.Part, accumulator int32) {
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
