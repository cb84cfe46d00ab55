package vm

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// routes counts through the paths of each meeting like an odometer.
type routes struct {
	taken  int        // meetings begun
	chains [2][]int32 // the links from the meeting to each wave's start
}

// nextReached makes the next selected node of the level the only meeting.
func (s *search) nextReached() bool {
	f := s.top
	if f.next == len(f.selected) {
		return false
	}
	place := int32(s.waves[forward].level) + f.selected[f.next]
	f.next++
	s.meetings, s.taken = append(s.meetings[:0], meeting{[2]int32{place, none}, value.NoEdge}), 0
	return true
}

func (s *search) nextRoute() bool {
	s.m.spend(1)
	if s.length() < s.bounds[0].least {
		return false
	}
	if s.taken == 0 || !s.ties || !s.turnOdometer() {
		if s.taken == len(s.meetings) {
			return false
		}
		s.taken++
		s.firstChain(forward)
		s.firstChain(backward)
	}
	s.loadRoute(&s.meetings[s.taken-1])
	return true
}

func (s *search) turnOdometer() bool {
	if s.nextChain(backward) {
		return true
	}
	s.firstChain(backward)
	return s.nextChain(forward)
}

func (s *search) firstChain(side int) {
	s.chains[side] = s.chains[side][:0]
	if place := s.meetings[s.taken-1].places[side]; s.linked && place != none {
		s.completeChain(side, place)
	}
}

func (s *search) completeChain(side int, place int32) {
	w := &s.waves[side]
	for head := w.heads[place]; head != none; head = w.heads[w.links[head].from] {
		s.chains[side] = append(s.chains[side], head)
	}
}

func (s *search) nextChain(side int) bool {
	chain, links := s.chains[side], s.waves[side].links
	for i, current := range slices.Backward(chain) {
		if next := links[current].next; next != none {
			s.chains[side] = append(chain[:i], next)
			s.completeChain(side, links[next].from)
			return true
		}
	}
	return false
}

func (s *search) loadRoute(met *meeting) {
	ahead, behind := &s.waves[forward], &s.waves[backward]
	joint := ahead.nodes[met.places[forward]]
	if !s.traced {
		if s.meets {
			joint = s.target
		}
		s.seat(joint, s.length())
		return
	}
	chain := s.chains[forward]
	nodeAt := func(i int) value.NodeID { // i links away from the meeting
		if i == 0 {
			return joint
		}
		return ahead.nodes[ahead.links[chain[i-1]].from]
	}
	s.seat(nodeAt(len(chain)), 0)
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
