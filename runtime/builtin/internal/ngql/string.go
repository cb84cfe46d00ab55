package ngql

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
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
	const longestText, expansion = 1 << 20, 32
	text := args[0].Str()
	if len(text) > longestText {
		return value.Null, fn.BadArgument("the JSON text is longer than %d bytes", longestText)
	}
	if err := env.Produce(expansion * int64(len(text))); err != nil {
		return value.Null, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var object map[string]any
	if !json.Valid([]byte(text)) || decoder.Decode(&object) != nil || object == nil {
		return value.NullBecause("BAD_DATA"), nil
	}
	return fromDecodedJSON(object), nil
}

func fromDecodedJSON(decoded any) value.Value {
	switch decoded := decoded.(type) {
	case bool:
		return value.Bool(decoded)
	case string:
		return value.String(decoded)
	case json.Number:
		if whole, err := decoded.Int64(); err == nil {
			return value.Int(whole)
		}
		f, _ := decoded.Float64() // infinite if out of range
		return value.Float(f)
	case []any:
		return fn.ListOf(decoded, fromDecodedJSON)
	case map[string]any:
		entries := make([]value.Entry, 0, len(decoded))
		for key, item := range decoded {
			entries = append(entries, value.Entry{Key: key, Value: fromDecodedJSON(item)})
		}
		return value.Map(entries)
	}
	return value.Null
}
