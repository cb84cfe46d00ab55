package common

import (
	"math"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// A conversion gives null for a value of a kind that it takes but cannot convert, such as toInteger("x").
type conversion struct {
	name         string
	takes, gives value.Kinds
	traits       fn.Traits
	convert      func(value.Value) value.Value
}

func init() {
	for _, c := range []conversion{
		{"toBoolean", kinds.Bool | kinds.Int | kinds.String, kinds.Bool | kinds.Null, fn.Safe, ConvertToBoolean},
		{"toInteger", kinds.Bool | kinds.Number | kinds.String, kinds.Int | kinds.Null, 0, ConvertToInteger},
		{"toFloat", kinds.Number | kinds.String, kinds.Float | kinds.Null, fn.Safe, ConvertToFloat},
		{"toString", kinds.Scalar, kinds.String, fn.Safe, func(v value.Value) value.Value { return value.String(convertedText(v)) }},
	} {
		fn.Register(
			fn.Typed(c.name, c.orFail, c.takes).Gives(c.gives).With(c.traits),
			fn.Typed(c.name+"OrNull", fn.Unary(c.orNull), kinds.Any).Gives(c.gives|kinds.Null).With(fn.Total),
			fn.Typed(c.name+"List", c.each, kinds.List).GivesListOf(c.gives|kinds.Null).With(fn.Safe),
		)
	}
}

func (c conversion) orFail(_ *fn.Env, args []value.Value) (value.Value, error) {
	result := c.convert(args[0])
	if result.IsNull() && args[0].Kind() == value.FloatKind && !fn.IsNaN(args[0]) {
		return Exactly(0, false)
	}
	return result, nil
}

func (c conversion) orNull(v value.Value) value.Value {
	if !c.takes.Has(v.Kind()) {
		return value.Null
	}
	return c.convert(v)
}

func (c conversion) each(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := env.Afford(2, args[0].Size()); err != nil {
		return value.Null, err
	}
	items := make([]value.Value, len(args[0].List()))
	for i, item := range args[0].List() {
		if err := env.Visit(item); err != nil {
			return value.Null, err
		}
		items[i] = c.orNull(item)
	}
	return value.List(items), nil
}

// ConvertToBoolean gives null for what it cannot convert.
func ConvertToBoolean(v value.Value) value.Value {
	switch text := strings.TrimSpace(v.Str()); {
	case v.Kind() == value.BoolKind:
		return v
	case v.Kind() == value.IntKind:
		return value.Bool(v.Int() != 0)
	case strings.EqualFold(text, "true"):
		return value.True
	case strings.EqualFold(text, "false"):
		return value.False
	default:
		return value.Null
	}
}

// ConvertToInteger gives null for what it cannot convert.
func ConvertToInteger(v value.Value) value.Value {
	switch v.Kind() {
	case value.BoolKind:
		return fn.BoolToInt(v)
	case value.FloatKind:
		if whole, fits := checked.Truncate(v.Float()); fits {
			return value.Int(whole)
		}
		return value.Null
	case value.StringKind:
		if whole, err := strconv.ParseInt(strings.TrimSpace(v.Str()), 10, 64); err == nil {
			return value.Int(whole)
		}
		return ConvertToInteger(ConvertToFloat(v))
	default:
		return v
	}
}

// ConvertToFloat gives null for what it cannot convert.
func ConvertToFloat(v value.Value) value.Value {
	if v.IsNumber() {
		return value.Float(v.Float())
	}
	text := strings.TrimSpace(v.Str())
	f, err := strconv.ParseFloat(text, 64)
	// Go also reads "inf", "nan", hexadecimal digits and underscores.
	decimal := strings.Trim(text, "0123456789+-.eE") == "" && (err == nil || math.IsInf(f, 0))
	if decimal || text == "NaN" || err == nil && strings.HasSuffix(text, "Infinity") {
		return value.Float(f)
	}
	return value.Null
}

// convertedText is scalarText as Neo4j converts: a time always has its seconds, and no zeros end their fraction.
func convertedText(v value.Value) string {
	text := ScalarText(v)
	if !v.Kind().IsInstant() || v.Kind() == value.DateKind {
		return text
	}
	clock := strings.IndexByte(text, ':') - len("15")
	zone := strings.TrimLeft(text[clock:], "0123456789:.")
	return text[:clock] + v.Time().Format("15:04:05.999999999") + zone
}

// ScalarText returns a printable value as a string, without quotes.
func ScalarText(v value.Value) string {
	switch {
	case v.Kind() == value.StringKind:
		return v.Str()
	case kinds.Temporal.Has(v.Kind()):
		return v.ISO()
	default:
		return v.String()
	}
}

// SinglePrecision returns the shortest decimal that has f's float32, so that 8.1 still equals 8.1.
func SinglePrecision(f float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(float32(f)), 'g', -1, 32), 64)
	return rounded
}
