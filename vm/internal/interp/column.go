package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/runtime/value"
)

// column holds values by position. While they are all of one scalar kind it holds only their bits, which
// kernels compute with directly. As a column of a list, only its selected positions mean anything.
type column struct {
	kind   value.Kind // of every value, or boxed, or undecided
	bits   []int64
	values []value.Value
}

const (
	boxed     = value.NullKind  // the values are in values
	undecided = value.EmptyKind // there are none yet
)

func pack(v value.Value) (value.Kind, int64) {
	switch kind := v.Kind(); {
	case kind == value.IntKind:
		return kind, v.Int()
	case kind == value.FloatKind:
		return kind, floatBits(v.Float())
	case kind == value.BoolKind:
		return kind, int64(one(v.IsTrue()))
	case kind == value.NodeKind && v.View() == nil && v.Node() != value.NoNode:
		return kind, int64(v.Node())
	case kind == value.EdgeKind && v.View() == nil:
		return kind, int64(v.Edge())
	default:
		return boxed, 0
	}
}

func floatBits(f float64) int64 { return int64(math.Float64bits(f)) }

func floatOf(bits int64) float64 { return math.Float64frombits(uint64(bits)) }

func (c *column) at(i int32) value.Value {
	switch c.kind {
	case value.IntKind:
		return value.Int(c.bits[i])
	case value.FloatKind:
		return value.Float(floatOf(c.bits[i]))
	case value.BoolKind:
		return value.Bool(c.bits[i] != 0)
	case value.NodeKind:
		return value.Node(value.NodeID(c.bits[i]))
	case value.EdgeKind:
		return value.Edge(value.EdgeID(c.bits[i]))
	default:
		return c.values[i]
	}
}

func (c *column) isNumeric() bool { return c.kind == value.IntKind || c.kind == value.FloatKind }

// begin makes room for n values of a kind, and returns their bits.
func (c *column) begin(kind value.Kind, n int) []int64 {
	c.kind, c.bits = kind, sized(c.bits, n)
	return c.bits
}

// set stores a value of any kind.
func (c *column) set(i int32, v value.Value) {
	kind, bits := pack(v)
	if kind != c.kind {
		c.widen(kind)
	}
	if c.kind == boxed {
		c.values[i] = v
	} else {
		c.bits[i] = bits
	}
}

// widen lets the column hold another kind.
func (c *column) widen(kind value.Kind) {
	if c.kind == boxed {
		return
	}
	if c.kind == undecided && kind != boxed {
		c.kind = kind
		return
	}
	c.values = sized(c.values, len(c.bits))
	for i := 0; c.kind != undecided && i < len(c.bits); i++ {
		c.values[i] = c.at(int32(i))
	}
	c.kind = boxed
}

// resize keeps the first n values, or makes room for so many.
func (c *column) resize(n int) {
	if c.bits = sized(c.bits, n); c.kind == boxed {
		c.values = sized(c.values, n)
	}
}

// copyFrom stores the value that another column has at a position.
func (c *column) copyFrom(i int32, from *column, at int32) {
	if c.kind == from.kind && c.kind != boxed {
		c.bits[i] = from.bits[at]
	} else {
		c.set(i, from.at(at))
	}
}

// appendFrom adds the values that another column has at the positions.
func (c *column) appendFrom(m *Machine, from *column, positions []int32) {
	first := len(c.bits)
	reserve(m, &c.bits, len(positions))
	if c.kind == undecided && from.kind != boxed {
		c.kind = from.kind
	}
	if c.resize(first + len(positions)); c.kind == from.kind && c.kind != boxed {
		for j, i := range positions {
			c.bits[first+j] = from.bits[i]
		}
		return
	}
	for j, i := range positions {
		c.copyFrom(int32(first+j), from, i)
	}
}

// release drops what refers to other memory.
func (c *column) release() { c.kind, c.bits, c.values = undecided, c.bits[:0], nil }

func (c *column) footprint() int { return 8*len(c.bits) + len(c.values)*int(value.Bytes) }

// ordinal returns an integer that orders like the bits of a number or a boolean. NaN has none.
func ordinal(kind value.Kind, bits int64) int64 {
	if kind == value.FloatKind && bits < 0 {
		return math.MinInt64 - bits
	}
	return bits
}

// ordered reports whether the values at the positions all have ordinals.
func (c *column) ordered(positions []int32) bool {
	if c.kind == value.FloatKind {
		return !slices.ContainsFunc(positions, func(i int32) bool { return math.IsNaN(floatOf(c.bits[i])) })
	}
	return c.kind == value.IntKind || c.kind == value.BoolKind
}
