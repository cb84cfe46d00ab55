package interp

import (
	"math"
	"unsafe"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// agenda holds the entries that a tree search has yet to visit. Breadth first they are the
// tree from head on; best first they are in the heap.
type agenda struct {
	head       int32
	prefetched int32
	heap       []pending
	floor      float64 // the priority of the entry being visited, which bounds its extensions too
	patience   int     // the visits before the next exact estimate
}

type pending struct {
	priority float64 // no result through the entry ranks lower
	depth    int32
	at       int32
	exact    bool
}

// before prefers the longer of two equal paths, which is the nearer to its end.
func (p *pending) before(q *pending) bool {
	return p.priority < q.priority || p.priority == q.priority && (p.depth > q.depth || p.depth == q.depth && p.at < q.at)
}

const initialPatience = 64

func (a *agenda) reset() {
	a.head, a.prefetched, a.heap, a.floor = 0, 0, a.heap[:0], 0
}

func (a *agenda) footprint() int {
	return len(a.heap) * int(unsafe.Sizeof(pending{}))
}

func (s *treeSearch) bestFirst() bool { return s.Keep != ir.Every && (s.Weighted || s.uses(&s.guide)) }

// enqueue accepts the entry on trial, unless a better path to its node is known.
func (s *treeSearch) enqueue(group int32) {
	reserve(s.m, &s.tree, 1)
	reserve(s.m, &s.heap, 1)
	if s.Weighted {
		reserve(s.m, &s.costs, 1)
	}
	if s.Settles && !s.offerToNode(s.at) {
		return
	}
	if s.accept(group) {
		s.schedule(s.at)
	}
}

func (s *treeSearch) schedule(at int32) {
	if s.Ends == isa.SameEnds {
		s.firsts = append(s.firsts[:at], s.firstEdge(at))
	}
	if !s.bestFirst() {
		return
	}
	priority := s.rank(at)
	if !s.Weighted {
		priority = max(s.floor, priority+float64(s.guide.estimate(s.tree[at].node)))
	} else if s.uses(&s.dijkstra) {
		priority += s.dijkstra.costLeft(s.tree[at].node)
	}
	s.pushPending(pending{priority: priority, depth: s.tree[at].depth, at: at})
}

func (s *treeSearch) visitAgenda(ret int32) bool {
	for s.started < len(s.starts) {
		s.addStart()
		s.schedule(s.at)
	}
	for {
		next, ok := s.nextPending()
		if !ok || s.beyondResults(next.priority) {
			return false
		}
		s.m.spend(1)
		if s.Settles && !s.settleNode(next.at) || s.postpone(next) {
			continue
		}
		if s.m.remote && next.at >= s.prefetched {
			s.prefetchAgenda()
		}
		s.at, s.floor, s.frames = next.at, next.priority, s.frames[:0]
		s.push(s.at, int(s.tree[s.at].count), ret)
		return true
	}
}

func (s *treeSearch) nextPending() (pending, bool) {
	switch {
	case len(s.heap) > 0:
		return s.popPending(), true
	case s.head == s.size || s.bestFirst():
		return pending{}, false
	default:
		s.head++
		return pending{priority: float64(s.tree[s.head-1].depth), at: s.head - 1}, true
	}
}

func (s *treeSearch) prefetchAgenda() {
	var nodes []value.NodeID
	for _, e := range s.tree[s.prefetched:s.size] {
		if int(e.depth) < s.most {
			nodes = append(nodes, e.node)
		}
	}
	s.prefetched = s.size
	s.prefetch(nodes, s.treeSteps()...)
}

// postpone puts an entry back, or drops it, if its own path is in the way to the end. The guide cannot
// know that, and without this a search for one path more than exist would try every path in the graph.
// An estimate that teaches nothing is paid for by as many ordinary visits before the next.
func (s *treeSearch) postpone(p pending) bool {
	if s.Settles || !s.uses(&s.guide) || s.Keep == ir.Every || s.Unique.Of == ir.Nothing || p.exact {
		return false
	}
	if s.patience > 0 {
		s.patience--
		return false
	}
	before := s.m.budget.Spent()
	distance := s.guide.distanceAround(p.at)
	if distance == math.MaxInt {
		return true
	}
	if priority := float64(int(p.depth) + distance); !s.Weighted && priority > p.priority {
		p.priority, p.exact = priority, true
		s.pushPending(p)
		return true
	}
	const stepsPerVisit = 32
	s.patience = int(s.m.budget.Spent()-before) / stepsPerVisit
	return false
}

func (a *agenda) pushPending(p pending) {
	a.heap = append(a.heap, p)
	i := len(a.heap) - 1
	for ; i > 0 && p.before(&a.heap[(i-1)/2]); i = (i - 1) / 2 {
		a.heap[i] = a.heap[(i-1)/2]
	}
	a.heap[i] = p
}

func (a *agenda) popPending() pending {
	heap, last := a.heap, len(a.heap)-1
	best, moved, i := heap[0], heap[last], 0
	for child := 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && heap[child+1].before(&heap[child]) {
			child++
		}
		if !heap[child].before(&moved) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i], a.heap = moved, heap[:last]
	return best
}
