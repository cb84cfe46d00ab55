package vm

import (
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// The ends from which a search can start.
const (
	forward  = 0
	backward = 1
)

// wave is a breadth-first search that keeps nodes rather than paths.
type wave struct {
	seen     bitset
	nodes    []value.NodeID // in the order reached; a position here is a place
	level    int            // the place where the last level begins
	frontier int            // the next place to grow from, in the level before
	depth    int

	// If routes are wanted, the links of each place lead to the level before.
	heads []int32
	links []link
	slots []int32 // the place of each seen node, if all routes are wanted
}

type link struct {
	from int32 // a place
	edge value.EdgeID
	next int32 // another link of the same place, or none
}

const none = -1

// meeting joins a place of each wave by an edge. Without an edge it is a place of the forward wave alone.
type meeting struct {
	places [2]int32
	edge   value.EdgeID
}

type waveState struct {
	waves     [2]wave
	side      int
	linked    bool // the waves keep links
	ties      bool // and keep those of all shortest routes
	meets     bool // they look for each other
	meetings  []meeting
	announced [2]int // the level of each wave that a host was last told of
	routes
	found [][]value.NodeID // by each thread of a sweep
}

func (w *wave) reset() {
	w.seen.removeAll(w.nodes)
	w.nodes, w.heads, w.links, w.level, w.frontier, w.depth = w.nodes[:0], w.heads[:0], w.links[:0], 0, 0, 0
}

func (ws *waveState) reset() {
	ws.waves[forward].reset()
	ws.waves[backward].reset()
	ws.announced = [2]int{}
	ws.linked, ws.ties, ws.meets, ws.meetings, ws.taken = false, false, false, ws.meetings[:0], 0
}

func (ws *waveState) footprint() int {
	bytes := len(ws.meetings) * int(unsafe.Sizeof(meeting{}))
	for i := range ws.waves {
		w := &ws.waves[i]
		bytes += 4*(len(w.nodes)+len(w.heads)) + len(w.links)*int(unsafe.Sizeof(link{}))
	}
	return bytes
}

func (w *wave) last() []value.NodeID { return w.nodes[w.level:] }

func (w *wave) beginLevel() { w.frontier, w.level, w.depth = w.level, len(w.nodes), w.depth+1 }

func (s *search) beginWaves() {
	s.ties, s.meets = s.keep == ir.AllShortest, s.target != value.NoNode
	if s.linked = s.traced || s.ties; s.ties {
		s.uses |= usesSlots
	}
	s.use(usesWaves)
	ahead := &s.waves[forward]
	for _, start := range s.starts {
		if !ahead.seen.has(start) {
			s.reach(ahead, start, none)
		}
	}
	if !s.meets {
		return
	}
	s.reach(&s.waves[backward], s.target, none)
	if s.ends != sameEnds && ahead.seen.has(s.target) {
		s.meetings = append(s.meetings, meeting{[2]int32{int32(slices.Index(ahead.nodes, s.target)), none}, value.NoEdge})
	}
}

// reach adds a new node to a wave, with its first link.
func (ws *waveState) reach(w *wave, node value.NodeID, head int32) {
	if ws.ties {
		w.slots[node] = int32(len(w.nodes))
	}
	if ws.linked {
		w.heads = append(w.heads, head)
	}
	w.seen.add(node)
	w.nodes = append(w.nodes, node)
}

// turn picks the wave to grow, and reports whether growing it can find anything.
func (s *search) turn() bool {
	s.m.spend(1)
	ahead, behind := &s.waves[forward], &s.waves[backward]
	if len(s.meetings) > 0 && s.meets || s.length() >= s.most || len(ahead.last()) == 0 || s.meets && len(behind.last()) == 0 {
		return false
	}
	if s.bothEnds {
		s.side = one(len(behind.last()) < len(ahead.last()))
		if cost := s.levelCost(s.side, unbounded); s.levelCost(1-s.side, cost) < cost {
			s.side = 1 - s.side
		}
	}
	s.waves[s.side].beginLevel()
	return true
}

func (ws *waveState) length() int { return ws.waves[forward].depth + ws.waves[backward].depth }

// levelCost counts the edges of a wave's last level, as far as limit. Each side's step has the side's number.
func (s *search) levelCost(side, limit int) int {
	level := s.waves[side].last()
	cost := len(level)
	for _, a := range s.arcs[side] {
		for i := 0; a.packed != nil && i < len(level) && cost < limit; i++ {
			cost += int(a.packed.Starts[level[i]+1] - a.packed.Starts[level[i]])
		}
	}
	return cost
}

// satisfied reports whether the rest of the level can be left.
func (ws *waveState) satisfied() bool { return ws.meets && !ws.ties && len(ws.meetings) > 0 }

func (s *search) nextOfFrontier(step, ret int32) bool {
	w := &s.waves[s.side]
	if w.frontier == w.level || s.satisfied() {
		return false
	}
	if s.prefetchFrontier(w, step); w.frontier%warmBatch == 0 {
		s.warmLists(w.nodes[w.frontier:min(w.level, w.frontier+warmBatch)], s.arcs[step])
	}
	s.m.spend(1)
	s.seatFrame(w.nodes[w.frontier], w.depth-1, ret)
	w.frontier++
	return true
}

func (s *search) prefetchFrontier(w *wave, step int32) {
	if s.m.remote && s.announced[s.side] != w.depth {
		s.announced[s.side] = w.depth
		s.prefetch(w.nodes[w.frontier:w.level], s.arcs[step])
	}
}

func (s *search) growBySelection() {
	s.grow(int32(s.waves[s.side].frontier-1), &s.top.list, s.top.selected)
}

// grow adds the selected neighbours of a place to the wave whose turn it is.
func (s *search) grow(from int32, list *store.List, selected []int32) {
	w := &s.waves[s.side]
	if s.meets {
		if s.meet(from, list, selected); len(s.meetings) > 0 {
			return // this level is the last
		}
	}
	if !s.linked && len(selected) == len(list.Nodes) {
		w.flood(list.Nodes)
		return
	}
	for _, i := range selected {
		switch node := list.Nodes[i]; {
		case !w.seen.has(node):
			s.reach(w, node, int32(len(w.links)))
			if s.linked {
				w.links = append(w.links, link{from, list.Edges[i], none})
			}
		case s.ties && int(w.slots[node]) >= w.level:
			head := &w.heads[w.slots[node]]
			w.links, *head = append(w.links, link{from, list.Edges[i], *head}), int32(len(w.links))
		}
	}
}

// flood adds the nodes that are new, without a branch on which they are.
func (w *wave) flood(nodes []value.NodeID) {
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

// meet records the selected edges that lead into the other wave. They all reach its last level,
// or the waves would have met before.
func (s *search) meet(from int32, list *store.List, selected []int32) {
	other := &s.waves[1-s.side]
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
func (s *search) selectLevel() bool {
	w := &s.waves[forward]
	if w.depth < s.bounds[0].least || len(w.last()) == 0 {
		return false
	}
	s.seatFrame(s.starts[0], w.depth-1, haltAddress)
	s.top.list = store.List{Nodes: w.last()}
	s.selectAll()
	return true
}
