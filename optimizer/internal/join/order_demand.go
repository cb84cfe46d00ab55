package join

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// This file lets the choice of order foresee what later passes will save, given what is read of the region.

func (s *search) noteDemand(rest ir.Block) {
	if slices.ContainsFunc(s.legs, (*leg).isLong) {
		s.findChains()
		demand := (&analysis.Site{Context: s.Context, Ops: rest}).Demand()
		s.merges = demand.Every == "" && demand.Counter == nil && !demand.Stops
		for _, reading := range demand.Readings {
			s.wanted = s.wanted.union(s.needsOf(*reading.Expr))
		}
	}
	a := counter(s.Context, rest)
	if a == nil {
		return
	}
	s.wanted, s.counts = s.needsOf(a), !slices.ContainsFunc(s.legs, func(l *leg) bool { return longest(l.path) > 1 })
	for _, key := range a.Keys {
		s.keys = s.keys.union(s.needsOf(key.Value))
	}
	for _, l := range slices.Backward(s.legs) {
		for _, m := range []move{{leg: l}, {leg: l, backward: true}} {
			if s.onlyMultiplies(m) {
				s.counted = slices.Insert(s.counted, 0, m)
				break
			}
		}
	}
}

func (l *leg) isLong() bool { return longest(l.path) > 3 && l.path.Selector.Keep == ir.Every }

// sharesStarts reports whether one search can serve all the rows, because nothing later reads what is bound before it.
func (s *search) sharesStarts(bound unitSet, m move) bool {
	if !s.merges || m.leg == nil || !m.leg.isLong() || bound.covers(m.farEnd().needs) || bound.meets(s.wanted.union(m.leg.needs)) {
		return false
	}
	return !slices.ContainsFunc(s.rowOps, func(op *rowOp) bool { return bound.meets(op.needs) && !bound.covers(op.needs) }) &&
		!slices.ContainsFunc(s.legs, func(l *leg) bool { return l != m.leg && !bound.has(l.unit) && bound.meets(l.reads()) })
}

// reads returns all that l needs, if both its ends are given.
func (l *leg) reads() unitSet { return l.needs.union(l.from.needs).union(l.to.needs) }

// onlyMultiplies reports whether m leads to a leaf that nothing reads, by a single edge that most rows have.
func (s *search) onlyMultiplies(m move) bool {
	l, far := m.leg, m.farEnd()
	own, ends, fanOut := far.needs.with(l.unit), l.from.needs.union(l.to.needs), l.forward.Paths
	if m.backward {
		fanOut = l.backward.Paths
	}
	if far.vertex == nil || l.chain != (unitSet{}) || !irutil.IsBareEdge(l.path) || !l.reverses || l.from.node == l.to.node || own.meets(s.wanted) ||
		slices.ContainsFunc(s.legs, func(other *leg) bool {
			return other != l && own.meets(other.reads())
		}) ||
		slices.ContainsFunc(s.vertices, func(v *vertex) bool { return own.meets(v.needs) }) {
		return false
	}
	for _, op := range s.rowOps {
		if op.needs.meets(own) && irutil.DistinctParts(op.op) == nil {
			if fanOut *= op.selectivity; !ends.with(l.unit).covers(op.needs) {
				return false
			}
		}
	}
	return fanOut >= 1
}

// findChains notes the legs that may not share an edge with a long one. A search of states needs them to run one after the other.
func (s *search) findChains() {
	for _, op := range s.rowOps {
		tied := func(l *leg) bool { return op.needs.has(l.unit) }
		if irutil.DistinctParts(op.op) != nil && slices.ContainsFunc(s.legs, func(l *leg) bool { return tied(l) && longest(l.path) > irutil.Long }) {
			for _, l := range s.legs {
				if tied(l) {
					l.chain = op.needs
				}
			}
		}
	}
}

// breaksChain reports whether m fails to go on from the end of a chain that p has begun.
func (p *partial) breaksChain(m move) bool {
	last := p.last.leg
	if last == nil || p.bound.covers(last.chain) {
		return false
	}
	return m.leg == nil || !last.chain.has(m.leg.unit) || m.opposite().farEnd().node != p.last.farEnd().node
}
