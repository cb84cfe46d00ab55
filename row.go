package pathvm

import (
	"reflect"
	"strconv"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// Row is one row of a result. It is valid for its own turn of the loop; what is read from it is
// the caller's to keep. Columns count from 0.
type Row struct {
	result *Result
	turn   uint64
}

func (r Row) valid() bool { return r.result != nil && r.result.turn == r.turn }

// Len returns the number of cells.
func (r Row) Len() int {
	if !r.valid() {
		return 0
	}
	return len(r.result.row)
}

// Type returns the type of a cell, or 0 if there is no such cell.
func (r Row) Type(column int) Type {
	if column < 0 || column >= r.Len() {
		return 0
	}
	return typeOfKind(r.result.row[column].Kind())
}

// Values returns the cells. Each is nil, a bool, an int64, a float64, a string, a []any,
// a map[string]any, a [Node], an [Edge], a [Path], an [Instant] or a [Duration].
func (r Row) Values() ([]any, error) {
	if !r.valid() {
		return nil, r.noCell(0)
	}
	values, out := make([]any, r.Len()), r.exporter()
	for i := range values {
		var err error
		if values[i], err = r.export(&out, i); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Get returns a cell as a T, converting it as [Row.Scan] does. Reading a bool, an int, an int64,
// a float64 or a string allocates nothing.
func Get[T any](row Row, column int) (T, error) {
	var plain T
	if column >= 0 && column < row.Len() && convert.SetPlain(&plain, row.result.row[column]) {
		return plain, row.pace(row.result.row[column].Size())
	}
	var other T // apart from plain, because reflection moves it to the heap
	if !row.valid() {
		return other, row.noCell(column)
	}
	out := row.exporter()
	err := row.scan(&out, column, &other)
	return other, err
}

// Scan stores the cells in the variables that dest points to, one for each column; nil skips
// one. A variable may have a type of [Row.Values], any integer or float type that holds the
// number, [time.Time], [time.Duration], or be a slice, string-keyed map or pointer of these.
// Null goes only into a pointer, a slice, a map or an any.
//
// A struct takes a map, or the properties of a node or an edge, by the names that [Fields] describes.
// Those without a field are left out, and fields without a value are zeroed.
func (r Row) Scan(dest ...any) error {
	if !r.valid() {
		return r.noCell(0)
	}
	if len(dest) != r.Len() {
		return r.fail(fault.Refuse(diag.Span{}, "Scan got %d variables for %d columns", len(dest), r.Len()))
	}
	out := r.exporter()
	for i, d := range dest {
		if d == nil || convert.SetPlain(d, r.result.row[i]) {
			continue
		}
		if err := r.scan(&out, i, d); err != nil {
			return err
		}
	}
	return nil
}

// ScanStruct is [Row.Scan] into the fields of the struct that dest points to. Each column must have
// a field of its name, as [Fields] describes.
func (r Row) ScanStruct(dest any) error {
	if !r.valid() {
		return r.noCell(0)
	}
	pointers, err := r.converter().FieldPointers(dest, r.result.columns)
	if err != nil {
		return r.fail(err)
	}
	return r.Scan(pointers...)
}

func (r Row) scan(out *convert.Exporter, column int, dest any) error {
	cell, err := r.export(out, column)
	if err != nil {
		return err
	}
	if pointer := reflect.ValueOf(dest); pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		err = fault.Refuse(diag.Span{}, "expected a pointer to a variable, not %T", dest)
	} else if err = r.converter().Assign(pointer.Elem(), cell); err == nil {
		return nil
	}
	return r.fail(fault.About(err, diag.Span{}, "column "+strconv.Quote(r.result.columns[column])))
}

// exporter returns the means to copy cells. All that one copies counts against the memory limit together.
func (r Row) exporter() convert.Exporter { return r.converter().Exporter(r.result.ctx, r.result.graph) }

func (r Row) export(out *convert.Exporter, column int) (any, error) {
	if column < 0 || column >= r.Len() {
		return nil, r.noCell(column)
	}
	before := out.Copied()
	cell, err := out.Export(r.result.row[column])
	if err != nil {
		return nil, r.fail(err)
	}
	return cell, r.pace(out.Copied() - before)
}

func (r Row) pace(bytes int64) error { return r.fail(r.result.pace(bytes)) }

func (r Row) converter() convert.Converter { return r.result.program.settings.converter() }

// Text returns a cell as the dialect's own tools print it. Only this tells nGQL's EMPTY from null.
func (r Row) Text(column int) (string, error) {
	if column < 0 || column >= r.Len() {
		return "", r.noCell(column)
	}
	text, err := r.text(r.result.row[column : column+1])
	if err != nil {
		return "", r.fail(err)
	}
	return text, r.pace(int64(len(text)))
}

func (r Row) text(cell []value.Value) (_ string, err error) {
	defer fault.Contain(&err)
	if r.result.notation == nil {
		if cell[0].Kind() == value.StringKind || cell[0].IsNull() {
			return cell[0].Str(), nil
		}
		return cell[0].String(), nil
	}
	env := builtin.Env{Context: r.result.ctx, Graph: r.result.graph, Budget: new(r.converter().Meter(r.result.ctx))}
	text, err := r.result.notation.Call(&env, cell)
	return text.Str(), err
}

// AppendJSON appends the row as a JSON array. NaN and the infinities become the strings "NaN",
// "Infinity" and "-Infinity", and temporal values ISO 8601 strings. On failure b is returned as it was.
func (r Row) AppendJSON(b []byte) ([]byte, error) {
	if !r.valid() {
		return b, r.noCell(0)
	}
	text, out := append(b, '['), r.exporter()
	for i := range r.result.row {
		if i > 0 {
			text = append(text, ',')
		}
		var err error
		if text, err = r.appendJSON(text, &out, i); err != nil {
			return b, err
		}
	}
	return append(text, ']'), nil
}

// AppendCellJSON is [Row.AppendJSON] for one cell, so that a wide row need not be in memory at once.
func (r Row) AppendCellJSON(b []byte, column int) ([]byte, error) {
	if column < 0 || column >= r.Len() {
		return b, r.noCell(column)
	}
	text, err := r.appendJSON(b, nil, column)
	if err != nil {
		return b, err
	}
	return text, nil
}

// appendJSON takes a nil exporter to mean one for this cell alone.
func (r Row) appendJSON(b []byte, out *convert.Exporter, column int) ([]byte, error) {
	if text, plain := convert.AppendPlainJSON(b, r.result.row[column]); plain {
		return text, r.pace(int64(len(text) - len(b)))
	}
	if out == nil {
		out = new(r.exporter())
	}
	cell, err := r.export(out, column)
	if err == nil {
		b, err = r.converter().AppendJSON(b, cell)
	}
	return b, r.fail(err)
}

// MarshalJSON returns what [Row.AppendJSON] appends.
func (r Row) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil) }

func (r Row) noCell(column int) error {
	if !r.valid() {
		return r.fail(fault.Refuse(diag.Span{}, "a row can be read only during its own turn of the loop"))
	}
	return r.fail(fault.Refuse(diag.Span{}, "no column %d in a row of %d", column, r.Len()))
}

func (Row) fail(err error) error { return defaults.publish(err, running, "") }
