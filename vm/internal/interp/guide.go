package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// guide is the driver that prunes for another. It holds lower bounds on the distance from each node to the known end,
// which a backward BFS measures.
type guide struct {
	*search
	near   []uint8 // the distance plus one, at most 255; 0 if it is more than radius
	radius int     // unbounded if the other nodes cannot reach the end at all
}

func (s *guide) fit(nodes int) { s.near = fitted(s.near, nodes) }

func (s *guide) footprint() int { return 0 }

func (s *guide) reset() {
	for _, node := range s.bfs.sides[backward].nodes {
		s.near[node] = 0
	}
	s.radius = 0
}

func (s *guide) estimate(node value.NodeID) int {
	if s.near[node] == 0 {
		return min(s.radius, math.MaxUint8-1) + one(s.radius < math.MaxUint8-1)
	}
	return int(s.near[node]) - 1
}

func (s *guide) begin() {
	s.use(&s.bfs)
	s.use(s)
	s.side, s.radius = backward, unbounded // until recordLevel knows better
	s.bfs.reach(&s.bfs.sides[backward], s.target, none)
}

// recordLevel records the last level, and reports whether to grow another. Measuring half of the
// way splits the work evenly between the two ends. A long search of states soon meets most nodes, so it is worth all of it.
func (s *guide) recordLevel() bool {
	w := &s.bfs.sides[backward]
	for _, node := range w.last() {
		s.near[node] = uint8(min(w.depth+1, math.MaxUint8))
	}
	if len(w.last()) == 0 {
		return false
	}
	enough := max(1, s.most/2)
	if s.States != nil && s.States.Merge != ir.MergeBest && s.most > shortBound {
		enough = s.most
	}
	if w.depth >= enough {
		s.radius = w.depth
		return false
	}
	w.beginLevel()
	return true
}

// keepNear drops the neighbours from which the end is too far for the steps that are left.
func (s *guide) keepNear(group int32) bool {
	f, left := s.top, s.stepsLeft(group)
	if left == 0 {
		return keepID(s.m, f, f.list.Nodes, s.target, true)
	}
	if s.radius < min(left, unbounded) {
		return true
	}
	near, nodes, most := s.near, f.list.Nodes, uint8(min(left, math.MaxUint8-1))
	room, n := f.room(), 0
	if f.whole() {
		for i, node := range nodes {
			room[n] = int32(i)
			n += one(near[node]-1 <= most)
		}
		return f.narrowTo(n)
	}
	for _, i := range f.selected {
		room[n] = i
		n += one(near[nodes[i]]-1 <= most)
	}
	return f.narrowTo(n)
}

// distanceAround returns a lower bound on the hops from an entry to the end that use nothing of its
// own path again, or math.MaxInt if there is no such way. It ignores conditions.
func (s *guide) distanceAround(at int32) int {
	w, here := &s.bfs.sides[forward], &s.tree[at]
	w.reset()
	var used []value.EdgeID
	for e := here; e.parent >= 0; e = &s.tree[e.parent] {
		if used = append(used, e.edge); s.Unique == ir.Simple {
			w.addNew([]value.NodeID{s.tree[e.parent].node})
		}
	}
	slices.Sort(used)
	w.level = len(w.nodes)
	w.addNew([]value.NodeID{here.node})
	for !slices.Contains(w.last(), s.target) {
		if len(w.last()) == 0 || int(here.depth)+w.depth >= s.most {
			return math.MaxInt
		}
		for w.beginLevel(); w.frontier < w.level; w.frontier++ {
			s.eachList(w.nodes[w.frontier], func(list store.List) {
				for i, node := range list.Nodes {
					if _, taken := slices.BinarySearch(used, list.Edges[i]); !taken && s.mayReach(node) {
						w.addNew(list.Nodes[i : i+1])
					}
				}
			})
		}
	}
	return w.depth
}

func (s *guide) mayReach(node value.NodeID) bool { return s.near[node] != 0 || s.radius < unbounded }

func (s *guide) eachList(node value.NodeID, visit func(store.List)) {
	for _, arcs := range s.treeSteps() {
		for i := range arcs {
			packed, loose := s.neighbours(node, &arcs[i])
			s.m.spend(1 + len(packed.Nodes) + len(loose.Nodes))
			visit(packed)
			visit(loose)
		}
	}
}

func (s *guide) copy(from *guide) {
	s.use(&s.bfs)
	s.use(s)
	s.bfs.sides[backward].nodes = append(s.bfs.sides[backward].nodes, from.bfs.sides[backward].nodes...)
	for _, node := range from.bfs.sides[backward].nodes {
		s.near[node] = from.near[node]
	}
	s.radius = from.radius
}
