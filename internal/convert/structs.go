package convert

import (
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/runtime/value"
)

// field is an exported field of a host's struct, under the name that queries know it by.
type field struct {
	name  string
	index []int
}

var fieldCache sync.Map // from reflect.Type to []field

// fieldsOf returns the fields of a struct type, then those of the structs that it embeds. Of two with one name, the first counts.
func fieldsOf(t reflect.Type) []field {
	if known, ok := fieldCache.Load(t); ok {
		return known.([]field)
	}
	var own, embedded, fields []field
	for f := range t.Fields() {
		switch tag := f.Tag.Get("pathvm"); {
		case tag == "-":
		case tag == "" && f.Anonymous && f.Type.Kind() == reflect.Struct && len(fieldsOf(f.Type)) > 0:
			for _, inner := range fieldsOf(f.Type) {
				embedded = append(embedded, field{inner.name, slices.Concat(f.Index, inner.index)})
			}
		case !f.IsExported():
		case tag == "":
			own = append(own, field{uncapitalized(f.Name), f.Index})
		default:
			own = append(own, field{tag, f.Index})
		}
	}
	for _, f := range append(own, embedded...) {
		if !slices.ContainsFunc(fields, func(earlier field) bool { return earlier.name == f.name }) {
			fields = append(fields, f)
		}
	}
	fieldCache.Store(t, fields)
	return fields
}

// uncapitalized puts the first word of a Go name in lower case: firstName, id, ids, urlPath.
func uncapitalized(name string) string {
	letters := []rune(name)
	end := slices.IndexFunc(letters, func(r rune) bool { return !unicode.IsUpper(r) })
	if end < 0 {
		end = len(letters)
	} else if end > 1 && unicode.IsLower(letters[end]) && string(letters[end:]) != "s" {
		end-- // the last capital starts the next word
	}
	return strings.ToLower(string(letters[:end])) + string(letters[end:])
}

// IsRecord reports whether t is a host's struct that stands for a map. A struct that shows no field, like
// time.Time or big.Int, does not, since all that it holds would be lost. Nor does one of the API's own.
func (c Converter) IsRecord(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && len(fieldsOf(t)) > 0 && reflect.TypeOf(c.Types.Unwrap(reflect.Zero(t).Interface())) == t
}

// Fields returns the fields of a record, or of one that x points to, by name.
func (c Converter) Fields(x any) (map[string]any, error) {
	record := reflect.Indirect(reflect.ValueOf(x))
	if !record.IsValid() || !c.IsRecord(record.Type()) {
		return nil, fault.Refuse(diag.Span{}, "expected a struct with exported fields, or a pointer to one, not %T", x)
	}
	named := map[string]any{}
	for _, f := range fieldsOf(record.Type()) {
		named[f.name] = record.FieldByIndex(f.index).Interface()
	}
	return named, nil
}

func (in *Importer) record(x reflect.Value, depth int) (_ value.Value, err error) {
	fields := fieldsOf(x.Type())
	if err := in.meter.Hold(int64(len(fields)) * 2 * value.Bytes); err != nil {
		return value.Null, err
	}
	entries := make([]value.Entry, len(fields))
	for i, f := range fields {
		entries[i].Key = f.name
		if entries[i].Value, err = in.value(x.FieldByIndex(f.index).Interface(), depth); err != nil {
			return value.Null, err
		}
	}
	return value.Map(entries), nil
}

// assignRecord leaves out the entries that have no field, and zeroes the fields that have no entry.
func (c Converter) assignRecord(to reflect.Value, entries map[string]any) error {
	for _, f := range fieldsOf(to.Type()) {
		variable := to.FieldByIndex(f.index)
		if x := entries[f.name]; x == nil {
			variable.SetZero()
		} else if err := c.Assign(variable, x); err != nil {
			return fault.About(err, diag.Span{}, "field "+f.name)
		}
	}
	return nil
}

// FieldPointers returns a pointer to the field for each column, in the record that dest points to.
func (c Converter) FieldPointers(dest any, columns []string) ([]any, error) {
	pointer := reflect.ValueOf(dest)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() || !c.IsRecord(pointer.Type().Elem()) {
		return nil, fault.Refuse(diag.Span{}, "expected a pointer to a struct with a field for each column, not %T", dest)
	}
	record, pointers := pointer.Elem(), make([]any, len(columns))
	fields := fieldsOf(record.Type())
	for i, column := range columns {
		at := slices.IndexFunc(fields, func(f field) bool { return f.name == column })
		if at < 0 {
			return nil, fault.Refuse(diag.Span{}, "%v has no field for the column %q: rename the column with AS, or tag a field `pathvm:%[2]q`", record.Type(), column)
		}
		pointers[i] = record.FieldByIndex(fields[at].index).Addr().Interface()
	}
	return pointers, nil
}
