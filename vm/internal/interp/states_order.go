package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// linkOrder has the links of a stateGraph, each after all that can come before it on a path. An index in it is a place.
type linkOrder struct {
	flow  []stateLink // between slots for totals: those of the labels, and then spare ones
	order []int32     // the link that each place stands for
	ties  []tie
	spare int // slots

	vertices, firstLink, waitsFor, linksByVertex []int32 // for sorting
	items                                        [2][]keyed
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
	ready, n, place := make([]int32, len(vertex)+1), 0, 0
	for start := range s.firstStep {
		ready[n], n = start, n+one(waitsFor[start] == 0)
	}
	for i := 0; i < n; i++ {
		for _, k := range leaving[first[ready[i]]:first[ready[i]+1]] {
			l := s.links[k]
			to := vertex[l.to]
			s.flow[place], s.order[place], place = l, k, place+1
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
		if !s.Weighted || s.linkKeys[k] == s.keys[l.to] {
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
		if !s.Weighted || s.linkKeys[k] == s.keys[l.to] {
			next := &first[vertex[l.from]+1]
			leaving[*next] = int32(k)
			*next++
		}
	}
	return first, waitsFor, leaving
}

// orderByRising orders the links by their value, which every path must follow. That value is then no part of a state.
func (s *states) orderByRising() {
	items := s.sortByRising()
	var hops *unrolling
	if s.unrolls {
		hops = s.newUnrolling()
	}
	enteredAt := make([]int32, len(s.labels)) // the latest run of equal values that leads to each label, plus one
	for first, end := 0, 0; first < len(items); first = end {
		for end++; end < len(items) && items[end].key == items[first].key; end++ {
		}
		run, place := items[first:end], len(s.flow)
		if hops != nil {
			hops.add(run)
		}
		for i := 0; hops == nil && i < len(run); i++ {
			s.flow, s.order = append(s.flow, s.links[run[i].node]), append(s.order, int32(run[i].node))
		}
		if len(run) == 1 && s.links[run[0].node].from != s.links[run[0].node].to {
			continue
		}
		for _, item := range run {
			enteredAt[s.links[item.node].to] = int32(first + 1)
		}
		if slices.ContainsFunc(run, func(item keyed) bool { return enteredAt[s.links[item.node].from] == int32(first+1) }) {
			s.ties = append(s.ties, tie{place, make([]int32, len(s.flow)-place)})
		}
	}
	if hops != nil {
		hops.finish()
	}
	for _, t := range s.ties {
		for i := range t.labels {
			l := &s.flow[t.place+i]
			t.labels[i], l.from = l.from, int32(len(s.labels)+i)
		}
		s.spare = max(s.spare, len(t.labels))
	}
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
	s.items[0], s.items[1] = radixSort(s.m, items, s.items[1])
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
