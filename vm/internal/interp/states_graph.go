package interp

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// stateGraph records every step between two states, for a summary that is about all paths. Those paths are the walks
// of this graph. They keep the pattern's uniqueness if no walk can return to a node, or if the optimizer has shown so.
type stateGraph struct {
	links     []stateLink
	linkEdges []value.EdgeID // if paths or edges are wanted
	linkKeys  []uint64       // the cost of the paths through each link, if weighted
	terms     []column       // of each link, for each merged accumulator
	rising    column         // of each link, for ir.Summary.Rising

	linkOrder
	checkAt    int // the number of links at which to look for a cycle
	overflowed bool

	paths, pathsThrough []int64
}

type stateLink struct{ from, to int32 }

// The search looks for a cycle whenever it has grown by a factor, so that a hopeless one ends early.
const firstCycleCheck, cycleCheckFactor = 1 << 8, 16

func (g *stateGraph) clear() {
	g.links, g.linkEdges, g.linkKeys = g.links[:0], g.linkEdges[:0], g.linkKeys[:0]
	g.linkOrder.clear()
	g.checkAt, g.overflowed = firstCycleCheck, false
	g.rising.release()
	for i := range g.terms {
		g.terms[i].release()
	}
}

func (g *stateGraph) footprint(lanes int) int {
	const perLink, perLane = 16, 20 // with their shares of the arrays for sorting and adding
	bytes := (perLink+perLane*lanes)*len(g.links) + 4*len(g.linkEdges) + 8*len(g.linkKeys) + g.rising.footprint()
	for i := range g.terms {
		bytes += g.terms[i].footprint()
	}
	return bytes
}

// addLinks records the selected edges. Under a selector it keeps only those that may be on a shortest path.
func (s *states) addLinks(position int32) {
	f := s.top
	reserve(s.m, &s.links, len(f.selected))
	layer := s.table.layer(position)
	if layer != nil {
		layer.head = fitted(layer.head, s.limit)
	}
	room, n, nodes, origins := f.room(), 0, f.list.Nodes, f.batch.origins
	links := s.links[len(s.links):cap(s.links)]
	for _, i := range f.selected {
		var to int32
		if layer != nil && layer.seen.has(nodes[i]) {
			to = layer.head[nodes[i]] - 1
		} else {
			to = s.stateAfter(position, i)
		}
		if s.Keep == ir.Every || s.mayBeShortest(i, to) {
			links[n], room[n] = stateLink{origins[i], to}, i
			n++
		}
	}
	s.links = s.links[:len(s.links)+n]
	f.narrowTo(n)
	for a, spec := range s.spec.Accumulators {
		if spec.Function != nil {
			s.terms[a].appendFrom(s.m, &s.columns[a], f.selected)
		}
	}
	if s.Traced || s.spec.Merge == ir.MergeElements {
		edges := f.edges()
		for _, i := range f.selected {
			s.linkEdges = append(s.linkEdges, edges[i])
		}
	}
	if s.spec.Rising != isa.NoColumn {
		s.rising.appendFrom(s.m, &s.columns[s.spec.Rising], f.selected)
	} else if len(s.links) > s.checkAt && !s.spec.Exact {
		s.checkAt = cycleCheckFactor * len(s.links)
		s.sortTopologically()
	}
}

// stateAfter returns the label of the state that an edge of the batch leads to, which it adds if need be.
func (s *states) stateAfter(position, i int32) int32 {
	id := s.extend(position, i)
	head := s.table.front(s, id)
	if *head != 0 {
		s.dropLastLabel()
		return *head - 1
	}
	*head = id + 1
	if s.visit(id); s.Weighted {
		s.heap.push(keyed{s.keys[id], value.NodeID(id)})
	} else {
		s.wait(id)
	}
	return id
}

func (s *states) mayBeShortest(i, to int32) bool {
	if !s.Weighted {
		return s.labels[to].depth == s.labels[s.top.batch.origins[i]].depth+1
	}
	key := s.keyAfter(i)
	if key > s.keys[to] {
		return false
	}
	if s.countsHops && s.Unique.Of != ir.Nothing && key == s.keys[s.top.batch.origins[i]] {
		s.giveUp("a detour that costs nothing would not show as a cycle")
	}
	if key < s.keys[to] {
		s.keys[to], s.labels[to].count = key, s.steps(&s.labels[s.top.batch.origins[i]])+1
		s.heap.push(keyed{key, value.NodeID(to)})
	}
	s.linkKeys = append(s.linkKeys, key)
	return true
}

// summarize computes the results once the graph is complete.
func (s *states) summarize() {
	if s.spec.Rising != isa.NoColumn {
		s.orderByRising()
	} else if !s.sortTopologically() {
		return
	}
	switch {
	case !s.countsHops && s.mayExceedBound():
		s.countsHops, s.again = true, true
	case s.spec.Merge == ir.MergeTotals:
		s.computeTotals()
	default:
		s.findElements()
	}
}

// mayExceedBound reports whether the longest path might break an upper bound that the search has ignored.
func (s *states) mayExceedBound() bool {
	bound := int32(unbounded)
	for group := range int32(len(s.Groups)) {
		if s.hopsMatter(group) {
			bound = min(bound, int32(s.bounds[group].most))
		}
	}
	if bound == unbounded || s.spec.Rising == isa.NoColumn && s.levels <= int(bound) {
		return false
	}
	longest := make([]int32, len(s.labels))
	for _, k := range s.order {
		l := s.links[k]
		longest[l.to] = max(longest[l.to], longest[l.from]+1)
	}
	return slices.Max(longest) > bound
}

// findElements replaces the results with the edges or nodes of the links from which one can be reached, each once.
func (s *states) findElements() {
	useful := make([]bool, len(s.labels))
	for _, id := range s.results {
		useful[id] = true
	}
	s.results = s.results[:0]
	var given bitset
	give := func(element uint32) {
		if given.fit(int(element)); !given.has(value.NodeID(element)) {
			given.add(value.NodeID(element))
			s.results = append(s.results, int32(element))
		}
	}
	for _, l := range slices.Backward(s.flow) {
		useful[l.from] = useful[l.from] || useful[l.to]
	}
	whole := s.spec.First == 0 && int(s.spec.End) == len(s.Groups)
	isWanted := func(l *label) bool {
		group := s.positions[l.position].group
		return s.spec.First <= group && group < s.spec.End
	}
	for k := 0; !s.spec.Nodes && k < len(s.links); k++ {
		if to := s.links[k].to; useful[to] && s.isKept(k) && (whole || isWanted(&s.labels[to])) {
			give(uint32(s.linkEdges[k]))
		}
	}
	for id := 0; s.spec.Nodes && id < len(useful); id++ {
		if useful[id] {
			give(uint32(s.labels[id].node))
		}
	}
}

// isKept is false for a link that a cheaper way to its target has replaced.
func (s *states) isKept(k int) bool { return !s.Weighted || s.linkKeys[k] == s.keys[s.links[k].to] }
