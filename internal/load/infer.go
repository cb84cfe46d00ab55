package load

import (
	"math/bits"
	"slices"
	"sync"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// census counts the cells of a column by shape.
type census [literal.ShapeCount]int

func (n *census) count(s literal.Shape) {
	for s := uint16(s); s != 0; s &= s - 1 {
		n[bits.TrailingZeros16(s)]++
	}
}

func (n *census) of(s literal.Shape) int { return n[bits.TrailingZeros16(uint16(s))] }

// known counts the cells that are neither empty nor a placeholder such as NA.
func (n *census) known() int { return n.of(literal.Filled) - n.of(literal.Placeholder) }

// most reports whether cells is at least half of those that are known.
func (n *census) most(cells int) bool { return cells > 0 && 2*cells >= n.known() }

func (n *census) all(cells int) bool { return cells > 0 && cells == n.known() }

func (c *column) census() (*census, error) {
	if c.shapes != nil {
		return c.shapes, nil
	}
	c.shapes = new(census)
	var mu sync.Mutex
	return c.shapes, c.eachChunk(func(part chunk) {
		var n census
		for _, cell := range part.cells {
			n.count(literal.ShapeOf(cell))
		}
		mu.Lock()
		defer mu.Unlock()
		for i := range n {
			c.shapes[i] += n[i]
		}
	})
}

// typed returns the column in the type that its header declares, or else that most of its cells have.
func (c *column) typed() (store.Column, error) {
	if c.declared.Declared() {
		return c.asDeclared()
	}
	if c.chunks == nil {
		if c.missing != nil {
			c.missing = padded(c.missing, len(c.ints))
		}
		return store.Column{Ints: c.ints, Missing: c.missing}, nil
	}
	n, err := c.census()
	if err != nil {
		return store.Column{}, err
	}
	line, first := c.first(isKnown)
	numbers := max(n.of(literal.PointNumber), n.of(literal.CommaNumber))
	switch {
	case numbers > 0 && n.most(numbers+n.of(literal.Infinite)):
		if n.of(literal.Code) == 0 {
			return c.asNumbers(n)
		}
		// A column of codes such as 007 is plainly text, but one of long numbers is not.
		plainly := n.most(n.of(literal.Code))
		if line, cell := c.first(func(cell string) bool { return isCode(cell) && (!plainly || cell[0] != '0' && cell[0] != '+') }); line > 0 {
			c.table.warnf(line, "%s would change as a number, so all of column %s is read as text", quote(cell), quote(c.name))
		}
	case n.most(n.of(literal.Boolean)):
		return c.asMostly("true or false", literal.ReadBoolean)
	case n.most(n.of(literal.Instant)):
		c.table.warnOfMixedZones(line, c.name, n)
		return c.asMostly("a date", literal.InstantReader(n.of(literal.Timed) > 0))
	case c.table.exporter == apoc && !literal.ReadList(first).IsNull(): // it writes lists in JSON
		return c.asMostly("a list", literal.ReadList)
	case !c.warnOfStrays(n):
		c.table.warnOfLookalike(line, c.name, first)
	}
	typed, _, err := c.convert(value.StringKind, value.String)
	return typed, err
}

func isKnown(cell string) bool { return cell != "" && literal.ShapeOf(cell)&literal.Placeholder == 0 }

func isCode(cell string) bool { return literal.ShapeOf(cell)&literal.Code != 0 }

// asMostly reads the cells that it can, and keeps each of the others as text.
func (c *column) asMostly(what string, read func(string) value.Value) (store.Column, error) {
	typed, _, err := c.convert(record.AnyKind, func(cell string) value.Value {
		if v := read(cell); !v.IsNull() {
			return v
		}
		return value.String(cell)
	})
	if row := slices.IndexFunc(typed.Values, func(v value.Value) bool { return v.Kind() == value.StringKind }); row >= 0 {
		c.table.warnf(c.table.lines.of(row), "%s is not %s like the rest of column %s, and is kept as text", quote(typed.Values[row].Str()), what, quote(c.name))
	}
	return typed, err
}

func (c *column) asNumbers(n *census) (store.Column, error) {
	decimal, err := c.decimalMark(n)
	if err != nil {
		return store.Column{}, err
	}
	numbers, floats := n.of(literal.PointNumber), n.of(literal.PointFloat)
	if decimal == ',' {
		numbers, floats = n.of(literal.CommaNumber), n.of(literal.CommaFloat)
	}
	kind := value.IntKind
	if floats+n.of(literal.Infinite) > 0 {
		kind = value.FloatKind
	}
	read := func(cell string) value.Value {
		v := literal.ReadNumber(cell, decimal)
		if kind == value.FloatKind && v.Kind() == value.IntKind && int64(v.Float()) == v.Int() {
			return value.Float(v.Float())
		}
		return v
	}
	if numbers+n.of(literal.Infinite) < n.of(literal.Filled) || kind == value.FloatKind && n.of(literal.LongInteger) > 0 {
		return c.asMostly("a number", read)
	}
	typed, _, err := c.convert(kind, read)
	return typed, err
}
