package uql

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// UQL's arithmetic and conversions make do with what they are given, as C's library does.
func init() {
	const numeric = kinds.Bool | kinds.Number | kinds.String | kinds.Instant
	fn.Register(
		fn.Typed("/", unlessZero(func(_ *fn.Env, a, b value.Value) (value.Value, error) {
			return value.Float(a.Float() / b.Float()), nil
		}), kinds.Number, kinds.Number).As("quotientOrNull").Gives(kinds.Float|kinds.Null).With(fn.Safe),
		fn.Typed("%", unlessZero(common.Modulo), kinds.Number, kinds.Number).As("remainderOrNull").Gives(kinds.Number|kinds.Null).With(fn.Safe),
		fn.Typed("ceil", wholeBy(math.Ceil), kinds.Number).As("ceilToInteger").Gives(kinds.Int),
		fn.Typed("floor", wholeBy(math.Floor), kinds.Number).As("floorToInteger").Gives(kinds.Int),
		fn.Typed("toInteger", wholeBy(math.Trunc), numeric).As("leadingInteger").Gives(kinds.Int),
		fn.Typed("toDouble", floatBy(func(f float64) float64 { return f }), numeric).As("leadingFloat").Gives(kinds.Float).With(fn.Safe),
		fn.Typed("toFloat", floatBy(common.SinglePrecision), numeric).As("leadingSingle").Gives(kinds.Float).With(fn.Safe),
		fn.Typed("toDecimal", toDecimal, kinds.Any, kinds.Int).Optional(1).Gives(kinds.Float).OrNull().With(fn.ReadsGraph),
		fn.Typed("truthValue", fn.Unary(func(v value.Value) value.Value { return value.Bool(countsAsTrue(v)) }), kinds.Any).Gives(kinds.Bool).With(fn.Total),
	)
	fn.RegisterAggregates(
		fn.DeclareAggregate("minCoercing", func() fn.Accumulator { return newMixedExtremum(-1) }, kinds.Any).Gives(kinds.Known|kinds.Null).Folds(fn.FoldMin),
		fn.DeclareAggregate("maxCoercing", func() fn.Accumulator { return newMixedExtremum(+1) }, kinds.Any).Gives(kinds.Known|kinds.Null).Folds(fn.FoldMax),
		fn.DeclareAggregate("firstRow", func() fn.Accumulator { return &firstRow{} }, kinds.Any, kinds.Any).Gives(kinds.Any).With(fn.Total),
	)
}

func unlessZero(divide fn.Operator) fn.Body {
	return func(env *fn.Env, args []value.Value) (value.Value, error) {
		if args[1].Float() == 0 {
			return value.Null, nil
		}
		return divide(env, args[0], args[1])
	}
}

func wholeBy(round func(float64) float64) fn.Body {
	return func(_ *fn.Env, args []value.Value) (value.Value, error) {
		return wholeOf(leadingNumber(args[0]), round)
	}
}

func wholeOf(number value.Value, round func(float64) float64) (value.Value, error) {
	if number.Kind() == value.IntKind {
		return number, nil
	}
	return common.Exactly(checked.Truncate(round(number.Float())))
}

func floatBy(round func(float64) float64) fn.Body {
	return fn.Unary(func(v value.Value) value.Value { return value.Float(round(leadingNumber(v).Float())) })
}

var numberPrefix = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)

// leadingNumber is the number that a string begins with, or 0. An instant gives its seconds since 1970.
func leadingNumber(v value.Value) value.Value {
	const longestNumber = 1 << 10
	switch kind := v.Kind(); {
	case kind == value.BoolKind:
		return fn.BoolToInt(v)
	case kind.IsInstant():
		return value.Int(v.Time().Unix())
	case kind != value.StringKind:
		return v
	}
	digits := numberPrefix.FindString(strings.TrimSpace(v.Str()[:min(len(v.Str()), longestNumber)]))
	if whole, err := strconv.ParseInt(digits, 10, 64); err == nil || digits == "" {
		return value.Int(whole)
	}
	f, _ := strconv.ParseFloat(digits, 64) // infinite if out of range
	return value.Float(f)
}

// toDecimal rounds to an optional scale. It is null for a string that is not wholly a number, and an element gives its _uuid.
func toDecimal(env *fn.Env, args []value.Value) (value.Value, error) {
	const largestScale = 30
	number, scale := args[0], fn.IntArgument(args, 1, largestScale)
	switch kind := number.Kind(); {
	case scale < 0 || scale > largestScale:
		return value.Null, fn.BadArgument("the scale of a decimal must be from 0 to %d, not %d", largestScale, scale)
	case kind == value.StringKind:
		number = common.ConvertToFloat(number)
	case kinds.Element.Has(kind):
		number = env.ID(number)
	default:
		number = leadingNumber(number)
	}
	if !number.IsNumber() {
		return value.Null, nil
	}
	return value.Float(common.RoundDecimal(number.Float(), int(scale), common.RoundingModes["HALF_UP"])), nil
}

func countsAsTrue(v value.Value) bool {
	switch kind := v.Kind(); {
	case kind == value.StringKind:
		return !strings.HasPrefix(v.Str(), "0")
	case (kinds.Bool | kinds.Number | kinds.Instant).Has(kind):
		return leadingNumber(v).Float() != 0
	}
	return (kinds.Element | kinds.Path).Has(v.Kind())
}

// mixedExtremum reads strings as numbers if there are numbers beside them.
type mixedExtremum struct {
	strings, stringsAsNumbers, others common.Extremum
	anyFloat                          bool
}

func newMixedExtremum(sign int) *mixedExtremum {
	return &mixedExtremum{strings: common.Extremum{Sign: sign}, stringsAsNumbers: common.Extremum{Sign: sign}, others: common.Extremum{Sign: sign}}
}

func (m *mixedExtremum) Add(env *fn.Env, args []value.Value) error {
	if args[0].Kind() != value.StringKind {
		m.anyFloat = m.anyFloat || args[0].Kind() == value.FloatKind
		return m.others.Add(env, args)
	}
	if err := m.strings.Add(env, args); err != nil {
		return err
	}
	return m.stringsAsNumbers.Add(env, []value.Value{leadingNumber(args[0])})
}

func (m *mixedExtremum) Result(env *fn.Env) (_ value.Value, err error) {
	all, rival := m.others, m.strings.Best
	switch {
	case rival.IsNull():
		return all.Best, nil
	case all.Best.IsNumber() && m.anyFloat:
		rival = value.Float(m.stringsAsNumbers.Best.Float())
	case all.Best.IsNumber():
		if rival, err = wholeOf(m.stringsAsNumbers.Best, math.Trunc); err != nil {
			return value.Null, err
		}
	}
	err = all.Add(env, []value.Value{rival})
	return all.Best, err
}

// firstRow is its second argument, null or not, at the first row that has a first argument.
type firstRow struct {
	seen  bool
	value value.Value
}

func (f *firstRow) Add(_ *fn.Env, args []value.Value) error {
	if !f.seen {
		f.seen, f.value = true, args[1]
	}
	return nil
}

func (f *firstRow) Result(*fn.Env) (value.Value, error) { return f.value, nil }
