package builtin

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/value"
)

// String functions in the manner of SQL.
func init() {
	register(
		declare("joinText", joinText, kinds.Any).variadic().gives(kinds.String|kinds.Null).with(Strict|Total),
		declare("joinKnown", joinKnown, kinds.Any, kinds.Any).variadic().gives(kinds.String|kinds.Null).with(Total),
		typed("compareFolded", compareFolded, kinds.String, kinds.String).gives(kinds.Int).with(Safe),
		typed("findAll", findAll, kinds.String, kinds.String).givesListOf(kinds.String),
		typed("parseJSONObject", parseJSONObject, kinds.String).gives(kinds.Map|kinds.Null),
	)
}

// joinText is null unless all its arguments are scalars.
func joinText(env *Env, args []value.Value) (value.Value, error) {
	if slices.ContainsFunc(args, func(v value.Value) bool { return !kinds.Scalar.Has(v.Kind()) }) {
		return value.Null, nil
	}
	return env.joinPrintable("", args)
}

// joinKnown puts its first argument between the others.
func joinKnown(env *Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() != value.StringKind {
		return value.Null, nil
	}
	return env.joinPrintable(args[0].Str(), args[1:])
}

// joinPrintable skips the parts that are not printable.
func (env *Env) joinPrintable(separator string, parts []value.Value) (value.Value, error) {
	w, before := textWriter{env: env}, ""
	for _, part := range parts {
		if kinds.Scalar.Has(part.Kind()) {
			w.write(before, consoleScalar(part))
			before = separator
		}
	}
	return w.result()
}

// compareFolded is C's strcasecmp: the difference of the first bytes that differ in more than case.
func compareFolded(env *Env, args []value.Value) (value.Value, error) {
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
	return value.Int(at(a, i) - at(b, i)), env.spend(i / bytesPerStep)
}

// findAll lists the matches of a pattern. The search cannot be interrupted, so its worst case is bounded first.
func findAll(env *Env, args []value.Value) (value.Value, error) {
	text := args[0].Str()
	pattern, err := env.pattern(patternKey{source: args[1].Str()})
	if err != nil {
		return value.Null, err
	}
	const longestText = 1 << 12
	if len(text) > longestText || len(text)*pattern.size > quickMatch {
		return value.Null, badArgument("extract takes a text of up to %d bytes, and less with a long pattern", longestText)
	}
	matches := pattern.FindAllString(text, -1)
	return listOf(matches, value.String), env.spend(len(text) * pattern.size * (1 + len(matches)) / bytesPerStep)
}

// parseJSONObject gives a map, or a null for any other text.
func parseJSONObject(env *Env, args []value.Value) (value.Value, error) {
	const longestText, expansion = 1 << 20, 32
	text := args[0].Str()
	if len(text) > longestText {
		return value.Null, badArgument("the JSON text is longer than %d bytes", longestText)
	}
	if err := env.produce(expansion * int64(len(text))); err != nil {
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
		return leadingNumber(value.String(decoded.String()))
	case []any:
		return listOf(decoded, fromDecodedJSON)
	case map[string]any:
		entries := make([]value.Entry, 0, len(decoded))
		for key, item := range decoded {
			entries = append(entries, value.Entry{Key: key, Value: fromDecodedJSON(item)})
		}
		return value.Map(entries)
	}
	return value.Null
}
