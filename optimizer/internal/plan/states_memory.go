package plan

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
	"github.com/pathvm/pathvm/runtime/value"
)

// uses are those of one accumulator: by the rest of the search, and by later operators.
type uses struct{ state, result ir.Use }

func isKey(a ir.Accumulator) bool { return a.State == ir.Exact || a.Result == ir.Exact }

// liftConditions makes the pattern's conditions, and the filters that can join them, read accumulators instead of the path.
func (d *draft) liftConditions() bool {
	p, last := d.Path, d.Path.Last()
	emit := ir.Conjuncts(last.Emit)
	last.Emit = nil
	if irutil.Enumerates(p) {
		d.Absorb(func(f *ir.Filter) bool {
			if !d.ReadsPath(f.Cond) {
				return false
			}
			if others, ok := d.avoidOuterEdges(f.Cond); ok {
				f.Cond = others
				return others == nil
			}
			lifted, ok := d.Lift(f.Cond)
			if lifted = d.OnWalk(lifted, last.Node, ir.WalkNode, 0); ok && d.ReadableIn(0, lifted) {
				emit = append(emit, lifted)
				return true
			}
			return false
		})
	}
	d.Absorb(func(f *ir.Filter) bool { return slices.Contains(d.hints, f) })
	for _, term := range emit {
		lifted, ok := d.Lift(term)
		if !ok {
			return d.refuseReading(term)
		}
		if prune := d.Pruning(lifted); prune != nil {
			lifted = prune()
		}
		last.Emit = ir.Conjoin(last.Emit, lifted)
	}
	ok := d.ReadableIn(0, p.Cost) && !p.Sees(p.Cost, irutil.BeyondStep) && (p.Cost == nil || d.WeightsOf(p) != ir.UnknownWeights)
	irutil.EachCondition(p, func(cond *ir.Expr) {
		*cond = ir.RewriteExpr(*cond, d.addingNumbers)
		if lifted, liftable := d.Lift(*cond); liftable {
			*cond = lifted
		} else {
			ok = d.refuseReading(*cond)
		}
	})
	if p.Unique == ir.Trail && p.Selector.Keep == ir.Every && rewrite.Climb(p) != nil {
		p.Unique = ir.Uniqueness{}
	}
	d.demand = d.Demand()
	return ok
}

// addingNumbers makes a sum of a number and something unknown, such as a parameter, a sum of numbers or an error.
func (d *draft) addingNumbers(e ir.Expr) ir.Expr {
	if args, ok := irutil.CallOf(e, ir.FuncAdd); ok && d.Path.Sees(args[0], irutil.BeyondStep) && d.Infer(args[0]).Is(kinds.Number) {
		args[1] = rewrite.AsNumber(d.Context, args[1])
	}
	return e
}

// avoidOuterEdges makes the steps test that they take no edge of an earlier pattern, if cond says so.
// It returns what is left of cond, which may be nil.
func (d *draft) avoidOuterEdges(cond ir.Expr) (left ir.Expr, ok bool) {
	p := d.Path
	parts, ok := irutil.CallOf(cond, ir.FuncDistinctEdges)
	outer := slices.DeleteFunc(slices.Clone(parts), func(part ir.Expr) bool { return irutil.PartOf(p, part) != nil })
	if !ok || !irutil.RepeatsNoEdge(p) || slices.ContainsFunc(outer, func(part ir.Expr) bool { return !d.Independent(part) }) {
		return nil, false
	}
	if len(outer) == 0 {
		return nil, !slices.ContainsFunc(parts, func(part ir.Expr) bool { return irutil.Is(part, p.Path) }) || len(parts) == 1
	}
	left = irutil.Call(cond.Where(), ir.FuncDistinctEdges, outer...)
	for _, part := range parts {
		test := d.Clone(left).(*ir.Call)
		test.Args = append(test.Args, d.Walk(ir.WalkEdge, 0))
		d.Admit(irutil.PartOf(p, part), test)
	}
	return left, true
}

// rememberSteps gives the pattern an accumulator for each thing that it reads of an earlier step.
func (d *draft) rememberSteps() {
	p := d.Path
	for i := range p.Groups {
		g := &p.Groups[i]
		for j := range g.Steps {
			d.remember(&g.Steps[j].Admit, 1)
		}
		d.remember(&g.Emit, 0)
		d.remember(&g.Continue, 0)
	}
	for i := range len(p.Accumulators) {
		step := p.Accumulators[i].Step
		d.remember(&step, 1)
		p.Accumulators[i].Step = step
	}
}

// remember does that for one expression. ahead is 1 if it is about a step that no accumulator has taken in yet.
func (d *draft) remember(e *ir.Expr, ahead int) {
	p := d.Path
	if *e == nil || ahead == 1 && p.IsFirstStep(*e) {
		return
	}
	slot, read := e, func(element ir.Expr) ir.Expr { return element }
	switch x := (*e).(type) {
	case *ir.Property:
		slot, read = &x.Of, func(element ir.Expr) ir.Expr { return &ir.Property{Span: x.Span, Of: element, Name: x.Name} }
	case *ir.HasLabel:
		slot, read = &x.Of, func(element ir.Expr) ir.Expr { return &ir.HasLabel{Span: x.Span, Of: element, Label: x.Label} }
	case *ir.IsNull:
		slot, read = &x.Of, func(ir.Expr) ir.Expr { return irutil.Constant(x.Span, value.True) }
	}
	w, ok := (*slot).(*ir.Walk)
	if !ok || w.Cursor != p.Cursor || w.Part != ir.WalkEdge && w.Part != ir.WalkNode {
		ir.Operands(*e, func(operand *ir.Expr) { d.remember(operand, ahead) })
		ir.Blocks(*e, func(b *ir.Block) {
			b.Inspect(func(n ir.Node) bool {
				_, isOp := n.(ir.Op)
				if isOp {
					ir.Operands(n, func(operand *ir.Expr) { d.remember(operand, ahead) })
				}
				return isOp
			})
		})
		return
	}
	if w.AtNode() || ahead == 1 && w.Local() {
		return
	}
	if _, ok := (*e).(*ir.IsNull); ok {
		e = slot
	}
	*e = d.Accumulated(d.delayed(read, w.Part, w.Back-ahead), ahead)
}

// delayed returns the accumulator that holds what is read of a node or an edge, so many steps before the last.
func (d *draft) delayed(read func(element ir.Expr) ir.Expr, part ir.Part, steps int) int {
	p := d.Path
	init, step := ir.Expr(irutil.Constant(p.Span, value.Null)), read(d.Walk(part, 0))
	if steps > 0 {
		step = d.Accumulated(d.delayed(read, part, steps-1), 1)
	} else if part == ir.WalkNode {
		init = read(d.Walk(part, 0))
	}
	if known := slices.IndexFunc(p.Accumulators, func(a ir.Accumulator) bool {
		return a.First == 0 && a.End == len(p.Groups) && ir.Same(a.Init, init) && ir.Same(a.Step, step)
	}); known >= 0 {
		return known
	}
	return d.Add(nil, d.Everything(), init, func(func() ir.Expr) ir.Expr { return step })
}

// use returns the uses of an accumulator, which may be new.
func (d *draft) use(index int) *uses {
	for len(d.uses) <= index {
		d.uses = append(d.uses, uses{})
	}
	return &d.uses[index]
}

// noteReading records how a later operator uses the accumulators in a lifted expression.
func (d *draft) noteReading(lifted ir.Expr, want ir.Use, test bool) {
	for i := range d.Path.Accumulators {
		use := d.UseIn(lifted, irutil.IsAccumulator(d.Path, i), want)
		if test {
			use = d.UseInTest(lifted, irutil.IsAccumulator(d.Path, i))
		}
		if use == ir.Varied {
			use = ir.Exact
		}
		d.use(i).result = analysis.Both(d.use(i).result, use)
	}
}

// findStateUses records how the conditions use the accumulators, and how those use each other.
// If ordered is false, no value can stand in for another.
func (d *draft) findStateUses(ordered bool) {
	p, varied := d.Path, false
	for i, a := range p.Accumulators {
		u, itself := d.use(i), irutil.IsAccumulator(p, i)
		irutil.EachCondition(p, func(cond *ir.Expr) {
			use := d.UseInTest(*cond, itself)
			// Any two values will do only if the next step, and nothing else, tests them.
			if use == ir.Varied && (varied || !d.isLastValue(a) || p.Sees(*cond, func(w *ir.Walk) bool { return itself(w) && w.Back == 0 })) {
				use = ir.Exact
			}
			u.state = analysis.Both(u.state, use)
		})
		varied = varied || u.state == ir.Varied
	}
	settle := func(use *ir.Use) {
		if *use != ir.Unread && !ordered {
			*use = ir.Exact
		} else if *use == analysis.Present {
			*use = ir.Least
		}
	}
	for before := []uses(nil); !slices.Equal(before, d.uses); {
		before = slices.Clone(d.uses)
		for j, a := range p.Accumulators {
			u := d.use(j)
			settle(&u.state)
			settle(&u.result)
			if u.state != ir.Unread && u.result != ir.Unread {
				u.state = analysis.Both(u.state, u.result)
			}
			for i := range p.Accumulators {
				need := d.UseIn(a.Step, irutil.IsAccumulator(p, i), cmp.Or(u.state, u.result))
				if other := d.use(i); i != j || analysis.Both(need, cmp.Or(u.state, u.result)) != cmp.Or(u.state, u.result) {
					other.state = analysis.Both(other.state, need)
				}
			}
		}
	}
}

// isLastValue reports whether an accumulator depends on nothing but the last step of the path.
func (d *draft) isLastValue(a ir.Accumulator) bool {
	return d.Whole(analysis.Segment{First: a.First, End: a.End}) && !d.Path.Sees(a.Step, irutil.BeyondStep)
}
