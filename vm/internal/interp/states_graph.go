package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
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

	order      []int32 // the links, each after all that can come before it on a path
	tied       []bool  // of each place in the order: the link there cannot follow the one before
	checkAt    int     // the number of links at which to look for a cycle
	overflowed bool

	firstLink, nextLink, waitsFor []int32 // for sorting
	paths, pathsThrough           []int64
}

type stateLink struct{ from, to int32 }

// The search looks for a cycle whenever it has grown by a factor, so that a hopeless one ends early.
const firstCycleCheck, cycleCheckFactor = 1 << 8, 16

func (g *stateGraph) clear() {
	g.links, g.linkEdges, g.linkKeys, g.order, g.tied = g.links[:0], g.linkEdges[:0], g.linkKeys[:0], g.order[:0], g.tied[:0]
	g.checkAt, g.overflowed = firstCycleCheck, false
	g.rising.release()
	for i := range g.terms {
		g.terms[i].release()
	}
}

func (g *stateGraph) footprint() int {
	const perLink = 20 // with its share of the arrays for sorting
	bytes := perLink*len(g.links) + 4*len(g.linkEdges) + 8*len(g.linkKeys) + g.rising.footprint()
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
	for _, i := range f.selected {
		var to int32
		if layer != nil && layer.seen.has(nodes[i]) {
			to = layer.head[nodes[i]] - 1
		} else {
			to = s.stateAfter(position, i)
		}
		if s.Keep == ir.Every || s.mayBeShortest(i, to) {
			s.links, room[n] = append(s.links, stateLink{origins[i], to}), i
			n++
		}
	}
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

// sortTopologically sets order by Kahn's algorithm, and reports whether there is one. Unless the walks are known to be
// sound, it treats all the labels of a node as one, so that any return to a node is a cycle.
func (s *states) sortTopologically() bool {
	vertex := func(id int32) int32 {
		if s.spec.Exact {
			return id
		}
		return s.firstAt[s.labels[id].node]
	}
	s.m.spend(len(s.links) + len(s.labels))
	first, waitsFor, next := sized(s.firstLink, len(s.labels)), sized(s.waitsFor, len(s.labels)), sized(s.nextLink, len(s.links))
	s.firstLink, s.waitsFor, s.nextLink = first, waitsFor, next
	for i := range first {
		first[i], waitsFor[i] = none, 0
	}
	live := 0
	for k, l := range slices.Backward(s.links) {
		if !s.Weighted || s.linkKeys[k] == s.keys[l.to] {
			from := vertex(l.from)
			next[k], first[from] = first[from], int32(k)
			waitsFor[vertex(l.to)]++
			live++
		}
	}
	order := s.order[:0]
	release := func(v int32) {
		for k := first[v]; k != none; k = next[k] {
			order = append(order, k)
		}
	}
	for start := range s.firstStep {
		if waitsFor[start] == 0 {
			release(start)
		}
	}
	for i := 0; i < len(order); i++ {
		to := vertex(s.links[order[i]].to)
		if waitsFor[to]--; waitsFor[to] == 0 {
			release(to)
		}
	}
	if s.order = order; len(order) == live {
		return true
	}
	if !s.spec.Exact || s.countsHops || s.most == unbounded {
		s.giveUp("the graph has a cycle")
	}
	s.countsHops, s.again = true, true // walks may go round it, as far as the bound allows
	return false
}

// sortByRising orders the links by their value, which every path must follow. That value is then no part of a state.
func (s *states) sortByRising() {
	type rated struct {
		rating uint64
		link   int32
	}
	items, values := make([]rated, len(s.links)), &s.rising
	for k := range items {
		v := values.at(int32(k))
		kind := v.Kind()
		if values.kind == boxed && v.IsNumber() {
			kind = value.FloatKind
		}
		rating, ok := store.Ordinal(kind, v)
		if first := values.at(0); !ok || v.Kind() != first.Kind() && (!v.IsNumber() || !first.IsNumber()) {
			s.giveUp("the values that must rise have no common order")
		}
		items[k] = rated{uint64(rating^-int64(one(s.spec.Falling))) ^ 1<<63, int32(k)}
	}
	items = radixSort(s.m, items, func(r *rated) uint64 { return r.rating })
	s.order, s.tied = sized(s.order, len(items)), sized(s.tied, len(items))
	for i, item := range items {
		s.order[i], s.tied[i] = item.link, i > 0 && item.rating == items[i-1].rating
	}
}

// summarize computes the results once the graph is complete.
func (s *states) summarize() {
	if s.spec.Rising != isa.NoColumn {
		s.sortByRising()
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
	if bound == unbounded {
		return false
	}
	longest := make([]int32, len(s.labels))
	for _, k := range s.order {
		l := s.links[k]
		longest[l.to] = max(longest[l.to], longest[l.from]+1)
	}
	return slices.Max(longest) > bound
}

// findElements replaces the results with the edges or nodes of the links from which one can be reached.
func (s *states) findElements() {
	useful := make([]bool, len(s.labels))
	for _, id := range s.results {
		useful[id] = true
	}
	s.results = s.results[:0]
	for _, k := range slices.Backward(s.order) {
		if l := s.links[k]; useful[l.to] {
			useful[l.from] = true
			if group := s.positions[s.labels[l.to].position].group; !s.spec.Nodes && s.spec.First <= group && group < s.spec.End {
				s.results = append(s.results, int32(s.linkEdges[k]))
			}
		}
	}
	for id := 0; s.spec.Nodes && id < len(useful); id++ {
		if useful[id] {
			s.results = append(s.results, int32(s.labels[id].node))
		}
	}
}
