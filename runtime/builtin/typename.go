package builtin

import (
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		Function{"kind", 1, 1, Total, unary(func(v value.Value) value.Value { return value.String(v.Kind().String()) })},
		Function{"valueType", 1, 1, Total, func(env *Env, args []value.Value) (value.Value, error) {
			out := textWriter{env: env}
			writeValueType(&out, args)
			return out.result()
		}},
	)
}

// valueTypes are GQL's names of the kinds, in the order in which a union lists them.
var valueTypes = []struct {
	kind value.Kind
	name string
}{
	{value.BoolKind, "BOOLEAN"}, {value.StringKind, "STRING"}, {value.IntKind, "INTEGER"}, {value.FloatKind, "FLOAT"},
	{value.DateKind, "DATE"}, {value.LocalTimeKind, "LOCAL TIME"}, {value.ZonedTimeKind, "ZONED TIME"},
	{value.LocalDateTimeKind, "LOCAL DATETIME"}, {value.ZonedDateTimeKind, "ZONED DATETIME"}, {value.DurationKind, "DURATION"},
	{value.NodeKind, "NODE"}, {value.EdgeKind, "RELATIONSHIP"}, {value.MapKind, "MAP"}, {value.ListKind, "LIST"}, {value.PathKind, "PATH"},
}

// writeValueType writes the narrowest type that holds all the values.
func writeValueType(out *textWriter, values []value.Value) {
	var kinds value.Kinds
	var items []value.Value
	for _, v := range values {
		kinds |= value.KindsOf(v.Kind())
		items = append(items, v.List()...)
	}
	unknown := value.KindsOf(value.NullKind, value.EmptyKind)
	switch {
	case kinds == 0:
		out.write("NOTHING")
	case kinds.Within(unknown):
		out.write("NULL")
	}
	separator := ""
	for _, t := range valueTypes {
		if !kinds.Has(t.kind) {
			continue
		}
		out.write(separator, t.name)
		separator = " | "
		if t.kind == value.ListKind {
			out.write("<")
			writeValueType(out, items)
			out.write(">")
		}
		if kinds&unknown == 0 {
			out.write(" NOT NULL")
		}
	}
}
