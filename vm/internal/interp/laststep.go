package interp

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// lastStep serves the last step towards a known end. It probes for the edges between the two nodes, and
// once that has cost more than sorting the end's edges, it sorts them by their other node.
type lastStep struct {
	scanned int
	step    int32 // that is indexed, plus one
	hops    []hop
	slots   []int32 // the first of a node's hops; valid only if the hop agrees, so never cleared
	nodes   []value.NodeID
	edges   []value.EdgeID
}

func (a *lastStep) reset() { a.scanned, a.step = 0, 0 }

// stepsLeft returns how many steps may follow the next, which is in the given group.
func (s *search) stepsLeft(group int32) int {
	b := &s.bounds[group]
	return b.most - (s.top.count + 1) + b.later
}

// openTowardsEnd is open, but may leave out the edges of a last step that do not lead to the end.
func (s *treeSearch) openTowardsEnd(step, group int32) bool {
	f, a := s.top, &s.lastStep
	if f.part != 0 || s.stepsLeft(group) != 0 || s.m.remote || a.step != 0 && a.step != step+1 {
		return s.open(step)
	}
	node, arcs := s.tree[f.at].node, s.arcs[step]
	if a.step == 0 {
		const sortCost = 16 // in edges scanned
		own, ends := s.m.listLengths(node, arcs, 0), s.m.listLengths(s.target, arcs, 1)
		if a.scanned += 1 + min(own, ends, sortCost*probeCost); a.scanned > sortCost*(ends+1) {
			s.indexLastSteps(step)
		} else if own <= probeCost {
			return s.open(step)
		}
	}
	if a.nodes, a.edges = a.nodes[:0], a.edges[:0]; a.step == 0 {
		a.edges = append(a.edges, s.m.edgesBetween(node, arcs, s.target)...)
	} else {
		for i := int(a.slots[node]); i < len(a.hops) && a.hops[i].node == node; i++ {
			a.edges = append(a.edges, a.hops[i].edge)
		}
	}
	for range a.edges {
		a.nodes = append(a.nodes, s.target)
	}
	f.part, f.list = unbounded, store.List{Nodes: a.nodes, Edges: a.edges}
	s.selectAll()
	s.edgesSeen += int64(len(a.edges))
	return len(a.edges) > 0
}

// hopsToEnd lists the edges that reach the end.
func (s *treeSearch) hopsToEnd(arcs []arc) []hop {
	hops := s.lastStep.hops[:0]
	for _, a := range arcs {
		packed, loose := s.m.graph.Neighbours(s.target, a.side^1, a.edgeType)
		for _, list := range [...]store.List{packed, loose} {
			s.m.spend(len(list.Nodes))
			for i, node := range list.Nodes {
				if node != s.target || !a.repeatsLoops || !s.m.leavesBy(arcs, list.Edges[i]) {
					hops = append(hops, hop{list.Edges[i], node})
				}
			}
		}
	}
	s.lastStep.hops = hops
	return hops
}

func (s *treeSearch) indexLastSteps(step int32) {
	a, hops := &s.lastStep, s.hopsToEnd(s.arcs[step])
	slices.SortStableFunc(hops, func(x, y hop) int { return cmp.Compare(x.node, y.node) })
	a.step, a.slots = step+1, fitted(a.slots, s.m.graph.NodeLimit())
	for i, h := range slices.Backward(hops) {
		a.slots[h.node] = int32(i)
	}
}

// backs reports whether the list is the one that the next last step will overwrite.
func (a *lastStep) backs(list *store.List) bool {
	return len(a.edges) > 0 && &list.Edges[0] == &a.edges[0]
}
