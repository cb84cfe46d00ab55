package cypher

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Declare("valueType", func(env *fn.Env, args []value.Value) (value.Value, error) {
			out := fn.NewTextWriter(env)
			writeValueType(&out, args)
			return out.Result()
		}, kinds.Any).Gives(kinds.String).With(fn.Total),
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
func writeValueType(out *fn.TextWriter, values []value.Value) {
	var present value.Kinds
	var items []value.Value
	for _, v := range values {
		present |= value.KindsOf(v.Kind())
		items = append(items, v.List()...)
	}
	switch {
	case present == 0:
		out.Write("NOTHING")
	case present.Within(kinds.Unknown):
		out.Write("NULL")
	}
	separator := ""
	for _, t := range valueTypes {
		if !present.Has(t.kind) {
			continue
		}
		out.Write(separator, t.name)
		separator = " | "
		if t.kind == value.ListKind {
			out.Write("<")
			writeValueType(out, items)
			out.Write(">")
		}
		if present&kinds.Unknown == 0 {
			out.Write(" NOT NULL")
		}
	}
}
