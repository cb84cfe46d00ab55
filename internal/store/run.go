package store

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/schema"
)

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
