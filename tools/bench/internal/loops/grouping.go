package loops

import (
	"slices"
)

// SameTime pairs the edges of weight 1 with those of weight 2 that have the same time.
func (g *Graph) SameTime() (a Answer) {
	ones := map[float64]int64{}
	for i, weight := range g.out.weight {
		if weight == 1 {
			ones[g.out.time[i]]++
		}
	}
	for i, weight := range g.out.weight {
		if weight == 2 {
			n := ones[g.out.time[i]]
			a.Count, a.Sum = a.Count+n, a.Sum+n*g.ids[g.out.to[i]]
		}
	}
	return a
}

func topTen(totals []int64) (a Answer) {
	best := make([]int64, 10)
	for _, total := range totals {
		if total > best[0] {
			best[0] = total
			slices.Sort(best)
		}
	}
	for _, total := range best {
		if total > 0 {
			a.add(total)
		}
	}
	return a
}

// TopTotals ranks nodes by the weight of the edges into them.
func (g *Graph) TopTotals() Answer {
	totals := make([]int64, len(g.ids))
	for v := range totals {
		for _, weight := range g.in.weight[g.in.start[v]:g.in.start[v+1]] {
			totals[v] += int64(weight)
		}
	}
	return topTen(totals)
}

// TopEnds ranks nodes by the trails of up to 4 edges that end at them.
func (g *Graph) TopEnds(from int32) Answer {
	totals, used := make([]int64, len(g.ids)), make([]int32, 0, 4)
	var walk func(v int32)
	walk = func(v int32) {
		for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
			if slices.Contains(used, i) {
				continue
			}
			if totals[g.out.to[i]]++; len(used) < 3 {
				used = append(used, i)
				walk(g.out.to[i])
				used = used[:len(used)-1]
			}
		}
	}
	walk(from)
	return topTen(totals)
}
