package common

import (
	"strings"

	"encoding/json"

	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// ParseJSON returns the value that text spells, and whether it is valid JSON.
func ParseJSON(env *fn.Env, text string) (_ value.Value, valid bool, err error) {
	const longestText, expansion = 1 << 20, 32
	if len(text) > longestText {
		return value.Null, false, fn.BadArgument("the JSON text is longer than %d bytes", longestText)
	}
	if err := env.Produce(expansion * int64(len(text))); err != nil {
		return value.Null, false, err
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	var decoded any
	if !json.Valid([]byte(text)) || decoder.Decode(&decoded) != nil {
		return value.Null, false, nil
	}
	return fromDecodedJSON(decoded), true, nil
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
