package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Totals over all paths flow along the links in order: what has reached a link's source is extended by its term,
// and merged into its target. These are the semirings of counting, expectation and min-plus.

// propagate does that for one total, whose kernel is given some places in the order at a time. It returns the totals of the labels.
func propagate[T any](s *states, initial T, kernel func(totals []T, flow []stateLink, first int)) []T {
	s.m.spend(len(s.flow))
	totals, place := make([]T, len(s.labels)+s.spare), 0
	for start := range s.firstStep {
		totals[start] = initial
	}
	for _, t := range s.ties {
		kernel(totals, s.flow[place:t.place], place)
		for i, id := range t.labels {
			totals[len(s.labels)+i] = totals[id]
		}
		place = t.place
	}
	kernel(totals, s.flow[place:], place)
	return totals[:len(s.labels)]
}

func (s *states) computeTotals() {
	s.pathsThrough = sized(s.pathsThrough, len(s.flow))
	s.paths = propagate(s, 1, func(paths []int64, flow []stateLink, first int) {
		through := s.pathsThrough[first:][:len(flow)]
		for i, l := range flow {
			through[i], paths[l.to] = paths[l.from], addCounts(paths[l.to], paths[l.from])
		}
	})
	paths := s.paths
	s.results = slices.DeleteFunc(s.results, func(id int32) bool { return paths[id] == 0 })
	for a, spec := range s.spec.Accumulators {
		switch totals := &s.accumulated[a]; {
		case !spec.Merged:
		case spec.Function == nil:
			copy(totals.begin(value.IntKind, len(s.labels)-int(s.firstStep)), paths[s.firstStep:])
			s.checkOverflow(paths, tooMany)
		case s.terms[a].kind == value.IntKind && s.initial[a].Kind() == value.IntKind:
			s.intTotals(a)
		default:
			s.otherTotals(a)
		}
	}
}

// checkOverflow looks for the mark of an overflow among the results. If a result has few paths, the fallback can list them,
// and fail only if the query would.
func (s *states) checkOverflow(totals []int64, mark int64) {
	const listable = 1 << 20
	for _, id := range s.results {
		if totals[id] == mark && s.paths[id] < listable {
			s.giveUp("a total overflows")
		}
		s.overflowed = s.overflowed || totals[id] == mark
	}
}

// A total of integers that has overflowed sticks at this.
const overflow = math.MinInt64

func addTotals(x, y int64) int64 {
	if sum := x + y; (x^sum)&(y^sum) >= 0 && min(x, y) != overflow {
		return sum
	}
	return overflow
}

func multiplyTotals(x, y int64) int64 {
	if uint64(x|y) < 1<<31 {
		return x * y
	}
	return multiplyLargeTotals(x, y)
}

func multiplyLargeTotals(x, y int64) int64 {
	if product, ok := multiplyInts(x, y); ok && min(x, y) != overflow {
		return product
	}
	return overflow
}

func (s *states) intTotals(a int) {
	spec, terms := s.spec.Accumulators[a], s.terms[a].bits
	multiplies, flip, best := spec.Function.Name == ir.FuncMultiply, -int64(one(spec.Result == ir.Greatest)), s.newWitnesses(a)
	totals := propagate(s, s.initial[a].Int(), func(totals []int64, flow []stateLink, first int) {
		order, through := s.order[first:][:len(flow)], s.pathsThrough[first:][:len(flow)]
		for i, l := range flow {
			total, term := totals[l.from], terms[order[i]]
			switch {
			case multiplies:
				total = multiplyTotals(total, term)
			case best != nil:
				total = addTotals(total, term)
			case through[i] == tooMany:
				total = overflow
			default: // each path through the link adds the term
				total = addTotals(total, multiplyTotals(through[i], term))
			}
			switch {
			case best == nil:
				totals[l.to] = addTotals(totals[l.to], total)
			case through[i] == 0:
			case total == overflow:
				s.giveUp("a total overflows")
			case total^flip < totals[l.to]^flip || best[l.to] == 0:
				totals[l.to], best[l.to] = total, int32(first+i+1)
			}
		}
	})
	if s.followWitnesses(best); best == nil {
		s.checkOverflow(totals, overflow)
	}
	s.accumulated[a].kind, s.accumulated[a].bits = value.IntKind, totals[s.firstStep:]
}

// otherTotals is intTotals for any numbers. Null is the sum of nothing.
func (s *states) otherTotals(a int) {
	spec, terms, through := s.spec.Accumulators[a], &s.terms[a], s.pathsThrough
	apply := func(function string, x, y value.Value) value.Value {
		switch {
		case !x.IsNumber() || !y.IsNumber():
			s.giveUp("a total is not of numbers")
		case x.Kind() == value.FloatKind || y.Kind() == value.FloatKind:
			result := x.Float() + y.Float()
			if function == ir.FuncMultiply {
				result = x.Float() * y.Float()
			}
			if math.IsNaN(result) || math.IsInf(result, 0) {
				s.giveUp("a total is not finite")
			}
			return value.Float(result)
		}
		return s.m.applyStandard(function, x, y)
	}
	best := s.newWitnesses(a)
	totals := propagate(s, s.initial[a], func(totals []value.Value, flow []stateLink, first int) {
		for i, l := range flow {
			place, into := first+i, &totals[l.to]
			if through[place] == 0 {
				continue
			}
			term := terms.at(s.order[place])
			if best == nil && spec.Function.Name == ir.FuncAdd {
				term = apply(ir.FuncMultiply, term, countOf(through[place]))
			}
			switch total := apply(spec.Function.Name, totals[l.from], term); {
			case best == nil && into.IsNull():
				*into = total
			case best == nil:
				*into = apply(ir.FuncAdd, *into, total)
			case best[l.to] == 0, spec.Result == ir.Greatest && less(*into, total), spec.Result != ir.Greatest && less(total, *into):
				*into, best[l.to] = total, int32(place+1)
			}
		}
	})
	s.followWitnesses(best)
	out := &s.accumulated[a]
	out.begin(undecided, len(s.labels)-int(s.firstStep))
	for _, id := range s.results {
		if id >= s.firstStep {
			out.set(id-s.firstStep, totals[id])
		}
	}
}

// newWitnesses returns room for the place, plus one, of the link that gives each label its least or greatest total. It is nil for a sum.
func (s *states) newWitnesses(a int) []int32 {
	spec := s.spec.Accumulators[a]
	if spec.Result == ir.Summed {
		return nil
	}
	for k := 0; spec.Function.Name == ir.FuncMultiply && k < len(s.links); k++ {
		if term := s.terms[a].at(int32(k)); term.IsNumber() && term.Float() < 0 {
			s.giveUp("a negative factor turns the order round")
		}
	}
	return make([]int32, len(s.labels))
}

// followWitnesses makes each label's path the one with its total.
func (s *states) followWitnesses(best []int32) {
	if best == nil || !s.spec.ReadsPaths {
		return
	}
	for place, link := range s.flow {
		if l := &s.labels[link.to]; int(best[link.to]) == place+1 && int(link.from) < len(s.labels) {
			if l.parent, l.depth = link.from, s.labels[link.from].depth+1; s.Traced {
				l.edge = s.linkEdges[s.order[place]]
			}
		}
	}
}
