package interp

import (
	"slices"
	"unsafe"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// The kernels that make a column of what the selected neighbours, or their paths, have.

// output empties a column for the list in hand.
func (s *search) output(number int32, kind value.Kind) (*column, []int64) {
	c := &s.columns[number]
	return c, c.begin(kind, len(s.top.list.Nodes))
}

// compute fills a column a value at a time, where no typed loop applies.
func (s *search) compute(number int32, valueAt func(i int32) value.Value) {
	c, _ := s.output(number, undecided)
	for _, i := range s.top.selected {
		c.set(i, valueAt(i))
	}
	s.m.spend(len(s.top.selected))
}

func (s *search) fillColumn(number int32, v value.Value) {
	kind, bits := pack(v)
	if kind == boxed {
		s.compute(number, func(int32) value.Value { return v })
		return
	}
	_, out := s.output(number, kind)
	for _, i := range s.top.selected {
		out[i] = bits
	}
}

func (s *search) readColumn(number int32, part ir.Part, back, accumulator int32) {
	switch f := s.top; {
	case part == ir.WalkNode && back == 0:
		_, out := s.output(number, value.NodeKind)
		widenInto(out, f.list.Nodes, f.selected)
	case part == ir.WalkEdge:
		_, out := s.output(number, value.EdgeKind)
		widenInto(out, f.edges(), f.selected)
	case f.batch != nil:
		f.batch.paths.readPaths(number, part, accumulator)
	case part == ir.WalkNode:
		s.fillColumn(number, value.Node(s.tree[f.at].node))
	default:
		s.fillColumn(number, value.Int(int64(s.tree[f.at].depth)+1))
	}
}

func widenInto[T ~uint32 | ~int32 | ~int64](out []int64, items []T, selected []int32) {
	if len(selected) == len(out) {
		for i, item := range items[:len(out)] {
			out[i] = int64(item)
		}
		return
	}
	for _, i := range selected {
		out[i] = int64(items[i])
	}
}

func (s *search) edgePropertyColumn(number, property int32) {
	f, numbers := s.top, s.numbers(property)
	switch {
	case numbers.Small != nil:
		_, out := s.output(number, value.IntKind)
		gatherNumbers(f, out, numbers.Small)
		return
	case numbers.Kind == value.IntKind || numbers.Floats:
		_, out := s.output(number, numbers.Kind)
		gatherNumbers(f, out, numbers.Large)
		// The ordinal of a positive float is its bits.
		if numbers.Kind == value.IntKind || !slices.ContainsFunc(f.selected, func(i int32) bool { return out[i] <= 0 }) {
			return
		}
	}
	edges := f.edges()
	_, ids := s.output(number, value.EdgeKind)
	if widenInto(ids, edges, f.selected); !s.gatherRun(number, ids, s.m.numericRun(schema.Edge, property)) {
		s.compute(number, func(i int32) value.Value { return s.m.property(schema.Edge, uint32(edges[i]), property) })
	}
}

func gatherNumbers[T int32 | int64](f *frame, out []int64, numbers []T) {
	if !f.scattered() {
		widenInto(out, numbers[f.list.Offset:], f.selected)
		return
	}
	positions := f.batch.positions
	for _, i := range f.selected {
		out[i] = int64(numbers[positions[i]])
	}
}

func (s *search) propertyColumn(number, source, property int32) {
	of := &s.columns[source]
	if of.kind != value.NodeKind || !s.gatherRun(number, of.bits, s.m.numericRun(schema.Node, property)) {
		s.compute(number, func(i int32) value.Value { return s.m.propertyOf(of.at(i), property) })
	}
}

// gatherRun makes a column of the values of some elements. It reports false if one is not in the run.
func (s *search) gatherRun(number int32, ids []int64, run *store.Run) bool {
	kind, bits := value.IntKind, run.Ints
	if run.Floats != nil {
		kind, bits = value.FloatKind, unsafe.Slice((*int64)(unsafe.Pointer(unsafe.SliceData(run.Floats))), len(run.Floats))
	}
	_, out := s.output(number, kind)
	for _, i := range s.top.selected {
		at := run.Place(uint32(ids[i]))
		if at >= uint(len(bits)) {
			return false
		}
		out[i] = bits[at]
	}
	return true
}
