package loops

import (
	"math"
	"slices"
)

// Nearest adds up the costs of the k cheapest nodes to reach, of those that are wanted.
func (g *Graph) Nearest(from int32, k int64, wanted func(v int32) bool) (a Answer) {
	for g.fwd.reset(from); len(g.fwd.heap) > 0 && a.Count < k; g.fwd.settle(nil, 0) {
		d, v := int32(g.fwd.heap[0]>>32), int32(g.fwd.heap[0])
		if d == g.fwd.dist[v] && v != from && wanted(v) {
			a.add(int64(d))
		}
	}
	return a
}

// Matrix sums the least weights from each of size consecutive nodes to each of size others.
func (g *Graph) Matrix(from, to, size int32) (a Answer) {
	for i := range size {
		row := g.Nearest(from+i, int64(size), func(v int32) bool { return to <= v && v < to+size })
		a.Count, a.Sum = a.Count+row.Count, a.Sum+row.Sum
	}
	return a
}

// InBudget finds the least weight of a path whose times add up to less than budget, which is at most 4096.
// Paths come cheapest first, and one is extended only if it is the quickest to its node so far.
func (g *Graph) InBudget(from, to int32, budget uint64) Answer {
	const timeBits, nodeBits = 12, 28 // a heap entry is a weight, a time and a node
	const weightShift = timeBits + nodeBits
	quickest := slices.Repeat([]uint16{math.MaxUint16}, len(g.ids))
	for g.fwd.reset(from); len(g.fwd.heap) > 0; {
		top := g.fwd.pop()
		weight, time, v := top>>weightShift, top>>nodeBits&(1<<timeBits-1), int32(top&(1<<nodeBits-1))
		if v == to {
			return Answer{1, int64(weight)}
		}
		if time >= uint64(quickest[v]) {
			continue
		}
		quickest[v] = uint16(time)
		for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
			if w, t := g.out.to[i], time+uint64(g.out.time[i]); t < budget && t < uint64(quickest[w]) {
				g.fwd.push((weight+uint64(g.out.weight[i]))<<weightShift | t<<nodeBits | uint64(w))
			}
		}
	}
	return Answer{}
}
