package vm

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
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
		n.numbers[f.side] = f.list.Adjacency.Numbers(n.symbol)
	}
	return n.numbers[f.side]
}

// ofList returns the part of a column that lines up with the list.
func ofList[T any](f *frame, column []T) []T { return column[f.list.Offset:][:len(f.list.Nodes)] }

func (s *search) keepByEdgeProperty(property int32, x uint8, operand value.Value) bool {
	f, relation := s.top, relationOf(x)
	switch column, bound := s.comparableColumn(property, operand); {
	case column.Floats != nil:
		if low, high, ok := floatRange(relation, bound); ok {
			return keepRange(f, ofList(f, column.Floats), low, high, relation == ir.Ne)
		}
	case column.Small != nil:
		if low, high, ok := intRange(relation, bound); ok {
			return keepRange(f, ofList(f, column.Small), low, high, relation == ir.Ne)
		}
	case column.Ints != nil:
		if low, high, ok := intRange(relation, bound); ok {
			return keepRange(f, ofList(f, column.Ints), low, high, relation == ir.Ne)
		}
	}
	return f.keepIf(func(i int32) bool {
		return s.m.holds(x, s.m.property(schema.Edge, uint32(f.list.Edges[i]), property), operand)
	})
}

// comparableColumn returns the property's column and the operand as a number, if they are of one sort.
func (s *search) comparableColumn(property int32, operand value.Value) (*store.Numbers, value.Value) {
	if operand.IsNumber() {
		if column := s.numbers(property); column.Instants == value.NullKind {
			return column, operand
		}
	} else if ticks, ok := store.Ticks(operand); ok && s.numbers(property).Instants == operand.Kind() {
		return s.numbers(property), value.Int(ticks)
	}
	return &noNumbers, operand
}

// exactInts bounds the integers that floats hold exactly.
const exactInts = 1 << 53

// intRange returns the integers that stand in the relation to operand, or for Ne those that do not.
func intRange(relation ir.Relation, operand value.Value) (low, high int64, ok bool) {
	floor, ceiling := operand.Int(), operand.Int()
	if operand.Kind() == value.FloatKind {
		if !(math.Abs(operand.Float()) < exactInts) {
			return 0, 0, false
		}
		floor, ceiling = int64(math.Floor(operand.Float())), int64(math.Ceil(operand.Float()))
	}
	switch relation {
	case ir.Lt:
		return math.MinInt64, ceiling - 1, ceiling > math.MinInt64
	case ir.Le:
		return math.MinInt64, floor, true
	case ir.Gt:
		return floor + 1, math.MaxInt64, floor < math.MaxInt64
	case ir.Ge:
		return ceiling, math.MaxInt64, true
	default:
		return ceiling, floor, true
	}
}

// floatRange is the same for floats.
func floatRange(relation ir.Relation, operand value.Value) (low, high float64, ok bool) {
	f, infinity := operand.Float(), math.Inf(1)
	ok = math.Abs(f) < exactInts || operand.Kind() == value.FloatKind && math.Abs(f) < infinity
	switch relation {
	case ir.Lt:
		return -infinity, math.Nextafter(f, -infinity), ok
	case ir.Le:
		return -infinity, f, ok
	case ir.Gt:
		return math.Nextafter(f, infinity), infinity, ok
	case ir.Ge:
		return f, infinity, ok
	default:
		return f, f, ok
	}
}

// keepRange keeps the values from low to high, or those outside. NaN, a missing value, is neither.
func keepRange[T int32 | int64 | float64, B int64 | float64](f *frame, column []T, low, high B, outside bool) bool {
	room, n := f.room(), 0
	switch {
	case outside:
		for _, i := range f.selected {
			room[n] = i
			n += one(B(column[i]) < low) | one(B(column[i]) > high)
		}
	case f.whole():
		for i, v := range column {
			room[n] = int32(i)
			n += one(B(v) >= low) & one(B(v) <= high)
		}
	default:
		for _, i := range f.selected {
			room[n] = i
			n += one(B(column[i]) >= low) & one(B(column[i]) <= high)
		}
	}
	return f.narrowTo(n)
}

func (s *search) keepByNodeProperty(property int32, x uint8, operand value.Value) bool {
	f, run := s.top, s.m.numericRun(schema.Node, property)
	low, high, ranged := int64(0), int64(0), false
	if operand.IsNumber() && relationOf(x) != ir.Ne {
		low, high, ranged = intRange(relationOf(x), operand)
	}
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		node := uint32(f.list.Nodes[i])
		if at := uint(node - run.First); ranged && at < uint(len(run.Ints)) {
			n += one(run.Ints[at] >= low) & one(run.Ints[at] <= high)
		} else {
			n += one(s.m.holds(x, s.m.property(schema.Node, node, property), operand))
		}
	}
	return f.narrowTo(n)
}

func (s *search) keepByNode(x uint8, operand value.Value) bool {
	f := s.top
	if operand.Kind() == value.NodeKind && relationOf(x) <= ir.Ne {
		return keepID(f, f.list.Nodes, operand.Node(), relationOf(x) == ir.Eq)
	}
	return f.keepIf(func(i int32) bool { return s.m.holds(x, value.Node(f.list.Nodes[i]), operand) })
}

func (s *search) keepByEdge(x uint8, operand value.Value) bool {
	f := s.top
	if operand.Kind() == value.EdgeKind && relationOf(x) <= ir.Ne {
		return keepID(f, f.list.Edges, operand.Edge(), relationOf(x) == ir.Eq)
	}
	return f.keepIf(func(i int32) bool { return s.m.holds(x, value.Edge(f.list.Edges[i]), operand) })
}

// keepID keeps the positions that hold id, or those that do not. Matches are rare, so it branches on them.
func keepID[ID value.NodeID | value.EdgeID](f *frame, ids []ID, id ID, equal bool) bool {
	if f.whole() {
		first := slices.Index(ids, id)
		if first < 0 {
			return !equal
		}
		if equal {
			room, n := f.room(), 0
			for i := first; i < len(ids); i++ {
				if ids[i] == id {
					room[n] = int32(i)
					n++
				}
			}
			return f.narrowTo(n)
		}
	}
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		n += one((ids[i] == id) == equal)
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
