package interp

import (
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// The ends from which a search can start.
const (
	forward  = 0
	backward = 1
)

// bfsSide is the search from one end. It keeps nodes rather than paths.
type bfsSide struct {
	seen     bitset
	nodes    []value.NodeID // in the order reached; a position here is a place
	level    int            // the place where the last level begins
	frontier int            // the next place to grow from, in the level before
	depth    int

	// If routes are wanted, the links of each place lead to the level before.
	heads []int32
	links []parentLink
	paths []int64 // the number of shortest paths to each of the first places
	slots []int32 // the place of each seen node, if all routes are wanted
}

type parentLink struct {
	from int32 // a place
	edge value.EdgeID
	next int32 // another link of the same place, or none
}

const none = -1

// meeting joins a place of each side by an edge. Without an edge it is a place of the forward side alone.
type meeting struct {
	places [2]int32
	edge   value.EdgeID
}

// bfs is the driver for shortest paths and reachability, where what may follow a node does not depend on the way
// there. It searches breadth first over bitsets, from the start or from both ends.
type bfs struct {
	*search
	sides     [2]bfsSide
	linked    bool // the sides keep links
	ties      bool // and keep those of all shortest routes
	meets     bool // they look for each other
	meetings  []meeting
	announced [2]int // the level of each side that a host was last told of
	pathCursor
	found [][]value.NodeID // by each thread of a sweep
}

func (w *bfsSide) reset() {
	w.seen.removeAll(w.nodes)
	w.paths = w.paths[:0]
	w.nodes, w.heads, w.links, w.level, w.frontier, w.depth = w.nodes[:0], w.heads[:0], w.links[:0], 0, 0, 0
}

func (s *bfs) fit(nodes int) {
	for i := range s.knownEnds() {
		if s.sides[i].seen.fit(nodes); s.ties {
			s.sides[i].slots = fitted(s.sides[i].slots, nodes)
		}
	}
}

func (s *bfs) reset() {
	s.sides[forward].reset()
	s.sides[backward].reset()
	s.announced = [2]int{}
	s.linked, s.ties, s.meets, s.meetings, s.taken = false, false, false, s.meetings[:0], 0
}

func (s *bfs) footprint() int {
	bytes := len(s.meetings) * int(unsafe.Sizeof(meeting{}))
	for i := range s.sides {
		w := &s.sides[i]
		bytes += 4*(len(w.nodes)+len(w.heads)+2*len(w.paths)) + len(w.links)*int(unsafe.Sizeof(parentLink{}))
	}
	return bytes
}

func (w *bfsSide) last() []value.NodeID { return w.nodes[w.level:] }

func (w *bfsSide) beginLevel() { w.frontier, w.level, w.depth = w.level, len(w.nodes), w.depth+1 }

func (s *bfs) begin() {
	s.ties, s.meets = s.Keep == ir.AllShortest, s.target != value.NoNode
	s.linked = s.Traced || s.ties
	s.use(s)
	ahead := &s.sides[forward]
	for _, start := range s.starts {
		if !ahead.seen.has(start) {
			s.reach(ahead, start, none)
		}
	}
	if !s.meets {
		return
	}
	s.reach(&s.sides[backward], s.target, none)
	if s.Ends != isa.SameEnds && ahead.seen.has(s.target) {
		s.meetings = append(s.meetings, meeting{[2]int32{int32(slices.Index(ahead.nodes, s.target)), none}, value.NoEdge})
	}
}

// reach adds a new node to a side, with its first link.
func (s *bfs) reach(w *bfsSide, node value.NodeID, head int32) {
	if s.ties {
		w.slots[node] = int32(len(w.nodes))
	}
	if s.linked {
		w.heads = append(w.heads, head)
	}
	w.seen.add(node)
	w.nodes = append(w.nodes, node)
}

// turn picks the side to grow, and reports whether growing it can find anything.
func (s *bfs) turn() bool {
	s.m.spend(1)
	ahead, behind := &s.sides[forward], &s.sides[backward]
	if len(s.meetings) > 0 && s.meets || s.length() >= s.most || len(ahead.last()) == 0 || s.meets && len(behind.last()) == 0 {
		return false
	}
	if s.BothEnds {
		s.side = one(len(behind.last()) < len(ahead.last()))
		if cost := s.levelCost(s.side, unbounded); s.levelCost(1-s.side, cost) < cost {
			s.side = 1 - s.side
		}
	}
	s.sides[s.side].beginLevel()
	return true
}

func (s *bfs) length() int { return s.sides[forward].depth + s.sides[backward].depth }

// levelCost counts the edges of a side's last level, as far as limit. Each side's step has the side's number.
func (s *bfs) levelCost(side, limit int) int {
	level := s.sides[side].last()
	cost := len(level)
	for _, a := range s.arcs[side] {
		for i := 0; a.packed != nil && i < len(level) && cost < limit; i++ {
			if node := int(level[i]); node+1 < len(a.packed.Starts) {
				cost += int(a.packed.Starts[node+1] - a.packed.Starts[node])
			}
		}
	}
	return cost
}

// satisfied reports whether the rest of the level can be left.
func (s *bfs) satisfied() bool { return s.meets && !s.ties && len(s.meetings) > 0 }

func (s *bfs) nextOfFrontier(step, ret int32) bool {
	w := &s.sides[s.side]
	if w.frontier == w.level || s.satisfied() {
		return false
	}
	if s.prefetchFrontier(w, step); w.frontier%warmBatch == 0 {
		s.warmLists(w.nodes[w.frontier:min(w.level, w.frontier+warmBatch)], s.arcs[step])
	}
	s.m.spend(1)
	s.frameNode(w.nodes[w.frontier], w.depth-1, ret)
	w.frontier++
	return true
}

func (s *bfs) prefetchFrontier(w *bfsSide, step int32) {
	if s.m.remote && s.announced[s.side] != w.depth {
		s.announced[s.side] = w.depth
		s.prefetch(w.nodes[w.frontier:w.level], s.arcs[step])
	}
}

func (s *bfs) growBySelection() {
	s.grow(int32(s.sides[s.side].frontier-1), &s.top.list, s.top.selected)
}

// grow adds the selected neighbours of a place to the side whose turn it is.
func (s *bfs) grow(from int32, list *store.List, selected []int32) {
	w := &s.sides[s.side]
	if s.meets {
		if s.meet(from, list, selected); len(s.meetings) > 0 {
			return // this level is the last
		}
	}
	if !s.linked && len(selected) == len(list.Nodes) {
		w.addNew(list.Nodes)
		return
	}
	for _, i := range selected {
		switch node := list.Nodes[i]; {
		case !w.seen.has(node):
			s.reach(w, node, int32(len(w.links)))
			if s.linked {
				w.links = append(w.links, parentLink{from, list.Edges[i], none})
			}
		case s.ties && int(w.slots[node]) >= w.level:
			head := &w.heads[w.slots[node]]
			w.links, *head = append(w.links, parentLink{from, list.Edges[i], *head}), int32(len(w.links))
		}
	}
}

// addNew adds the nodes that are new, without a branch on which they are.
func (w *bfsSide) addNew(nodes []value.NodeID) {
	n := len(w.nodes)
	room, seen := slices.Grow(w.nodes, len(nodes))[:n+len(nodes)], w.seen
	for _, node := range nodes {
		word := &seen[node/64]
		room[n] = node
		n += int(^*word >> (node % 64) & 1)
		*word |= 1 << (node % 64)
	}
	w.nodes = room[:n]
}

// meet records the selected edges that lead into the other side. They all reach its last level,
// or the sides would have met before.
func (s *bfs) meet(from int32, list *store.List, selected []int32) {
	other := &s.sides[1-s.side]
	for _, i := range selected {
		node := list.Nodes[i]
		if !other.seen.has(node) || s.satisfied() {
			continue
		}
		met := meeting{edge: list.Edges[i]}
		if met.places[s.side] = from; s.ties {
			met.places[1-s.side] = other.slots[node]
		} else {
			met.places[1-s.side] = int32(other.level + slices.Index(other.last(), node))
		}
		s.meetings = append(s.meetings, met)
	}
}

// selectLevel makes the last level the list in hand, as if a step had led to it.
func (s *bfs) selectLevel() bool {
	w := &s.sides[forward]
	if w.depth < s.bounds[0].least || len(w.last()) == 0 {
		return false
	}
	s.frameNode(s.starts[0], w.depth-1, isa.HaltAddress)
	s.top.list = store.List{Nodes: w.last()}
	s.selectAll()
	return true
}
