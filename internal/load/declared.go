package load

import (
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// asDeclared reads a column as its declared type, and fails at a cell that does not fit.
func (c *column) asDeclared() (store.Column, error) {
	t, declared, stored := c.table, c.declared, c.declared.Kind
	if declared.List {
		stored = record.AnyKind
	}
	decimal, err := c.declaredMark()
	if err != nil {
		return store.Column{}, err
	}
	read := func(cell string) value.Value { return declared.Read(cell, decimal) }
	typed, refused, err := c.convert(stored, read)
	if refused && t.exporter == neptune && declared.Kind == value.DateKind { // Neptune's Date may have a time
		declared.Kind = value.ZonedDateTimeKind
		typed, refused, err = c.convert(record.AnyKind, read)
	}
	if refused {
		line, cell := c.first(func(cell string) bool { return read(cell).IsNull() })
		return typed, t.misfit(line, c.name, declared, cell)
	}
	if declared.Name == "point" {
		t.warnf(0, "column %s is kept as text, since there is no type for points", quote(c.name))
	}
	return typed, err
}

func (in *input) misfit(line int, name string, declared literal.Type, cell string) error {
	if declared.List {
		declared.Name += "[]"
	}
	return in.errorf(line, "column %s is declared as %s, but holds %s", quote(name), declared.Name, quote(cell))
}

// declaredMark returns the decimal mark for a column of declared numbers.
func (c *column) declaredMark() (byte, error) {
	kind := c.declared.Kind
	if c.declared.List || kind != value.FloatKind && (kind != value.IntKind || !c.hasMarks()) {
		return literal.UnknownMark, nil
	}
	n, err := c.census()
	if err != nil {
		return 0, err
	}
	if kind == value.FloatKind {
		return c.decimalMark(n)
	}
	// In a column of integers every mark should be one of thousands. Unless other cells prove it, doubt the one that is usually decimal.
	mark := c.table.usualMark()
	if points, commas := n.of(literal.PointNumber), n.of(literal.CommaNumber); commas > points {
		mark = ','
	} else if commas == points && mark == ',' {
		if line, cell := c.first(func(cell string) bool { return strings.Contains(cell, ",") && literal.ShapeOf(cell).TwoReadings() }); line > 0 {
			c.table.warnf(line, "the comma in %s is read as a thousands mark, since column %s is declared as %s", quote(cell), quote(c.name), c.declared.Name)
		}
	}
	return mark, nil
}
