package cypher

import (
	"cmp"
	"math"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/checked"
	"github.com/pathvm/pathvm/runtime/builtin/internal/common"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

// The part of apoc.coll that adds numbers up. It does so in floats, and has no answer for an empty list.
func init() {
	fn.Register(
		overNumbers("apoc.coll.sum", func(numbers, _ []value.Value) value.Value { return value.Float(floatSum(numbers)) }).Gives(kinds.Float).OrNull(),
		overNumbers("apoc.coll.avg", func(numbers, _ []value.Value) value.Value { return value.Float(floatMean(numbers)) }).Gives(kinds.Float).OrNull(),
		overNumbers("apoc.coll.stdev", standardDeviation, kinds.Bool).Optional(1).Gives(kinds.Number).OrNull(),
		overNumbers("apoc.coll.runningTotal", runningTotal).GivesListOf(kinds.Number).OrNull(),
		fn.Typed("apoc.coll.sumLongs", sumOfWholes, kinds.List).Gives(kinds.Int),
	)
}

// overNumbers declares a function of a list of numbers, and perhaps of more arguments.
func overNumbers(name string, f func(numbers, more []value.Value) value.Value, more ...value.Kinds) fn.Declaration {
	return fn.Typed(name, func(env *fn.Env, args []value.Value) (value.Value, error) {
		if err := cmp.Or(requireItems(name, args[0], kinds.Number), env.Visit(args[0])); err != nil || len(args[0].List()) == 0 {
			return value.Null, err
		}
		return f(args[0].List(), args[1:]), nil
	}, append([]value.Kinds{kinds.List}, more...)...)
}

func floatSum(numbers []value.Value) (sum float64) {
	for _, n := range numbers {
		sum += n.Float()
	}
	return sum
}

func floatMean(numbers []value.Value) float64 { return floatSum(numbers) / float64(len(numbers)) }

// wholeIfExact returns f as an integer if it is one.
func wholeIfExact(f float64) value.Value {
	if whole, fits := checked.Truncate(f); fits && float64(whole) == f {
		return value.Int(whole)
	}
	return value.Float(f)
}

// standardDeviation is that of a sample, unless false follows.
func standardDeviation(numbers, more []value.Value) value.Value {
	mean, squares, count := floatMean(numbers), 0.0, len(numbers)
	for _, n := range numbers {
		squares += (n.Float() - mean) * (n.Float() - mean)
	}
	if count > 1 && !fn.Argument(more, 0).IsFalse() {
		count--
	}
	return wholeIfExact(math.Sqrt(squares / float64(count)))
}

func runningTotal(numbers, _ []value.Value) value.Value {
	total := 0.0
	return fn.ListOf(numbers, func(n value.Value) value.Value {
		total += n.Float()
		return wholeIfExact(total)
	})
}

// sumOfWholes cuts each number toward zero.
func sumOfWholes(env *fn.Env, args []value.Value) (value.Value, error) {
	if err := cmp.Or(requireItems("apoc.coll.sumLongs", args[0], kinds.Number), env.Visit(args[0])); err != nil {
		return value.Null, err
	}
	var sum int64
	for _, n := range args[0].List() {
		whole, fits := common.ConvertToInteger(n), false
		if sum, fits = checked.Add(sum, whole.Int()); !fits || whole.IsNull() {
			return common.Exactly(0, false)
		}
	}
	return value.Int(sum), nil
}
