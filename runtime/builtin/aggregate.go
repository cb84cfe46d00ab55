package builtin

import (
	"math"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	registerAggregates(
		Aggregate{ir.FuncCount, 0, 1, FoldCount, false, nil},
		Aggregate{ir.FuncSum, 1, 1, FoldSum, false, func() Accumulator { return &summation{} }},
		Aggregate{ir.FuncMin, 1, 1, FoldMin, false, func() Accumulator { return &extremum{sign: -1} }},
		Aggregate{ir.FuncMax, 1, 1, FoldMax, false, func() Accumulator { return &extremum{sign: +1} }},
		Aggregate{ir.FuncCollect, 1, 1, NoFold, true, func() Accumulator { return &collection{} }},
		Aggregate{"avg", 1, 1, NoFold, false, func() Accumulator { return &mean{} }},
		Aggregate{"stDev", 1, 1, NoFold, false, func() Accumulator { return &deviation{correction: 1} }},
		Aggregate{"stDevP", 1, 1, NoFold, false, func() Accumulator { return &deviation{} }},
		Aggregate{"percentileCont", 2, 2, NoFold, true, func() Accumulator { return &percentile{interpolate: true} }},
		Aggregate{"percentileDisc", 2, 2, NoFold, true, func() Accumulator { return &percentile{} }},
	)
}

// summation adds up numbers, or durations.
type summation struct{ total value.Value }

func (s *summation) Add(env *Env, args []value.Value) error { return s.include(env, "sum", args[0]) }

func (s *summation) include(env *Env, function string, term value.Value) (err error) {
	switch {
	case !(aNumber | aDuration).Has(term.Kind()):
		return wrongKind(function, aNumber|aDuration, term)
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
		return wrongKind("a standard deviation", aNumber, args[0])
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
			return wrongKind("a percentile", aNumber, arg)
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
