package vm

import (
	"math"
	"unsafe"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// agendaState holds the entries that a tree search has yet to visit. Breadth first they are the
// tree from head on; best first they are in the heap.
type agendaState struct {
	head       int32
	prefetched int32
	heap       []pending
	floor      float64 // the priority of the entry being visited, which bounds its extensions too
	patience   int     // the visits before the next exact estimate
	selection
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

func (a *agendaState) reset() {
	a.head, a.prefetched, a.heap, a.floor, a.patience = 0, 0, a.heap[:0], 0, initialPatience
	a.selection.reset()
}

func (a *agendaState) footprint() int {
	return len(a.heap)*int(unsafe.Sizeof(pending{})) + a.selection.footprint()
}

func (s *search) bestFirst() bool { return s.keep != ir.Every && (s.weighted || s.uses&usesGuide != 0) }

// enqueue accepts the entry on trial, unless a better path to its node is known.
func (s *search) enqueue(group int32) {
	reserve(s.m, &s.tree, 1)
	reserve(s.m, &s.heap, 1)
	if s.weighted {
		reserve(s.m, &s.costs, 1)
	}
	if s.settles && !s.offerToNode(s.at) {
		return
	}
	if s.accept(group) {
		s.schedule(s.at)
	}
}

func (s *search) schedule(at int32) {
	if s.ends == sameEnds {
		s.firsts = append(s.firsts[:at], s.firstEdge(at))
	}
	if !s.bestFirst() {
		return
	}
	priority := s.rank(at)
	if !s.weighted {
		priority = max(s.floor, priority+float64(s.guide.estimate(s.tree[at].node)))
	} else if s.uses&usesCosts != 0 {
		priority += s.costLeft(s.tree[at].node)
	}
	s.pushPending(pending{priority: priority, depth: s.tree[at].depth, at: at})
}

func (s *search) visitAgenda(ret int32) bool {
	for s.planted < len(s.starts) {
		s.plant()
		s.schedule(s.at)
	}
	for {
		next, ok := s.nextPending()
		if !ok || s.beyondResults(next.priority) {
			return false
		}
		s.m.spend(1)
		if s.settles && !s.settleNode(next.at) || s.postpone(next) {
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

func (s *search) nextPending() (pending, bool) {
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

func (s *search) prefetchAgenda() {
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
func (s *search) postpone(p pending) bool {
	if s.settles || s.uses&usesGuide == 0 || s.keep == ir.Every || p.exact {
		return false
	}
	if s.patience > 0 {
		s.patience--
		return false
	}
	before := s.m.budget.Spent()
	distance := s.distanceAround(p.at)
	if distance == math.MaxInt {
		return true
	}
	if priority := float64(int(p.depth) + distance); !s.weighted && priority > p.priority {
		p.priority, p.exact = priority, true
		s.pushPending(p)
		return true
	}
	const stepsPerVisit = 32
	s.patience = int(s.m.budget.Spent()-before) / stepsPerVisit
	return false
}

func (a *agendaState) pushPending(p pending) {
	a.heap = append(a.heap, p)
	i := len(a.heap) - 1
	for ; i > 0 && p.before(&a.heap[(i-1)/2]); i = (i - 1) / 2 {
		a.heap[i] = a.heap[(i-1)/2]
	}
	a.heap[i] = p
}

func (a *agendaState) popPending() pending {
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
