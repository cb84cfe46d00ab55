package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// states compiles a state search. The code of a group extends the batch of paths in hand, and then lets them
// leave: into the code of the next group, or as results.
func (g *pathGenerator) states(done label) (retry label) {
	p, spec := g.p, g.spec
	spec.States = g.stateSpec()
	guided := p.Plan.Prune && p.Plan.Backward != nil
	if guided {
		g.guide()
	}
	spec.GuideSteps = len(spec.Steps)
	g.op(isa.Instr{Op: isa.OpStatesBegin})
	next, results := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpStatesNext, To: results})
	for i := range p.Groups {
		group, leave := &p.Groups[i], g.label()
		spec.Groups[i].Arrive = g.here()
		g.op(isa.Instr{Op: isa.OpStatesExtend, B: int32(i), To: leave})
		if group.Continue != nil {
			fresh := g.label()
			g.op(isa.Instr{Op: isa.OpIfFresh, To: fresh})
			g.narrow(ir.Conjuncts(group.Continue), leave)
			g.place(fresh)
		}
		g.eachPhase(i, func(step ir.Step) { g.expandStates(i, step, guided, leave) })
		g.place(leave)
		g.op(isa.Instr{Op: isa.OpStatesLeave, B: int32(i), To: next})
		if g.restrict(group.Emit, group.Kernels, next); i < len(p.Groups)-1 {
			g.op(isa.Instr{Op: isa.OpStatesEnter})
		}
	}
	g.op(isa.Instr{Op: isa.OpStatesAccept})
	g.jump(next)

	g.place(results)
	g.searchEnd = int32(len(g.Code))
	g.op(isa.Instr{Op: isa.OpStatesResults, C: next, To: done})
	if g.aggregate != nil {
		g.fold()
		g.jump(results)
	}
	retry = g.here()
	g.op(isa.Instr{Op: isa.OpStatesResult, To: results})
	if element := p.Summary.Element; element != nil {
		g.op(isa.Instr{Op: isa.OpWalk, B: g.define(element), X: uint8(elementPart(p.Summary))})
	}
	g.bindResult(0, retry, done)
	return retry
}

func elementPart(s *ir.Summary) ir.Part {
	if s.Nodes {
		return ir.WalkNode
	}
	return ir.WalkEdge
}

func (g *pathGenerator) stateSpec() *isa.StateSpec {
	p, summary := g.p, g.p.Summary
	spec := &isa.StateSpec{
		Merge: summary.Merge, Exact: summary.Exact, Streams: summary.Streams, GivesUp: p.Fallback != nil,
		Shares:     !g.options.Profile && g.pure(p) && !hasHandlersOrBlocks(p),
		ReadsPaths: g.spec.Traced || p.Length != nil,
		Cost:       g.newColumn(), Rising: isa.NoColumn, Falling: summary.Falling,
		First: int32(summary.First), End: int32(summary.End), Nodes: summary.Nodes,
	}
	if summary.Rising != nil {
		spec.Rising = g.newColumn()
	}
	for i, a := range p.Accumulators {
		accumulator := isa.AccumulatorSpec{State: a.State, Result: a.Result}
		if summary.Merge != ir.MergeBest && a.State != ir.Exact && a.Result != ir.Exact {
			function, _, _ := p.Term(i)
			accumulator.Merged, accumulator.Function = true, g.options.Library.Function(function)
		}
		spec.Accumulators = append(spec.Accumulators, accumulator)
	}
	return spec
}

// expandStates compiles one step for all the edges of a batch. It jumps to done after the last.
func (g *pathGenerator) expandStates(group int, step ir.Step, guided bool, done label) {
	p, spec := g.p, g.spec.States
	nextList := g.here()
	g.op(isa.Instr{Op: isa.OpStatesExpand, B: g.step(step.Arcs), To: done})
	if guided {
		g.op(isa.Instr{Op: isa.OpKeepNear, B: int32(group), To: nextList})
	}
	// The conditions that need no new value of an accumulator come first, so that fewer are computed.
	kernels, scalars := split(step.Admit, step.Kernels)
	restrict := func(updated bool) {
		other := func(term ir.Expr) bool {
			return p.Sees(term, func(w *ir.Walk) bool { return w.Part == ir.WalkAccumulator && w.Back == 0 }) != updated
		}
		g.updated = updated
		g.narrow(slices.DeleteFunc(slices.Clone(kernels), other), nextList)
		g.narrowEach(slices.DeleteFunc(slices.Clone(scalars), other), nextList)
	}
	restrict(false)
	g.onLists(func() {
		for i, a := range spec.Accumulators {
			if !a.Merged {
				g.intoColumn(int32(i), g.stepOf(i, group))
			} else if a.Function != nil {
				g.intoColumn(int32(i), g.termOf(i, group))
			}
		}
	})
	restrict(true)
	g.onLists(func() {
		if p.Cost != nil {
			g.intoColumn(spec.Cost, p.Cost)
		}
		if p.Summary.Rising != nil {
			g.intoColumn(spec.Rising, p.Summary.Rising)
		}
	})
	g.updated = false
	g.countAdmitted(true)
	g.op(isa.Instr{Op: isa.OpStatesOffer})
	g.jump(nextList)
}

// termOf returns what a step in a group adds to an accumulator, or multiplies it by.
func (g *pathGenerator) termOf(accumulator, group int) ir.Expr {
	function, term, _ := g.p.Term(accumulator)
	if a := &g.p.Accumulators[accumulator]; a.First <= group && group < a.End {
		return term
	}
	return ir.Int(int64(flag(function == ir.FuncMultiply)))
}

// hasHandlersOrBlocks reports whether the steps of p need more of a machine than its registers.
func hasHandlersOrBlocks(p *ir.Path) (found bool) {
	ir.Operands(p, func(e *ir.Expr) {
		found = found || ir.Contains(*e, func(n ir.Node) bool {
			_, needsMore := n.(*ir.Attempt)
			ir.Blocks(n, func(*ir.Block) { needsMore = true })
			return needsMore
		})
	})
	return found
}
