package loops

// The loops of this file need a graph with no self-loop or parallel edge.

// shapes calls found with each a->b->c that has a->c too. marks has bit 1 on a's neighbours and bit 2 on b's.
func (g *Graph) shapes(found func(a, c int32, marks []uint8)) {
	marks := make([]uint8, len(g.ids))
	toggle := func(v int32, bit uint8) {
		for _, w := range g.out.next(v) {
			marks[w] ^= bit
		}
	}
	for a := range int32(len(g.ids)) {
		toggle(a, 1)
		for _, b := range g.out.next(a) {
			toggle(b, 2)
			for _, c := range g.out.next(b) {
				if marks[c]&1 == 1 {
					found(a, c, marks)
				}
			}
			toggle(b, 2)
		}
		toggle(a, 1)
	}
}

// Cliques counts each a, b, c, d with an edge from every one to all that follow it.
func (g *Graph) Cliques() (total Answer) {
	g.shapes(func(a, c int32, marks []uint8) {
		for _, d := range g.out.next(c) {
			if marks[d] == 3 {
				total.add(g.ids[a])
			}
		}
	})
	return total
}

// Wedges counts each a->b->c with a different from c: the closed ones, which have a->c too, or the others.
func (g *Graph) Wedges(closed bool) (total Answer) {
	near := make([]int32, len(g.ids))
	for a := range int32(len(g.ids)) {
		for _, b := range g.out.next(a) {
			near[b] = a + 1
		}
		for _, b := range g.out.next(a) {
			for _, c := range g.out.next(b) {
				if (near[c] == a+1) == closed && c != a {
					total.add(g.ids[a])
				}
			}
		}
	}
	return total
}

// Stars counts each way to take a heavy edge into a node, and a fairly heavy and a light one out of it.
func (g *Graph) Stars() (a Answer) {
	count := func(adj *csr, v, lo, hi int32) (n int64) {
		for _, weight := range adj.weight[adj.start[v]:adj.start[v+1]] {
			if lo <= weight && weight <= hi {
				n++
			}
		}
		return n
	}
	for v := range int32(len(g.ids)) {
		n := count(&g.in, v, 6, 10) * count(&g.out, v, 3, 10) * count(&g.out, v, 1, 2)
		a.Count, a.Sum = a.Count+n, a.Sum+n*g.ids[v]
	}
	return a
}
