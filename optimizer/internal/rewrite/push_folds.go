package rewrite

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
	"github.com/pathvm/pathvm/runtime/value"
)

var PushFolds = &pass.Pass{
	Name:     "push-folds",
	Formerly: []string{"totals"},
	Summary:  "keeps a fold over the path as an accumulator, and stops a path once that can no longer pass its test",
	After:    []*pass.Pass{HoistFilters, PushAll, PushLength},
	Path: func(s *analysis.Site) {
		var emit ir.Expr
		s.AbsorbEverywhere(func(f *ir.Filter) bool {
			left, pushed := pushFold(s, f)
			emit = ir.Conjoin(emit, left)
			return pushed
		})
		if last := s.Path.Last(); s.Path.Accumulators != nil {
			last.Emit = ir.Conjoin(last.Emit, emit)
			irutil.DropUnreadAccumulators(s.Path)
		}
	},
}

// pushFold returns what is left of f to test at the end of a path. It changes nothing unless some paths can be
// stopped early, since an accumulator costs at every step.
func pushFold(s *analysis.Site, f *ir.Filter) (left ir.Expr, pushed bool) {
	p, l := s.Path, NewLifter(s, nil)
	if !l.ReadsPath(f.Cond) {
		return nil, false
	}
	cond, ok := l.Lift(f.Cond)
	if ok && len(l.Sources) > 0 && s.ReadableIn(0, cond) && !slices.ContainsFunc(p.Accumulators, s.AccumulatorFails) && !s.TestFails(cond) {
		if prune := l.Pruning(cond); prune == nil {
			s.Remark(f, "not tested during the search: a later step could still make it true")
		} else if s.MayPrune(f) {
			return prune(), true
		}
	} else if ok && len(l.Sources) == 1 && s.ReadableIn(0, cond) && !s.InEmit && irutil.Enumerates(p) && l.pruneRoughly(cond) {
		f.Attempted = true
		return nil, false
	}
	if p.Accumulators = p.Accumulators[:len(p.Accumulators)-len(l.Sources)]; len(p.Accumulators) == 0 {
		p.Accumulators = nil
	}
	return nil, false
}

// pruneRoughly reports whether it could stop the paths whose sum is well past an upper bound, where adding up the
// integers themselves might overflow. The sum is then kept as a float, and the exact test stays after the search.
func (l *Lifter) pruneRoughly(cond ir.Expr) bool {
	p, index := l.Path, len(l.Path.Accumulators)-1
	a := &p.Accumulators[index]
	function, term, _ := p.Term(index)
	c, ok := irutil.Oriented(cond, irutil.IsAccumulator(p, index))
	if !ok || function != ir.FuncAdd || c.Op != ir.Lt && c.Op != ir.Le && c.Op != ir.Eq || p.Sees(c.Right, irutil.AnyWalk) || l.Fails(c.Right) || l.Trend(p, index) != ir.Greatest {
		return false
	}
	if a.Step = irutil.Call(c.Span, ir.FuncAdd, l.Accumulated(index, 1), irutil.Call(c.Span, irutil.FuncToFloat, term)); l.AccumulatorFails(*a) {
		return false
	}
	const belowRounding = 1 - 1e-9
	c.Left, c.Op = irutil.Call(c.Span, ir.FuncMultiply, c.Left, irutil.Constant(c.Span, value.Float(belowRounding))), ir.Le
	l.Admit(p.Groups[a.First:a.End], &c)
	return true
}

// Pruning returns a function that makes the steps drop the paths that can never pass a lifted condition, or nil if none
// are known. That function returns what is left to test at the end of a path.
func (l *Lifter) Pruning(cond ir.Expr) func() ir.Expr {
	p, index := l.Path, -1
	cond = truth(l.Context, l.Clone(cond))
	if p.Sees(cond, func(w *ir.Walk) bool {
		other := !irutil.AnyAccumulator(w) || index >= 0 && w.Index != index
		index = w.Index
		return other
	}) || index < 0 {
		return nil
	}
	for _, find := range [...]func(ir.Expr, int) (admit ir.Expr, step ir.Expr){l.conjunction, l.sentinel, l.bound} {
		if admit, step := find(cond, index); admit != nil {
			return func() ir.Expr { return l.prune(cond, index, admit, step) }
		}
	}
	return nil
}

// prune adds a condition to the steps of an accumulator, which then takes the given step.
func (l *Lifter) prune(cond ir.Expr, index int, admit, step ir.Expr) (left ir.Expr) {
	p := l.Path
	a := &p.Accumulators[index]
	groups, implied := p.Groups[a.First:a.End], ir.Same(admit, cond)
	a.Step = step
	for _, term := range ir.Conjuncts(truth(l.Context, admit)) {
		for _, term := range l.withoutLastValues(term) {
			l.Admit(groups, term)
		}
	}
	shortest, _ := irutil.Lengths(groups...)
	if (implied || l.holds(cond, index, step)) && (shortest > 0 || l.holds(cond, index, a.Init)) {
		return nil
	}
	return cond
}

// holds reports whether cond is certainly true where an accumulator has the given value.
func (l *Lifter) holds(cond ir.Expr, index int, value ir.Expr) bool {
	v, ok := irutil.ConstantOf(l.supposing(cond, index, value))
	return ok && v.IsTrue()
}

// supposing returns a simplified copy of e with a value in place of an accumulator.
func (l *Lifter) supposing(e ir.Expr, index int, v ir.Expr) ir.Expr {
	return ir.RewriteExpr(l.Clone(e), func(e ir.Expr) ir.Expr {
		if irutil.IsAccumulator(l.Path, index)(e) {
			return l.Clone(v)
		}
		return evaluate(l.Context, l.byRange(e))
	})
}

// byRange decides a comparison with a constant that is null, or beyond all the values of the other operand.
func (l *Lifter) byRange(e ir.Expr) ir.Expr {
	if test, ok := e.(*ir.IsNull); ok && !l.InferOnStep(test.Of).May(kinds.Null) {
		return irutil.Constant(test.Span, value.False)
	}
	c, ok := irutil.Oriented(e, func(e ir.Expr) bool { _, ok := e.(*ir.Const); return ok })
	if !ok {
		return e
	}
	switch k, f := c.Left.(*ir.Const).Value, l.InferOnStep(c.Right); {
	case k.IsNull():
		return irutil.Constant(c.Span, value.Null)
	case k.IsNumber() && (f.Below(k.Float()) || k.Float() < 0 && f.Ordered() && f.NonNegative):
		return irutil.Constant(c.Span, value.Bool(c.Op.Holds(cmp.Compare(k.Float(), 0))))
	default:
		return e
	}
}

// conjunction finds an accumulator that must be true, and is so only while every step has passed a test.
func (l *Lifter) conjunction(cond ir.Expr, index int) (admit, step ir.Expr) {
	a, itself := &l.Path.Accumulators[index], irutil.IsAccumulator(l.Path, index)
	terms := ir.Conjuncts(a.Step)
	if init, _ := irutil.ConstantOf(a.Init); !itself(cond) || !init.IsTrue() || !slices.ContainsFunc(terms, itself) {
		return nil, nil
	}
	return l.Clone(ir.Conjoin(slices.DeleteFunc(terms, itself)...)), l.Clone(a.Init)
}

// sentinel finds a constant that fails the condition, and that an accumulator never leaves once a CASE has chosen it.
func (l *Lifter) sentinel(cond ir.Expr, index int) (admit, step ir.Expr) {
	a := &l.Path.Accumulators[index]
	choice, _ := a.Step.(*ir.Case)
	var first ir.Expr // the value after the first step, if that is special
	if choice != nil && len(choice.Arms) == 1 && l.Path.IsFirstStep(choice.Arms[0].When) {
		first = choice.Arms[0].Then
		choice, _ = choice.Else.(*ir.Case)
	}
	if choice == nil || len(choice.Arms) != 1 {
		return nil, nil
	}
	admit, step = l.Clone(choice.Arms[0].When), choice.Arms[0].Then
	sentinel := cmp.Or(choice.Else, ir.Expr(irutil.Constant(choice.Span, value.Null)))
	if _, isConst := step.(*ir.Const); isConst {
		if step, sentinel = sentinel, step; l.InferOnStep(admit).Kinds != kinds.Bool {
			admit = irutil.Call(choice.Span, ir.FuncCoalesce, admit, irutil.Constant(choice.Span, value.False))
		}
		admit = irutil.Negation(admit)
	}
	verdict, decided := irutil.ConstantOf(l.supposing(cond, index, sentinel))
	if _, isConst := sentinel.(*ir.Const); !isConst || !decided || verdict.IsTrue() || !ir.Same(l.supposing(choice, index, sentinel), sentinel) {
		return nil, nil
	}
	if first != nil {
		if admit = l.AfterSteps(1, admit); !ir.Same(first, step) {
			step = choose(l.FirstStep(), first, step)
		}
	}
	return admit, step
}

// bound finds an accumulator that only moves away from passing the condition.
func (l *Lifter) bound(cond ir.Expr, index int) (admit, step ir.Expr) {
	a, itself, trend := &l.Path.Accumulators[index], irutil.IsAccumulator(l.Path, index), l.Trend(l.Path, index)
	if c, ok := irutil.Oriented(cond, itself); ok && c.Op == ir.Eq && trend != ir.Unread {
		if c.Op = ir.Le; trend == ir.Least {
			c.Op = ir.Ge
		}
		cond = &c
	}
	if use := l.UseInTest(cond, itself); use == ir.Least && trend == ir.Greatest || use == ir.Greatest && trend == ir.Least {
		return l.Clone(cond), a.Step
	}
	return nil, nil
}

// withoutLastValues rewrites a step's condition to read the step before, where it reads an accumulator
// that only remembers something of that step. Other passes know conditions in that form.
func (l *Lifter) withoutLastValues(term ir.Expr) []ir.Expr {
	p := l.Path
	for index, a := range p.Accumulators {
		reads := func(back int) bool {
			return p.Sees(term, func(w *ir.Walk) bool { return irutil.IsAccumulator(p, index)(w) && w.Back == back })
		}
		if !reads(1) || reads(0) || !l.Whole(analysis.Segment{First: a.First, End: a.End}) || p.Sees(a.Init, irutil.AnyWalk) ||
			p.Sees(a.Step, func(w *ir.Walk) bool { return w.Back > 0 || !w.Local() }) {
			continue
		}
		before := irutil.ReplaceWalks(p, l.Clone(a.Step), func(w *ir.Walk) ir.Expr { return l.Walk(w.Part, 1) })
		if later := irutil.Unguarded(p, term); later != nil {
			return []ir.Expr{l.AfterSteps(1, l.supposing(later, index, before))}
		}
		terms := []ir.Expr{l.AfterSteps(1, l.supposing(term, index, before))}
		if !l.holds(term, index, a.Init) {
			terms = append(terms, &ir.Or{Span: term.Where(), Terms: []ir.Expr{irutil.Negation(l.FirstStep()), l.supposing(term, index, a.Init)}})
		}
		return terms
	}
	return []ir.Expr{term}
}
