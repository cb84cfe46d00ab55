package interp

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// pathCursor counts through the paths of each meeting like an odometer.
type pathCursor struct {
	taken  int        // meetings begun
	chains [2][]int32 // the links from the meeting to each side's start
}

// nextReached makes the next selected node of the level the only meeting.
func (s *bfs) nextReached() bool {
	f := s.top
	if f.next == len(f.selected) {
		return false
	}
	place := int32(s.sides[forward].level) + f.selected[f.next]
	f.next++
	s.meetings, s.taken = append(s.meetings[:0], meeting{[2]int32{place, none}, value.NoEdge}), 0
	return true
}

func (s *bfs) nextPath() bool {
	s.m.spend(1)
	if s.length() < s.bounds[0].least {
		return false
	}
	if s.Accumulators > 0 {
		return s.loadCount()
	}
	if s.taken == 0 || !s.ties || !s.nextCombination() {
		if s.taken == len(s.meetings) {
			return false
		}
		s.taken++
		s.firstChain(forward)
		s.firstChain(backward)
	}
	s.loadPath(&s.meetings[s.taken-1])
	return true
}

func (s *bfs) nextCombination() bool {
	if s.nextChain(backward) {
		return true
	}
	s.firstChain(backward)
	return s.nextChain(forward)
}

func (s *bfs) firstChain(side int) {
	s.chains[side] = s.chains[side][:0]
	if place := s.meetings[s.taken-1].places[side]; s.linked && place != none {
		s.completeChain(side, place)
	}
}

func (s *bfs) completeChain(side int, place int32) {
	w := &s.sides[side]
	for head := w.heads[place]; head != none; head = w.heads[w.links[head].from] {
		s.chains[side] = append(s.chains[side], head)
	}
}

func (s *bfs) nextChain(side int) bool {
	chain, links := s.chains[side], s.sides[side].links
	for i, current := range slices.Backward(chain) {
		if next := links[current].next; next != none {
			s.chains[side] = append(chain[:i], next)
			s.completeChain(side, links[next].from)
			return true
		}
	}
	return false
}

func (s *bfs) loadPath(met *meeting) {
	ahead, behind := &s.sides[forward], &s.sides[backward]
	joint := ahead.nodes[met.places[forward]]
	if !s.Traced {
		if s.meets {
			joint = s.target
		}
		s.loadNode(joint, s.length())
		return
	}
	chain := s.chains[forward]
	nodeAt := func(i int) value.NodeID { // i links away from the meeting
		if i == 0 {
			return joint
		}
		return ahead.nodes[ahead.links[chain[i-1]].from]
	}
	s.loadNode(nodeAt(len(chain)), 0)
	for i, l := range slices.Backward(chain) {
		s.follow(ahead.links[l].edge, nodeAt(i))
	}
	if met.edge != value.NoEdge {
		s.follow(met.edge, behind.nodes[met.places[backward]])
	}
	for _, l := range s.chains[backward] {
		s.follow(behind.links[l].edge, behind.nodes[behind.links[l].from])
	}
}

// loadCount gives all the shortest paths of the meetings as one, whose only accumulator is their number.
func (s *bfs) loadCount() bool {
	if s.taken == len(s.meetings) {
		return false
	}
	var paths int64
	for _, met := range s.meetings {
		paths = addCounts(paths, multiplyCounts(s.pathsTo(forward, met.places[forward]), s.pathsTo(backward, met.places[backward])))
	}
	s.taken = len(s.meetings)
	s.loadPath(&s.meetings[0])
	s.setAccumulator(0, countOf(paths))
	return true
}

// pathsTo counts the shortest paths from a side's own end to a place, or to none.
func (s *bfs) pathsTo(side int, place int32) int64 {
	if place == none {
		return 1
	}
	w := &s.sides[side]
	for len(w.paths) <= int(place) {
		head := w.heads[len(w.paths)]
		paths := int64(one(head == none))
		for ; head != none; head = w.links[head].next {
			paths = addCounts(paths, w.paths[w.links[head].from])
		}
		w.paths = append(w.paths, paths)
		s.m.spend(1)
	}
	return w.paths[place]
}
