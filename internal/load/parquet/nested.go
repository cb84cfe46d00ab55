package parquet

import (
	"errors"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"github.com/pathvm/pathvm/internal/load/literal"
	"github.com/pathvm/pathvm/runtime/value"
)

// field puts the values of a node of the schema together from its leaves. A stored value has a definition
// level, which tells how deep its path is present, and a repetition level, which tells what list it continues.
type field struct {
	leaves                 []*leaf
	definition, repetition int
	repeated               bool
	readOne                func() value.Value // reads an occurrence that is known to be present
}

func (f *field) read() value.Value {
	first := f.leaves[0]
	if first.peek().DefinitionLevel() < f.definition {
		for _, l := range f.leaves {
			l.take()
			for l.peek().RepetitionLevel() > f.repetition { // DuckDB writes a null for each item of a null array of fixed size
				l.take()
			}
		}
		if f.repeated {
			return value.List(nil)
		}
		return value.Null
	}
	if !f.repeated {
		return f.readOne()
	}
	items := []value.Value{f.readOne()}
	for first.peek().RepetitionLevel() == f.repetition {
		items = append(items, f.readOne())
	}
	return value.List(items)
}

func (r *columnReader) newField(column *parquet.Column) (*field, error) {
	f := &field{definition: column.MaxDefinitionLevel(), repetition: column.MaxRepetitionLevel(), repeated: column.Repeated()}
	if column.Leaf() {
		l := &leaf{ctx: r.ctx, pages: column.Pages()}
		r.leaves, f.leaves = append(r.leaves, l), []*leaf{l}
		convert := r.converter(column.Type())
		f.readOne = func() value.Value { return convert(l.take()) }
		return f, nil
	}
	parts, err := r.newParts(f, column)
	if err != nil {
		return nil, err
	}
	f.readOne = func() value.Value {
		entries := make([]value.Entry, len(parts))
		for i, part := range parts {
			entries[i] = value.Entry{Key: column.Columns()[i].Name(), Value: part.read()}
		}
		return value.Map(entries)
	}
	inner := column.Columns()[0]
	wraps := len(parts) == 1 && inner.Repeated()
	switch logicalType(column.Type()).(type) {
	case *format.ListType:
		if wraps {
			f.readOne = listReader(parts[0], inner, column.Name())
		}
	case *format.MapType:
		if wraps && len(inner.Columns()) > 0 {
			f.readOne = mapReader(parts[0], inner.Columns())
		}
	case *format.VariantType:
		return nil, errors.New("the type VARIANT is not supported; cast it to JSON")
	}
	return f, nil
}

func (r *columnReader) newParts(whole *field, column *parquet.Column) (parts []*field, err error) {
	for _, child := range column.Columns() {
		part, err := r.newField(child)
		if err != nil {
			return nil, err
		}
		parts, whole.leaves = append(parts, part), append(whole.leaves, part.leaves...)
	}
	if parts == nil {
		return nil, errors.New("it has a group with no fields")
	}
	return parts, nil
}

// listReader unwraps each item from the group that repeats. In older files that group is the item itself.
func listReader(items *field, repeated *parquet.Column, listName string) func() value.Value {
	if len(repeated.Columns()) == 1 && repeated.Name() != "array" && repeated.Name() != listName+"_tuple" {
		wrapped := items.readOne
		items.readOne = func() value.Value { return wrapped().Entries()[0].Value }
	}
	return items.read
}

// mapReader makes a map of a list of pairs. Keys become strings.
func mapReader(pairs *field, parts []*parquet.Column) func() value.Value {
	return func() value.Value {
		var entries []value.Entry
		for _, pair := range pairs.read().List() {
			key, _ := pair.Get(parts[0].Name())
			entry := value.Entry{Key: literal.Spell(key)}
			if len(parts) > 1 {
				entry.Value, _ = pair.Get(parts[1].Name())
			}
			entries = append(entries, entry)
		}
		return value.Map(entries)
	}
}
