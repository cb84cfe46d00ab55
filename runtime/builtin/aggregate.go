package builtin

import (
	"math"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	registerAggregates(
		aggregate(ir.FuncCount, nil, kinds.Any).optional(1).gives(kinds.Int).nonNegative().folds(FoldCount).with(Total),
		aggregate(ir.FuncSum, func() Accumulator { return &summation{} }, kinds.Quantity).gives(kinds.Quantity).folds(FoldSum),
		aggregate(ir.FuncMin, func() Accumulator { return &extremum{sign: -1} }, kinds.Any).gives(kinds.Known|kinds.Null).folds(FoldMin).with(Total),
		aggregate(ir.FuncMax, func() Accumulator { return &extremum{sign: +1} }, kinds.Any).gives(kinds.Known|kinds.Null).folds(FoldMax).with(Total),
		aggregate(ir.FuncCollect, func() Accumulator { return &collection{} }, kinds.Any).gives(kinds.List).retaining().with(Total),
		aggregate("avg", func() Accumulator { return &mean{} }, kinds.Quantity).gives(kinds.Float|kinds.Duration|kinds.Null),
		aggregate("stDev", func() Accumulator { return &deviation{correction: 1} }, kinds.Number).gives(kinds.Float).with(Safe),
		aggregate("stDevP", func() Accumulator { return &deviation{} }, kinds.Number).gives(kinds.Float).with(Safe),
		aggregate("percentileCont", func() Accumulator { return &percentile{interpolate: true} }, kinds.Number, kinds.Number).gives(kinds.Float|kinds.Null).retaining(),
		aggregate("percentileDisc", func() Accumulator { return &percentile{} }, kinds.Number, kinds.Number).gives(kinds.Number|kinds.Null).retaining(),
	)
}

// summation adds up numbers, or durations.
type summation struct{ total value.Value }

func (s *summation) Add(env *Env, args []value.Value) error { return s.include(env, "sum", args[0]) }

func (s *summation) include(env *Env, function string, term value.Value) (err error) {
	switch {
	case !kinds.Quantity.Has(term.Kind()):
		return wrongKind(function, kinds.Quantity, term)
	case s.total.IsNull():
		s.total = term
	default:
		s.total, err = Add(env, s.total, term)
	}
	return err
}

func (s *summation) Result(*Env) (value.Value, error) {
	if s.total.IsNull() {
		return value.Int(0), nil
	}
	return s.total, nil
}

type mean struct {
	sum   summation
	count int64
}

func (m *mean) Add(env *Env, args []value.Value) error {
	term := args[0]
	if term.IsNumber() {
		term = value.Float(term.Float()) // the mean of large integers fits where their sum does not
	}
	m.count++
	return m.sum.include(env, "avg", term)
}

func (m *mean) Result(env *Env) (value.Value, error) {
	if m.count == 0 {
		return value.Null, nil
	}
	return divide(env, m.sum.total, value.Int(m.count))
}

// extremum keeps the least or the greatest value in the total order.
type extremum struct {
	sign int
	best value.Value
}

func (e *extremum) Add(_ *Env, args []value.Value) error {
	if e.best.IsNull() || value.Compare(args[0], e.best)*e.sign > 0 {
		e.best = args[0]
	}
	return nil
}

func (e *extremum) Result(*Env) (value.Value, error) { return e.best, nil }

type collection struct{ items []value.Value }

func (c *collection) Add(env *Env, args []value.Value) error { return env.keep(&c.items, args[0]) }

func (c *collection) Result(*Env) (value.Value, error) { return value.List(c.items), nil }

// deviation is the standard deviation, by Welford's method.
type deviation struct {
	correction           float64 // 1 for a sample, 0 for a population
	count, mean, squares float64
}

func (d *deviation) Add(_ *Env, args []value.Value) error {
	if !args[0].IsNumber() {
		return wrongKind("a standard deviation", kinds.Number, args[0])
	}
	x := args[0].Float()
	before := x - d.mean
	d.count++
	d.mean += before / d.count
	d.squares += before * (x - d.mean)
	return nil
}

func (d *deviation) Result(*Env) (value.Value, error) {
	if d.count < 2 {
		return value.Float(0), nil
	}
	return value.Float(math.Sqrt(d.squares / (d.count - d.correction))), nil
}

type percentile struct {
	interpolate bool
	fraction    float64
	numbers     []value.Value
}

func (p *percentile) Add(env *Env, args []value.Value) error {
	for _, arg := range args {
		if !arg.IsNumber() {
			return wrongKind("a percentile", kinds.Number, arg)
		}
	}
	if p.fraction = args[1].Float(); p.fraction < 0 || p.fraction > 1 || math.IsNaN(p.fraction) {
		return badArgument("a percentile must be between 0.0 and 1.0, not %s", args[1])
	}
	return env.keep(&p.numbers, args[0])
}

func (p *percentile) Result(env *Env) (value.Value, error) {
	if len(p.numbers) == 0 {
		return value.Null, nil
	}
	if err := env.sort(p.numbers); err != nil {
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
