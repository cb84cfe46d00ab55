// Package loops answers each workload with a one-thread loop over packed arrays,
// written for that workload alone. It gives the right answers and the mark to reach.
package loops

import "slices"

// Edge joins two nodes, which are numbered from 0.
type Edge struct {
	Source, Target, Weight int32
	Time                   float64
}

// csr lists the edges of node v at positions start[v] to start[v+1].
type csr struct {
	start, to, weight []int32
	time              []float64
}

func (c *csr) next(v int32) []int32 { return c.to[c.start[v]:c.start[v+1]] }

// Graph is a packed graph, with the state that its searches reuse.
type Graph struct {
	ids       []int64 // a property to read, as the queries do
	out, in   csr
	fwd, back *side
	timed     []Edge // see byTime
}

// New packs a graph.
func New(nodes int, edges []Edge) *Graph {
	g := &Graph{ids: make([]int64, nodes)}
	for v := range g.ids {
		g.ids[v] = int64(v)
	}
	g.out = pack(nodes, edges, func(e Edge) (near, far int32) { return e.Source, e.Target })
	g.in = pack(nodes, edges, func(e Edge) (near, far int32) { return e.Target, e.Source })
	g.fwd, g.back = newSide(&g.out), newSide(&g.in)
	return g
}

func pack(nodes int, edges []Edge, ends func(Edge) (near, far int32)) csr {
	m := len(edges)
	c := csr{make([]int32, nodes+1), make([]int32, m), make([]int32, m), make([]float64, m)}
	for _, e := range edges {
		near, _ := ends(e)
		c.start[near+1]++
	}
	for v := range nodes {
		c.start[v+1] += c.start[v]
	}
	next := slices.Clone(c.start)
	for _, e := range edges {
		near, far := ends(e)
		i := next[near]
		next[near]++
		c.to[i], c.weight[i], c.time[i] = far, e.Weight, e.Time
	}
	return c
}

// Busy returns the nodes with at least so many edges on each side.
func (g *Graph) Busy(degree int) (nodes []int32) {
	for v := range int32(len(g.ids)) {
		if len(g.out.next(v)) >= degree && len(g.in.next(v)) >= degree {
			nodes = append(nodes, v)
		}
	}
	return nodes
}

// Nodes returns the number of nodes.
func (g *Graph) Nodes() int32 { return int32(len(g.ids)) }

// Next returns the targets of a node's edges.
func (g *Graph) Next(v int32) []int32 { return g.out.next(v) }
