package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// supposition is what is taken to be true of an accumulator while its own step is inferred.
type supposition struct {
	path  *ir.Path
	index int
	fact  Fact
}

// inferAccumulator describes all the values that an accumulator takes, by iterating to a fixed point.
func (o *Context) inferAccumulator(p *ir.Path, index int) Fact {
	if p == nil {
		return anything
	}
	for _, s := range o.supposed {
		if s.path == p && s.index == index {
			return s.fact
		}
	}
	a, at := &p.Accumulators[index], len(o.supposed)
	o.supposed = append(o.supposed, supposition{p, index, o.Infer(a.Init)})
	defer func() { o.supposed = o.supposed[:at] }()
	for round := 0; ; round++ {
		before := o.supposed[at].fact
		before.Fails = false
		f := before.either(o.InferOnStep(a.Step))
		if f.Fails = false; f == before {
			return f
		}
		if round > 0 && f.bits != before.bits { // it keeps growing
			const summed = 62
			if f.bits = 0; o.addsLittle(p, index, a.Step) && o.Infer(a.Init).Summable() {
				f.bits = summed
				if before.bits = summed; f == before {
					return f
				}
			}
		}
		o.supposed[at].fact = f
	}
}

// addsLittle reports whether e is the accumulator, give or take a term too small to overflow on any path.
func (o *Context) addsLittle(p *ir.Path, index int, e ir.Expr) bool {
	return allOutcomes(e, func(e ir.Expr) bool {
		term, _ := change(e, irutil.IsAccumulator(p, index))
		return irutil.IsAccumulator(p, index)(e) || term != nil && o.InferOnStep(term).Summable()
	})
}

// InferOnStep is Infer for an expression that is evaluated after a step.
func (o *Context) InferOnStep(e ir.Expr) Fact {
	outer := o.onStep
	o.onStep = true
	f := o.Infer(e)
	o.onStep = outer
	return f
}

// InferFinal describes an accumulator at the end of a path.
func (o *Context) InferFinal(p *ir.Path, index int) Fact {
	a := &p.Accumulators[index]
	f := o.inferAccumulator(p, index)
	if shortest, _ := irutil.Lengths(p.Groups[a.First:a.End]...); shortest > 0 && !p.Sees(a.Step, irutil.AnyAccumulator) {
		f = o.InferOnStep(a.Step)
	}
	if a.Result == ir.Summed {
		f.bits, f.magnitude = 0, 0
	}
	f.Fails, f.Source = false, nil
	return f
}

// AccumulatorFails reports whether keeping an accumulator can raise an error.
func (o *Context) AccumulatorFails(a ir.Accumulator) bool {
	return o.Fails(a.Init) || o.InferOnStep(a.Step).Fails
}

// allOutcomes tests each value that e can choose, if it is a CASE, or else e.
func allOutcomes(e ir.Expr, test func(ir.Expr) bool) bool {
	c, ok := e.(*ir.Case)
	if !ok {
		return e != nil && test(e)
	}
	return allOutcomes(c.Else, test) && !slices.ContainsFunc(c.Arms, func(arm ir.Arm) bool { return !allOutcomes(arm.Then, test) })
}

// change returns term if e is itself plus or minus term.
func change(e ir.Expr, itself func(ir.Expr) bool) (term ir.Expr, added bool) {
	c, ok := e.(*ir.Call)
	switch {
	case !ok || c.Func != ir.FuncAdd && c.Func != ir.FuncSubtract:
	case itself(c.Args[0]) && !mentions(c.Args[1], itself):
		return c.Args[1], c.Func == ir.FuncAdd
	case itself(c.Args[1]) && !mentions(c.Args[0], itself) && c.Func == ir.FuncAdd:
		return c.Args[0], true
	}
	return nil, false
}

func mentions(e ir.Expr, subject func(ir.Expr) bool) bool {
	return ir.Contains(e, func(n ir.Node) bool {
		e, ok := n.(ir.Expr)
		return ok && subject(e)
	})
}

// Trend returns ir.Greatest for an accumulator that no step makes smaller, ir.Least for one that no step makes
// greater, and else ir.Unread. It may also become null, and then stays so.
func (o *Context) Trend(p *ir.Path, index int) ir.Use {
	a, itself := &p.Accumulators[index], irutil.IsAccumulator(p, index)
	moves := func(towards ir.Use, e ir.Expr) bool {
		if term, added := change(e, itself); term != nil {
			return added == (towards == ir.Greatest) && o.inferAccumulator(p, index).Is(kinds.Number) && o.neverNegative(p, a, term)
		}
		switch e := e.(type) {
		case *ir.And:
			return towards == ir.Least && slices.ContainsFunc(e.Terms, itself)
		case *ir.Or:
			return towards == ir.Greatest && slices.ContainsFunc(e.Terms, itself)
		}
		return itself(e)
	}
	for _, towards := range [...]ir.Use{ir.Least, ir.Greatest} {
		if o.extremum(a.Step, itself) == towards || allOutcomes(a.Step, func(e ir.Expr) bool { return moves(towards, e) }) {
			return towards
		}
	}
	return ir.Unread
}

// neverNegative reports whether a term of an accumulator is so by its facts, or because every step demands it.
func (o *Context) neverNegative(p *ir.Path, a *ir.Accumulator, term ir.Expr) bool {
	demands := func(cond ir.Expr) bool {
		c, ok := irutil.Oriented(cond, func(e ir.Expr) bool { return ir.Same(e, term) })
		least, isConst := irutil.ConstantOf(c.Right)
		return ok && isConst && least.IsNumber() && least.Float() >= 0 && (c.Op == ir.Gt || c.Op == ir.Ge || c.Op == ir.Eq)
	}
	f := o.InferOnStep(term)
	return f.Is(kinds.Number) && (f.NonNegative || !slices.ContainsFunc(irutil.StepsOf(p.Groups[a.First:a.End]), func(step ir.Step) bool {
		return !slices.ContainsFunc(ir.Conjuncts(step.Admit), demands)
	}))
}

// extremum returns ir.Least if e is a CASE that picks the lesser of the subject and a number, ir.Greatest for
// the greater, and else ir.Unread. It may first take the number where the subject is null.
func (o *Context) extremum(e ir.Expr, subject func(ir.Expr) bool) ir.Use {
	choice, ok := e.(*ir.Case)
	if !ok || len(choice.Arms) == 0 || choice.Else == nil {
		return ir.Unread
	}
	isUnset := func(cond ir.Expr) bool {
		test, ok := cond.(*ir.IsNull)
		return ok && subject(test.Of)
	}
	arm, other := choice.Arms[len(choice.Arms)-1], choice.Else
	takes := !subject(arm.Then)
	if takes {
		other = arm.Then
	}
	if or, ok := arm.When.(*ir.Or); ok && takes && len(or.Terms) == 2 && isUnset(or.Terms[0]) {
		arm.When = or.Terms[1]
	}
	c, ok := irutil.Oriented(arm.When, subject)
	if !ok || c.Op <= ir.Ne || !ir.Same(c.Right, other) || takes != subject(choice.Else) || mentions(other, subject) || !o.InferOnStep(other).Ordered() ||
		len(choice.Arms) > 2 || len(choice.Arms) == 2 && (!isUnset(choice.Arms[0].When) || !ir.Same(choice.Arms[0].Then, other)) {
		return ir.Unread
	}
	if takes == (c.Op == ir.Gt || c.Op == ir.Ge) {
		return ir.Least
	}
	return ir.Greatest
}
