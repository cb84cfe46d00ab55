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
	values := make([]any, r.Len())
	for i := range values {
		var err error
		if values[i], err = r.export(i); err != nil {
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
		return plain, nil
	}
	var other T // apart from plain, because reflection moves it to the heap
	err := row.scan(column, &other)
	return other, err
}

// Scan stores the cells in the variables that dest points to, one for each column; nil skips
// one. A variable may have a type of [Row.Values], any integer or float type that holds the
// number, [time.Time], [time.Duration], or be a slice, string-keyed map or pointer of these.
// Null goes only into a pointer, a slice, a map or an any.
func (r Row) Scan(dest ...any) error {
	if !r.valid() {
		return r.noCell(0)
	}
	if len(dest) != r.Len() {
		return r.fail(fault.Refuse(diag.Span{}, "Scan got %d variables for %d columns", len(dest), r.Len()))
	}
	for i, d := range dest {
		if d == nil || convert.SetPlain(d, r.result.row[i]) {
			continue
		}
		if err := r.scan(i, d); err != nil {
			return err
		}
	}
	return nil
}

func (r Row) scan(column int, dest any) error {
	cell, err := r.export(column)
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

func (r Row) export(column int) (any, error) {
	if column < 0 || column >= r.Len() {
		return nil, r.noCell(column)
	}
	out := r.converter().Exporter(r.result.ctx, r.result.graph)
	cell, err := out.Export(r.result.row[column])
	return cell, r.fail(err)
}

func (r Row) converter() convert.Converter { return r.result.program.settings.converter() }

// Text returns a cell as the dialect's own tools print it. Only this tells nGQL's EMPTY from null.
func (r Row) Text(column int) (string, error) {
	if column < 0 || column >= r.Len() {
		return "", r.noCell(column)
	}
	text, err := r.text(r.result.row[column : column+1])
	return text, r.fail(err)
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
	out := append(b, '[')
	for i, cell := range r.result.row {
		if i > 0 {
			out = append(out, ',')
		}
		var plain bool
		if out, plain = convert.AppendPlainJSON(out, cell); plain {
			continue
		}
		exported, err := r.export(i)
		if err == nil {
			out, err = r.converter().AppendJSON(out, exported)
		}
		if err != nil {
			return b, r.fail(err)
		}
	}
	return append(out, ']'), nil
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
