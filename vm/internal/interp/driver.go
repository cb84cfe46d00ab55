package interp

import "slices"

// A driver decides in which order a search visits the graph, and keeps what it needs for that. All drivers share the
// code of a step, and the cursor and frames of the search, which they embed. Each has a file of its own.
//
// Its first instruction calls search.use. From then until the next input row, the search calls these methods.
type driver interface {
	// fit makes room in the arrays that are indexed by node. A host's graph numbers nodes as they are met, so it may come again.
	fit(nodes int)
	// footprint estimates the bytes in use.
	footprint() int
	// reset forgets the search, in time proportional to what it touched.
	reset()
}

// drivers has one of each. A pattern may use several, as when a BFS from the end guides a tree search.
type drivers struct {
	lister   treeSearch
	bfs      bfs
	dijkstra dijkstra
	guide    guide
	states   states
	sweep    sweep

	active []driver
	limit  int // the nodes that they have room for
}

func newSearch(m *Machine) *search {
	s := &search{m: m}
	s.lister.search, s.bfs.search, s.dijkstra.search, s.guide.search, s.states.search, s.sweep.search = s, s, s, s, s, s
	return s
}

// use starts a driver's life for this input row.
func (s *search) use(d driver) {
	if !s.uses(d) {
		s.active = append(s.active, d)
	}
	s.fitDrivers()
}

func (s *search) uses(d driver) bool { return slices.Contains(s.active, d) }

func (s *search) fitDrivers() {
	s.limit = s.m.graph.NodeLimit()
	for _, d := range s.active {
		d.fit(s.limit)
	}
}

// resetDrivers goes backwards, since a driver may read what an earlier one has found.
func (s *search) resetDrivers() {
	for _, d := range slices.Backward(s.active) {
		d.reset()
	}
	s.active = s.active[:0]
}
