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
func propagate[T any](s *states, initial T, totals []T, kernel func(totals []T, flow []stateLink, first int)) []T {
	s.m.spend(len(s.flow) * s.width())
	lanes, place := s.lanes, 0
	totals = sized(totals, (len(s.labels)+s.spare)*lanes)
	clear(totals)
	for slot := range int(s.firstStep) * lanes {
		totals[slot] = initial
	}
	for _, t := range s.ties {
		kernel(totals, s.flow[place:t.place], place)
		for i, id := range t.labels {
			copy(totals[(len(s.labels)+i)*lanes:], totals[int(id)*lanes:][:lanes])
		}
		place = t.place
	}
	kernel(totals, s.flow[place:], place)
	for id := 0; lanes > 1 && id < len(s.labels); id++ {
		totals[id] = totals[id*lanes+lanes-1]
	}
	return totals[:len(s.labels)]
}

// width is the number of totals that flow along a link. Lane d is for the paths of at most d hops, and flows into lane d+1.
func (s *states) width() int { return max(1, s.lanes-1) }

// slots returns where the totals that flow along a link begin at its source and at its target.
func (l stateLink) slots(lanes, width int) (from, to int) {
	return int(l.from) * lanes, int(l.to)*lanes + lanes - width
}

func (s *states) computeTotals() {
	lanes, width := s.lanes, s.width()
	s.pathsThrough = sized(s.pathsThrough, len(s.flow)*width)
	s.paths = propagate(s, 1, s.paths, func(paths []int64, flow []stateLink, first int) {
		through := s.pathsThrough[first*width:]
		for i, l := range flow {
			from, to := l.slots(lanes, width)
			into, kept := paths[to:][:width], through[i*width:][:width]
			for d, n := range paths[from:][:width] {
				kept[d], into[d] = n, addCounts(into[d], n)
			}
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
	spec, terms, best := s.spec.Accumulators[a], s.terms[a].bits, s.newWitnesses(a)
	multiplies, flip := spec.Function.Name == ir.FuncMultiply, -int64(one(spec.Result == ir.Greatest))
	totals := propagate(s, s.initial[a].Int(), s.accumulated[a].bits, func(totals []int64, flow []stateLink, first int) {
		const chunk = 256
		var gathered [chunk]int64 // in a loop of their own, so that the cache misses overlap
		for part := range slices.Chunk(flow, chunk) {
			for i, k := range s.order[first:][:len(part)] {
				gathered[i] = terms[k]
			}
			f := intFlow{part, gathered[:len(part)], s.pathsThrough[first*s.width():], totals, s.lanes, s.width()}
			switch {
			case best != nil:
				if !f.keepBest(best, int32(first), multiplies, flip) {
					s.giveUp("a total overflows")
				}
			case multiplies:
				f.sumProducts()
			default:
				f.sumSums()
			}
			first += len(part)
		}
	})
	if s.followWitnesses(best); best == nil {
		s.checkOverflow(totals, overflow)
	}
	s.accumulated[a].kind, s.accumulated[a].bits = value.IntKind, append(totals[:0], totals[s.firstStep:]...)
}

// intFlow is some links in order, with the term of each and the paths through each of its lanes.
type intFlow struct {
	links                []stateLink
	terms, paths, totals []int64
	lanes, width         int
}

func (f *intFlow) sumProducts() {
	for i, l := range f.links {
		from, to := l.slots(f.lanes, f.width)
		for d := range f.width {
			f.totals[to+d] = addTotals(f.totals[to+d], multiplyTotals(f.totals[from+d], f.terms[i]))
		}
	}
}

// sumSums adds the term once for each path through the link.
func (f *intFlow) sumSums() {
	const termBits, pathBits, totalBits = 23, 37, 61 // within which nothing overflows
	totals, width := f.totals, f.width
	for i, l := range f.links {
		from, to := l.slots(f.lanes, width)
		term := f.terms[i]
		for d, paths := range f.paths[i*width:][:width] {
			switch total, sum := totals[from+d], &totals[to+d]; {
			case uint64(total|*sum)>>totalBits|uint64(paths)>>pathBits|uint64(term)>>termBits == 0:
				*sum += total + paths*term
			case paths == tooMany:
				*sum = overflow
			default:
				*sum = addTotals(*sum, addTotals(total, multiplyTotals(paths, term)))
			}
		}
	}
}

// keepBest keeps the least totals, or the greatest if flip is -1. It reports false if one overflows.
func (f *intFlow) keepBest(witnesses []int32, firstPlace int32, multiplies bool, flip int64) bool {
	totals, width := f.totals, f.width
	for i, l := range f.links {
		from, to := l.slots(f.lanes, width)
		for d, paths := range f.paths[i*width:][:width] {
			total := addTotals(totals[from+d], f.terms[i])
			if multiplies {
				total = multiplyTotals(totals[from+d], f.terms[i])
			}
			switch {
			case paths == 0:
			case total == overflow:
				return false
			case total^flip < totals[to+d]^flip || witnesses[to+d] == 0:
				totals[to+d], witnesses[to+d] = total, firstPlace+int32(i)+1
			}
		}
	}
	return true
}

// otherTotals is intTotals for any numbers. Null is the sum of nothing.
func (s *states) otherTotals(a int) {
	spec, terms := s.spec.Accumulators[a], &s.terms[a]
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
	lanes, width := s.lanes, s.width()
	totals := propagate(s, s.initial[a], nil, func(totals []value.Value, flow []stateLink, first int) {
		for i := range len(flow) * width {
			from, to := flow[i/width].slots(lanes, width)
			from, to = from+i%width, to+i%width
			place, paths, into := first+i/width, s.pathsThrough[first*width+i], &totals[to]
			if paths == 0 {
				continue
			}
			term := terms.at(s.order[place])
			if best == nil && spec.Function.Name == ir.FuncAdd {
				term = apply(ir.FuncMultiply, term, countOf(paths))
			}
			switch total := apply(spec.Function.Name, totals[from], term); {
			case best == nil && into.IsNull():
				*into = total
			case best == nil:
				*into = apply(ir.FuncAdd, *into, total)
			case best[to] == 0, spec.Result == ir.Greatest && less(*into, total), spec.Result != ir.Greatest && less(total, *into):
				*into, best[to] = total, int32(place+1)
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
	return make([]int32, len(s.labels)*s.lanes)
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
