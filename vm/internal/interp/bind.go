package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// arc is an isa.ArcSpec bound to a graph.
type arc struct {
	side     store.Side
	edgeType store.Symbol
	packed   *store.Adjacency // that holds the lists of the nodes that have not changed; nil for a host's graph
	// repeatsLoops says that an outgoing arc of the same step may have given a self-loop already.
	repeatsLoops bool
}

// changed reports whether a write has taken a node's lists out of the packed adjacency.
func (m *Machine) changed(node value.NodeID) bool { return m.overlaid && m.stored.Changed(node) }

// packedRange returns the positions of a node's list in the arc's adjacency. A node that has changed has none.
func (m *Machine) packedRange(node value.NodeID, a *arc) (from, to int) {
	if m.changed(node) {
		return 0, 0
	}
	return a.packed.Range(node, a.edgeType)
}

// unbounded is more steps than any path has, and small enough to add up.
const unbounded = math.MaxInt32

// bounds are those of one group for one input row, in steps.
type bounds struct {
	least, most int
	stride      int // the steps of a round, unless the group is open
	later       int // the most steps of the groups that follow
}

func (b *bounds) mayLeave(count int) bool {
	return count >= b.least && (b.stride == 1 || count%b.stride == 0)
}

// bindStep returns the arcs of one step, in the given space.
func (m *Machine) bindStep(arcs []arc, specs []isa.ArcSpec) []arc {
	arcs = arcs[:0]
	for _, spec := range specs {
		a := arc{side: spec.Side, edgeType: m.symbols[spec.EdgeType].symbol}
		if m.stored != nil {
			a.packed = m.stored.Packed(a.side)
		}
		a.repeatsLoops = slices.ContainsFunc(arcs, func(earlier arc) bool {
			return earlier.side != a.side && (earlier.fits(a.edgeType) || a.fits(earlier.edgeType))
		}) && (m.snapshot == nil || m.snapshot.HasLoops(a.edgeType))
		arcs = append(arcs, a)
	}
	return arcs
}

// bindPattern prepares what is the same for all input rows.
func (s *search) bindPattern() {
	s.arcs, s.looksAhead, s.bound = sized(s.arcs, len(s.Steps)), s.m.remote && !s.Queued, true
	for i, specs := range s.Steps {
		if s.arcs[i] = s.m.bindStep(s.arcs[i], specs); len(specs) > 0 && s.arcs[i][0].isLarge() {
			s.looksAhead = !s.Queued || s.Settles
		}
	}
	s.initial, s.columns, s.branches = sized(s.initial, s.Accumulators), sized(s.columns, s.Columns), sized(s.branches, s.Columns)
}

func (a *arc) isLarge() bool { return a.packed != nil && len(a.packed.Nodes) > cachedEdges }

func (a *arc) fits(edgeType store.Symbol) bool {
	return a.edgeType == store.Any || a.edgeType == edgeType
}

// bindBounds reports whether every group can be crossed.
func (s *search) bindBounds() bool {
	s.bounds, s.most = sized(s.bounds, len(s.Groups)), 0
	for i := len(s.Groups) - 1; i >= 0; i-- {
		g, b := &s.Groups[i], &s.bounds[i]
		if *b = (bounds{most: unbounded, stride: g.Steps, later: s.most}); g.Open {
			b.stride = 1
		}
		steps := func(r isa.Reg) int { return int(min(min(s.m.regs[r].Int(), unbounded)*int64(b.stride), unbounded)) }
		if b.least = steps(g.Least); g.Most != isa.NoReg {
			b.most = steps(g.Most)
		}
		if b.least > b.most {
			return false
		}
		s.most = min(s.most+b.most, unbounded)
	}
	return true
}
