package vm

import (
	"math"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
)

// pattern is what a search needs of an ir.Path beside its code.
type pattern struct {
	from, to   reg
	ends       ends
	groups     []groupSpec
	steps      [][]arcSpec
	guideSteps int // how many of the steps come before those of a tree search
	unique     ir.Uniqueness
	oneWay     bool // every edge is crossed in the same direction

	keep     ir.Keep
	quota    reg
	settles  bool
	greedy   bool
	weighted bool

	agenda   bool // the tree search is not depth first
	bothEnds bool // a wave or cheapest-first search also starts from the end
	traced   bool // it must be able to give a path's edges
	floats   bool // a cheapest-first search sums floats

	operator int32 // for the profile
}

// ends restricts a search to the paths that return to their start, or to the others.
type ends uint8

const (
	anyEnds ends = iota
	sameEnds
	otherEnds
)

type groupSpec struct {
	least, most reg
	steps, lead int
	open        bool
	arrive      int32 // the address of its code
}

// phase returns which of its steps the group takes after count of them.
func (g *groupSpec) phase(count int) int {
	if count < g.lead {
		return count
	}
	return g.lead + (count-g.lead)%(g.steps-g.lead)
}

// arcSpec is one list of a node's edges.
type arcSpec struct {
	side     store.Side
	edgeType int32 // a name
}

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
	s.arcs, s.looksAhead = sized(s.arcs, len(s.steps)), m.remote && !s.agenda
	for i, specs := range s.steps {
		s.arcs[i] = s.arcs[i][:0]
		for _, spec := range specs {
			a := arc{side: spec.side, edgeType: m.symbols[spec.edgeType].symbol}
			if m.snapshot != nil {
				a.packed = m.snapshot.Packed(a.side)
			}
			if a.packed != nil && len(a.packed.Nodes) > cachedEdges {
				s.looksAhead = !s.agenda || s.settles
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
	s.bounds, s.most = sized(s.bounds, len(s.groups)), 0
	for i := len(s.groups) - 1; i >= 0; i-- {
		g, b := &s.groups[i], &s.bounds[i]
		if *b = (bounds{most: unbounded, stride: g.steps, later: s.most}); g.open {
			b.stride = 1
		}
		steps := func(r reg) int { return int(min(min(s.m.regs[r].Int(), unbounded)*int64(b.stride), unbounded)) }
		if b.least = steps(g.least); g.most != noReg {
			b.most = steps(g.most)
		}
		if b.least > b.most {
			return false
		}
		s.most = min(s.most+b.most, unbounded)
	}
	return true
}
