package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// linkOrder has the links of a stateGraph, each after all that can come before it on a path. An index in it is a place.
type linkOrder struct {
	flow   []stateLink // between slots for totals: those of the labels, and then spare ones
	order  []int32     // the link that each place stands for
	ties   []tie
	spare  int // slots
	levels int // of a topological order: more than the hops of any path

	vertices, firstLink, waitsFor, linksByVertex, freed []int32 // for sorting
	items                                               [2][]keyed
	enteredAt                                           []int32 // of each label: the latest run of equal values that leads to it, plus one
}

// tie is a place where links begin that must not see each other's totals. They read copies, which are made first.
type tie struct {
	place  int
	labels []int32 // copied to the spare slots
}

func (o *linkOrder) clear() { o.flow, o.order, o.ties, o.spare = o.flow[:0], o.order[:0], nil, 0 }

// sortTopologically orders the links by Kahn's algorithm, and reports whether that is possible. Unless the walks are
// known to be sound, it treats all the labels of a node as one vertex, so that any return to a node is a cycle.
func (s *states) sortTopologically() bool {
	s.m.spend(len(s.links) + len(s.labels))
	s.vertices = sized(s.vertices, len(s.labels))
	vertex := s.vertices
	for id := range vertex {
		if vertex[id] = int32(id); !s.spec.Exact {
			vertex[id] = s.firstAt[s.labels[id].node]
		}
	}
	first, waitsFor, leaving := s.groupLinks(vertex)
	s.flow, s.order = sized(s.flow, len(leaving)), sized(s.order, len(leaving))
	s.freed = sized(s.freed, len(vertex)+1)
	ready, flow, order, n, place := s.freed, s.flow, s.order, 0, 0
	for start := range s.firstStep {
		ready[n], n = start, n+one(waitsFor[start] == 0)
	}
	// It goes a level at a time, in flat loops whose cache misses overlap.
	for s.levels = 0; n > 0; s.levels++ {
		begin := place
		for _, v := range ready[:n] {
			from, to := first[v], first[v+1]
			for i := from; i < to; i++ {
				order[place], place = i, place+1
			}
		}
		for i := begin; i < place; i++ {
			k := leaving[order[i]]
			flow[i], order[i] = s.links[k], k
		}
		n = 0
		for _, l := range flow[begin:place] {
			to := vertex[l.to]
			waitsFor[to]--
			ready[n], n = to, n+one(waitsFor[to] == 0)
		}
	}
	if place == len(leaving) {
		return true
	}
	if !s.spec.Exact || s.countsHops || s.most == unbounded {
		s.giveUp("the graph has a cycle")
	}
	s.countsHops, s.again = true, true // walks may go round it, as far as the bound allows
	return false
}

// groupLinks sorts the links that are still wanted by the vertex that they leave, and counts those that enter each.
func (s *states) groupLinks(vertex []int32) (first, waitsFor, leaving []int32) {
	s.firstLink, s.waitsFor = sized(s.firstLink, len(vertex)+2), sized(s.waitsFor, len(vertex))
	first, waitsFor = s.firstLink, s.waitsFor
	clear(first)
	clear(waitsFor)
	for k, l := range s.links {
		if s.isKept(k) {
			first[vertex[l.from]+2]++
			waitsFor[vertex[l.to]]++
		}
	}
	for v := 2; v < len(first); v++ {
		first[v] += first[v-1]
	}
	s.linksByVertex = sized(s.linksByVertex, int(first[len(first)-1]))
	leaving = s.linksByVertex
	for k, l := range s.links {
		if s.isKept(k) {
			next := &first[vertex[l.from]+1]
			leaving[*next] = int32(k)
			*next++
		}
	}
	return first, waitsFor, leaving
}

// orderByRising orders the links by their value, which every path must follow. That value is then no part of a state.
// It leaves out the links from a label that no earlier link leads to.
func (s *states) orderByRising() {
	items := s.sortByRising()
	s.enteredAt = sized(s.enteredAt, len(s.labels))
	enteredAt := s.enteredAt
	clear(enteredAt)
	for start := range s.firstStep {
		enteredAt[start] = -1
	}
	flow, order, n := sized(s.flow, len(items)), sized(s.order, len(items)), 0
	for first, end := 0, 0; first < len(items); first = end {
		place, run := n, int32(first+1)
		for end = first; end < len(items) && items[end].key == items[first].key; end++ {
			k := int32(items[end].node)
			flow[n], order[n] = s.links[k], k
			n += one(enteredAt[flow[n].from] != 0)
		}
		for _, l := range flow[place:n] {
			enteredAt[l.to] = run
		}
		if slices.ContainsFunc(flow[place:n], func(l stateLink) bool { return enteredAt[l.from] == run }) {
			t := tie{place, make([]int32, n-place)}
			for i := range t.labels {
				t.labels[i], flow[place+i].from = flow[place+i].from, int32(len(s.labels)+i)
			}
			s.ties, s.spare = append(s.ties, t), max(s.spare, len(t.labels))
		}
	}
	s.flow, s.order = flow[:n], order[:n]
}

// sortByRising returns the numbers of the links, in the place of nodes, with keys that order like their values.
func (s *states) sortByRising() []keyed {
	s.items[0] = sized(s.items[0], len(s.links))
	items, values, flip := s.items[0], &s.rising, uint64(1<<63)
	if s.spec.Falling {
		flip = ^flip
	}
	plain := values.isNumeric() && values.ordered(s.m.identity(len(items)))
	for k := range items {
		rating := int64(0)
		if plain {
			rating = ordinal(values.kind, values.bits[k])
		} else {
			rating = s.rate(values.at(int32(k)))
		}
		items[k] = keyed{uint64(rating) ^ flip, value.NodeID(k)}
	}
	least := ^uint64(0) // no path can take a link that comes before all those from a start
	for k := 0; k < len(items) && s.links[k].from < s.firstStep; k++ {
		least = min(least, items[k].key)
	}
	n := 0
	for _, item := range items {
		items[n], n = item, n+one(item.key >= least)
	}
	s.items[0], s.items[1] = radixSort(s.m, items[:n], s.items[1])
	return s.items[0]
}

func (s *states) rate(v value.Value) int64 {
	kind := v.Kind()
	if s.rising.kind == boxed && v.IsNumber() {
		kind = value.FloatKind
	}
	rating, ok := store.Ordinal(kind, v)
	if first := s.rising.at(0); !ok || v.Kind() != first.Kind() && (!v.IsNumber() || !first.IsNumber()) {
		s.giveUp("the values that must rise have no common order")
	}
	return rating
}
