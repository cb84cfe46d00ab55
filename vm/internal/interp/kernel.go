package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// Each kernel narrows the selection of the top frame, and reports whether anything is left.

var noNumbers store.Numbers

// numbers returns an edge property in the order of the list's adjacency, if it has one.
func (s *search) numbers(property int32) *store.Numbers {
	f, n := s.top, &s.m.symbols[property]
	if f.list.Adjacency == nil {
		return &noNumbers
	}
	if n.numbers[f.side] == nil {
		s.m.await(f.list.Adjacency.NumbersChore(n.symbol))
		n.numbers[f.side] = f.list.Adjacency.Numbers(n.symbol)
		s.m.numbers[f.side] = append(s.m.numbers[f.side], n.numbers[f.side])
	}
	return n.numbers[f.side]
}

func (s *search) keepByEdgeProperty(property int32, x uint8, operand value.Value) bool {
	f, column := s.top, &noNumbers
	if operand.IsNumber() || operand.Kind().IsInstant() {
		column = s.numbers(property)
	}
	passing, ok := passingOrdinals(column.Kind, isa.RelationOf(x), operand)
	switch {
	case !ok:
		return f.keepIf(func(i int32) bool {
			return s.m.holds(x, s.m.property(schema.Edge, uint32(f.edges()[i]), property), operand)
		})
	case column.Small != nil:
		return keepInterval(f, f.small(column), passing)
	case column.Kind != value.IntKind && isa.RelationOf(x) == ir.Ne:
		return keepInterval(f, f.large(column), passing) && keepInterval(f, f.large(column), allBut(store.Missing))
	default:
		return keepInterval(f, f.large(column), passing)
	}
}

// interval is the integers from low to low+span, which may wrap around. One comparison tests for it.
type interval struct {
	low  int64
	span uint64
}

func (r interval) has(i int64) bool { return uint64(i-r.low) <= r.span }

func allBut(i int64) interval { return interval{i + 1, math.MaxUint64 - 1} }

// passingOrdinals returns the ordinals of a kind that stand in the relation to operand, if they are an interval.
func passingOrdinals(kind value.Kind, relation ir.Relation, operand value.Value) (interval, bool) {
	floor, ok := store.Ordinal(kind, operand)
	ceiling, low, high := floor, int64(store.Missing+one(kind != value.IntKind)), int64(math.MaxInt64)
	if kind == value.IntKind && operand.Kind() == value.FloatKind {
		f := operand.Float()
		floor, ceiling, ok = int64(math.Floor(f)), int64(math.Ceil(f)), math.Abs(f) < 1<<62
	}
	switch relation {
	case ir.Lt:
		high, ok = ceiling-1, ok && ceiling > low
	case ir.Le:
		high = floor
	case ir.Gt:
		low, ok = floor+1, ok && floor < high
	case ir.Ge:
		low = ceiling
	case ir.Eq:
		low, high, ok = floor, floor, ok && floor == ceiling
	case ir.Ne:
		return allBut(floor), ok && floor == ceiling
	}
	return interval{low, uint64(high - low)}, ok
}

func keepInterval[T int32 | int64](f *frame, column []T, passing interval) bool {
	if f.whole() {
		return f.narrowTo(positionsWithin(f.room(), column, passing))
	}
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		n += one(passing.has(int64(column[i])))
	}
	return f.narrowTo(n)
}

// positionsWithin is the hottest loop of a filtered search. Inlined, it would share its registers.
//
//go:noinline
func positionsWithin[T int32 | int64](room []int32, column []T, passing interval) (n int) {
	for i, v := range column {
		room[n] = int32(i)
		n += one(passing.has(int64(v)))
	}
	return n
}

func (s *search) keepByNodeProperty(property int32, x uint8, operand value.Value) bool {
	f, run := s.top, s.m.numericRun(schema.Node, property)
	passing, ok := passingOrdinals(value.IntKind, isa.RelationOf(x), operand)
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		node := uint32(f.list.Nodes[i])
		if at := run.Place(node); ok && at < uint(len(run.Ints)) {
			n += one(passing.has(run.Ints[at]))
		} else {
			n += one(s.m.holds(x, s.m.property(schema.Node, node, property), operand))
		}
	}
	return f.narrowTo(n)
}

func (s *search) keepByNode(x uint8, operand value.Value) bool {
	f := s.top
	if operand.Kind() == value.NodeKind && isa.RelationOf(x) <= ir.Ne {
		return keepID(s.m, f, f.list.Nodes, operand.Node(), isa.RelationOf(x) == ir.Eq)
	}
	return f.keepIf(func(i int32) bool { return s.m.holds(x, value.Node(f.list.Nodes[i]), operand) })
}

func (s *search) keepByEdge(x uint8, operand value.Value) bool {
	f := s.top
	if operand.Kind() == value.EdgeKind && isa.RelationOf(x) <= ir.Ne {
		return keepID(s.m, f, f.edges(), operand.Edge(), isa.RelationOf(x) == ir.Eq)
	}
	return f.keepIf(func(i int32) bool { return s.m.holds(x, value.Edge(f.edges()[i]), operand) })
}

// keepID keeps the positions that hold id, or those that do not. Matches are rare, so it branches on them.
func keepID[ID value.NodeID | value.EdgeID](m *Machine, f *frame, ids []ID, id ID, equal bool) bool {
	room, n := f.room(), 0
	if !f.whole() {
		for _, i := range f.selected {
			room[n] = i
			n += one((ids[i] == id) == equal)
		}
		return f.narrowTo(n)
	}
	all, from := m.identity(len(ids)), 0
	for i, other := range ids {
		if other == id && equal {
			room[n], n = int32(i), n+1
		} else if other == id {
			n, from = n+copy(room[n:], all[from:i]), i+1
		}
	}
	if !equal && from == 0 {
		return true
	} else if !equal {
		n += copy(room[n:], all[from:])
	}
	return f.narrowTo(n)
}

func (s *search) keepByLabel(label int32) bool {
	f, m := s.top, s.m
	symbol := m.symbols[label].symbol
	if m.snapshot != nil && m.snapshot.AllHave(symbol) {
		return true
	}
	return f.keepIf(func(i int32) bool { return slices.Contains(m.graph.Labels(f.list.Nodes[i]), symbol) })
}
