package plan

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// summarize gives the draft's pattern a Summary that serves the demand, and reports whether there is one.
func (d *draft) summarize() bool {
	p := d.Path
	p.Summary = new(ir.Summary)
	var ok bool
	switch unwound := d.unwound(); {
	case p.Selector.Keep == ir.AnyShortest && (d.demand.Every != "" || d.demand.Counter != nil || p.Limit != nil || d.hasPathOutputs()):
		ok = d.keepSelected()
	case d.demand.Counter != nil:
		ok = d.keepTotals()
	case unwound != nil:
		ok = d.keepElements(unwound)
	default:
		ok = d.keepBest()
	}
	if !ok {
		return false
	}
	for i := range p.Accumulators {
		a := &p.Accumulators[i]
		if a.State, a.Result = d.use(i).state, cmp.Or(d.use(i).result, a.Result); !isKey(*a) {
			continue
		}
		if d.InferFinal(p, i).Is(kinds.List) {
			return d.refuse("a fold builds a list, which is different for each")
		}
		if _, longest := irutil.Lengths(p.Groups...); longest <= irutil.Long && p.Selector.Keep == ir.Every {
			return false // few of its paths would share a state
		}
	}
	if p.Summary.Exact = d.walksWillDo(); p.Summary.Merge != ir.MergeBest && !p.Summary.Exact && !irutil.OneWay(p) {
		return d.refuse("all the paths count, and a walk could cross an edge in both directions")
	}
	d.forbidBacktracking()
	return true
}

// keepSelected serves a pattern that asks for one shortest path to each end, whatever is read of it.
func (d *draft) keepSelected() bool {
	d.keptSelector = true
	d.rememberSteps()
	d.findStateUses(true)
	return true
}

// lifted is a reading in terms of accumulators.
type lifted struct {
	analysis.Reading
	value ir.Expr
}

// liftReadings returns those that depend on the path, and notes their uses.
func (d *draft) liftReadings(readings []analysis.Reading) (all []lifted, ok bool) {
	for _, r := range readings {
		if !d.ReadsPath(*r.Expr) {
			continue
		}
		value, ok := d.liftFor(r.Op, *r.Expr)
		if !ok {
			return nil, false
		}
		d.noteReading(value, r.Want, r.Test)
		all = append(all, lifted{r, value})
	}
	return all, true
}

// liftFor lifts an expression of a later operator. The fallback evaluates a fold for every path, so one that
// can fail must be one that the query evaluates for every path too.
func (d *draft) liftFor(op ir.Op, e ir.Expr) (ir.Expr, bool) {
	p := d.Path
	value, ok := d.Lift(e)
	near := d.Later()[:min(len(d.Later()), len(d.RowOps(d.Later()))+1)]
	if d.Optimistic = false; ok && d.fails() && p.Sees(value, func(w *ir.Walk) bool { return isFold(d.Sources[w.Index]) }) {
		ok = slices.Contains(near, op) && !ir.Contains(value, func(n ir.Node) bool {
			switch n.(type) {
			case *ir.Case, *ir.And, *ir.Or:
				return p.Sees(n.(ir.Expr), irutil.AnyAccumulator)
			}
			return false
		})
	}
	d.Optimistic = true
	return value, ok || d.refuseReading(e)
}

// isFold reports whether e, which may be nil, loops over a list.
func isFold(e ir.Expr) bool {
	return ir.Contains(e, func(n ir.Node) bool {
		switch n.(type) {
		case *ir.Reduce, *ir.Quantified, *ir.Comprehension:
			return true
		default:
			return false
		}
	})
}

// replace has the readings read the variables of the accumulators, once the draft is committed.
func (d *draft) replace(readings []lifted) {
	d.edits = append(d.edits, func() {
		for _, r := range readings {
			*r.Expr = d.Output(r.value)
		}
	})
}

// keepBest serves operators that cannot tell a row from its repeat.
func (d *draft) keepBest() bool {
	p := d.Path
	if k, isConst := ir.IntConst(p.Selector.Count); p.Selector.Count != nil && (!isConst || k < 1) {
		return false
	}
	readings, ok := d.liftReadings(d.demand.Readings)
	if !ok {
		return false
	}
	d.keptSelector = p.Selector.Keep != ir.Every && (readings != nil || p.Length != nil || p.Total != nil)
	if p.Selector.Keep != ir.Every && readings == nil {
		p.Selector = ir.Selector{Keep: ir.AnyShortest}
	} else if p.Selector.Keep != ir.Every && p.Selector.Keep != ir.AllShortest {
		return false
	}
	d.keepsOne = readings == nil && !d.demand.Stops || readings == nil && p.To != nil
	d.renameFolds()
	d.rememberSteps()
	d.findStateUses(true)
	var ordered []int
	keyed := false
	for i, u := range d.uses {
		if keyed = keyed || u.result == ir.Exact; u.result == ir.Least || u.result == ir.Greatest {
			ordered = append(ordered, i)
		}
	}
	if keyed && p.Selector.Keep != ir.Every {
		return false // the selector compares all the paths to an end, whatever their keys
	}
	if p.Selector.Keep == ir.Every && (keyed || !d.rank(readings, ordered)) && len(ordered) == 1 && d.needsTopologicalOrder(ordered[0]) {
		best := d.use(ordered[0])
		p.Summary.Merge, p.Accumulators[ordered[0]].Result, *best = ir.MergeTotals, best.result, uses{}
		d.findStateUses(false)
		d.dropWitnessFolds(ordered[0])
	}
	p.Summary.Streams = p.Summary.Merge == ir.MergeBest && (d.demand.Stops && d.demand.Top == nil || d.demand.Top != nil && p.Selector.Keep != ir.Every)
	d.replace(readings)
	return true
}

// renameFolds makes the Lets that hold a lifted fold read its accumulator, so that the fold is not computed again.
func (d *draft) renameFolds() {
	var folds []lifted
	for _, let := range slices.Clone(d.Expanded) {
		known := len(d.Path.Accumulators)
		value, ok := d.Lift(let.Value)
		if ok && len(d.Path.Accumulators) == known && !slices.ContainsFunc(folds, func(f lifted) bool { return f.Expr == &let.Value }) {
			folds = append(folds, lifted{analysis.Reading{Expr: &let.Value}, value})
		}
	}
	d.renamed = folds
	d.replace(folds)
}

// rank gives the pattern a selector, if its rows are wanted by the least of one length or cost, and then maybe by further sort keys.
func (d *draft) rank(readings []lifted, ordered []int) bool {
	p, keep := d.Path, ir.AnyShortest
	if len(ordered) == 0 {
		return false
	}
	index := ordered[0]
	if len(ordered) > 1 {
		top := d.demand.Top
		first, ok := readings[0].value.(*ir.Walk)
		if !ok || top == nil || readings[0].Expr != &top.Keys[0].Value || slices.ContainsFunc(readings, func(r lifted) bool { return r.Op != ir.Op(top) }) {
			return false
		}
		index, keep = first.Index, ir.AllShortest
	}
	if d.use(index).result != ir.Least {
		return false
	}
	rank := d.RankBy(index)
	if rank == nil {
		return false
	}
	p.Selector, d.use(index).result = ir.Selector{Keep: keep}, ir.Unread
	if rank == p.Total {
		d.values[rank] = cmp.Or(d.Sources[index], ir.Expr(p.Accumulators[index].Var))
	}
	for _, list := range [...][]lifted{readings, d.renamed} {
		for i := range list {
			list[i].value = irutil.ReplaceWalks(p, list[i].value, func(w *ir.Walk) ir.Expr {
				if w.Index == index {
					return rank
				}
				return w
			})
		}
	}
	return true
}

// needsTopologicalOrder reports whether a longer path can have a better total, as when the longest is wanted.
// Labels would then be corrected again and again, but in a graph without cycles one pass in order will do.
func (d *draft) needsTopologicalOrder(index int) bool {
	p := d.Path
	function, _, _ := p.Term(index)
	if function == ir.FuncMultiply && d.InferFinal(p, index).Kinds == kinds.Float {
		return false // shares and probabilities only shrink, so that cycles do no harm
	}
	return function != "" && d.use(index).state == ir.Unread && !d.onlyWorsens(index) && isFar(p) && irutil.OneWay(p) &&
		d.InferFinal(p, index).Kinds.Within(kinds.Number) && !p.Sees(p.Accumulators[index].Step, func(w *ir.Walk) bool { return irutil.AnyAccumulator(w) && w.Index != index })
}

// dropWitnessFolds leaves as they were the Lets whose accumulators are neither the total nor part of a state.
func (d *draft) dropWitnessFolds(total int) {
	for i := range d.renamed {
		if d.Path.Sees(d.renamed[i].value, func(w *ir.Walk) bool { return w.Index != total && *d.use(w.Index) == uses{} }) {
			d.renamed[i].value = *d.renamed[i].Expr
		}
	}
}

// unwinding is a reading of single elements of the path.
type unwinding struct {
	analysis.Segment
	element *ir.Var
	op      *ir.Unwind // that gives them, or nil for the edge of a one-step group
}

// unwound returns it if it is all that is read of the pattern's rows, and else nil.
func (d *draft) unwound() *unwinding {
	p, rest := d.Path, d.Later()[len(d.RowOps(d.Later())):]
	var u *unwinding
	for i := range p.Groups {
		if g := &p.Groups[i]; g.Single() && g.Edge != nil && d.isRead(g.Edge) {
			u = &unwinding{Segment: analysis.Segment{First: i, End: i + 1}, element: g.Edge}
		}
	}
	if len(rest) > 0 && u == nil {
		if op, ok := rest[0].(*ir.Unwind); ok {
			if st, ok := d.SegmentOf(op.List); ok && (!st.Nodes || d.Whole(st)) {
				u = &unwinding{st, op.Var, op}
			}
		}
	}
	if u == nil || d.demand.Every != "" || d.demand.Top != nil || p.Selector.Keep != ir.Every && p.Selector.Keep != ir.AllShortest {
		return nil
	}
	alone := true
	ir.Defines(p, func(v **ir.Var) {
		alone = alone && (*v == u.element || !slices.ContainsFunc(d.demand.Readings, func(r analysis.Reading) bool {
			return (u.op == nil || r.Op != ir.Op(u.op)) && d.Reads(*r.Expr, *v)
		}))
	})
	if !alone || d.showsAfterDistinct(u.element) {
		return nil
	}
	return u
}

func (d *draft) isRead(v *ir.Var) bool {
	return slices.ContainsFunc(d.demand.Readings, func(r analysis.Reading) bool { return d.Reads(*r.Expr, v) })
}

// showsAfterDistinct reports whether a variable of the draft, other than the one given, is read after the demand is settled.
func (d *draft) showsAfterDistinct(except *ir.Var) bool {
	own := map[*ir.Var]bool{}
	for _, op := range d.Ops[:d.Next+len(d.RowOps(d.Later()))] {
		ir.Defines(op, func(v **ir.Var) { own[*v] = *v != except })
	}
	rest := d.site.Later()[len(d.original)-1:]
	settled := slices.Index(rest, d.demand.Settler)
	return d.demand.Settler != nil && (settled < 0 || d.site.ReadAfter(rest[settled:], func(v *ir.Var) bool { return own[v] }))
}

// keepElements serves operators that read each edge or node that is on some path.
func (d *draft) keepElements(u *unwinding) bool {
	p := d.Path
	if !isLong(p) || p.Cost != nil && d.WeightsOf(p) != ir.IntWeights {
		return d.keepBest()
	}
	d.rememberSteps()
	d.findStateUses(false)
	summary := p.Summary
	summary.Merge, summary.First, summary.End, summary.Nodes, summary.Element = ir.MergeElements, u.First, u.End, u.Nodes, u.element
	d.edits = append(d.edits, func() {
		if u.op == nil {
			d.dropPathOutputs(func(v *ir.Var) bool { return v == u.element })
			p.Groups[u.First].Edge = nil
			return
		}
		// The fallback takes over the Unwind.
		summary.Element = &ir.Var{Span: u.op.Span}
		d.values[summary.Element] = u.element
		d.dropPathOutputs(func(*ir.Var) bool { return false })
		d.original = append(d.original, u.op)
		at := d.Next + len(d.RowOps(d.Later()))
		d.Ops = append(d.Ops[:at], &ir.Let{Span: u.op.Span, Var: u.element, Value: irutil.Masked(summary.Element, u.Mask)})
	})
	return true
}

// dropPathOutputs takes from the draft the variables that a merged row has no value for, and the Lets that read them.
func (d *draft) dropPathOutputs(keep func(*ir.Var) bool) {
	gone := map[*ir.Var]bool{}
	ir.Defines(d.Path, func(v **ir.Var) {
		if !keep(*v) && *v != d.Path.Summary.Element {
			gone[*v], *v = true, nil
		}
	})
	for i := 0; i < len(d.RowOps(d.Later())); i++ {
		if let, ok := d.Later()[i].(*ir.Let); ok && irutil.ReadsAny(let, func(v *ir.Var) bool { return gone[v] }) {
			gone[let.Var] = true
			d.RemoveLater(i)
			i--
		}
	}
}

// hasPathOutputs reports whether the pattern gives more than its end.
func (d *draft) hasPathOutputs() (has bool) {
	ir.Defines(d.Path, func(v **ir.Var) { has = has || *v != d.Path.Last().Node })
	return has
}

// mergeAroundElement turns "any steps, this edge, any steps" into "each edge of one or more steps", which has a third of the states.
func mergeAroundElement(p *ir.Path) {
	if s := p.Summary; s == nil || s.Merge != ir.MergeElements || s.Nodes || s.First != 1 || s.End != 2 || len(p.Groups) != 3 || p.Accumulators != nil {
		return
	}
	edge, last := &p.Groups[1], p.Last()
	isAnySteps := func(g *ir.Group) bool {
		return ir.Same(g.Min, ir.Int(0)) && g.Max == nil && g.Continue == nil && len(g.Steps) == 1 &&
			slices.Equal(g.Steps[0].Arcs, edge.Steps[0].Arcs) && ir.Same(g.Steps[0].Admit, edge.Steps[0].Admit)
	}
	if first := &p.Groups[0]; edge.Single() && isAnySteps(first) && isAnySteps(last) && first.Emit == nil && edge.Emit == nil {
		last.Min, p.Summary.First, p.Summary.End = ir.Int(1), 0, 1
		if p.Groups = p.Groups[2:]; p.Fallback != nil { // its values follow the outputs, of which those of the groups come first
			p.Fallback.Values = p.Fallback.Values[len(p.Fallback.Values)-len(p.Outputs()):]
		}
	}
}
