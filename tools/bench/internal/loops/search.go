package loops

import (
	"math"
	"slices"
)

// Answer is what every workload returns: a count and a checksum.
type Answer struct{ Count, Sum int64 }

func (a *Answer) add(x int64) { a.Count++; a.Sum += x }

// Trails sums the ends of the trails of lo to hi edges, none lighter than minWeight.
func (g *Graph) Trails(from int32, lo, hi int, minWeight int32) (a Answer) {
	used := make([]int32, 0, hi)
	var walk func(v int32)
	walk = func(v int32) {
		for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
			if g.out.weight[i] < minWeight || slices.Contains(used, i) {
				continue
			}
			if len(used)+1 >= lo {
				a.add(g.ids[g.out.to[i]])
			}
			if len(used)+1 < hi {
				used = append(used, i)
				walk(g.out.to[i])
				used = used[:len(used)-1]
			}
		}
	}
	walk(from)
	return a
}

// Ascending follows edges of rising time; with ring it keeps only the paths that come back.
func (g *Graph) Ascending(from int32, steps int32, ring bool) (a Answer) {
	if ring {
		g.back.flood(from, 2)
	}
	var walk func(v, left int32, after float64)
	walk = func(v, left int32, after float64) {
		for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
			w := g.out.to[i]
			switch {
			case g.out.time[i] <= after:
			case ring && left <= 2 && (g.back.dist[w] < 0 || g.back.dist[w] > left):
			case left == 0:
				a.add(g.ids[w])
			default:
				walk(w, left-1, g.out.time[i])
			}
		}
	}
	walk(from, steps-1, math.Inf(-1))
	return a
}

// Simple lists loop-free paths, cutting each branch that cannot reach the target in time.
func (g *Graph) Simple(from, to int32, hops int32) (a Answer) {
	known := hops / 2
	g.back.flood(to, int(known))
	path := append(make([]int32, 0, hops+1), from)
	var walk func(v, left int32)
	walk = func(v, left int32) {
		for _, w := range g.out.next(v) {
			d := g.back.dist[w]
			switch {
			case w == to:
				a.add(int64(len(path)))
			case left <= known && (d < 0 || d > left), slices.Contains(path, w):
			default:
				path = append(path, w)
				walk(w, left-1)
				path = path[:len(path)-1]
			}
		}
	}
	walk(from, hops-1)
	return a
}

// Shortest sums the length of one shortest path, or of all, searching from both ends.
func (g *Graph) Shortest(from, to int32, all bool) (a Answer) {
	near, far := g.fwd, g.back
	near.reset(from)
	far.reset(to)
	for a.Count == 0 && len(near.level()) > 0 && len(far.level()) > 0 {
		if near.cost() > far.cost() {
			near, far = far, near
		}
		near.grow(all)
		for _, v := range near.level() {
			if far.dist[v] < 0 {
				continue
			}
			length := int64(near.dist[v] + far.dist[v])
			if !all {
				return Answer{1, length}
			}
			a.Count += near.ways[v] * far.ways[v]
			a.Sum = a.Count * length
		}
	}
	return a
}

// Cheapest gives the weight of the lightest path, searching from both ends.
func (g *Graph) Cheapest(from, to int32) Answer {
	near, far := g.fwd, g.back
	near.reset(from)
	far.reset(to)
	best := int32(math.MaxInt32)
	for len(near.heap) > 0 && len(far.heap) > 0 && int32(near.heap[0]>>32+far.heap[0]>>32) < best {
		if len(near.heap) > len(far.heap) {
			near, far = far, near
		}
		best = near.settle(far, best)
	}
	if best == math.MaxInt32 {
		return Answer{}
	}
	return Answer{1, int64(best)}
}

func (g *Graph) distances() (a Answer) {
	for _, v := range g.fwd.seen[1:] {
		a.add(int64(g.fwd.dist[v]))
	}
	return a
}

// HopsToAll sums the hops to every other node that can be reached.
func (g *Graph) HopsToAll(from int32) Answer {
	g.fwd.flood(from, math.MaxInt)
	return g.distances()
}

// CostsToAll sums the least weight to every other node that can be reached.
func (g *Graph) CostsToAll(from int32) Answer {
	for g.fwd.reset(from); len(g.fwd.heap) > 0; {
		g.fwd.settle(nil, 0)
	}
	return g.distances()
}

// Reach sums the other nodes within so many hops.
func (g *Graph) Reach(from int32, hops int) (a Answer) {
	g.fwd.flood(from, hops)
	for _, v := range g.fwd.seen[1:] {
		a.add(g.ids[v])
	}
	return a
}
