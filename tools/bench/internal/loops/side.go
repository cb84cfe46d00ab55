package loops

import "slices"

// side is the reusable state of a search from one end.
type side struct {
	adj      *csr
	dist     []int32  // -1 where not reached
	ways     []int64  // shortest paths to each reached node
	seen     []int32  // reached nodes, in order
	frontier int      // where the last level starts in seen
	heap     []uint64 // a distance above a node
}

func newSide(adj *csr) *side {
	n := len(adj.start) - 1
	return &side{adj: adj, dist: slices.Repeat([]int32{-1}, n), ways: make([]int64, n)}
}

func (s *side) reset(from int32) {
	for _, v := range s.seen {
		s.dist[v] = -1
	}
	s.seen, s.frontier, s.heap = append(s.seen[:0], from), 0, append(s.heap[:0], uint64(from))
	s.dist[from], s.ways[from] = 0, 1
}

func (s *side) level() []int32 { return s.seen[s.frontier:] }

// grow reaches one more breadth-first level, and counts paths to it if asked.
func (s *side) grow(count bool) {
	level := s.level()
	s.frontier = len(s.seen)
	for _, v := range level {
		d := s.dist[v] + 1
		for _, w := range s.adj.next(v) {
			if s.dist[w] < 0 {
				s.dist[w] = d
				s.seen = append(s.seen, w)
				if count {
					s.ways[w] = s.ways[v]
				}
			} else if count && s.dist[w] == d {
				s.ways[w] += s.ways[v]
			}
		}
	}
}

// flood reaches every node within depth steps.
func (s *side) flood(from int32, depth int) {
	s.reset(from)
	for ; depth > 0 && len(s.level()) > 0; depth-- {
		s.grow(false)
	}
}

// cost is the number of edges that growing would look at.
func (s *side) cost() (edges int) {
	for _, v := range s.level() {
		edges += len(s.adj.next(v))
	}
	return edges
}

// settle is one step of Dijkstra's search; it returns the cheapest meeting with other, if any.
func (s *side) settle(other *side, best int32) int32 {
	top := s.pop()
	d, v := int32(top>>32), int32(top)
	if d > s.dist[v] {
		return best
	}
	for i := s.adj.start[v]; i < s.adj.start[v+1]; i++ {
		w, dw := s.adj.to[i], d+s.adj.weight[i]
		if s.dist[w] < 0 {
			s.seen = append(s.seen, w)
		} else if s.dist[w] <= dw {
			continue
		}
		s.dist[w] = dw
		s.push(uint64(dw)<<32 | uint64(w))
		if other != nil && other.dist[w] >= 0 {
			best = min(best, dw+other.dist[w])
		}
	}
	return best
}

func (s *side) push(x uint64) {
	h := append(s.heap, x)
	for i := len(h) - 1; i > 0 && h[(i-1)/2] > x; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], x
	}
	s.heap = h
}

func (s *side) pop() uint64 {
	h, last := s.heap, len(s.heap)-1
	top, x := h[0], h[last]
	i := 0
	for c := 1; c < last; c = 2*i + 1 {
		if c+1 < last && h[c+1] < h[c] {
			c++
		}
		if x <= h[c] {
			break
		}
		h[i], i = h[c], c
	}
	h[i], s.heap = x, h[:last]
	return top
}
