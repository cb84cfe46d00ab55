package vm

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// guide holds lower bounds on the distance from each node to the end of a tree search.
// The backward wave measures them.
type guide struct {
	near   []uint8 // the distance plus one, at most 255; 0 if it is more than radius
	radius int     // unbounded if the other nodes cannot reach the end at all
}

func (g *guide) reset(measured *wave) {
	if g.radius == 0 {
		return
	}
	for _, node := range measured.nodes {
		g.near[node] = 0
	}
	g.radius = 0
}

func (g *guide) estimate(node value.NodeID) int {
	if g.near[node] == 0 {
		return min(g.radius, math.MaxUint8-1) + one(g.radius < math.MaxUint8-1)
	}
	return int(g.near[node]) - 1
}

func (s *search) beginGuide() {
	s.use(usesWaves | usesGuide)
	s.side, s.guide.radius = backward, unbounded // until extendGuide knows better
	s.reach(&s.waves[backward], s.target, none)
}

// extendGuide records the last level, and reports whether to grow another. Measuring half of the
// way splits the work evenly between the two ends.
func (s *search) extendGuide() bool {
	w := &s.waves[backward]
	for _, node := range w.last() {
		s.guide.near[node] = uint8(min(w.depth+1, math.MaxUint8))
	}
	if len(w.last()) == 0 {
		return false
	}
	if w.depth >= max(1, s.most/2) {
		s.guide.radius = w.depth
		return false
	}
	w.beginLevel()
	return true
}

// keepNear drops the neighbours from which the end is too far for the steps that are left.
func (s *search) keepNear(group int32) bool {
	f, left := s.top, s.stepsLeft(group)
	if left == 0 {
		return keepID(f, f.list.Nodes, s.target, true)
	}
	if s.guide.radius < min(left, unbounded) {
		return true
	}
	near, nodes, most := s.guide.near, f.list.Nodes, uint8(min(left, math.MaxUint8-1))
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
func (s *search) distanceAround(at int32) int {
	w, here := &s.waves[forward], &s.tree[at]
	w.reset()
	var used []value.EdgeID
	for e := here; e.parent >= 0; e = &s.tree[e.parent] {
		if used = append(used, e.edge); s.unique == ir.Simple {
			w.flood([]value.NodeID{s.tree[e.parent].node})
		}
	}
	slices.Sort(used)
	w.level = len(w.nodes)
	w.flood([]value.NodeID{here.node})
	for !slices.Contains(w.last(), s.target) {
		if len(w.last()) == 0 || int(here.depth)+w.depth >= s.most {
			return math.MaxInt
		}
		for w.beginLevel(); w.frontier < w.level; w.frontier++ {
			s.eachList(w.nodes[w.frontier], func(list store.List) {
				for i, node := range list.Nodes {
					if _, taken := slices.BinarySearch(used, list.Edges[i]); !taken && s.guide.mayReach(node) {
						w.flood(list.Nodes[i : i+1])
					}
				}
			})
		}
	}
	return w.depth
}

func (g *guide) mayReach(node value.NodeID) bool { return g.near[node] != 0 || g.radius < unbounded }

func (s *search) eachList(node value.NodeID, visit func(store.List)) {
	for _, arcs := range s.treeSteps() {
		for i := range arcs {
			packed, loose := s.neighbours(node, &arcs[i])
			s.m.spend(1 + len(packed.Nodes) + len(loose.Nodes))
			visit(packed)
			visit(loose)
		}
	}
}
