package plan

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// keepTotals serves an Aggregate that counts or sums. A row then stands for all the paths of a state, and the
// aggregates are rewritten to weigh it by their number.
func (d *draft) keepTotals() bool {
	p, counter := d.Path, d.demand.Counter
	if p.Selector.Keep != ir.Every && p.Selector.Keep != ir.AllShortest || p.Cost != nil && d.WeightsOf(p) != ir.IntWeights {
		return false
	}
	p.Summary.Merge = ir.MergeTotals
	readings, ok := d.liftReadings(d.demand.Readings)
	if !ok {
		return false
	}
	climb := d.orderByRising()
	args := make([]ir.Expr, len(counter.Calls))
	for i, c := range counter.Calls {
		if len(c.Args) == 0 || d.countsMatches(c) {
			continue
		}
		if args[i], ok = d.liftFor(counter, c.Args[0]); !ok || len(c.Args) > 1 && slices.ContainsFunc(c.Args[1:], func(e ir.Expr) bool { return d.ReadsPath(e) }) {
			return false
		}
		if d.FoldOf(c.Func) == builtin.FoldMean && !c.Distinct && (!d.Infer(args[i]).Is(kinds.Number) || !slices.Contains(d.Later(), ir.Op(counter))) {
			return d.refuse(c.Func + "() reads each")
		}
	}
	for i, a := range p.Accumulators { // a total over all paths is rounded in another order anyway
		if step := rewrite.Regrouped(a.Step, irutil.IsAccumulator(p, i)); step != nil && d.Infer(a.Init).Kinds == kinds.Float {
			p.Accumulators[i].Step = step
		}
	}
	d.rememberSteps()
	d.findStateUses(false)
	t := totals{draft: d, paths: d.Add(ir.Int(1), d.Everything(), ir.Int(1), func(before func() ir.Expr) ir.Expr { return before() })}
	p.Accumulators[t.paths].Result = ir.Summed
	var calls []ir.AggregateCall
	var means ir.Block
	for i, c := range counter.Calls {
		weighed, mean := t.weigh(c, args[i])
		calls, means = append(calls, weighed...), append(means, mean...)
	}
	if d.findStateUses(false); climb != nil && d.hasGrowingKey() {
		// The states are found before the order is applied, and without it they would have no end.
		p.Summary.Rising = nil
		d.Admit(p.Groups, climb)
		d.rememberSteps()
		d.findStateUses(false)
	}
	d.replace(readings)
	d.edits = append(d.edits, func() {
		for _, c := range calls {
			c.Args[0] = d.Output(c.Args[0])
		}
		counter.Calls = calls
		d.dropPathOutputs(func(v *ir.Var) bool {
			return !d.ReadsPath(v) || slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.Var == v && (isKey(a) || a.Result != ir.Unread) })
		})
		if s := d.site; means != nil {
			s.Ops = slices.Insert(s.Ops, s.Next+slices.Index(s.Later(), ir.Op(counter))+1, means...)
		}
	})
	return true
}

// orderByRising lets the search follow the edges in the order of a property that must rise or fall, instead of remembering it.
// It returns the condition that it has taken from the step, or nil.
func (d *draft) orderByRising() ir.Expr {
	p := d.Path
	if term := rewrite.Climb(p); term != nil && p.Selector.Keep == ir.Every && p.Unique.Of == ir.Nothing {
		if c, _ := rewrite.Climbs(p, term); d.InferOnStep(c.Left).Is(kinds.Number|kinds.Instant) && !d.InferOnStep(c.Left).May(kinds.Unknown) {
			p.Summary.Rising, p.Summary.Falling = c.Left, c.Op == ir.Lt
			irutil.DropTerms(&p.Last().Steps[0].Admit, func(e ir.Expr) bool { return e == term })
			return term
		}
	}
	return nil
}

// hasGrowingKey reports whether some part of the state can take ever new values as a walk goes round a cycle.
func (d *draft) hasGrowingKey() bool {
	for i, a := range d.Path.Accumulators {
		if *d.use(i) != (uses{}) && d.Path.Sees(a.Step, irutil.AnyAccumulator) && !d.InferFinal(d.Path, i).Is(kinds.Bool) {
			return true
		}
	}
	return false
}

// countsMatches reports whether c counts a variable that every match of the pattern has.
func (d *draft) countsMatches(c ir.AggregateCall) bool {
	v, ok := d.Resolve(c.Args[0]).(*ir.Var)
	if !ok {
		inner, _ := d.Peel(c.Args[0])
		v, ok = inner.(*ir.Var)
	}
	return ok && d.FoldOf(c.Func) == builtin.FoldCount && !c.Distinct && irutil.Defines(d.Path, v) && !d.InferVar(v).May(kinds.Unknown)
}

// totals rewrites the calls of an Aggregate.
type totals struct {
	*draft
	paths int // the accumulator that counts them
}

// weigh returns the calls that stand for c, whose lifted argument is arg or nil, and the Let that finishes a mean.
func (t totals) weigh(c ir.AggregateCall, arg ir.Expr) (calls []ir.AggregateCall, after ir.Block) {
	with := func(function string, v *ir.Var, arg ir.Expr) []ir.AggregateCall {
		return []ir.AggregateCall{{Span: c.Span, Var: v, Func: function, Distinct: c.Distinct, Args: append([]ir.Expr{arg}, c.Args[min(1, len(c.Args)):]...)}}
	}
	switch want, fold := t.WantOf(c), t.FoldOf(c.Func); {
	case want != ir.Summed:
		return with(c.Func, c.Var, t.extreme(arg, want)), nil
	case fold == builtin.FoldCount && len(c.Args) == 0:
		return with(ir.FuncSum, c.Var, t.weight()), nil
	case fold == builtin.FoldCount:
		return with(ir.FuncSum, c.Var, t.countOf(arg)), nil
	case fold == builtin.FoldSum:
		return with(c.Func, c.Var, t.sumOf(arg)), nil
	}
	sum, count := &ir.Var{Span: c.Span}, &ir.Var{Span: c.Span}
	calls = append(with(ir.FuncSum, count, t.countOf(t.Clone(arg))), with(ir.FuncSum, sum, t.sumOf(irutil.Call(c.Span, irutil.FuncToFloat, arg)))...)
	mean := &ir.Case{Span: c.Span, Arms: []ir.Arm{{When: irutil.Compare(count, ir.Gt, ir.Int(0)), Then: irutil.Call(c.Span, irutil.FuncDivide, sum, count)}}}
	return calls, ir.Block{&ir.Let{Span: c.Span, Var: c.Var, Value: mean}}
}

// weight returns how many rows a row stands for.
func (t totals) weight() ir.Expr {
	if t.demand.Optional {
		return irutil.Call(t.Path.Span, ir.FuncCoalesce, t.Accumulated(t.paths, 0), ir.Int(1))
	}
	return t.Accumulated(t.paths, 0)
}

// countOf returns for how many of those e is known. A nil e is known for every match.
func (t totals) countOf(e ir.Expr) ir.Expr {
	if e == nil || !t.demand.Optional && !t.Infer(e).May(kinds.Unknown) && !t.Path.Sees(e, irutil.AnyWalk) && t.Cheap(e) {
		return t.Accumulated(t.paths, 0)
	}
	if w, ok := e.(*ir.Walk); ok && !t.InferFinal(t.Path, w.Index).May(kinds.Unknown) {
		return t.Accumulated(t.paths, 0)
	}
	return &ir.Case{Span: e.Where(), Arms: []ir.Arm{{When: irutil.Negation(isUnknown(t.Context, t.exactly(e))), Then: t.weight()}}}
}

// isUnknown tests for null or empty, which aggregates skip.
func isUnknown(o *analysis.Context, e ir.Expr) ir.Expr {
	test := &ir.IsNull{Span: e.Where(), Of: e}
	if !o.Infer(e).May(kinds.Empty) {
		return test
	}
	isEmpty := &ir.Compare{Span: e.Where(), Op: ir.Eq, Rules: ir.EmptyAware, Left: o.Clone(e), Right: irutil.Constant(e.Where(), value.Empty)}
	return &ir.Or{Span: e.Where(), Terms: []ir.Expr{test, irutil.Call(e.Where(), ir.FuncCoalesce, isEmpty, irutil.Constant(e.Where(), value.False))}}
}

// exactly makes the accumulators of e part of the state, so that e is the same for all the paths of a row.
func (t totals) exactly(e ir.Expr) ir.Expr {
	t.noteReading(e, ir.Exact, false)
	return e
}

// merged returns a reading of a copy of an accumulator that is merged over all paths, or nil if it is no sum or product of numbers.
func (t totals) merged(e ir.Expr, use ir.Use) ir.Expr {
	p := t.Path
	w, ok := e.(*ir.Walk)
	if !ok || *t.use(w.Index) != (uses{}) {
		return nil
	}
	a := p.Accumulators[w.Index]
	function, term, _ := p.Term(w.Index)
	if function == "" || !t.Infer(a.Init).Kinds.Within(kinds.Number) {
		return nil
	}
	if f := t.InferOnStep(term); f.Is(kinds.Number) && f.May(kinds.Null) && !f.Fails && t.Catalog != nil && !t.Writes {
		return nil // the data has gaps, so the search would only give up
	}
	source := cmp.Or(t.Sources[w.Index], ir.Expr(a.Var))
	index := t.Add(t.Clone(source), analysis.Segment{First: a.First, End: a.End}, t.Clone(a.Init), func(before func() ir.Expr) ir.Expr {
		return irutil.Call(e.Where(), function, before(), t.exactly(t.Clone(term)))
	})
	p.Accumulators[index].Result = use
	return t.Accumulated(index, 0)
}

// extreme returns what stands for the least or the greatest of e over the paths of a row.
func (t totals) extreme(e ir.Expr, want ir.Use) ir.Expr {
	p := t.Path
	var varying []*ir.Walk
	p.Sees(e, func(w *ir.Walk) bool {
		if *t.use(w.Index) == (uses{}) {
			varying = append(varying, w)
		}
		return false
	})
	if len(varying) == 1 {
		w := varying[0]
		if use := t.UseIn(e, irutil.IsAccumulator(p, w.Index), want); use == ir.Least || use == ir.Greatest {
			if best := t.merged(w, use); best != nil {
				e = irutil.ReplaceWalks(p, e, func(other *ir.Walk) ir.Expr {
					if other == w {
						return best
					}
					return t.exactly(other)
				})
				return e
			}
		}
	}
	return t.exactly(e)
}

// sumOf returns the sum of e over the paths of a row. Where e is linear in accumulators, it is the same function of their sums.
func (t totals) sumOf(e ir.Expr) ir.Expr {
	varies := func(e ir.Expr) bool {
		return t.Path.Sees(e, func(w *ir.Walk) bool { return *t.use(w.Index) == uses{} })
	}
	if sum := t.merged(e, ir.Summed); sum != nil {
		return sum
	}
	if c, ok := e.(*ir.Call); ok && varies(e) && !slices.ContainsFunc(c.Args, func(arg ir.Expr) bool { return !t.Infer(arg).Is(kinds.Number) }) {
		first, last := &c.Args[0], &c.Args[len(c.Args)-1]
		if c.Func == ir.FuncMultiply && !varies(*first) {
			first, last = last, first
		}
		switch {
		case (c.Func == ir.FuncAdd || c.Func == ir.FuncSubtract) && !t.Infer(e).May(kinds.Null):
			*first, *last = t.sumOf(*first), t.sumOf(*last)
			return c
		case c.Func == irutil.FuncToFloat:
			*first = t.sumOf(*first)
			return c
		case !varies(*last) && (c.Func == ir.FuncMultiply || c.Func == irutil.FuncDivide && t.Infer(e).Is(kinds.Float)):
			*first, *last = t.sumOf(*first), t.exactly(*last)
			return c
		}
	}
	return irutil.Call(e.Where(), ir.FuncMultiply, t.exactly(e), t.weight())
}
