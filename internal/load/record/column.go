package record

import (
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// NewColumn returns a column for values of a kind.
func NewColumn(kind value.Kind, rows int) store.Column {
	c := store.Column{Missing: make([]bool, rows)}
	switch kind {
	case value.IntKind:
		c.Ints = make([]int64, rows)
	case value.FloatKind:
		c.Floats = make([]float64, rows)
	case value.StringKind:
		c.Strings = make([]string, rows)
	default:
		c.Values = make([]value.Value, rows)
	}
	return c
}

// SetCell stores a value that is of the column's kind, or null.
func SetCell(c *store.Column, row int, v value.Value) {
	switch {
	case v.IsNull():
		c.Missing[row] = true
	case c.Ints != nil:
		c.Ints[row] = v.Int()
	case c.Floats != nil:
		c.Floats[row] = v.Float()
	case c.Strings != nil:
		c.Strings[row] = v.Str()
	default:
		c.Values[row] = v
	}
}

// WithoutNeedlessFlags drops the flags of a column in which nothing is missing.
func WithoutNeedlessFlags(c store.Column) store.Column {
	if !slices.Contains(c.Missing, true) {
		c.Missing = nil
	}
	return c
}

// ColumnOf returns values as a column, which is typed if they are of one kind.
func ColumnOf(name string, values []value.Value) store.Column {
	kind := value.NullKind
	for _, v := range values {
		if kind == value.NullKind {
			kind = v.Kind()
		} else if !v.IsNull() && v.Kind() != kind {
			kind = AnyKind
			break
		}
	}
	c := NewColumn(kind, len(values))
	c.Name = name
	for row, v := range values {
		SetCell(&c, row, v)
	}
	return WithoutNeedlessFlags(c)
}

// AnyKind asks for a column of values of any kind.
const AnyKind = value.EmptyKind

// Cell returns the value in a row of a column, or null.
func Cell(c store.Column, row int) value.Value {
	switch {
	case c.Missing != nil && c.Missing[row]:
		return value.Null
	case c.Ints != nil:
		return value.Int(c.Ints[row])
	case c.Floats != nil:
		return value.Float(c.Floats[row])
	case c.Strings != nil:
		return value.String(c.Strings[row])
	}
	return c.Values[row]
}

// IsEmpty reports whether a column has no values.
func IsEmpty(c store.Column) bool { return c.Missing != nil && !slices.Contains(c.Missing, false) }
