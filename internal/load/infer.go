package load

import (
	"math/bits"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// shape is a set of things that a cell could be.
type shape uint16

const (
	filled      shape = 1 << iota
	pointNumber       // a number, if the decimal mark is a point
	commaNumber       // a number, if it is a comma
	pointFloat
	commaFloat
	longInteger // a float cannot hold it exactly
	code        // digits that would lose something as a number
	infinite
	boolean
	instant
	timed      // an instant with a time of day and no zone
	shapeCount = iota
)

// twoReadings is the shape of 1.234 and of 1,234.
func (s shape) twoReadings() bool {
	return s&pointNumber != 0 && s&commaNumber != 0 && (s&pointFloat != 0) != (s&commaFloat != 0)
}

func shapeOf(cell string) shape {
	if cell == "" {
		return 0
	}
	var buffer [32]byte
	s := filled
	for i, decimal := range [...]byte{'.', ','} {
		n, ok := scanNumeral(buffer[:0], cell, decimal)
		if !ok {
			continue
		}
		s |= pointNumber << i
		switch {
		case n.code:
			s |= code
		case n.float:
			s |= pointFloat << i
		case n.digits > 15:
			s |= longInteger
		}
	}
	if s != filled {
		return s
	}
	if _, ok := nonFinite[cell]; ok {
		return s | infinite
	}
	if !readBoolean(cell).IsNull() {
		return s | boolean
	}
	if kind, _, ok := scanInstant(cell); kind == value.LocalDateTimeKind && ok {
		return s | instant | timed
	} else if ok {
		return s | instant
	}
	return s
}

func readBoolean(cell string) value.Value {
	if truth := strings.EqualFold(cell, "true"); truth || strings.EqualFold(cell, "false") {
		return value.Bool(truth)
	}
	return value.Null
}

// census counts the cells of a column by shape.
type census [shapeCount]int

func (n *census) of(s shape) int { return n[bits.TrailingZeros16(uint16(s))] }

// most reports whether cells is at least half of the column.
func (n *census) most(cells int) bool { return cells > 0 && 2*cells >= n.of(filled) }

func (c *column) census() (*census, error) {
	var total census
	var mu sync.Mutex
	err := c.eachChunk(func(part chunk) {
		var n census
		for _, cell := range part.cells {
			for s := uint16(shapeOf(cell)); s != 0; s &= s - 1 {
				n[bits.TrailingZeros16(s)]++
			}
		}
		mu.Lock()
		defer mu.Unlock()
		for i := range n {
			total[i] += n[i]
		}
	})
	return &total, err
}

// typed returns the column in the type that its header declares, or else that most of its cells have.
func (c *column) typed() (store.Column, error) {
	if c.declared != "" {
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
	numbers := max(n.of(pointNumber), n.of(commaNumber))
	switch {
	case numbers > 0 && n.most(numbers+n.of(infinite)):
		if n.of(code) == 0 {
			return c.asNumbers(n)
		}
		if !n.most(n.of(code)) {
			line, cell := c.first(func(cell string) bool { return shapeOf(cell)&code != 0 })
			c.table.warnf(line, "%s would change as a number, so all of column %s is read as text", quote(cell), quote(c.name))
		}
	case n.most(n.of(boolean)):
		return c.asMostly("true or false", readBoolean)
	case n.most(n.of(instant)):
		return c.asMostly("a date", instantReader(n.of(timed) > 0))
	default:
		line, cell := c.first(func(string) bool { return true })
		c.table.warnOfLookalike(line, c.name, cell)
	}
	typed, _, err := c.convert(value.StringKind, value.String)
	return typed, err
}

var (
	localDate = regexp.MustCompile(`^\d\d?[-/. ](\d\d?[-/.]|\pL{3,9}\.?[- ])(\d\d|\d{4})( |$)`)
	withUnit  = regexp.MustCompile(`^-?(\p{Sc}\pZ?-?[\d.,]+|[\d.,]+\pZ?[\p{Sc}%])$`)
)

// warnOfLookalike says so if a property is text, but its first cell looks as if it was meant to be more.
func (in *input) warnOfLookalike(line int, name, cell string) {
	switch {
	case localDate.MatchString(cell):
		in.warnf(line, "%s is read as text, since day and month are never guessed: write %s as yyyy-mm-dd to get a date", quote(name), quote(cell))
	case withUnit.MatchString(cell):
		in.warnf(line, "%s is read as text: write %s without its unit to get a number", quote(name), quote(cell))
	}
}

// asMostly reads the cells that it can, and keeps each of the others as text.
func (c *column) asMostly(what string, read func(string) value.Value) (store.Column, error) {
	typed, _, err := c.convert(anyKind, func(cell string) value.Value {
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
	numbers, floats := n.of(pointNumber), n.of(pointFloat)
	if decimal == ',' {
		numbers, floats = n.of(commaNumber), n.of(commaFloat)
	}
	kind := value.IntKind
	if floats+n.of(infinite) > 0 {
		kind = value.FloatKind
	}
	read := func(cell string) value.Value {
		v := readNumber(cell, decimal)
		if kind == value.FloatKind && v.Kind() == value.IntKind && int64(v.Float()) == v.Int() {
			return value.Float(v.Float())
		}
		return v
	}
	if numbers+n.of(infinite) < n.of(filled) || kind == value.FloatKind && n.of(longInteger) > 0 {
		return c.asMostly("a number", read)
	}
	typed, _, err := c.convert(kind, read)
	return typed, err
}

// decimalMark decides between a point and a comma, by the cells that allow only
// one of them, or else by the habit that goes with the separator.
func (c *column) decimalMark(n *census) (byte, error) {
	points, commas := n.of(pointNumber), n.of(commaNumber)
	mark, winner := byte('.'), pointNumber
	if commas > points {
		mark, winner = ',', commaNumber
	}
	if n.of(pointFloat) > 0 && n.of(commaFloat) > 0 {
		odd := func(cell string) bool { return isNumber(cell) && shapeOf(cell)&winner == 0 }
		if line, cell := c.first(odd); line > 0 {
			return 0, c.table.errorf(line, "%s has another decimal mark than the rest of column %s; use one mark, or name the column %s",
				quote(cell), quote(c.name), quote(c.name+":string"))
		}
	}
	if points != commas || n.of(pointFloat)+n.of(commaFloat) == 0 {
		return mark, nil
	}
	if c.declared != "" && n.of(commaFloat) > n.of(pointFloat) || c.declared == "" && c.table.Separator == ';' {
		mark = ','
	}
	doubtful := func(cell string) bool { return shapeOf(cell).twoReadings() && strings.IndexByte(cell, mark) < 0 }
	if line, cell := c.first(doubtful); line > 0 {
		return 0, c.table.errorf(line, "%s in column %s may have a decimal mark or a thousands mark; remove thousands marks, or name the column %s, %s or %s",
			quote(cell), quote(c.name), quote(c.name+":float"), quote(c.name+":int"), quote(c.name+":string"))
	}
	return mark, nil
}
