package interp

import (
	"math"
	"math/bits"
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// states is the driver for a pattern with an ir.Summary. It searches the product of the graph and the pattern's
// automaton, and extends one path for each state: a node, a position in the pattern, and the accumulators.
// A path that it keeps is a label, as in the literature on constrained shortest paths.
//
// It first assumes that no upper bound on hops is reached, and that no path repeats an element. Each round verifies
// what it assumed, and the next drops an assumption that proved wrong.
//
//   - states_batch.go hands labels and their edges to the code of the steps.
//   - states_offer.go and states_table.go decide which new paths become labels.
//   - states_unique.go verifies uniqueness.
//   - states_graph.go, states_order.go and states_totals.go compute over all paths.
//   - states_share.go spreads a large level over the threads.
//   - states_results.go picks the results, and hands them over.
type states struct {
	*search
	spec *isa.StateSpec

	labels       []label
	keys         []uint64 // the cost of each label, if weighted
	accumulated  []column // the values of the labels after the starts; for a merged one, only once the search is over
	firstStep    int32    // the first label that is not a start
	firstWaiting int32    // the first that came after this level, unless weighted
	boxedBytes   int

	positions  []position
	positionAt [][]int32 // by group and count, plus one
	level      []int32   // the positions with labels that are ready
	upcoming   []int32   // and those with labels that are waiting
	outrun     []int32   // waiting labels that are superseded; flagging them all at once lets the cache misses overlap
	heap       radixHeap // of labels, if weighted

	table, answers stateTable
	ordinalKind    value.Kind // of the one dimension, if the table is not general
	uniqueness
	stateGraph
	batches
	scouting

	results  []int32
	given    int
	finished bool

	// lanes is 1, unless a short bound on hops is left to the totals. Then each label has a total for each number
	// of hops up to the bound, which is far less work than finding and sorting the links of a state for each.
	lanes int

	// What earlier rounds have learnt.
	countsHops bool // an upper bound can be reached
	general    bool // the table needs its general form
	again      bool // this round has shown an assumption wrong
}

// label is a path: its last step, and the label of the path before.
type label struct {
	node     value.NodeID
	edge     value.EdgeID // NoEdge for a start; 0 for the others unless edges are kept
	parent   int32
	depth    int32
	count    int32 // of steps in its group
	position int32
	flags    labelFlags
}

type labelFlags uint8

const (
	superseded labelFlags = 1 << iota // a better label of the same rank has its state
	outdone                           // a better result has its end
	repeating                         // its path breaks the pattern's uniqueness
)

// position is a place in the pattern's automaton. Counts of steps that allow the same futures share one.
type position struct {
	group, count   int32
	ready, waiting []int32 // labels of this rank, and of the next
}

// shortBound is an upper bound on hops that a search is likely to reach.
const shortBound = 16

func (s *states) begin() {
	s.spec, s.general, s.again = s.States, false, false
	s.countsHops = slices.ContainsFunc(s.bounds, func(b bounds) bool { return 1 < b.most && b.most <= shortBound })
	keyed := slices.ContainsFunc(s.spec.Accumulators, func(a isa.AccumulatorSpec) bool { return !a.Merged })
	if s.lanes = 1; s.countsHops && s.spec.Rising != isa.NoColumn && !keyed && !s.spec.ReadsPaths {
		s.lanes, s.countsHops = s.most+1, false
	}
	s.use(s)
	s.frameBatches(s)
	s.beginRound()
}

func (s *states) beginRound() {
	s.clearRound()
	s.accumulated, s.positionAt = sized(s.accumulated, s.Accumulators), sized(s.positionAt, len(s.Groups))
	s.terms = sized(s.terms, s.Accumulators)
	for i := range s.accumulated {
		s.accumulated[i].release()
		s.terms[i].release()
	}
	s.planTables()
	start := s.position(0, 0)
	for _, node := range s.starts {
		if !s.visited.has(node) {
			id := s.addLabel(label{node: node, edge: value.NoEdge, parent: none, position: start}, s.keyOf(s.startCost))
			s.visit(id)
			s.wait(id)
		}
	}
	s.firstStep, s.again = int32(len(s.labels)), false
}

func (s *states) fit(nodes int) {
	s.visited.fit(nodes)
	s.firstAt = fitted(s.firstAt, nodes)
	s.table.fit(nodes)
	s.answers.fit(nodes)
}

func (s *states) footprint() int {
	bytes := len(s.labels)*int(unsafe.Sizeof(label{})) + 8*len(s.keys) + 4*len(s.results) + s.heap.size*int(unsafe.Sizeof(keyed{})) +
		s.boxedBytes + s.table.footprint() + s.answers.footprint() + s.stateGraph.footprint(s.lanes)
	for i := range s.accumulated {
		bytes += s.accumulated[i].footprint()
	}
	return bytes
}

func (s *states) reset() {
	s.dismissScouts()
	s.clearRound()
	s.critical, s.rounds = nil, 0
}

func (s *states) clearRound() {
	s.table.clear(s.labels)
	s.answers.clear(s.labels)
	clearNodes(s.visited, s.labels)
	for i := range s.accumulated {
		s.accumulated[i].release()
	}
	for i := range s.positionAt {
		s.positionAt[i] = s.positionAt[i][:0]
	}
	s.labels, s.keys, s.positions, s.level, s.upcoming = s.labels[:0], s.keys[:0], s.positions[:0], s.level[:0], s.upcoming[:0]
	s.results, s.given, s.finished, s.boxedBytes, s.ready = s.results[:0], 0, false, 0, nil
	s.outrun = s.outrun[:0]
	s.heap.reset()
	s.uniqueness.clear()
	s.stateGraph.clear()
}

// clearNodes empties a set that holds only nodes of the labels.
func clearNodes(set bitset, labels []label) {
	if len(labels) > len(set)/8 {
		clear(set)
		return
	}
	for i := range labels {
		set[labels[i].node/64] = 0
	}
}

// position returns the number of the position after count steps of a group.
func (s *states) position(group int32, count int) int32 {
	g, b := &s.Groups[group], &s.bounds[group]
	if period := g.Steps - g.Lead; !s.countsHops || b.most == unbounded || s.spec.Merge == ir.MergeBest {
		if first := max(b.least-b.stride+1, g.Lead, 1); count > first {
			count = first + (count-first)%period
		}
	}
	for len(s.positionAt[group]) <= count {
		s.positionAt[group] = append(s.positionAt[group], 0)
	}
	at := &s.positionAt[group][count]
	if *at == 0 {
		s.positions = sized(s.positions, len(s.positions)+1)
		p := &s.positions[len(s.positions)-1]
		*p = position{group: group, count: int32(count), ready: p.ready[:0], waiting: p.waiting[:0]}
		*at = int32(len(s.positions))
	}
	return *at - 1
}

func (s *states) addLabel(l label, key uint64) int32 {
	if s.labels = append(s.labels, l); s.Weighted {
		s.keys = append(s.keys, key)
	}
	return int32(len(s.labels) - 1)
}

// wait puts a label in the next level.
func (s *states) wait(id int32) {
	at := s.labels[id].position
	p := &s.positions[at]
	if len(p.waiting) == 0 {
		s.upcoming = append(s.upcoming, at)
	}
	p.waiting = append(p.waiting, id)
}

// rank is what the search goes by: cost, or else hops.
func (s *states) rank(id int32) uint64 {
	if s.Weighted {
		return s.keys[id]
	}
	return uint64(s.labels[id].depth)
}

func (s *states) valueOf(accumulator, id int32) value.Value {
	if id < s.firstStep {
		return s.initial[accumulator]
	}
	return s.accumulated[accumulator].at(id - s.firstStep)
}

// next takes a batch in hand, unless there are results to give or the search is over.
func (s *states) next() bool {
	if s.isScout {
		return s.claimBatch()
	}
	for !s.finished && (!s.spec.Streams || s.given == len(s.results)) {
		s.m.spend(1)
		s.checkMemory()
		switch {
		case s.again:
			s.beginRound()
		case s.dispatch():
		case s.takeBatch():
			return true
		case !s.nextLevel():
			s.finish()
		}
	}
	return false
}

// nextLevel readies the labels of the next rank, and reports whether they can lead to a result that is wanted.
func (s *states) nextLevel() bool {
	if s.Weighted && len(s.upcoming) == 0 && s.heap.size > 0 {
		rank := s.heap.least()
		if s.hasAnswer(rank) || s.keyAsFloat(rank) > s.maxCost() {
			return false
		}
		for s.heap.size > 0 && len(s.heap.tied(1)) > 0 {
			s.settle(int32(s.heap.pop().node))
		}
	} else if len(s.upcoming) == 0 || s.hasAnswer(s.rank(s.positions[s.upcoming[0]].waiting[0])) {
		return false
	}
	for _, id := range s.outrun {
		s.labels[id].flags |= superseded
	}
	s.outrun = s.outrun[:0]
	s.level, s.upcoming, s.firstWaiting = s.upcoming, s.level[:0], int32(len(s.labels))
	for _, at := range s.level {
		p := &s.positions[at]
		p.ready, p.waiting = p.waiting, p.ready[:0]
		s.sortByNode(p)
	}
	s.prefetchLevel()
	return true
}

// sortByNode brings a large level roughly into the order in which its lists lie in memory.
func (s *states) sortByNode(p *position) {
	const buckets, worthwhile = 1 << 11, 1 << 13
	if len(p.ready) < worthwhile || s.Weighted || !s.looksAhead {
		return
	}
	var next [buckets + 1]int32
	shift := max(0, bits.Len(uint(s.limit/buckets)))
	for _, id := range p.ready {
		next[s.labels[id].node>>shift+1]++
	}
	for i := range buckets {
		next[i+1] += next[i]
	}
	sorted := sized(p.waiting, len(p.ready))
	for _, id := range p.ready {
		at := &next[s.labels[id].node>>shift]
		sorted[*at] = id
		*at++
	}
	p.ready, p.waiting = sorted, p.ready[:0]
}

// hasAnswer reports whether the known end has a result that no path of that rank or more can improve on.
func (s *states) hasAnswer(rank uint64) bool {
	switch {
	case s.target == value.NoNode || len(s.results) == 0:
		return false
	case s.Keep == ir.AllShortest:
		return rank > s.rank(s.results[0])
	default:
		return s.spec.Merge == ir.MergeBest && len(s.answers.keys)+len(s.answers.dimensions) == 0
	}
}

// finish ends the round, or finds that another is needed.
func (s *states) finish() {
	if s.spec.Merge == ir.MergeBest {
		s.reviewDoubts()
	} else {
		s.summarize()
	}
	s.finished = !s.again
}

// giveUp leaves the input row to the pattern's fallback, whose handler catches the error.
func (s *states) giveUp(reason string) {
	s.reset()
	s.m.meterSearches()
	failf(diag.ArgumentError, "internal error: a state search gave up, because %s", reason)
}

// checkMemory gives up while there is still room for the fallback, which may need far less.
func (s *states) checkMemory() {
	const watched = 1 << 12
	if len(s.labels)+len(s.links) < watched {
		return
	}
	if s.spec.GivesUp && s.m.budget.Afford(int64(s.footprint()/4)) != nil {
		s.giveUp("it needs too much memory")
	}
	if max(len(s.labels), len(s.links)) > math.MaxInt32/2 {
		fail(diag.Errorf(diag.Limit, diag.Span{}, "a search cannot hold more than %d states", math.MaxInt32/2))
	}
}
