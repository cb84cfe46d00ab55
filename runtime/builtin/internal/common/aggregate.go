package common

import (
	"math"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/fn"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	fn.RegisterAggregates(
		fn.DeclareAggregate(ir.FuncCount, nil, kinds.Any).Optional(1).Gives(kinds.Int).NonNegative().Folds(fn.FoldCount).With(fn.Total),
		fn.DeclareAggregate(ir.FuncSum, func() fn.Accumulator { return &summation{} }, kinds.Quantity).Gives(kinds.Quantity).Folds(fn.FoldSum),
		fn.DeclareAggregate(ir.FuncMin, func() fn.Accumulator { return &Extremum{Sign: -1} }, kinds.Any).Gives(kinds.Known|kinds.Null).Folds(fn.FoldMin).With(fn.Total),
		fn.DeclareAggregate(ir.FuncMax, func() fn.Accumulator { return &Extremum{Sign: +1} }, kinds.Any).Gives(kinds.Known|kinds.Null).Folds(fn.FoldMax).With(fn.Total),
		fn.DeclareAggregate(ir.FuncCollect, func() fn.Accumulator { return &collection{} }, kinds.Any).Gives(kinds.List).Retaining().With(fn.Total),
		fn.DeclareAggregate("avg", func() fn.Accumulator { return &mean{} }, kinds.Quantity).Gives(kinds.Float|kinds.Duration|kinds.Null).Folds(fn.FoldMean),
		fn.DeclareAggregate("stDev", func() fn.Accumulator { return &deviation{correction: 1} }, kinds.Number).Gives(kinds.Float).With(fn.Safe),
		fn.DeclareAggregate("stDevP", func() fn.Accumulator { return &deviation{} }, kinds.Number).Gives(kinds.Float).With(fn.Safe),
		fn.DeclareAggregate("stDevOrNull", func() fn.Accumulator { return &deviationOrNull{deviation{correction: 1}} }, kinds.Number).Gives(kinds.Float|kinds.Null).With(fn.Safe),
		fn.DeclareAggregate("stDevPOrNull", func() fn.Accumulator { return &deviationOrNull{} }, kinds.Number).Gives(kinds.Float|kinds.Null).With(fn.Safe),
		fn.DeclareAggregate("percentileCont", func() fn.Accumulator { return &percentile{interpolate: true} }, kinds.Number, kinds.Number).Gives(kinds.Float|kinds.Null).Retaining(),
		fn.DeclareAggregate("percentileDisc", func() fn.Accumulator { return &percentile{} }, kinds.Number, kinds.Number).Gives(kinds.Number|kinds.Null).Retaining(),
	)
}

// summation adds up numbers, or durations.
type summation struct{ total value.Value }

func (s *summation) Add(env *fn.Env, args []value.Value) error { return s.include(env, "sum", args[0]) }

func (s *summation) include(env *fn.Env, function string, term value.Value) (err error) {
	switch {
	case !kinds.Quantity.Has(term.Kind()):
		return fn.WrongKind(function, kinds.Quantity, term)
	case s.total.IsNull():
		s.total = term
	default:
		s.total, err = Add(env, s.total, term)
	}
	return err
}

func (s *summation) Result(*fn.Env) (value.Value, error) {
	if s.total.IsNull() {
		return value.Int(0), nil
	}
	return s.total, nil
}

type mean struct {
	sum   summation
	count int64
}

func (m *mean) Add(env *fn.Env, args []value.Value) error {
	term := args[0]
	if term.IsNumber() {
		term = value.Float(term.Float()) // the mean of large integers fits where their sum does not
	}
	m.count++
	return m.sum.include(env, "avg", term)
}

func (m *mean) Result(env *fn.Env) (value.Value, error) {
	if m.count == 0 {
		return value.Null, nil
	}
	return Divide(env, m.sum.total, value.Int(m.count))
}

// Extremum keeps the least or the greatest value in the total order.
type Extremum struct {
	Sign int
	Best value.Value
}

func (e *Extremum) Add(_ *fn.Env, args []value.Value) error {
	if e.Best.IsNull() || value.Compare(args[0], e.Best)*e.Sign > 0 {
		e.Best = args[0]
	}
	return nil
}

func (e *Extremum) Result(*fn.Env) (value.Value, error) { return e.Best, nil }

type collection struct{ items []value.Value }

func (c *collection) Add(env *fn.Env, args []value.Value) error { return env.Keep(&c.items, args[0]) }

func (c *collection) Result(*fn.Env) (value.Value, error) { return value.List(c.items), nil }

// deviation is the standard deviation, by Welford's method.
type deviation struct {
	correction           float64 // 1 for a sample, 0 for a population
	count, mean, squares float64
}

func (d *deviation) Add(_ *fn.Env, args []value.Value) error {
	if !args[0].IsNumber() {
		return fn.WrongKind("a standard deviation", kinds.Number, args[0])
	}
	x := args[0].Float()
	before := x - d.mean
	d.count++
	d.mean += before / d.count
	d.squares += before * (x - d.mean)
	return nil
}

func (d *deviation) Result(*fn.Env) (value.Value, error) {
	if d.count < 2 {
		return value.Float(0), nil
	}
	return value.Float(math.Sqrt(d.squares / (d.count - d.correction))), nil
}

// deviationOrNull is null where there are too few values.
type deviationOrNull struct{ deviation }

func (d *deviationOrNull) Result(env *fn.Env) (value.Value, error) {
	if d.count <= d.correction {
		return value.Null, nil
	}
	return d.deviation.Result(env)
}

type percentile struct {
	interpolate bool
	fraction    float64
	numbers     []value.Value
}

func (p *percentile) Add(env *fn.Env, args []value.Value) error {
	for _, arg := range args {
		if !arg.IsNumber() {
			return fn.WrongKind("a percentile", kinds.Number, arg)
		}
	}
	if p.fraction = args[1].Float(); p.fraction < 0 || p.fraction > 1 || math.IsNaN(p.fraction) {
		return fn.BadArgument("a percentile must be between 0.0 and 1.0, not %s", args[1])
	}
	return env.Keep(&p.numbers, args[0])
}

func (p *percentile) Result(env *fn.Env) (value.Value, error) {
	if len(p.numbers) == 0 {
		return value.Null, nil
	}
	if err := SortValues(env, p.numbers); err != nil {
		return value.Null, err
	}
	count := float64(len(p.numbers))
	if !p.interpolate {
		return p.numbers[max(0, int(math.Ceil(p.fraction*count))-1)], nil
	}
	whole, part := math.Modf(p.fraction * (count - 1))
	below := p.numbers[int(whole)].Float()
	if part == 0 {
		return value.Float(below), nil
	}
	return value.Float(below*(1-part) + p.numbers[int(whole)+1].Float()*part), nil
}
