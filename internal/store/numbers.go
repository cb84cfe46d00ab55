package store

import (
	"math"
	"slices"
	"time"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Numbers is an edge property in adjacency order, as integers that order like its values:
// their Ordinals, in the narrower of the two slices that holds them.
type Numbers struct {
	// Kind is that of the values. It is FloatKind where integers and floats are mixed, or some are
	// missing, and NullKind, with no slice, if the values have no common ordinals.
	Kind  value.Kind
	Small []int32
	Large []int64

	Floats bool // the values are known to be floats, where they are not missing
}

// At returns the value at a position, if it is a number that its ordinal tells.
func (n *Numbers) At(position int) (value.Value, bool) {
	switch {
	case n.Small != nil:
		return value.Int(int64(n.Small[position])), true
	case n.Kind == value.IntKind:
		return value.Int(n.Large[position]), true
	case n.Floats && n.Large[position] > 0:
		return value.Float(math.Float64frombits(uint64(n.Large[position]))), true
	default:
		return value.Null, false
	}
}

// Missing is the ordinal of no value, in a column that is not of IntKind.
const Missing = math.MinInt64

// exactInts bounds the integers that floats hold exactly.
const exactInts = 1 << 53

// Ordinal returns an integer that orders like v among the values of a kind, if v has one there. That of
// a float that is not negative is its bits. An instant has one if it is in UTC or has no zone, and lies
// within about 290 years of 1970.
func Ordinal(kind value.Kind, v value.Value) (int64, bool) {
	switch {
	case kind == value.FloatKind && v.IsNumber():
		f := v.Float()
		size := int64(math.Float64bits(math.Abs(f)))
		if f < 0 {
			size = -size
		}
		return size, math.Abs(f) < exactInts || v.Kind() == value.FloatKind && !math.IsNaN(f)
	case kind != v.Kind():
		return 0, false
	case kind.IsInstant():
		const span = math.MaxInt64/int64(time.Second) - 1
		t := v.Time()
		_, offset := t.Zone()
		plain := offset == 0 && (t.Location() == time.UTC || t.Location().String() == "")
		return t.UnixNano(), plain && -span < t.Unix() && t.Unix() < span
	default:
		return v.Int(), kind == value.IntKind
	}
}

// Numbers returns the edge property of that name. The first call for a name gathers it.
func (a *Adjacency) Numbers(name Symbol) *Numbers {
	return a.numbers.get(name, func() *Numbers {
		s := a.layout.properties[schema.Edge][name]
		switch kind, small := s.ordinalKind(len(a.Edges)); {
		case kind == value.NullKind:
			return new(Numbers)
		case small:
			return &Numbers{Kind: kind, Small: gather[int32](a, s, kind)}
		default:
			return &Numbers{Kind: kind, Large: gather[int64](a, s, kind), Floats: !slices.ContainsFunc(s, func(s segment) bool { return s.Floats == nil })}
		}
	})
}

// ordinalKind returns the Kind of the Numbers of a series, and whether they are small.
func (s series) ordinalKind(elements int) (kind value.Kind, small bool) {
	if ints := s.longestRun().Ints; len(s) == 1 && len(ints) == elements && elements > 0 {
		return value.IntKind, slices.Min(ints) >= math.MinInt32 && slices.Max(ints) <= math.MaxInt32
	}
	count, small := 0, true
	for _, v := range s.cells() {
		kind, count = max(kind, v.Kind()), count+1
		small = small && v.Kind() == value.IntKind && v.Int() == int64(int32(v.Int()))
	}
	if kind == value.IntKind && count < elements {
		kind = value.FloatKind
	}
	for _, v := range s.cells() {
		if _, ok := Ordinal(kind, v); !ok {
			return value.NullKind, false
		}
	}
	return kind, small && kind == value.IntKind
}

func gather[T int32 | int64](a *Adjacency, s series, kind value.Kind) []T {
	gathered, run := pages.Make[T](len(a.Edges), len(a.Edges)), s.longestRun()
	for i, edge := range a.Edges {
		if at := uint32(edge) - run.First; kind == value.IntKind && at < uint32(len(run.Ints)) {
			gathered[i] = T(run.Ints[at])
			continue
		}
		ordinal, ok := Ordinal(kind, s.get(uint32(edge)))
		if !ok {
			ordinal = Missing
		}
		gathered[i] = T(ordinal)
	}
	return gathered
}
