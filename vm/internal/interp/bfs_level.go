package interp

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// expandLevel grows a whole level by a step that has no conditions.
func (s *bfs) expandLevel(step int32) {
	w, arcs := &s.sides[s.side], s.arcs[step]
	s.prefetchFrontier(w, step)
	if s.prefersPull(w, arcs) {
		s.pull(w, arcs)
	} else {
		s.pushLevel(w, arcs)
	}
	s.admitted += int64(len(w.last()))
}

func (s *bfs) pushLevel(w *bfsSide, arcs []arc) {
	for w.frontier < w.level && !s.satisfied() {
		batch := w.nodes[w.frontier:min(w.level, w.frontier+warmBatch)]
		for i := range arcs {
			a := &arcs[i]
			if a.packed != nil {
				s.pushPacked(w, batch, a)
			}
			for j := 0; (a.packed == nil || s.m.overlaid) && j < len(batch); j++ {
				if a.packed == nil || s.m.changed(batch[j]) {
					packed, loose := s.neighbours(batch[j], a)
					s.growByList(w.frontier+j, &packed)
					s.growByList(w.frontier+j, &loose)
				}
			}
		}
		w.frontier += len(batch)
	}
}

func (s *bfs) pushPacked(w *bfsSide, batch []value.NodeID, a *arc) {
	lists := s.m.locate(batch, a)
	warm(a.packed.Nodes, &lists)
	for i := 0; i < len(batch) && !s.satisfied(); i++ {
		from, to := lists.from[i], lists.to[i]
		s.growByList(w.frontier+i, &store.List{Nodes: a.packed.Nodes[from:to], Edges: a.packed.Edges[from:to]})
	}
}

func (s *bfs) growByList(from int, list *store.List) {
	s.m.spend(1 + len(list.Nodes))
	s.edgesSeen += int64(len(list.Nodes))
	s.grow(int32(from), list, s.m.identity(len(list.Nodes)))
}

// prefersPull compares reading the frontier's lists with asking each unseen node for a seen neighbour.
// The costs are in units of one edge read in order.
func (s *bfs) prefersPull(w *bfsSide, arcs []arc) bool {
	const listCost, nodeCost, samples = 16, 6, 64
	frontier, unseen := w.nodes[w.frontier:w.level], s.limit-len(w.nodes)
	if s.linked || s.meets || len(arcs) == 0 || arcs[0].packed == nil || len(frontier) < samples {
		return false
	}
	sampled, all := 0, 0
	for _, a := range arcs {
		all += len(a.packed.Nodes)
		for i := range samples {
			from, to := s.m.packedRange(frontier[i*len(frontier)/samples], &a)
			sampled += to - from
		}
	}
	edges := sampled*len(frontier)/samples + 1
	probes := min(all/s.limit, all/edges) // until one hits the frontier, or the list ends
	return unseen*(nodeCost+probes) < edges+listCost*len(frontier)
}

// pullWords is the share of the seen set that one thread takes between looks at the clock.
const pullWords = 1 << 10

// pull finds the next level from the far side. A seen neighbour of an unseen node must be in the frontier,
// so the set is left as it is until the level is complete, and the threads need no locks.
func (s *bfs) pull(w *bfsSide, arcs []arc) {
	opposite := slices.Clone(arcs)
	for i := range opposite {
		opposite[i].side ^= 1
		opposite[i].packed = s.m.stored.Packed(opposite[i].side)
	}
	words := (s.limit + 63) / 64
	threads := min(s.m.threads, (words+pullWords-1)/pullWords)
	s.found = sized(s.found, threads)
	probed := make([]int, threads)
	for first := 0; first < words; first += threads * pullWords {
		inParallel(threads, func(t int) {
			from := min(words, first+t*pullWords)
			s.found[t], probed[t] = s.m.pullRange(s.found[t][:0], w.seen, opposite, from, min(words, from+pullWords), s.limit)
		})
		for t, found := range s.found {
			w.nodes = append(w.nodes, found...)
			s.edgesSeen += int64(probed[t])
			s.m.spend(pullWords + probed[t])
		}
	}
	for _, node := range w.last() {
		w.seen.add(node)
	}
	w.frontier = w.level
}

func (m *Machine) pullRange(found []value.NodeID, seen bitset, arcs []arc, fromWord, toWord, limit int) (_ []value.NodeID, probed int) {
	for word := fromWord; word < toWord; word++ {
	nodes:
		for unseen := ^seen[word]; unseen != 0; unseen &= unseen - 1 {
			node := value.NodeID(word*64 + bits.TrailingZeros64(unseen))
			if int(node) >= limit {
				break
			}
			if m.changed(node) {
				if m.touches(node, arcs, seen) {
					found = append(found, node)
				}
				continue
			}
			for i := range arcs {
				from, to := arcs[i].packed.Range(node, arcs[i].edgeType)
				for _, near := range arcs[i].packed.Nodes[from:to] {
					if probed++; seen.has(near) {
						found = append(found, node)
						continue nodes
					}
				}
			}
		}
	}
	return found, probed
}

// touches reports whether a node has a neighbour in the set.
func (m *Machine) touches(node value.NodeID, arcs []arc, set bitset) bool {
	return slices.ContainsFunc(arcs, func(a arc) bool {
		packed, loose := m.stored.Neighbours(node, a.side, a.edgeType)
		return slices.ContainsFunc(packed.Nodes, set.has) || slices.ContainsFunc(loose.Nodes, set.has)
	})
}

func inParallel(threads int, work func(thread int)) {
	var wg sync.WaitGroup
	for t := 1; t < threads; t++ {
		wg.Go(func() { work(t) })
	}
	work(0)
	wg.Wait()
}
