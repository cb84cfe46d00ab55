package store

import (
	"iter"
	"sort"

	"github.com/pathvm/pathvm/runtime/value"
)

// Column holds one property of consecutive elements, in exactly one of the four typed slices.
type Column struct {
	Name    string
	Ints    []int64
	Floats  []float64
	Strings []string
	Values  []value.Value
	Missing []bool // may be nil
}

func (c *Column) len() int { return len(c.Ints) + len(c.Floats) + len(c.Strings) + len(c.Values) }

func (c *Column) at(i int) value.Value {
	switch {
	case c.Missing != nil && c.Missing[i]:
		return value.Null
	case i < len(c.Ints):
		return value.Int(c.Ints[i])
	case i < len(c.Floats):
		return value.Float(c.Floats[i])
	case i < len(c.Strings):
		return value.String(c.Strings[i])
	default:
		return c.Values[i]
	}
}

// segment is a Column that begins at the element first.
type segment struct {
	first uint32
	Column
}

// series is one property of all elements: disjoint segments in order of id.
type series []segment

func (s series) get(id uint32) value.Value {
	i := len(s) - 1
	if i > 0 {
		i = sort.Search(len(s), func(i int) bool { return s[i].first > id }) - 1
	}
	if i < 0 || id-s[i].first >= uint32(s[i].len()) {
		return value.Null
	}
	return s[i].at(int(id - s[i].first))
}

// cells gives the values that are there, in order of id.
func (s series) cells() iter.Seq2[uint32, value.Value] {
	return func(yield func(uint32, value.Value) bool) {
		for i := range s {
			for j := range s[i].len() {
				if v := s[i].at(j); !v.IsNull() && !yield(s[i].first+uint32(j), v) {
					return
				}
			}
		}
	}
}

// maxGap is the longest run of missing cells that costs less than a new segment.
const maxGap = 16

// add appends a cell beyond all others, to a series that nothing shares yet.
func (s *series) add(id uint32, v value.Value) {
	if n := len(*s); n == 0 || int(id-(*s)[n-1].first) > (*s)[n-1].len()+maxGap {
		*s = append(*s, segment{first: id})
	}
	last := &(*s)[len(*s)-1]
	for last.len() < int(id-last.first) {
		last.pad()
	}
	last.push(v)
}

// pad appends a missing cell to a column that is not empty.
func (c *Column) pad() {
	missing := c.Missing
	if missing == nil {
		missing = make([]bool, c.len())
	}
	c.Missing = nil
	c.push(c.at(0)) // of the right type
	c.Missing = append(missing, true)
}

func (c *Column) push(v value.Value) {
	switch n := c.len(); {
	case v.Kind() == value.IntKind && len(c.Ints) == n:
		c.Ints = append(c.Ints, v.Int())
	case v.Kind() == value.FloatKind && len(c.Floats) == n:
		c.Floats = append(c.Floats, v.Float())
	case v.Kind() == value.StringKind && len(c.Strings) == n:
		c.Strings = append(c.Strings, v.Str())
	case len(c.Values) == n:
		c.Values = append(c.Values, v)
	default:
		mixed := make([]value.Value, n, n+1)
		for i := range mixed {
			mixed[i] = c.at(i)
		}
		*c = Column{Values: append(mixed, v), Missing: c.Missing}
	}
	if c.Missing != nil {
		c.Missing = append(c.Missing, false)
	}
}
