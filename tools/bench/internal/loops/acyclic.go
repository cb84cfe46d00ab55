package loops

import (
	"math"
)

// below is what all the paths from one node to another add up to, in a graph without cycles.
type below struct {
	paths, hops, quantity, longest int64
	lengths                        uint32 // a bit for each length
	doubled                        bool   // some path has an edge of weight 2
}

// descend visits each node under from once, after all the nodes above it.
func (g *Graph) descend(from int32, visit func(v int32, b *below)) {
	g.fwd.flood(from, math.MaxInt)
	slot, waiting := g.fwd.ways, make([]int32, len(g.fwd.seen))
	for i, v := range g.fwd.seen {
		slot[v] = int64(i)
	}
	for _, v := range g.fwd.seen {
		for _, w := range g.out.next(v) {
			waiting[slot[w]]++
		}
	}
	totals := make([]below, len(waiting))
	totals[0] = below{paths: 1, quantity: 1, lengths: 1}
	for ready := []int32{from}; len(ready) > 0; {
		v := ready[len(ready)-1]
		ready = ready[:len(ready)-1]
		b := &totals[slot[v]]
		if v != from {
			visit(v, b)
		}
		for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
			w := g.out.to[i]
			c := &totals[slot[w]]
			c.paths, c.hops = c.paths+b.paths, c.hops+b.hops+b.paths
			c.quantity += b.quantity * int64(g.out.weight[i])
			c.longest = max(c.longest, b.longest+int64(g.out.time[i]))
			c.lengths |= b.lengths << 1
			c.doubled = c.doubled || b.doubled || g.out.weight[i] == 2
			if waiting[slot[w]]--; waiting[slot[w]] == 0 {
				ready = append(ready, w)
			}
		}
	}
}

// CountPaths counts the paths from a node, and sums their lengths.
func (g *Graph) CountPaths(from int32) (a Answer) {
	g.descend(from, func(_ int32, b *below) { a.Count, a.Sum = a.Count+b.paths, a.Sum+b.hops })
	return a
}

// RollUp sums how many of each leaf a node needs, where a weight is a quantity.
func (g *Graph) RollUp(from int32) (a Answer) {
	g.descend(from, func(v int32, b *below) {
		if len(g.out.next(v)) == 0 {
			a.add(b.quantity)
		}
	})
	return a
}

// CriticalPath gives the greatest total time of a path from a node.
func (g *Graph) CriticalPath(from int32) (a Answer) {
	g.descend(from, func(_ int32, b *below) { a = Answer{1, max(a.Sum, b.longest)} })
	return a
}

// FarEnds sums the nodes at the end of some path of lo to hi edges, where hi is below 31.
func (g *Graph) FarEnds(from int32, lo, hi int) (a Answer) {
	wanted := uint32(1)<<(hi+1) - 1<<lo
	g.descend(from, func(v int32, b *below) {
		if b.lengths&wanted != 0 {
			a.add(g.ids[v])
		}
	})
	return a
}

// ByWayOfDouble sums the nodes at the end of some path with an edge of weight 2.
func (g *Graph) ByWayOfDouble(from int32) (a Answer) {
	g.descend(from, func(v int32, b *below) {
		if b.doubled {
			a.add(g.ids[v])
		}
	})
	return a
}

// Between adds up the edges that lie on some path from one node to the other.
func (g *Graph) Between(from, to int32) (a Answer) {
	g.fwd.flood(from, math.MaxInt)
	g.back.flood(to, math.MaxInt)
	for _, v := range g.fwd.seen {
		for i := g.out.start[v]; i < g.out.start[v+1] && g.back.dist[v] >= 0; i++ {
			if g.back.dist[g.out.to[i]] >= 0 {
				a.add(int64(g.out.time[i]))
			}
		}
	}
	return a
}

// Common sums the nodes that lie under both x and y.
func (g *Graph) Common(x, y int32) (a Answer) {
	other := g.back
	other.adj = &g.out
	g.fwd.flood(x, math.MaxInt)
	other.flood(y, math.MaxInt)
	other.adj = &g.in
	for _, v := range g.fwd.seen[1:] {
		if other.dist[v] > 0 {
			a.add(g.ids[v])
		}
	}
	return a
}
