package common

import (
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	for name, f := range map[string]func(float64) float64{
		"ceil": math.Ceil, "floor": math.Floor, "sqrt": math.Sqrt, "cbrt": math.Cbrt,
		"exp": math.Exp, "exp2": math.Exp2, "log": math.Log, "log2": math.Log2, "log10": decimalLog,
		"sin": math.Sin, "cos": math.Cos, "tan": math.Tan, "asin": math.Asin, "acos": math.Acos, "atan": math.Atan,
		"sinh": math.Sinh, "cosh": math.Cosh, "tanh": math.Tanh,
		"cot":      func(x float64) float64 { return 1 / math.Tan(x) },
		"coth":     func(x float64) float64 { return 1 / math.Tanh(x) },
		"haversin": func(x float64) float64 { return (1 - math.Cos(x)) / 2 },
		"degrees":  func(x float64) float64 { return x * (180 / math.Pi) },
		"radians":  func(x float64) float64 { return x * (math.Pi / 180) },
	} {
		fn.Register(fn.Typed(name, fn.Unary(func(x value.Value) value.Value { return value.Float(f(x.Float())) }), kinds.Number).Gives(kinds.Float).With(fn.Safe))
	}
	fn.Register(
		fn.Typed("abs", absolute, kinds.Number).Gives(kinds.Number).NonNegative(),
		fn.Typed("sign", fn.Unary(signOf), kinds.Number).Gives(kinds.Int).With(fn.Safe),
		fn.Typed("isNaN", fn.Unary(func(x value.Value) value.Value { return value.Bool(fn.IsNaN(x)) }), kinds.Number).Gives(kinds.Bool).With(fn.Safe),
		fn.Typed("atan2", floatOperator(math.Atan2), kinds.Number, kinds.Number).Gives(kinds.Float).With(fn.Safe),
		fn.Typed("hypot", floatOperator(math.Hypot), kinds.Number, kinds.Number).Gives(kinds.Float).NonNegative().With(fn.Safe),
		fn.Typed("round", roundNumber, kinds.Number, kinds.Number, kinds.String).Optional(2).Gives(kinds.Float),
		floatSource("e", func() float64 { return math.E }),
		floatSource("pi", func() float64 { return math.Pi }),
		floatSource("rand", rand.Float64).With(fn.Volatile),
	)
}

func floatSource(name string, next func() float64) fn.Declaration {
	return fn.Declare(name, func(*fn.Env, []value.Value) (value.Value, error) {
		return value.Float(next()), nil
	}).Gives(kinds.Float).NonNegative().With(fn.Total)
}

// decimalLog is exact on powers of ten, which math.Log10 is not.
func decimalLog(x float64) float64 {
	log := math.Log10(x)
	if whole := math.Round(log); math.Abs(whole) <= 308 && math.Pow10(int(whole)) == x {
		return whole
	}
	return log
}

func absolute(env *fn.Env, args []value.Value) (value.Value, error) {
	switch x := args[0]; {
	case x.Kind() == value.FloatKind:
		return value.Float(math.Abs(x.Float())), nil
	case x.Int() < 0:
		return negate(env, args)
	default:
		return x, nil
	}
}

func signOf(x value.Value) value.Value {
	switch {
	case x.Float() > 0:
		return value.Int(1)
	case x.Float() < 0:
		return value.Int(-1)
	default:
		return value.Int(0)
	}
}

// A roundingMode says whether a number between two others goes away from zero. Half compares
// what is cut off with one half, and odd is about the neighbour nearer to zero.
type roundingMode func(negative, odd bool, half int) bool

// RoundingModes holds the modes by the names that Java gives them.
var RoundingModes = map[string]roundingMode{
	"UP":        func(_, _ bool, _ int) bool { return true },
	"DOWN":      func(_, _ bool, _ int) bool { return false },
	"CEILING":   func(negative, _ bool, _ int) bool { return !negative },
	"FLOOR":     func(negative, _ bool, _ int) bool { return negative },
	"HALF_UP":   func(_, _ bool, half int) bool { return half >= 0 },
	"HALF_DOWN": func(_, _ bool, half int) bool { return half > 0 },
	"HALF_EVEN": func(_, odd bool, half int) bool { return half > 0 || half == 0 && odd },
}

// roundNumber takes a number, decimal places and a mode. Without a mode, ties go up when
// rounding to a whole number, and otherwise away from zero.
func roundNumber(_ *fn.Env, args []value.Value) (value.Value, error) {
	const maxPlaces = 400 // beyond the range of floats
	x, places, mode := args[0].Float(), 0, RoundingModes["HALF_UP"]
	if len(args) > 1 && !fn.IsNaN(args[1]) {
		places = int(max(-maxPlaces, min(args[1].Float(), maxPlaces)))
	}
	if len(args) > 2 {
		if mode = RoundingModes[strings.ToUpper(args[2].Str())]; mode == nil {
			return value.Null, fn.BadArgument("unknown rounding mode %s: expected UP, DOWN, CEILING, FLOOR, HALF_UP, HALF_DOWN or HALF_EVEN", args[2])
		}
	} else if places == 0 {
		below := math.Floor(x)
		if x-below >= 0.5 {
			below++
		}
		return value.Float(below), nil
	}
	return value.Float(RoundDecimal(x, places, mode)), nil
}

// RoundDecimal rounds the decimal that x prints as, so that 2.675 is a tie although its float is just below.
func RoundDecimal(x float64, places int, mode roundingMode) float64 {
	scaled, finite := new(big.Rat).SetString(strconv.FormatFloat(math.Abs(x), 'f', -1, 64) + "e" + strconv.Itoa(places))
	if !finite || scaled.IsInt() {
		return x
	}
	whole, rest := new(big.Int).QuoRem(scaled.Num(), scaled.Denom(), new(big.Int))
	if mode(x < 0, whole.Bit(0) == 1, rest.Lsh(rest, 1).Cmp(scaled.Denom())) {
		whole.Add(whole, big.NewInt(1))
	}
	if x < 0 {
		whole.Neg(whole)
	}
	rounded, _ := strconv.ParseFloat(whole.String()+"e"+strconv.Itoa(-places), 64) // infinite if out of range
	return rounded
}
