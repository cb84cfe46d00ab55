package store

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
)

// Run is a property of the consecutive elements from First on, which all have it and agree on its kind.
type Run struct {
	First  uint32
	Ints   []int64
	Floats []float64

	changed *vector[record] // the elements whose values may be others by now; nil if there are none
}

// Current reports whether the run has the present value of all its elements.
func (r *Run) Current() bool { return r.changed == nil }

// Place returns where an element is in the run. That is beyond its end if the run lacks its present value.
func (r *Run) Place(id uint32) uint {
	if r.changed != nil && r.changed.get(id) != nil {
		return math.MaxUint
	}
	return uint(id - r.First)
}

// maxRunSearch bounds the segments that longestRun looks at; a series with more is sparse.
const maxRunSearch = 32

func (s series) longestRun() (run Run) {
	for i := range min(len(s), maxRunSearch) {
		if seg := &s[i]; seg.Missing == nil && len(seg.Ints)+len(seg.Floats) > len(run.Ints)+len(run.Floats) {
			run = Run{First: seg.first, Ints: seg.Ints, Floats: seg.Floats}
		}
	}
	return run
}

// Run returns a long run of a numeric property, to be read without a call. It may be empty.
func (s *Snapshot) Run(element schema.Element, name Symbol) Run {
	run := s.base.properties[element][name].longestRun()
	if slices.Contains(s.rewritten[element], name) {
		run.changed = &s.records[element]
	}
	return run
}
