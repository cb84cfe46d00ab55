package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// nGQL's string functions, in the manner of SQL.
func init() {
	fn.Register(
		fn.Declare("joinText", joinText, kinds.Any).Variadic().Gives(kinds.String|kinds.Null).With(fn.Strict|fn.Total),
		fn.Declare("joinKnown", joinKnown, kinds.Any, kinds.Any).Variadic().Gives(kinds.String|kinds.Null).With(fn.Total),
		fn.Typed("byteLength", fn.Unary(func(v value.Value) value.Value { return value.Int(int64(len(v.Str()))) }), kinds.String).Gives(kinds.Int).NonNegative().With(fn.Safe),
		fn.Typed("compareFolded", compareFolded, kinds.String, kinds.String).Gives(kinds.Int).With(fn.Safe),
		fn.Typed("parseJSONObject", parseJSONObject, kinds.String).Gives(kinds.Map|kinds.Null),
	)
}

// joinText is null unless all its arguments are scalars.
func joinText(env *fn.Env, args []value.Value) (value.Value, error) {
	if slices.ContainsFunc(args, func(v value.Value) bool { return !kinds.Scalar.Has(v.Kind()) }) {
		return value.Null, nil
	}
	return joinScalars(env, "", args)
}

// joinKnown puts its first argument between the others.
func joinKnown(env *fn.Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() != value.StringKind {
		return value.Null, nil
	}
	return joinScalars(env, args[0].Str(), args[1:])
}

// joinScalars skips the parts that are not printable.
func joinScalars(env *fn.Env, separator string, parts []value.Value) (value.Value, error) {
	w, before := fn.NewTextWriter(env), ""
	for _, part := range parts {
		if kinds.Scalar.Has(part.Kind()) {
			w.Write(before, consoleScalar(part))
			before = separator
		}
	}
	return w.Result()
}

// compareFolded is C's strcasecmp: the difference of the first bytes that differ in more than case.
func compareFolded(env *fn.Env, args []value.Value) (value.Value, error) {
	at := func(text string, i int) int64 {
		switch {
		case i >= len(text):
			return 0
		case 'A' <= text[i] && text[i] <= 'Z':
			return int64(text[i]) + 'a' - 'A'
		}
		return int64(text[i])
	}
	a, b, i := args[0].Str(), args[1].Str(), 0
	for i < min(len(a), len(b)) && at(a, i) == at(b, i) {
		i++
	}
	return value.Int(at(a, i) - at(b, i)), env.Spend(i / fn.BytesPerStep)
}

// parseJSONObject gives a map, or a null for any other text.
func parseJSONObject(env *fn.Env, args []value.Value) (value.Value, error) {
	object, _, err := common.ParseJSON(env, args[0].Str())
	if object.Kind() != value.MapKind {
		return value.NullBecause("BAD_DATA"), err
	}
	return object, nil
}
