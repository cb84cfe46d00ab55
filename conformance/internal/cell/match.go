package cell

import (
	"fmt"
	"math"
	"slices"
)

// Rules say when an actual value agrees with an expected one. The zero Rules demand equality.
type Rules struct {
	// Relaxed skips the keys, labels, types, ranks and whole property maps that an expected element leaves out.
	Relaxed bool
	// SomeProperties lets an element have more properties than are expected.
	SomeProperties bool
	// Bags ignores the order of lists.
	Bags bool
	// Absolute and Relative are the tolerances for floats.
	Absolute, Relative float64
	// Hash, if set, gives the integer key that an expected string key stands for.
	Hash func(string) Value
}

// Match reports whether got agrees with want.
func (r Rules) Match(want, got Value) bool {
	switch want := want.(type) {
	case float64:
		return as(want, got, r.floats)
	case List:
		return as(want, got, r.lists)
	case Set:
		return as(want, got, func(want, got Set) bool { return r.bags(want, got) })
	case Map:
		return as(want, got, r.maps)
	case Node:
		return as(want, got, r.nodes)
	case Edge:
		return as(want, got, r.edges)
	case Path:
		return as(want, got, r.paths)
	case Pattern:
		return want.MatchString(fmt.Sprint(got))
	default:
		return want == got
	}
}

// Row reports whether each cell of got agrees with that of want.
func (r Rules) Row(want, got []Value) bool { return slices.EqualFunc(want, got, r.Match) }

func as[T any](want T, got Value, match func(want, got T) bool) bool {
	typed, ok := got.(T)
	return ok && match(want, typed)
}

func (r Rules) floats(want, got float64) bool {
	if math.IsNaN(want) || math.IsInf(want, 0) {
		return want == got || math.IsNaN(want) && math.IsNaN(got)
	}
	return math.Abs(want-got) <= r.Absolute+r.Relative*math.Abs(want)
}

func (r Rules) lists(want, got List) bool {
	if r.Bags {
		return r.bags(want, got)
	}
	return r.Row(want, got)
}

func (r Rules) bags(want, got []Value) bool {
	return len(want) == len(got) && !slices.Contains(Pair(want, got, r.Match), Unpaired)
}

func (r Rules) maps(want, got Map) bool { return len(want) == len(got) && r.within(want, got) }

func (r Rules) within(want, got Map) bool {
	for key, v := range want {
		if other, ok := got[key]; !ok || !r.Match(v, other) {
			return false
		}
	}
	return true
}

func (r Rules) properties(want, got Map) bool {
	if r.SomeProperties {
		return r.within(want, got)
	}
	return r.Relaxed && want == nil || r.maps(want, got)
}

// part compares a key or a rank, which may be left out.
func (r Rules) part(want, got Value) bool {
	if want == nil {
		return r.Relaxed || got == nil
	}
	if text, ok := want.(string); ok && r.Hash != nil {
		if _, integer := got.(int64); integer {
			want = r.Hash(text)
		}
	}
	return r.Match(want, got)
}

func (r Rules) nodes(want, got Node) bool {
	if !r.part(want.Key, got.Key) || !r.Relaxed && len(want.Labels) != len(got.Labels) {
		return false
	}
	for label, properties := range want.Labels {
		if other, ok := got.Labels[label]; !ok || !r.properties(properties, other) {
			return false
		}
	}
	return r.properties(want.Properties, got.Properties)
}

func (r Rules) edges(want, got Edge) bool {
	return (want.Type == got.Type || r.Relaxed && want.Type == "") &&
		r.part(want.From, got.From) && r.part(want.To, got.To) && r.part(want.Rank, got.Rank) &&
		r.properties(want.Properties, got.Properties)
}

func (r Rules) paths(want, got Path) bool {
	if len(want.Steps) != len(got.Steps) || !r.nodes(want.Start, got.Start) {
		return false
	}
	from := got.Start.Key
	for i, step := range got.Steps {
		selfLoop := from != nil && r.Match(from, step.Node.Key) // its arrow means nothing
		if w := want.Steps[i]; w.Backward != step.Backward && !selfLoop || !r.edges(w.Edge, step.Edge) || !r.nodes(w.Node, step.Node) {
			return false
		}
		from = step.Node.Key
	}
	return true
}
