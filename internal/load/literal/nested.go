package literal

import (
	"encoding/json"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

// DecodeJSON returns the value in a JSON text. A number that is too large
// for a value becomes a string, and is passed to tooLarge.
func DecodeJSON(text string, tooLarge func(number string)) (v value.Value, ok bool) {
	var decoded any
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.UseNumber()
	if decoder.Decode(&decoded) != nil || strings.TrimSpace(text[decoder.InputOffset():]) != "" {
		return value.Null, false
	}
	return FromJSON(decoded, tooLarge), true
}

// FromJSON is DecodeJSON for what a json.Decoder that uses Number has decoded.
func FromJSON(decoded any, tooLarge func(string)) value.Value {
	switch x := decoded.(type) {
	case bool:
		return value.Bool(x)
	case string:
		return value.String(x)
	case json.Number:
		if n, err := x.Int64(); err == nil {
			return value.Int(n)
		}
		if f, err := x.Float64(); err == nil && strings.ContainsAny(string(x), ".eE") && !math.IsInf(f, 0) {
			return value.Float(f)
		}
		tooLarge(string(x))
		return value.String(string(x))
	case []any:
		items := make([]value.Value, len(x))
		for i, item := range x {
			items[i] = FromJSON(item, tooLarge)
		}
		return value.List(items)
	case map[string]any:
		entries := make([]value.Entry, 0, len(x))
		for key, item := range x {
			entries = append(entries, value.Entry{Key: key, Value: FromJSON(item, tooLarge)})
		}
		return value.Map(entries)
	}
	return value.Null
}

// ReadList returns a list in brackets, in the notation of JSON or of Python, or null.
func ReadList(text string) value.Value { return readNested(text, "[") }

// ReadMap returns a map in braces, in the notation of JSON or of Python, or null.
func ReadMap(text string) value.Value { return readNested(text, "{") }

func readNested(text, opening string) value.Value {
	if !strings.HasPrefix(text, opening) {
		return value.Null
	}
	exact := true
	inexact := func(string) { exact = false }
	v, ok := DecodeJSON(text, inexact)
	if !ok {
		v, _ = DecodeJSON(pythonToken.ReplaceAllStringFunc(text, pythonToJSON), inexact)
	}
	if !exact {
		return value.Null
	}
	return v
}

// pythonToken matches what Python prints differently from JSON.
var pythonToken = regexp.MustCompile(`'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|np\.\w+\([^()]*\)|True|False|None|[()]`)

var pythonWords = map[string]string{"True": "true", "False": "false", "None": "null", "(": "[", ")": "]"}

func pythonToJSON(token string) string {
	if word, ok := pythonWords[token]; ok {
		return word
	}
	if strings.HasPrefix(token, "np.") { // as in np.float64(0.5)
		if token = token[strings.IndexByte(token, '(')+1 : len(token)-1]; !strings.HasPrefix(token, "'") || len(token) < 2 {
			return token
		}
	}
	var text strings.Builder
	for rest := token[1 : len(token)-1]; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, token[0])
		if err != nil {
			return token
		}
		text.WriteRune(r)
		rest = tail
	}
	quoted, _ := json.Marshal(text.String()) // a string always has a JSON form
	return string(quoted)
}
