package convert

import (
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/pathvm/pathvm/runtime/value"
)

type member struct {
	name  string
	value any
}

// AppendJSON appends an exported value. It differs from encoding/json in having a form for every float, and one that stays a float.
func (c Converter) AppendJSON(b []byte, x any) ([]byte, error) {
	switch x := c.Types.Unwrap(x).(type) {
	case nil:
		return append(b, "null"...), nil
	case bool:
		return strconv.AppendBool(b, x), nil
	case int64:
		return strconv.AppendInt(b, x, 10), nil
	case float64:
		return appendFloat(b, x), nil
	case string:
		return appendString(b, x), nil
	case Instant:
		return appendString(b, x.Value().ISO()), nil
	case value.Period:
		return appendString(b, value.Duration(x).ISO()), nil
	case []any:
		return appendArray(c, b, x)
	case []string:
		return appendArray(c, b, x)
	case []Node:
		return appendArray(c, b, x)
	case []Edge:
		return appendArray(c, b, x)
	case map[string]any:
		members := make([]member, 0, len(x))
		for _, name := range slices.Sorted(maps.Keys(x)) {
			members = append(members, member{name, x[name]})
		}
		return c.appendObject(b, members)
	case Node:
		return c.appendObject(b, []member{{"id", x.ID}, {"key", x.Key}, {"labels", x.Labels}, {"properties", x.Properties}})
	case Edge:
		return c.appendObject(b, []member{{"id", x.ID}, {"type", x.Type}, {"from", x.From}, {"to", x.To}, {"properties", x.Properties}})
	case Path:
		return c.appendObject(b, []member{{"nodes", x.Nodes}, {"edges", x.Edges}})
	default: // a host put it in a Node or an Edge
		text, err := json.Marshal(x)
		return append(b, text...), err
	}
}

func appendArray[T any](c Converter, b []byte, items []T) (_ []byte, err error) {
	b = append(b, '[')
	for i, item := range items {
		if i > 0 {
			b = append(b, ',')
		}
		if b, err = c.AppendJSON(b, item); err != nil {
			return nil, err
		}
	}
	return append(b, ']'), nil
}

func (c Converter) appendObject(b []byte, members []member) (_ []byte, err error) {
	b = append(b, '{')
	for i, m := range members {
		if i > 0 {
			b = append(b, ',')
		}
		if b, err = c.AppendJSON(append(appendString(b, m.name), ':'), m.value); err != nil {
			return nil, err
		}
	}
	return append(b, '}'), nil
}

// AppendPlainJSON appends a number or a string without exporting it, and reports whether v is one.
func AppendPlainJSON(b []byte, v value.Value) (_ []byte, plain bool) {
	switch v.Kind() {
	case value.IntKind:
		return strconv.AppendInt(b, v.Int(), 10), true
	case value.FloatKind:
		return appendFloat(b, v.Float()), true
	case value.StringKind:
		return appendString(b, v.Str()), true
	}
	return b, false
}

func appendFloat(b []byte, f float64) []byte {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return appendString(b, value.FormatFloat(f))
	}
	return append(b, value.FormatFloat(f)...)
}

// appendString escapes every control character, so that the output is safe in a terminal too.
func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r == '\n':
			b = append(b, `\n`...)
		case r == '\t':
			b = append(b, `\t`...)
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			b = fmt.Appendf(b, `\u%04x`, r)
		default:
			b = utf8.AppendRune(b, r)
		}
	}
	return append(b, '"')
}
