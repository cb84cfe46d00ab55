package value

import (
	"math"
	"strconv"
	"strings"
)

// String returns v as a literal, for messages and listings. Elements show only their ids.
func (v Value) String() string {
	switch v.Kind() {
	case NullKind, EmptyKind:
		return v.Kind().String()
	case BoolKind:
		return strconv.FormatBool(v.IsTrue())
	case IntKind:
		return strconv.FormatInt(v.Int(), 10)
	case FloatKind:
		return FormatFloat(v.Float())
	case StringKind:
		return strconv.Quote(v.Str())
	case ListKind:
		return "[" + join(v.List(), Value.String) + "]"
	case MapKind:
		return "{" + join(v.Entries(), func(e Entry) string { return e.Key + ": " + e.Value.String() }) + "}"
	case NodeKind, EdgeKind:
		return v.Kind().String() + "#" + strconv.FormatUint(v.bits, 10)
	case PathKind:
		route := v.Route()
		return "path(" + Node(route.Nodes[0]).String() + ", [" + join(route.Edges, func(e EdgeID) string { return Edge(e).String() }) + "])"
	default:
		return v.Kind().String() + "(" + v.ISO() + ")"
	}
}

func join[T any](items []T, text func(T) string) string {
	parts := make([]string, len(items))
	for i, item := range items {
		parts[i] = text(item)
	}
	return strings.Join(parts, ", ")
}

// FormatFloat returns the shortest text that reads back as the float f, never as an integer.
func FormatFloat(f float64) string {
	switch abs := math.Abs(f); {
	case math.IsNaN(f):
		return "NaN"
	case math.IsInf(f, 1):
		return "Infinity"
	case math.IsInf(f, -1):
		return "-Infinity"
	case abs >= 1e21 || abs != 0 && abs < 1e-6:
		return strconv.FormatFloat(f, 'e', -1, 64)
	case f == math.Trunc(f):
		return strconv.FormatFloat(f, 'f', -1, 64) + ".0"
	default:
		return strconv.FormatFloat(f, 'f', -1, 64)
	}
}

// KeyText returns a node key, which is a string or an integer, as a string.
func KeyText(key Value) string {
	if key.Kind() == IntKind {
		return key.String()
	}
	return key.Str()
}

// IntKey returns the integer key that KeyText prints as text, if there is one.
func IntKey(text string) (Value, bool) {
	if text == "" || text[0] != '-' && (text[0] < '0' || text[0] > '9') {
		return Null, false // spares ParseInt's error, which allocates
	}
	i, err := strconv.ParseInt(text, 10, 64)
	var buf [20]byte
	if err != nil || string(strconv.AppendInt(buf[:0], i, 10)) != text {
		return Null, false
	}
	return Int(i), true
}
