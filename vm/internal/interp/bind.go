package interp

import (
	"math"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// arc is an arcSpec bound to a graph.
type arc struct {
	side     store.Side
	edgeType store.Symbol
	packed   *store.Adjacency // if it alone holds the lists
	// repeatsLoops says that an outgoing arc of the same step may have given a self-loop already.
	repeatsLoops bool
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

func (s *search) bindArcs() {
	m := s.m
	s.arcs, s.looksAhead = sized(s.arcs, len(s.Steps)), m.remote && !s.Queued
	for i, specs := range s.Steps {
		s.arcs[i] = s.arcs[i][:0]
		for _, spec := range specs {
			a := arc{side: spec.Side, edgeType: m.symbols[spec.EdgeType].symbol}
			if m.snapshot != nil {
				a.packed = m.snapshot.Packed(a.side)
			}
			if a.packed != nil && len(a.packed.Nodes) > cachedEdges {
				s.looksAhead = !s.Queued || s.Settles
			}
			for _, earlier := range s.arcs[i] {
				a.repeatsLoops = a.repeatsLoops || earlier.side != a.side && (earlier.fits(a.edgeType) || a.fits(earlier.edgeType))
			}
			s.arcs[i] = append(s.arcs[i], a)
		}
	}
}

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
