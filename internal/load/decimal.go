package load

import (
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
)

// decimalMark decides between a point and a comma: by the cells that allow only one of
// them, else by the other columns, else by the habit that goes with the separator.
func (c *column) decimalMark(n *census) (byte, error) {
	t := c.table
	points, commas := n.of(literal.PointNumber), n.of(literal.CommaNumber)
	mark, winner := byte('.'), literal.PointNumber
	if commas > points {
		mark, winner = ',', literal.CommaNumber
	}
	if n.of(literal.PointFloat) > 0 && n.of(literal.CommaFloat) > 0 {
		odd := func(cell string) bool { return literal.IsNumber(cell) && literal.ShapeOf(cell)&winner == 0 }
		if line, cell := c.first(odd); line > 0 {
			return 0, t.errorf(line, "%s has another decimal mark than the rest of column %s; use one mark, or name the column %s",
				quote(cell), quote(c.name), quote(c.name+":string"))
		}
	}
	if points != commas || n.of(literal.PointFloat)+n.of(literal.CommaFloat) == 0 {
		return mark, nil
	}
	if c.declared.Declared() && n.of(literal.CommaFloat) > n.of(literal.PointFloat) || !c.declared.Declared() && t.usualMark() == ',' {
		mark = ','
	}
	grouped := func(cell string) bool {
		return literal.ShapeOf(cell).TwoReadings() && strings.IndexByte(cell, mark) < 0
	}
	line, cell := c.first(grouped)
	switch {
	case line == 0:
		return mark, nil
	case t.provenMark == 0 || c.declared.Declared():
		return 0, t.errorf(line, "%s in column %s may have a decimal mark or a thousands mark; remove thousands marks, or name the column %s, %s or %s",
			quote(cell), quote(c.name), quote(c.name+":float"), quote(c.name+":int"), quote(c.name+":string"))
	}
	t.warnf(line, "%s in column %s is read as %v, since other columns show that the decimal mark is %q",
		quote(cell), quote(c.name), literal.ReadNumber(cell, mark), string(mark))
	return mark, nil
}

// usualMark returns the decimal mark of a column that does not show its own.
func (t *table) usualMark() byte {
	switch {
	case t.provenMark != 0:
		return t.provenMark
	case t.Separator == ';':
		return ','
	}
	return '.'
}

// findProvenMark returns the decimal mark that the columns of numbers agree on, or 0.
func (t *table) findProvenMark() (mark byte, err error) {
	for _, c := range t.withRole(propertyRole) {
		if c.declared.Declared() {
			continue
		}
		n, err := c.census()
		if err != nil {
			return 0, err
		}
		own, points, commas := byte('.'), n.of(literal.PointNumber), n.of(literal.CommaNumber)
		if commas > points {
			own = ','
		}
		switch {
		case points == commas || !n.all(max(points, commas)) || n.of(literal.Code) > 0:
		case mark != 0 && mark != own:
			return 0, nil
		default:
			mark = own
		}
	}
	return mark, nil
}
