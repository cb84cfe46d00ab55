package store

import (
	"math"
	"slices"
	"time"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Numbers is an edge property in adjacency order, in the narrowest of three slices that holds it.
// All three are nil unless the values are all numbers other than NaN, or all instants of one kind.
type Numbers struct {
	// Instants is the kind of the values if they are not numbers. Ints then holds their Ticks.
	Instants value.Kind
	Small    []int32
	Ints     []int64
	// Floats also serves where kinds are mixed or values are missing, which then are NaN.
	Floats []float64
}

// Numbers returns the edge property of that name. The first call for a name gathers it.
func (a *Adjacency) Numbers(name Symbol) *Numbers {
	return a.numbers.get(name, func() *Numbers {
		s := a.layout.properties[schema.Edge][name]
		var kinds value.Kinds
		count, least, greatest := 0, 0.0, 0.0
		for _, v := range s.cells() {
			if v.Kind().IsInstant() {
				return a.instants(name, v.Kind())
			}
			if !v.IsNumber() || math.IsNaN(v.Float()) {
				return new(Numbers)
			}
			kinds |= 1 << v.Kind()
			count, least, greatest = count+1, min(least, v.Float()), max(greatest, v.Float())
		}
		integral := count == len(a.Edges) && !kinds.Has(value.FloatKind)
		switch {
		case integral && least >= math.MinInt32 && greatest <= math.MaxInt32:
			return &Numbers{Small: gather[int32](a, s, 0)}
		case integral:
			return &Numbers{Ints: gather[int64](a, s, 0)}
		case !kinds.Has(value.IntKind) || max(-least, greatest) < 1<<53:
			return &Numbers{Floats: gather(a, s, math.NaN())}
		default:
			return new(Numbers)
		}
	})
}

func (a *Adjacency) instants(name Symbol, kind value.Kind) *Numbers {
	s, all := a.layout.properties[schema.Edge][name], pages.Make[int64](len(a.Edges), len(a.Edges))
	for i, edge := range a.Edges {
		v := s.get(uint32(edge))
		ticks, ok := Ticks(v)
		if !ok || v.Kind() != kind {
			return new(Numbers)
		}
		all[i] = ticks
	}
	return &Numbers{Instants: kind, Ints: all}
}

// Ticks returns an integer that orders like the instant v among those of its kind that have one:
// those in UTC or without a zone, within about 290 years of 1970.
func Ticks(v value.Value) (int64, bool) {
	const span = math.MaxInt64/int64(time.Second) - 1
	t := v.Time()
	_, offset := t.Zone()
	plain := offset == 0 && (t.Location() == time.UTC || t.Location().String() == "")
	return t.UnixNano(), v.Kind().IsInstant() && plain && -span < t.Unix() && t.Unix() < span
}

func gather[T int32 | int64 | float64](a *Adjacency, s series, missing T) []T {
	gathered := pages.Make[T](len(a.Edges), len(a.Edges))
	run := s.longestRun()
	for i, edge := range a.Edges {
		if at := uint32(edge) - run.First; at < uint32(len(run.Ints)) {
			gathered[i] = T(run.Ints[at])
		} else if at < uint32(len(run.Floats)) {
			gathered[i] = T(run.Floats[at])
		} else if v := s.get(uint32(edge)); v.Kind() == value.IntKind {
			gathered[i] = T(v.Int())
		} else if v.IsNull() {
			gathered[i] = missing
		} else {
			gathered[i] = T(v.Float())
		}
	}
	return gathered
}

// Run is a property of the consecutive elements from First on, which all have it and agree on its kind.
type Run struct {
	First  uint32
	Ints   []int64
	Floats []float64
}

// maxRunSearch bounds the segments that longestRun looks at; a series with more is sparse.
const maxRunSearch = 32

func (s series) longestRun() (run Run) {
	for i := range min(len(s), maxRunSearch) {
		if seg := &s[i]; seg.Missing == nil && len(seg.Ints)+len(seg.Floats) > len(run.Ints)+len(run.Floats) {
			run = Run{seg.first, seg.Ints, seg.Floats}
		}
	}
	return run
}

// Run returns a long run of a numeric property, to be read without a call. It may be empty.
func (s *Snapshot) Run(element schema.Element, name Symbol) Run {
	if slices.Contains(s.rewritten[element], name) {
		return Run{}
	}
	return s.base.properties[element][name].longestRun()
}
