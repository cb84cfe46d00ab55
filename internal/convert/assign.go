package convert

import (
	"math"
	"reflect"
	"time"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/value"
)

var (
	timeType     = reflect.TypeFor[time.Time]()
	durationType = reflect.TypeFor[time.Duration]()
)

// Assign stores an exported value in a variable of the host's own type.
func (c Converter) Assign(to reflect.Value, x any) error {
	switch kind := to.Kind(); {
	case x == nil && CanBeNil(kind):
		to.SetZero()
		return nil
	case x == nil:
	case reflect.TypeOf(x).AssignableTo(to.Type()):
		to.Set(reflect.ValueOf(x))
		return nil
	case kind == reflect.Pointer:
		to.Set(reflect.New(to.Type().Elem()))
		return c.Assign(to.Elem(), x)
	}
	if entries, ok := c.entriesOf(x); ok && c.IsRecord(to.Type()) {
		return c.assignRecord(to, entries)
	}
	switch x := x.(type) {
	case []any:
		if to.Kind() == reflect.Slice {
			return c.assignList(to, x)
		}
	case map[string]any:
		if to.Kind() == reflect.Map && to.Type().Key().Kind() == reflect.String {
			return c.assignMap(to, x)
		}
	default:
		if c.assignScalar(to, x) {
			return nil
		}
	}
	return diag.Failf(diag.TypeError, "cannot use %s as a Go %v", c.describeValue(x), to.Type())
}

// entriesOf returns a map, or the properties of a node or an edge.
func (c Converter) entriesOf(x any) (map[string]any, bool) {
	switch x := c.Types.Unwrap(x).(type) {
	case map[string]any:
		return x, true
	case Node:
		return x.Properties, true
	case Edge:
		return x.Properties, true
	}
	return nil, false
}

// CanBeNil reports whether a variable of that kind can hold null.
func CanBeNil(kind reflect.Kind) bool {
	return kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Slice || kind == reflect.Map
}

func (c Converter) assignList(to reflect.Value, items []any) error {
	to.Set(reflect.MakeSlice(to.Type(), len(items), len(items)))
	for i, item := range items {
		if err := c.Assign(to.Index(i), item); err != nil {
			return err
		}
	}
	return nil
}

func (c Converter) assignMap(to reflect.Value, entries map[string]any) error {
	to.Set(reflect.MakeMapWithSize(to.Type(), len(entries)))
	for key, x := range entries {
		entry := reflect.New(to.Type().Elem()).Elem()
		if err := c.Assign(entry, x); err != nil {
			return err
		}
		to.SetMapIndex(reflect.ValueOf(key).Convert(to.Type().Key()), entry)
	}
	return nil
}

// assignScalar converts x to the variable's type if it fits, and reports whether it did.
func (c Converter) assignScalar(to reflect.Value, x any) bool {
	const day, mostSeconds = 24 * 60 * 60, math.MaxInt64/int64(time.Second) - 1
	fits := false
	switch v := c.Types.Unwrap(x).(type) {
	case bool, string:
		fits = to.Kind() == reflect.TypeOf(x).Kind()
	case int64:
		fits = to.CanInt() && !to.OverflowInt(v) && to.Type() != durationType ||
			to.CanUint() && v >= 0 && !to.OverflowUint(uint64(v)) || to.CanFloat()
	case float64:
		fits = to.CanFloat() && !to.OverflowFloat(v)
	case Instant:
		x, fits = v.Time, to.Type() == timeType
	case value.Period:
		fits = to.Type() == durationType && v.Months == 0 && math.Abs(float64(v.Days)*day+float64(v.Seconds)) <= float64(mostSeconds)
		x = (v.Days*day+v.Seconds)*int64(time.Second) + v.Nanos
	}
	if fits {
		to.Set(reflect.ValueOf(x).Convert(to.Type()))
	}
	return fits
}

func (c Converter) describeValue(x any) string {
	switch c.Types.Unwrap(x).(type) {
	case nil:
		return "null"
	case string:
		return "a string"
	case []any:
		return "a list"
	case map[string]any:
		return "a map"
	case Node:
		return "a node"
	case Edge:
		return "an edge"
	case Path:
		return "a path"
	default:
		text, _ := c.AppendJSON(nil, x) // a scalar cannot fail
		return string(text)
	}
}

// SetPlain stores a scalar in a variable of just its type, and reports whether it could.
func SetPlain(dest any, v value.Value) bool {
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
