package uql

import (
	"strings"

	"encoding/json"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.Register(
		fn.Typed("JSON_decode", decodeJSON, kinds.String).As("decodeJSON").Gives(kinds.Known).OrNull(),
		fn.Typed("JSON_merge", mergeJSON, kinds.String, kinds.String).As("mergeJSON").Gives(kinds.String),
	)
}

func decodeJSON(env *fn.Env, args []value.Value) (value.Value, error) {
	decoded, valid, err := common.ParseJSON(env, args[0].Str())
	if err == nil && !valid {
		err = fn.BadArgument("%.60s is not JSON", args[0])
	}
	return decoded, err
}

// mergeJSON merges two objects, the second winning, and writes their keys in order.
func mergeJSON(env *fn.Env, args []value.Value) (value.Value, error) {
	merged := map[string]json.RawMessage{}
	for i, text := range args {
		object, err := decodeJSON(env, args[i:])
		if err != nil {
			return value.Null, err
		}
		if object.Kind() != value.MapKind || json.Unmarshal([]byte(text.Str()), &merged) != nil {
			return value.Null, fn.BadArgument("%.60s is not a JSON object", text)
		}
	}
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(merged)
	return value.String(strings.TrimSpace(out.String())), err
}
