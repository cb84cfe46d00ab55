package builtin

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	register(
		declare("kind", unary(func(v value.Value) value.Value { return value.String(v.Kind().String()) }), kinds.Any).gives(kinds.String).with(Total),
		declare("valueType", func(env *Env, args []value.Value) (value.Value, error) {
			out := textWriter{env: env}
			writeValueType(&out, args)
			return out.result()
		}, kinds.Any).gives(kinds.String).with(Total),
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
	var present value.Kinds
	var items []value.Value
	for _, v := range values {
		present |= value.KindsOf(v.Kind())
		items = append(items, v.List()...)
	}
	switch {
	case present == 0:
		out.write("NOTHING")
	case present.Within(kinds.Unknown):
		out.write("NULL")
	}
	separator := ""
	for _, t := range valueTypes {
		if !present.Has(t.kind) {
			continue
		}
		out.write(separator, t.name)
		separator = " | "
		if t.kind == value.ListKind {
			out.write("<")
			writeValueType(out, items)
			out.write(">")
		}
		if present&kinds.Unknown == 0 {
			out.write(" NOT NULL")
		}
	}
}
