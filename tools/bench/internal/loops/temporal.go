package loops

import (
	"cmp"
	"math"
	"slices"
)

// InTime finds the nodes that edges of rising time reach, with the fewest hops to each.
// Of two paths to a node, the later is extended only if it is shorter.
func (g *Graph) InTime(from int32) (ends, hops Answer) {
	type arrival struct {
		node int32
		time float64
	}
	earliest := slices.Repeat([]float64{math.Inf(1)}, len(g.ids))
	queued := make([]int64, len(g.ids))
	level := []arrival{{from, math.Inf(-1)}}
	for depth := int64(1); len(level) > 0; depth++ {
		var next []arrival
		for _, at := range level {
			for i := g.out.start[at.node]; i < g.out.start[at.node+1]; i++ {
				w, t := g.out.to[i], g.out.time[i]
				if t <= at.time || t >= earliest[w] {
					continue
				}
				if queued[w] == 0 {
					ends.add(g.ids[w])
					if w != from {
						hops.add(depth)
					}
				}
				if earliest[w] = t; queued[w] != depth {
					queued[w], next = depth, append(next, arrival{node: w})
				}
			}
		}
		for i := range next {
			next[i].time = earliest[next[i].node]
		}
		level = next
	}
	return ends, hops
}

// CountInTime counts the paths of rising time and up to 7 edges, in one pass over the edges in time order.
func (g *Graph) CountInTime(from int32) (a Answer) {
	type byLength [8]int64
	ways := make([]byLength, len(g.ids))
	ways[from][0] = 1
	var before []byLength
	for rest := g.byTime(); len(rest) > 0; rest = rest[len(before):] {
		before = before[:0]
		for _, e := range rest {
			if e.Time != rest[0].Time {
				break
			}
			before = append(before, ways[e.Source])
		}
		for i := range before {
			for length, n := range before[i][:7] {
				ways[rest[i].Target][length+1] += n
				a.Count, a.Sum = a.Count+n, a.Sum+n*int64(length+1)
			}
		}
	}
	return a
}

// byTime is an index, made at its first use as an engine would.
func (g *Graph) byTime() []Edge {
	if g.timed == nil {
		for v := range int32(len(g.ids)) {
			for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
				g.timed = append(g.timed, Edge{v, g.out.to[i], g.out.weight[i], g.out.time[i]})
			}
		}
		slices.SortFunc(g.timed, func(x, y Edge) int { return cmp.Compare(x.Time, y.Time) })
	}
	return g.timed
}
