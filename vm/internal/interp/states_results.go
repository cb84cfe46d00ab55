package interp

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// accept makes results of the selected labels, unless their ends have as good ones.
func (s *states) accept() {
	if s.isScout {
		s.pack()
		return
	}
	t, selected := &s.answers, s.top.selected
	reserve(s.m, &s.results, len(selected))
	switch {
	case s.spec.Merge != ir.MergeBest:
		s.acceptAll()
	case !s.general && len(t.keys)+len(t.dimensions) == 0:
		answered := t.layer(0).seen
		for _, i := range selected {
			if node := s.top.list.Nodes[i]; !answered.has(node) {
				answered.add(node)
				s.results = append(s.results, s.inHand[i])
			}
		}
	default:
		for _, i := range selected {
			id := s.inHand[i]
			if head := t.front(s, id); !t.dominated(s, *head, id) {
				if t.insert(s, head, id, outdone); s.labels[id].flags&repeating == 0 {
					s.results = append(s.results, id)
				} else {
					s.doubts = append(s.doubts, id)
				}
			}
		}
	}
}

// acceptAll takes every label, or under a selector those of the least rank at their end.
func (s *states) acceptAll() {
	for _, i := range s.top.selected {
		id := s.inHand[i]
		if s.Keep != ir.Every {
			first := s.answers.front(s, id)
			if *first == 0 {
				*first = id + 1
			}
			if s.rank(id) > s.rank(*first-1) {
				continue
			}
		}
		s.results = append(s.results, id)
	}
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
		s.selectElements()
	default:
		s.selectLabels(s.inHand)
	}
	return true
}

// selectElements makes the results in hand the list, as nodes and as edges.
func (s *states) selectElements() {
	b := &s.pathBatch
	b.begin(false)
	for _, id := range s.inHand {
		b.origins, b.nodes, b.edges = append(b.origins, 0), append(b.nodes, value.NodeID(id)), append(b.edges, value.EdgeID(id))
	}
	s.top = &s.frames[0]
	s.top.list = b.list(nil)
	s.selectAll()
	s.standOn(0)
}

// loadResult puts the cursor on the end of the next selected result.
func (s *states) loadResult() bool {
	f := s.top
	if f.next == len(f.selected) {
		return false
	}
	s.m.spend(1)
	f.next++
	id := s.inHand[f.tried()]
	if s.spec.Merge == ir.MergeElements { // id is the element's
		s.loadNode(value.NodeID(id), 0)
		s.tree[0].edge = value.EdgeID(id)
		return true
	}
	s.loadNode(s.labels[id].node, int(s.labels[id].depth))
	for a := range int32(s.Accumulators) {
		s.setAccumulator(a, s.valueOf(a, id))
	}
	if s.Weighted {
		s.costs = append(s.costs, s.totalOf(id))
	}
	return true
}

// loadPath puts the cursor on the whole path of the result that was loaded last.
func (s *states) loadPath() {
	id := s.inHand[s.top.tried()]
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
