package property

import (
	"iter"
	"maps"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// scalarTypes are the property types that have no parameters.
var scalarTypes = map[string]value.Kind{
	"string": value.StringKind, "text": value.StringKind, "bool": value.BoolKind,
	"int32": value.IntKind, "uint32": value.IntKind, "int64": value.IntKind, "uint64": value.IntKind,
	"float": value.FloatKind, "double": value.FloatKind,
	"datetime": value.LocalDateTimeKind, "timestamp": value.LocalDateTimeKind, "date": value.DateKind,
	"local datetime": value.LocalDateTimeKind, "local time": value.LocalTimeKind,
	"zoned datetime": value.ZonedDateTimeKind, "zoned time": value.ZonedTimeKind,
}

var integerRanges = map[string][2]int64{
	"int8": {math.MinInt8, math.MaxInt8}, "int16": {math.MinInt16, math.MaxInt16}, "int32": {math.MinInt32, math.MaxInt32},
	"uint32": {0, math.MaxUint32}, "uint64": {0, math.MaxInt64},
}

var decimalType = regexp.MustCompile(`^decimal\( ?(\d\d?) ?, ?(\d\d?) ?\)$`)

// TypeNames yields the names of the property types that have no parameters.
func TypeNames() iter.Seq[string] { return maps.Keys(scalarTypes) }

// Type reads a type that records are converted to: a scalar, "decimal(p,s)", "T[]" or "set(T)".
func Type(spelling string) (_ schema.Type, known bool) {
	t := schema.Type{Name: strings.Join(strings.Fields(strings.ToLower(spelling)), " ")}
	if item, _ := itemType(t.Name); item.Kind != value.NullKind {
		t.Kind = value.ListKind
	} else {
		t.Kind = scalarKind(t.Name)
	}
	return t, t.Kind != value.NullKind
}

func scalarKind(name string) value.Kind {
	if _, _, ok := decimalDigits(name); ok {
		return value.FloatKind
	}
	return scalarTypes[name]
}

func itemType(name string) (item schema.Type, set bool) {
	inner, list := strings.CutSuffix(name, "[]")
	if set = strings.HasPrefix(name, "set(") && strings.HasSuffix(name, ")"); set {
		inner = name[len("set(") : len(name)-1]
	}
	if !list && !set {
		return schema.Type{}, false
	}
	return schema.Type{Kind: scalarKind(inner), Name: inner}, set
}

func decimalDigits(name string) (precision, scale int, ok bool) {
	if !strings.HasPrefix(name, "decimal") {
		return 0, 0, false
	}
	parts := decimalType.FindStringSubmatch(name)
	if parts == nil {
		return 0, 0, false
	}
	precision, _ = strconv.Atoi(parts[1])
	scale, _ = strconv.Atoi(parts[2])
	return precision, scale, precision > 0 && scale <= precision
}

// Fit converts v to the type of p, which may be nil. An undeclared property that has held only
// one kind of instant has that type for strings, which are the only way to write most instants.
func Fit(env *fn.Env, p *schema.Property, v value.Value) (value.Value, error) {
	if p == nil {
		return v, nil
	}
	t := p.Type
	if seen := kinds.Sole(p.Kinds); t.Kind == value.NullKind && seen.IsInstant() && v.Kind() == value.StringKind {
		t = schema.Type{Kind: seen, Name: seen.String()}
	}
	if err := env.Produce(v.Size()); err != nil {
		return value.Null, err
	}
	fitted, ok := fitType(t, v)
	if !ok {
		return value.Null, diag.Failf(diag.TypeError, "the property %s is of type %s, and cannot hold %.60s", p.Name, t.Name, v)
	}
	if _, set := itemType(t.Name); set && !v.IsNull() {
		return common.DistinctItems(env, []value.Value{fitted})
	}
	if fitted.IsNull() || fitted.Kind() == value.StringKind {
		return Conform(p, fitted) // for NOT NULL and fixed_string
	}
	return fitted, nil
}

func fitType(t schema.Type, v value.Value) (_ value.Value, ok bool) {
	switch {
	case v.IsNull() || t.Kind == value.NullKind:
		return v, true
	case t.Kind == value.ListKind:
		item, _ := itemType(t.Name)
		ok = v.Kind() == value.ListKind
		return fn.ListOf(v.List(), func(v value.Value) value.Value {
			fitted, fits := fitType(item, v)
			ok = ok && fits
			return fitted
		}), ok
	case !kinds.Scalar.Has(v.Kind()) || v.Kind() == value.DurationKind:
		return v, v.Kind() == t.Kind
	case t.Kind == value.StringKind:
		return value.String(common.CompactScalar(v)), true
	case t.Kind.IsInstant():
		return fitInstant(t, v)
	case t.Kind == value.BoolKind:
		v = common.ConvertToBoolean(v)
		return v, !v.IsNull()
	case t.Kind == value.IntKind && !v.Kind().IsInstant():
		v = common.ConvertToInteger(v)
		limits, narrow := integerRanges[t.Name]
		return v, !v.IsNull() && (!narrow || limits[0] <= v.Int() && v.Int() <= limits[1])
	case t.Kind == value.FloatKind:
		return fitFloat(t.Name, common.ConvertToFloat(common.CoerceToward(v, t.Kind)))
	}
	return v, false
}

func fitFloat(name string, v value.Value) (_ value.Value, ok bool) {
	if v.IsNull() {
		return v, false
	}
	if name == "float" {
		single := common.SinglePrecision(v.Float())
		return value.Float(single), !math.IsInf(single, 0) || math.IsInf(v.Float(), 0)
	}
	if precision, scale, decimal := decimalDigits(name); decimal {
		rounded := common.RoundDecimal(v.Float(), scale, common.RoundingModes["HALF_UP"])
		return value.Float(rounded), math.Abs(rounded) < math.Pow10(precision-scale)
	}
	return v, true
}

func fitInstant(t schema.Type, v value.Value) (_ value.Value, ok bool) {
	var err error
	if v.Kind() == value.IntKind && t.Name == "timestamp" {
		if v, err = temporal.FromEpoch(v.Int(), 0); err != nil {
			return v, false
		}
	}
	if t.Name != "timestamp" {
		v, err = common.ReadInstant(t.Kind, v)
		return v, err == nil
	}
	v, err = common.ReadInstant(value.ZonedDateTimeKind, v)
	return value.Instant(t.Kind, v.Time().UTC().Truncate(time.Second)), err == nil
}
