package load

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/internal/load/record"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// newTypedTable makes a table of columns that have their types already, as in Parquet and JSON.
// Properties stay as they are. Keys, ends and labels go through blocks, like those of a text file.
func newTypedTable(in *input, rows *record.Table) (*table, error) {
	switch {
	case in.Content == Graph:
		return nil, in.errorf(0, "this is a table, not a whole graph; load it as nodes or as edges")
	case in.Header == NoHeader:
		return nil, in.errorf(0, "the columns of this format always have names, so it cannot be read with no header")
	}
	p := preview{input: in, rows: make([][]string, min(rows.Rows, sampleRows))}
	var names []string
	for _, c := range rows.Columns {
		names = append(names, c.Name)
		for row := range p.rows {
			p.rows[row] = append(p.rows[row], literal.Spell(record.Cell(c, row)))
		}
	}
	p.header = parseHeader(names)
	from, err := p.interpret()
	if err != nil {
		return nil, err
	}
	for i, f := range p.header {
		if (f.role == keyRole || f.isEnd()) && !f.declared.Declared() && rows.Columns[i].Strings != nil {
			p.header[i].declared = literal.Text
		}
	}
	t := newTable(in, layout{header: p.header, exporter: from})
	t.given = rows
	const blockRows = 1 << 15
	for b := t.newBlock(); t.rows < rows.Rows && err == nil; {
		if err = t.fill(b, min(blockRows, rows.Rows-t.rows)); err == nil {
			err = t.appendBlock(b)
		}
	}
	return t, err
}

// isGiven reports whether a column is in t.given, and not in blocks.
func (t *table) isGiven(f field) bool { return t.given != nil && f.role == propertyRole }

// fill puts the next rows of t.given into a block.
func (t *table) fill(b *block, rows int) error {
	if err := t.ctx.Err(); err != nil {
		return t.readError(err)
	}
	t.reset(b)
	for b.rows = 0; b.rows < rows; b.rows++ {
		b.lines.note(b.rows, t.given.Line(t.rows+b.rows))
	}
	for i, f := range t.header {
		if t.isGiven(f) || f.role == ignoredRole {
			continue
		}
		c, r := t.given.Columns[i], &b.runs[i]
		if c.Ints != nil && c.Missing == nil && !r.isText {
			r.ints = append(r.ints, c.Ints[t.rows:t.rows+rows]...)
			continue
		}
		for row := t.rows; row < t.rows+rows; row++ {
			switch v := record.Cell(c, row); {
			case v.Kind() == value.ListKind && f.role == labelRole:
				r.add([]byte(joinLabels(v)))
			case v.Kind() == value.ListKind || v.Kind() == value.MapKind:
				return t.errorf(t.given.Line(row), "a key, an end or a type must be a string or an integer, but column %s holds %s", quote(f.name), quote(v.String()))
			default:
				r.add([]byte(literal.Spell(v)))
			}
		}
	}
	if t.ends != nil {
		t.ends.resolve(b)
	}
	return nil
}

// joinLabels returns a label, or a list of them, as a cell of a table would hold it.
func joinLabels(v value.Value) string {
	if v.Kind() != value.ListKind {
		return literal.Spell(v)
	}
	var labels []string
	for _, label := range v.List() {
		labels = append(labels, literal.Spell(label))
	}
	return strings.Join(labels, literal.ItemSeparator)
}

// settle gives a column of rows the type that is declared for it, if any. Otherwise it reads ISO dates
// where the format has no type for them, and warns of text that looks as if it was meant to be more.
func (in *input) settle(rows *record.Table, c store.Column, declared literal.Type) (store.Column, error) {
	if declared.Declared() {
		return in.retype(rows, c, declared)
	}
	if slices.ContainsFunc(c.Values, value.Value.IsNumber) {
		if row := slices.IndexFunc(c.Values, func(v value.Value) bool { return literal.IsNumber(v.Str()) }); row >= 0 {
			in.warnf(rows.Line(row), "%s is text, unlike other numbers in %s; declare its type to make them alike", quote(c.Values[row].Str()), quote(c.Name))
		}
	}
	first := slices.IndexFunc(c.Strings, isKnown)
	if first < 0 {
		return c, nil
	}
	cell, line := c.Strings[first], rows.Line(first)
	var n census
	if isTyped(cell) {
		for _, cell := range c.Strings {
			n.count(literal.ShapeOf(cell))
		}
	}
	switch {
	case !rows.HasDates && n.of(literal.Instant) == presentIn(c):
		read, values := literal.InstantReader(n.of(literal.Timed) > 0), make([]value.Value, rows.Rows)
		for row, cell := range c.Strings {
			values[row] = read(cell)
		}
		in.warnOfMixedZones(line, c.Name, &n)
		return record.ColumnOf(c.Name, values), nil
	case n.all(n.of(literal.PointNumber)) && n.of(literal.Code) == 0 && !slices.Contains(usualNames[keyRole], c.Name):
		number := "int"
		if n.of(literal.PointFloat) > 0 {
			number = "float"
		}
		in.warnf(line, "%s is all numbers, such as %s, but the file says that it is text; --types %s reads them as numbers", quote(c.Name), quote(cell), quote(c.Name+":"+number))
	default:
		in.warnOfLookalike(line, c.Name, cell)
	}
	return c, nil
}

// presentIn counts the values in a column of strings.
func presentIn(c store.Column) int {
	present := len(c.Strings)
	for _, missing := range c.Missing {
		present -= rank(missing)
	}
	return present
}

func (in *input) retype(rows *record.Table, c store.Column, declared literal.Type) (store.Column, error) {
	values := make([]value.Value, rows.Rows)
	for row := range values {
		v := record.Cell(c, row)
		if values[row] = declared.Convert(v); values[row].IsNull() && literal.Spell(v) != "" {
			return c, in.misfit(rows.Line(row), c.Name, declared, literal.Spell(v))
		}
	}
	return record.ColumnOf(c.Name, values), nil
}
