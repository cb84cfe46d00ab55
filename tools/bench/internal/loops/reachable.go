package loops

// Move takes an automaton from one state to another, over an edge whose weight is from Lo to Hi.
type Move struct{ From, Lo, Hi, To int32 }

// Regular finds the nodes at which an automaton of up to 8 states, starting in 0, can be in the last.
func (g *Graph) Regular(from, last int32, moves ...Move) (a Answer) {
	seen := make([]uint8, len(g.ids))
	queue := [][2]int32{{from, 0}}
	seen[from] = 1
	for head := 0; head < len(queue); head++ {
		v, state := queue[head][0], queue[head][1]
		for _, m := range moves {
			if m.From != state {
				continue
			}
			for i := g.out.start[v]; i < g.out.start[v+1]; i++ {
				w, weight := g.out.to[i], g.out.weight[i]
				if weight < m.Lo || weight > m.Hi || seen[w]>>m.To&1 == 1 {
					continue
				}
				seen[w] |= 1 << m.To
				if queue = append(queue, [2]int32{w, m.To}); m.To == last {
					a.add(g.ids[w])
				}
			}
		}
	}
	return a
}

// Ends finds the nodes at the end of one or more edges from the starts, each with a weight that step divides.
func (g *Graph) Ends(step int32, starts ...int32) (a Answer) {
	seen := make([]bool, len(g.ids))
	for head, queue := 0, starts; head < len(queue); head++ {
		for i := g.out.start[queue[head]]; i < g.out.start[queue[head]+1]; i++ {
			if w := g.out.to[i]; (step == 1 || g.out.weight[i]%step == 0) && !seen[w] {
				seen[w], queue = true, append(queue, w)
				a.add(g.ids[w])
			}
		}
	}
	return a
}

// AllPairs sums the hops from every node to every other that it reaches.
func (g *Graph) AllPairs() (a Answer) {
	for v := range int32(len(g.ids)) {
		row := g.HopsToAll(v)
		a.Count, a.Sum = a.Count+row.Count, a.Sum+row.Sum
	}
	return a
}
