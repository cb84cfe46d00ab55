package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Totals over all paths flow along the links in order: what has reached a link's source is extended by its term,
// and merged into its target. These are the semirings of counting, expectation and min-plus.

// propagate does that for one total. extend is given a place in the order. Links that tie must not see each other.
func propagate[T any](s *states, totals []T, extend func(place int, from T) T, merge func(place int, into *T, v T)) {
	s.m.spend(len(s.order))
	var held []T
	for place, k := range s.order {
		v, to := extend(place, totals[s.links[k].from]), s.links[k].to
		if place+1 < len(s.tied) && s.tied[place+1] {
			held = append(held, v)
			continue
		}
		merge(place, &totals[to], v)
		for i := range held {
			earlier := place - len(held) + i
			merge(earlier, &totals[s.links[s.order[earlier]].to], held[i])
		}
		held = held[:0]
	}
}

func (s *states) computeTotals() {
	paths, through := sized(s.paths, len(s.labels)), sized(s.pathsThrough, len(s.order))
	s.paths, s.pathsThrough = paths, through
	clear(paths)
	for start := range s.firstStep {
		paths[start] = 1
	}
	propagate(s, paths, func(place int, n int64) int64 { through[place] = n; return n }, func(_ int, into *int64, n int64) { *into = addCounts(*into, n) })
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

func (s *states) intTotals(a int) {
	const overflow = math.MinInt64 // it sticks
	spec, terms, order, through := s.spec.Accumulators[a], s.terms[a].bits, s.order, s.pathsThrough
	checked := func(x, y, result int64, ok bool) int64 {
		if !ok || x == overflow || y == overflow {
			return overflow
		}
		return result
	}
	add := func(x, y int64) int64 { sum, ok := addInts(x, y); return checked(x, y, sum, ok) }
	multiply := func(x, y int64) int64 { product, ok := multiplyInts(x, y); return checked(x, y, product, ok) }
	extend := func(place int, from int64) int64 { return add(from, terms[order[place]]) }
	switch {
	case spec.Function.Name == ir.FuncMultiply:
		extend = func(place int, from int64) int64 { return multiply(from, terms[order[place]]) }
	case spec.Result == ir.Summed: // each path through the link adds the term
		extend = func(place int, from int64) int64 {
			if through[place] == tooMany {
				return overflow
			}
			return add(from, multiply(through[place], terms[order[place]]))
		}
	}
	totals := make([]int64, len(s.labels))
	for start := range s.firstStep {
		totals[start] = s.initial[a].Int()
	}
	if spec.Result == ir.Summed {
		propagate(s, totals, extend, func(_ int, into *int64, v int64) { *into = add(*into, v) })
		s.checkOverflow(totals, overflow)
	} else {
		propagate(s, totals, extend, keepBest(s, a, func(x, y int64) bool {
			if x == overflow || y == overflow {
				s.giveUp("a total overflows")
			}
			return x < y
		}))
	}
	copy(s.accumulated[a].begin(value.IntKind, len(s.labels)-int(s.firstStep)), totals[s.firstStep:])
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
	extend := func(place int, from value.Value) value.Value {
		term := terms.at(s.order[place])
		if through[place] == 0 {
			return value.Null
		}
		if spec.Result == ir.Summed && spec.Function.Name == ir.FuncAdd {
			term = apply(ir.FuncMultiply, term, countOf(through[place]))
		}
		return apply(spec.Function.Name, from, term)
	}
	totals := make([]value.Value, len(s.labels))
	for start := range s.firstStep {
		totals[start] = s.initial[a]
	}
	if spec.Result == ir.Summed {
		propagate(s, totals, extend, func(_ int, into *value.Value, v value.Value) {
			if into.IsNull() {
				*into = v
			} else if !v.IsNull() {
				*into = apply(ir.FuncAdd, *into, v)
			}
		})
	} else {
		propagate(s, totals, extend, keepBest(s, a, less))
	}
	out := &s.accumulated[a]
	out.begin(undecided, len(s.labels)-int(s.firstStep))
	for _, id := range s.results {
		if id >= s.firstStep {
			out.set(id-s.firstStep, totals[id])
		}
	}
}

// keepBest returns the merge for a least or greatest total. It makes each label's path the one with that total.
func keepBest[T any](s *states, a int, less func(x, y T) bool) func(place int, into *T, v T) {
	spec, reached := s.spec.Accumulators[a], make([]bool, len(s.labels))
	for k := 0; spec.Function.Name == ir.FuncMultiply && k < len(s.links); k++ {
		if term := s.terms[a].at(int32(k)); term.IsNumber() && term.Float() < 0 {
			s.giveUp("a negative factor turns the order round")
		}
	}
	return func(place int, into *T, v T) {
		k := s.order[place]
		link := s.links[k]
		if s.pathsThrough[place] == 0 {
			return
		}
		better := less(v, *into)
		if spec.Result == ir.Greatest {
			better = less(*into, v)
		}
		if better || !reached[link.to] {
			l := &s.labels[link.to]
			if *into, reached[link.to], l.parent, l.depth = v, true, link.from, s.labels[link.from].depth+1; s.Traced {
				l.edge = s.linkEdges[k]
			}
		}
	}
}
