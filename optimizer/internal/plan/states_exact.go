package plan

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// walksWillDo reports whether a search of states, which knows nothing of uniqueness, keeps only paths that have it.
//
// That is so if the pattern has none. It is also so if only the best paths are wanted, and a path that used an element
// twice would be no better than the one that leaves out the loop between. That shorter path must be in the same
// state: the element must fit one step only, and no accumulator may gain by the detour.
func (d *draft) walksWillDo() bool {
	p := d.Path
	if p.Unique.Of == ir.Nothing {
		return true
	}
	steps := irutil.StepsOf(p.Groups)
	switch {
	case p.Summary.Merge != ir.MergeBest && p.Selector.Keep == ir.Every:
		return false
	case p.Unique == ir.Simple && len(steps) > 1, p.Unique == ir.Trail && !irutil.OneWay(p):
		return false
	}
	for i := range steps {
		if slices.ContainsFunc(steps[:i], func(other ir.Step) bool { return !irutil.Exclusive(p, steps[i], p, other) }) {
			return false
		}
	}
	for _, g := range p.Groups {
		if least, known := ir.IntConst(g.Min); !known || least > 1 {
			return false
		}
	}
	for i, a := range p.Accumulators {
		sameAgain := p.Unique == ir.Trail && !p.Sees(a.Step, irutil.BeyondStep)
		if *d.use(i) != (uses{}) && !sameAgain && !d.onlyWorsens(i) {
			return false
		}
	}
	return true // a detour that costs nothing ties, but a search for totals then finds a cycle of states
}

// onlyWorsens reports whether no step makes an accumulator better, or unlike what it was.
func (d *draft) onlyWorsens(index int) bool {
	u, trend, f := d.use(index), d.Trend(d.Path, index), d.InferOnStep(d.Path.Accumulators[index].Step)
	use := cmp.Or(u.state, u.result)
	return (use == ir.Least && trend == ir.Greatest || use == ir.Greatest && trend == ir.Least) && !f.May(kinds.Unknown)
}

// forbidBacktracking spares a search that goes both ways the commonest repeat, which is to return over the last edge.
// That takes only two labels for each state, where verifying it would take a round for each edge.
func (d *draft) forbidBacktracking() {
	p := d.Path
	if p.Summary.Exact || p.Unique != ir.Trail || irutil.OneWay(p) || p.Accumulators == nil && p.Memoryless() && irutil.StartsEarly(p) ||
		slices.ContainsFunc(p.Accumulators, func(a ir.Accumulator) bool { return a.State == ir.Varied }) {
		return
	}
	last := d.delayed(func(edge ir.Expr) ir.Expr { return edge }, ir.WalkEdge, 0)
	if a := &p.Accumulators[last]; a.State == ir.Unread && a.Result == ir.Unread {
		a.State = ir.Varied
		d.Admit(p.Groups, d.AfterSteps(1, irutil.Compare(d.Walk(ir.WalkEdge, 0), ir.Ne, d.Accumulated(last, 1))))
	}
}
