package builtin

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/value"
)

// Arithmetic and conversions that make do with what they are given, as C's library does.
func init() {
	const numeric = kinds.Bool | kinds.Number | kinds.String | kinds.Instant
	register(
		typed("/", unlessZero(func(_ *Env, a, b value.Value) (value.Value, error) {
			return value.Float(a.Float() / b.Float()), nil
		}), kinds.Number, kinds.Number).as("quotientOrNull").gives(kinds.Float|kinds.Null).with(Safe),
		typed("%", unlessZero(modulo), kinds.Number, kinds.Number).as("remainderOrNull").gives(kinds.Number|kinds.Null).with(Safe),
		typed("ceil", wholeBy(math.Ceil), kinds.Number).as("ceilToInteger").gives(kinds.Int),
		typed("floor", wholeBy(math.Floor), kinds.Number).as("floorToInteger").gives(kinds.Int),
		typed("toInteger", wholeBy(math.Trunc), numeric).as("leadingInteger").gives(kinds.Int),
		typed("toDouble", floatBy(func(f float64) float64 { return f }), numeric).as("leadingFloat").gives(kinds.Float).with(Safe),
		typed("toFloat", floatBy(singlePrecision), numeric).as("leadingSingle").gives(kinds.Float).with(Safe),
		typed("truthValue", unary(func(v value.Value) value.Value { return value.Bool(countsAsTrue(v)) }), kinds.Any).gives(kinds.Bool).with(Total),
	)
	registerAggregates(
		aggregate("minCoercing", func() Accumulator { return newMixedExtremum(-1) }, kinds.Any).gives(kinds.Known|kinds.Null).folds(FoldMin),
		aggregate("maxCoercing", func() Accumulator { return newMixedExtremum(+1) }, kinds.Any).gives(kinds.Known|kinds.Null).folds(FoldMax),
		aggregate("stDevOrNull", func() Accumulator { return &deviationOrNull{deviation{correction: 1}} }, kinds.Number).gives(kinds.Float|kinds.Null).with(Safe),
		aggregate("stDevPOrNull", func() Accumulator { return &deviationOrNull{} }, kinds.Number).gives(kinds.Float|kinds.Null).with(Safe),
		aggregate("firstRow", func() Accumulator { return &firstRow{} }, kinds.Any, kinds.Any).gives(kinds.Any).with(Total),
	)
}

func unlessZero(divide func(env *Env, a, b value.Value) (value.Value, error)) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		if args[1].Float() == 0 {
			return value.Null, nil
		}
		return divide(env, args[0], args[1])
	}
}

func wholeBy(round func(float64) float64) call {
	return func(_ *Env, args []value.Value) (value.Value, error) { return wholeOf(leadingNumber(args[0]), round) }
}

func wholeOf(number value.Value, round func(float64) float64) (value.Value, error) {
	if number.Kind() == value.IntKind {
		return number, nil
	}
	return exactly(checked.Truncate(round(number.Float())))
}

func floatBy(round func(float64) float64) call {
	return unary(func(v value.Value) value.Value { return value.Float(round(leadingNumber(v).Float())) })
}

var numberPrefix = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`)

// leadingNumber is the number that a string begins with, or 0. An instant gives its seconds since 1970.
func leadingNumber(v value.Value) value.Value {
	const longestNumber = 1 << 10
	switch kind := v.Kind(); {
	case kind == value.BoolKind:
		return boolToInt(v)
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

// singlePrecision returns the shortest decimal that has f's float32, so that 8.1 still equals 8.1.
func singlePrecision(f float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(float64(float32(f)), 'g', -1, 32), 64)
	return rounded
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
	strings, stringsAsNumbers, others extremum
	anyFloat                          bool
}

func newMixedExtremum(sign int) *mixedExtremum {
	return &mixedExtremum{strings: extremum{sign: sign}, stringsAsNumbers: extremum{sign: sign}, others: extremum{sign: sign}}
}

func (m *mixedExtremum) Add(env *Env, args []value.Value) error {
	if args[0].Kind() != value.StringKind {
		m.anyFloat = m.anyFloat || args[0].Kind() == value.FloatKind
		return m.others.Add(env, args)
	}
	if err := m.strings.Add(env, args); err != nil {
		return err
	}
	return m.stringsAsNumbers.Add(env, []value.Value{leadingNumber(args[0])})
}

func (m *mixedExtremum) Result(env *Env) (_ value.Value, err error) {
	all, rival := m.others, m.strings.best
	switch {
	case rival.IsNull():
		return all.best, nil
	case all.best.IsNumber() && m.anyFloat:
		rival = value.Float(m.stringsAsNumbers.best.Float())
	case all.best.IsNumber():
		if rival, err = wholeOf(m.stringsAsNumbers.best, math.Trunc); err != nil {
			return value.Null, err
		}
	}
	err = all.Add(env, []value.Value{rival})
	return all.best, err
}

// deviationOrNull is null where there are too few values.
type deviationOrNull struct{ deviation }

func (d *deviationOrNull) Result(env *Env) (value.Value, error) {
	if d.count <= d.correction {
		return value.Null, nil
	}
	return d.deviation.Result(env)
}

// firstRow is its second argument, null or not, at the first row that has a first argument.
type firstRow struct {
	seen  bool
	value value.Value
}

func (f *firstRow) Add(_ *Env, args []value.Value) error {
	if !f.seen {
		f.seen, f.value = true, args[1]
	}
	return nil
}

func (f *firstRow) Result(*Env) (value.Value, error) { return f.value, nil }
