package pathvm

import (
	"reflect"
	"strconv"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/diag"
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
	if column >= 0 && column < row.Len() && setPlain(&plain, row.result.row[column]) {
		return plain, nil
	}
	var other T // apart from plain, because reflection moves it to the heap
	err := row.convert(column, &other)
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
		return r.fail(refuse(diag.Span{}, "Scan got %d variables for %d columns", len(dest), r.Len()))
	}
	for i, d := range dest {
		if d == nil || setPlain(d, r.result.row[i]) {
			continue
		}
		if err := r.convert(i, d); err != nil {
			return err
		}
	}
	return nil
}

// setPlain stores a scalar in a variable of just its type, and reports whether it could.
func setPlain(dest any, v value.Value) bool {
	switch d := dest.(type) {
	case *int64:
		return v.Kind() == value.IntKind && set(d, v.Int())
	case *int:
		return v.Kind() == value.IntKind && int64(int(v.Int())) == v.Int() && set(d, int(v.Int()))
	case *float64:
		return v.IsNumber() && set(d, v.Float())
	case *string:
		return v.Kind() == value.StringKind && set(d, v.Str())
	case *bool:
		return v.Kind() == value.BoolKind && set(d, v.IsTrue())
	}
	return false
}

func set[T any](variable *T, v T) bool {
	if variable != nil {
		*variable = v
	}
	return variable != nil
}

func (r Row) convert(column int, dest any) error {
	cell, err := r.export(column)
	if err != nil {
		return err
	}
	if pointer := reflect.ValueOf(dest); pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		err = refuse(diag.Span{}, "expected a pointer to a variable, not %T", dest)
	} else if err = assign(pointer.Elem(), cell); err == nil {
		return nil
	}
	return r.fail(about(err, diag.Span{}, "column "+strconv.Quote(r.result.columns[column])))
}

func (r Row) export(column int) (any, error) {
	if column < 0 || column >= r.Len() {
		return nil, r.noCell(column)
	}
	out := exporter{graph: r.result.graph, meter: r.meter()}
	cell, err := out.export(r.result.row[column])
	return cell, r.fail(err)
}

func (r Row) meter() budget.Budget { return r.result.program.settings.meter(r.result.ctx) }

// Text returns a cell as the dialect's own tools print it. Only this tells nGQL's EMPTY from null.
func (r Row) Text(column int) (string, error) {
	if column < 0 || column >= r.Len() {
		return "", r.noCell(column)
	}
	text, err := r.text(r.result.row[column : column+1])
	return text, r.fail(err)
}

func (r Row) text(cell []value.Value) (_ string, err error) {
	defer contain(&err)
	if r.result.notation == nil {
		if cell[0].Kind() == value.StringKind || cell[0].IsNull() {
			return cell[0].Str(), nil
		}
		return cell[0].String(), nil
	}
	env := builtin.Env{Context: r.result.ctx, Graph: r.result.graph, Budget: new(r.meter())}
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
		switch cell.Kind() {
		case value.IntKind:
			out = strconv.AppendInt(out, cell.Int(), 10)
		case value.FloatKind:
			out = appendFloat(out, cell.Float())
		case value.StringKind:
			out = appendString(out, cell.Str())
		default:
			exported, err := r.export(i)
			if err == nil {
				out, err = appendJSON(out, exported)
			}
			if err != nil {
				return b, r.fail(err)
			}
		}
	}
	return append(out, ']'), nil
}

// MarshalJSON returns what [Row.AppendJSON] appends.
func (r Row) MarshalJSON() ([]byte, error) { return r.AppendJSON(nil) }

func (r Row) noCell(column int) error {
	if !r.valid() {
		return r.fail(refuse(diag.Span{}, "a row can be read only during its own turn of the loop"))
	}
	return r.fail(refuse(diag.Span{}, "no column %d in a row of %d", column, r.Len()))
}

func (Row) fail(err error) error { return defaults.publish(err, running, "") }
