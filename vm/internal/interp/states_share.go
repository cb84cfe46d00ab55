package interp

import (
	"slices"
	"sync/atomic"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// Most of the work on a large level is reading: lists, properties, and the table, which rejects most edges. Scouts do
// that on all threads at once, while nothing changes. A scout is a machine that runs the code of the same search on a
// view of its labels, and keeps what it would offer or accept in parcels. The search then takes those in turn.
type scouting struct {
	scouts    []*states
	isScout   bool
	own       *states // of a scout: what its machine had in place of the view
	parcels   []parcel
	unclaimed []int32       // the labels of the dispatch
	turn      *atomic.Int32 // how many batches of them the scouts have claimed
}

// parcel is the selected part of a batch.
type parcel struct {
	group   int32
	count   int
	batch   batch    // of edges to offer, or else of labels to accept
	columns []column // those that an offer reads
}

// The labels of one dispatch. The table that scouts see is out of date by at most so many.
const leastScouted, scoutedPerThread = 8 * batchLabels, 16 * batchLabels

// dispatch has scouts extend some of the ready labels, if that pays.
func (s *states) dispatch() bool {
	m := s.m
	if len(s.ready) < leastScouted || !s.spec.Shares || !m.hasSpareThreads() {
		return false
	}
	const cachedNodes = 1 << 13
	if s.spec.Merge != ir.MergeBest && s.limit < cachedNodes { // scouts would reject no edge, and spare no cache miss
		return false
	}
	at := s.positions[s.labels[s.ready[0]].position]
	for group, count := at.group, int(at.count); int(group) < len(s.Groups); group, count = group+1, 0 {
		s.layerFor(s.position(group, count+1)) // scouts cannot add one
	}
	n, turn, pc := min(len(s.ready), m.threads*scoutedPerThread), new(atomic.Int32), m.pc
	for len(s.scouts) < min(m.threads, n/(2*batchLabels)) {
		s.scouts = append(s.scouts, s.newScout())
	}
	errs := make([]error, len(s.scouts))
	inParallel(len(s.scouts), func(i int) {
		scout := s.scouts[i]
		scout.view(s, s.ready[:n], turn)
		scout.m.pc = pc
		if _, err := scout.m.guardedRun(); err != nil {
			errs[i] = err
		}
	})
	s.ready = s.ready[n:]
	for i, scout := range s.scouts {
		check(errs[i])
		s.again, s.general, s.countsHops = s.again || scout.again, s.general || scout.general, s.countsHops || scout.countsHops
		m.spend(int(scout.edgesSeen))
		s.edgesSeen, scout.edgesSeen = s.edgesSeen+scout.edgesSeen, 0
	}
	for _, scout := range s.scouts {
		for i := 0; i < len(scout.parcels) && !s.again; i++ {
			s.unpack(&scout.parcels[i])
		}
	}
	return true
}

func (s *states) newScout() *states {
	env := s.m.env
	env.Budget = nil
	m := newMachine(s.m.Program, &helpers, env)
	m.own = s.m.budget.Fork(env.Context)
	copy(m.regs, s.m.regs)
	h := m.searches[slices.Index(s.m.searches, s.search)]
	h.bindRow()
	copy(h.initial, s.initial)
	h.limit, h.startCost = s.limit, s.startCost
	if s.uses(&s.guide) {
		h.guide.copy(&s.guide)
	}
	h.frameBatches(&h.states)
	h.states.own = new(h.states)
	return &h.states
}

// view makes a scout see the search as it is now.
func (s *states) view(of *states, labels []int32, turn *atomic.Int32) {
	search, batches, own, parcels := s.search, s.batches, s.own, s.parcels
	*s = *of
	s.search, s.batches, s.scouting = search, batches, scouting{isScout: true, own: own, parcels: parcels[:0], turn: turn}
	s.level, s.ready, s.unclaimed = nil, nil, labels
}

// claimBatch is next for a scout.
func (s *states) claimBatch() bool {
	for !s.again {
		first := int(s.turn.Add(1)-1) * batchLabels
		if first >= len(s.unclaimed) {
			break
		}
		if s.ready = s.unclaimed[first:min(len(s.unclaimed), first+batchLabels)]; s.takeBatch() {
			return true
		}
	}
	return false
}

func (s *states) dismissScouts() {
	for _, scout := range s.scouts {
		parcels := scout.parcels[:cap(scout.parcels)]
		for i := range parcels {
			for j := range parcels[i].columns {
				parcels[i].columns[j].release()
			}
		}
		*scout = *scout.own
		scout.own, scout.parcels = nil, parcels[:0]
		scout.m.Close()
	}
	s.scouts = nil
}

// offered gives the numbers of the columns that an offer reads.
func (s *states) offered(yield func(int32) bool) {
	for a, spec := range s.spec.Accumulators {
		if (!spec.Merged || spec.Function != nil) && !yield(int32(a)) {
			return
		}
	}
	if (!s.Weighted || yield(s.spec.Cost)) && s.spec.Rising != isa.NoColumn {
		yield(s.spec.Rising)
	}
}

// pack keeps the selection in a parcel.
func (s *states) pack() {
	s.parcels = sized(s.parcels, len(s.parcels)+1)
	p, f := &s.parcels[len(s.parcels)-1], s.top
	p.group, p.count, p.columns = s.group, s.count, sized(p.columns, len(s.columns))
	b := &p.batch
	b.begin(f.batch.stepped)
	for _, i := range f.selected {
		b.origins, b.nodes = append(b.origins, f.batch.origins[i]), append(b.nodes, f.list.Nodes[i])
	}
	if !b.stepped {
		return
	}
	if s.keepsEdges() || s.spec.Merge == ir.MergeElements {
		edges := f.edges()
		for _, i := range f.selected {
			b.edges = append(b.edges, edges[i])
		}
	}
	for number := range s.offered {
		p.columns[number].release()
		p.columns[number].appendFrom(s.m, &s.columns[number], f.selected)
	}
}

// unpack offers or accepts what a scout has kept.
func (s *states) unpack(p *parcel) {
	if s.group, s.count = p.group, p.count; !p.batch.stepped {
		s.inHand = append(s.inHand[:0], p.batch.origins...)
		s.selectLabels(s.inHand)
		s.accept()
		return
	}
	for number := range s.offered {
		s.columns[number], p.columns[number] = p.columns[number], s.columns[number]
	}
	s.top = &s.frames[1]
	s.edgeBatch, p.batch = p.batch, s.edgeBatch
	s.edgeBatch.paths, s.top.list = s, s.edgeBatch.list(nil)
	s.selectAll()
	s.offer()
}
