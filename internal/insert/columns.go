package insert

import (
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
)

// columns gathers the properties of consecutive elements.
type columns struct {
	all    []*column // in order of first appearance, and then of name, so that the schema is always the same
	byName map[string]*column
	latest []*column // those that the last row named; the next row most likely names the same
	rows   int
	filled int // cells that are not null
	most   int // rows that may come, or 0 if that is not known
}

func (c *columns) add(w *Writer, properties map[string]any) error {
	fits, err := c.addLikeLatest(w, properties)
	if !fits && err == nil {
		c.expect(properties)
		_, err = c.addLikeLatest(w, properties)
	}
	c.rows++
	return err
}

// addLikeLatest reports whether the properties are just those of the last row. Looking those up takes
// half the time of ranging over the map. If they are not, it may have placed some.
func (c *columns) addLikeLatest(w *Writer, properties map[string]any) (bool, error) {
	if len(properties) != len(c.latest) {
		return false, nil
	}
	for _, column := range c.latest {
		x, found := properties[column.Name]
		if !found {
			return false, nil
		}
		v, err := w.property(column.Name, x)
		if err != nil {
			return false, err
		}
		if !v.IsUnknown() && column.rows <= c.rows {
			column.place(c.rows, v, c.most)
			c.filled++
		}
	}
	return true, nil
}

func (c *columns) expect(properties map[string]any) {
	if c.byName == nil {
		c.byName = map[string]*column{}
	}
	known := len(c.all)
	c.latest = c.latest[:0]
	for name := range properties {
		found := c.byName[name]
		if found == nil {
			found = &column{Column: store.Column{Name: name}}
			c.byName[name], c.all = found, append(c.all, found)
		}
		c.latest = append(c.latest, found)
	}
	slices.SortFunc(c.all[known:], func(a, b *column) int { return strings.Compare(a.Name, b.Name) })
}

// sparse reports whether the elements are so unlike that the table is mostly holes, and should end.
func (c *columns) sparse() bool {
	const mostCellsPerValue = 4
	return len(c.all)*c.rows > mostCellsPerValue*(c.filled+c.rows)
}

// take returns the table so far, and starts the next.
func (c *columns) take() (table []store.Column) {
	for _, column := range c.all {
		if column.rows > 0 {
			table = append(table, column.finish(c.rows))
		}
	}
	*c = columns{most: max(0, c.most-c.rows)}
	return table
}

// column is a store.Column in the making.
type column struct {
	store.Column
	rows int
}

// place puts v in a row beyond all others. The cells stay typed for as long as they are of one kind.
func (c *column) place(row int, v value.Value, most int) {
	switch kind, empty := v.Kind(), c.rows == 0; {
	case kind == value.IntKind && (empty || c.Ints != nil):
		c.Ints = put(c.Ints, row, v.Int(), most)
	case kind == value.FloatKind && (empty || c.Floats != nil):
		c.Floats = put(c.Floats, row, v.Float(), most)
	case kind == value.StringKind && (empty || c.Strings != nil):
		c.Strings = put(c.Strings, row, v.Str(), most)
	default:
		if c.Values == nil {
			c.untype()
		}
		c.Values = put(c.Values, row, v, most)
	}
	if c.markMissing(row, most); c.Missing != nil {
		c.Missing = put(c.Missing, row, false, most)
	}
	c.rows = row + 1
}

// markMissing marks the rows from the last that was placed up to end.
func (c *column) markMissing(end, most int) {
	for row := c.rows; row < end; row++ {
		c.Missing = put(c.Missing, row, true, most)
	}
}

func (c *column) untype() {
	c.Values = make([]value.Value, c.rows)
	for row := range c.Values {
		c.Values[row] = c.at(row)
	}
	c.Ints, c.Floats, c.Strings = nil, nil, nil
}

func (c *column) at(row int) value.Value {
	switch {
	case row >= c.rows || c.Missing != nil && c.Missing[row]:
		return value.Null
	case c.Ints != nil:
		return value.Int(c.Ints[row])
	case c.Floats != nil:
		return value.Float(c.Floats[row])
	case c.Strings != nil:
		return value.String(c.Strings[row])
	default:
		return c.Values[row]
	}
}

func (c *column) finish(rows int) store.Column {
	if c.rows == 0 {
		return store.Column{}
	}
	c.markMissing(rows, rows)
	return store.Column{
		Name: c.Name, Ints: fit(c.Ints, rows), Floats: fit(c.Floats, rows), Strings: fit(c.Strings, rows),
		Values: fit(c.Values, rows), Missing: fit(c.Missing, rows),
	}
}

// put sets an item beyond all others, with zeros before it.
func put[T any](items []T, at int, item T, most int) []T {
	if at >= cap(items) {
		items = grown(items, at+1, most)
	}
	items = items[:at+1]
	items[at] = item
	return items
}

// grown makes room for length items. Where the most is known it goes there in eightfold steps, which
// copies little, and yet wastes little on a table that ends early.
func grown[T any](items []T, length, most int) []T {
	room := 2 * length
	if most >= length {
		for room = most; room/8 >= length; {
			room /= 8
		}
	}
	return append(pages.Make[T](0, room), items...)
}

// fit gives items that length and little spare room, since the store keeps them. It leaves nil alone.
func fit[T any](items []T, length int) []T {
	if items == nil {
		return nil
	}
	if cap(items) < length || cap(items) > length+length/8 {
		items = grown(items, length, length)
	}
	return items[:length]
}
