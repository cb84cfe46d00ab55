package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// run is the loop of a search whose steps have no conditions, and cost a property of the edge. With a known end it runs
// until the best path is found. Otherwise it selects the nodes that it settles, twice as many each time, and reports
// whether there are any.
func (s *dijkstra) run(property int32) bool {
	size := min(2*len(s.batch)+1, batchLabels)
	for s.batch = s.batch[:0]; len(s.batch) < size && s.settleNext(); {
		if s.target == value.NoNode {
			s.batch = append(s.batch, s.current.node)
		}
		if !s.relaxPacked(property) {
			for s.frameCurrent(isa.HaltAddress); s.open(int32(s.side)); {
				s.admitted += int64(len(s.top.selected))
				s.weighList(property)
				s.relax()
			}
		}
	}
	s.frameNode(s.starts[0], 0, isa.HaltAddress)
	s.top.list = store.List{Nodes: s.batch}
	s.selectAll()
	return len(s.batch) > 0
}

// relaxPacked relaxes the edges of the current node where they lie. It needs the weights to have been read before, as small integers.
func (s *dijkstra) relaxPacked(property int32) bool {
	const longList = 6
	c, from, arcs, weights := &s.sides[s.side], s.current, s.arcs[s.side], &s.m.symbols[property].numbers
	if s.Floats || s.m.changed(from.node) || slices.ContainsFunc(arcs, func(a arc) bool { return weights[a.side] == nil || weights[a.side].Small == nil }) {
		return false
	}
	for i := range arcs {
		a := &arcs[i]
		first, end := a.packed.Range(from.node, a.edgeType)
		nodes, costs := a.packed.Nodes[first:end], weights[a.side].Small[first:end]
		s.edgesSeen, s.admitted = s.edgesSeen+int64(len(nodes)), s.admitted+int64(len(nodes))
		s.m.spend(len(nodes))
		if len(nodes) > longList {
			c.warmKeys(nodes)
		}
		for j, node := range nodes {
			if key := from.key + uint64(costs[j]); c.improves(node, key) {
				via := weightedHop{hop{node: from.node}, uint64(costs[j])}
				if checkKey(key); s.Traced {
					via.edge = a.packed.Edges[first+j]
				}
				s.improve(node, key, via)
			}
		}
	}
	return true
}

// nextSettled makes the next selected node the current one.
func (s *dijkstra) nextSettled() bool {
	f := s.top
	if f.next == len(f.selected) {
		return false
	}
	f.next++
	node := f.list.Nodes[f.tried()]
	s.current = keyed{s.sides[forward].keys[node], node}
	return true
}
