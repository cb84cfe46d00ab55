package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// tree compiles the general search. The code of a group is entered with a frame for the path that
// has arrived. It first lets the path leave, into the next group or as a result, and then extends it.
func (g *pathGenerator) tree(done label) (retry label) {
	p, spec := g.p, g.spec
	spec.Queued = spec.Keep != ir.Every || p.Order == ir.BreadthFirst
	if !g.independent() || spec.Queued {
		g.aggregate = nil
	}
	g.op(isa.Instr{Op: isa.OpTreeBegin, To: done})
	if spec.BothEnds && p.Plan.Weights != ir.UnknownWeights && spec.Ends != isa.SameEnds {
		g.costGuide(done)
	}
	if p.Plan.Backward != nil && (p.Plan.Prune && g.independent() || spec.Ends == isa.SameEnds) {
		g.guide()
	}
	if !spec.Queued && g.independent() && p.Limit == nil {
		g.offer(isa.Shareable{Search: true, Slot: g.search})
	}
	spec.GuideSteps = len(spec.Steps)
	for i := range spec.Groups {
		spec.Groups[i].Arrive = g.label()
	}
	g.op(isa.Instr{Op: isa.OpVisit, To: done})
	for i := range p.Groups {
		if g.stepping = i; i > 0 {
			g.op(isa.Instr{Op: isa.OpEnter, To: retry})
		}
		if p.Groups[i].Single() && !spec.Queued && g.independent() && p.Cost == nil {
			retry = g.singleStep(i)
		} else {
			retry = g.repetition(i)
		}
		if i < len(p.Groups)-1 {
			g.bindGroup(i)
		}
	}
	g.bindResult(len(p.Groups)-1, retry, done)
	return retry
}

// independent reports whether one path leaves no mark on another, so that dropping it early changes nothing.
func (g *pathGenerator) independent() bool {
	return g.p.Unique.Of == ir.Nothing || g.p.Unique.Within == ir.PerPath
}

// open begins the loop over a node's lists, and narrows each by all that has a kernel.
func (g *pathGenerator) open(group int, step ir.Step) (nextList label, scalars []ir.Expr) {
	nextList = g.here()
	if g.knowsEnd() && g.independent() {
		g.op(isa.Instr{Op: isa.OpOpenToEnd, B: g.step(step.Arcs), C: int32(group)})
		g.op(isa.Instr{Op: isa.OpKeepNear, B: int32(group), To: nextList})
	} else {
		g.op(isa.Instr{Op: isa.OpOpen, B: g.step(step.Arcs)})
	}
	kernels, scalars := split(step.Admit, step.Kernels)
	g.narrow(kernels, nextList)
	if g.p.Unique.Of != ir.Nothing && g.independent() {
		g.op(isa.Instr{Op: isa.OpKeepUnique, To: nextList})
	}
	return nextList, scalars
}

// singleStep compiles a group of exactly one edge as a plain loop.
func (g *pathGenerator) singleStep(i int) (retry label) {
	group := &g.p.Groups[i]
	g.place(g.spec.Groups[i].Arrive)
	nextList, admit := g.open(i, group.Steps[0])
	kernels, emit := split(group.Emit, group.Kernels)
	g.narrow(kernels, nextList)
	if g.foldsAt(i) {
		g.foldLast(slices.Concat(admit, emit), nextList)
		return nextList
	}
	retry = g.here()
	g.op(isa.Instr{Op: isa.OpTry, X: 1, To: nextList})
	g.accumulate()
	g.unlessAll(slices.Concat(admit, emit), retry)
	g.countAdmitted(false)
	g.op(isa.Instr{Op: isa.OpAccept, B: int32(i), To: retry})
	return retry
}

func (g *pathGenerator) foldsAt(group int) bool {
	return g.aggregate != nil && group == len(g.p.Groups)-1
}

// foldLast folds the neighbours that end the pattern.
func (g *pathGenerator) foldLast(scalars []ir.Expr, nextList label) {
	g.narrowEach(scalars, nextList)
	g.countAdmitted(true)
	g.fold()
	g.jump(nextList)
}

// repetition compiles any group.
func (g *pathGenerator) repetition(i int) (retry label) {
	group, index := &g.p.Groups[i], int32(i)
	leave, extend, pop := g.label(), g.label(), g.label()

	arrive := g.spec.Groups[i].Arrive
	g.place(arrive)
	if g.spec.Queued {
		g.rebind(i)
	}
	g.op(isa.Instr{Op: isa.OpIfShort, B: index, To: extend})
	if i == len(g.p.Groups)-1 && (g.spec.To != isa.NoReg || g.spec.Ends != isa.AnyEnds) {
		g.op(isa.Instr{Op: isa.OpUnlessEnd, To: extend})
	}
	g.unless(group.Emit, extend)
	if i == len(g.p.Groups)-1 && g.spec.Keep != ir.Every {
		g.op(isa.Instr{Op: isa.OpSelect, To: extend})
	}
	g.jump(leave)

	g.place(extend)
	g.op(isa.Instr{Op: isa.OpExtend, B: index})
	g.unlessContinued(group, pop)
	if g.p.Unique.Of == ir.Departures {
		g.op(isa.Instr{Op: isa.OpDepart})
	}
	g.eachPhase(i, func(step ir.Step) { g.advance(i, step, arrive, extend) })
	g.place(pop)
	g.op(isa.Instr{Op: isa.OpPop})
	g.place(leave)
	return extend
}

// rebind restores the variables of the groups before i, since the agenda jumps between paths.
func (g *pathGenerator) rebind(i int) {
	for earlier := range i {
		g.bindGroup(earlier)
	}
}

func (g *pathGenerator) unlessContinued(group *ir.Group, otherwise label) {
	if group.Continue != nil {
		fresh := g.label()
		g.op(isa.Instr{Op: isa.OpIfFresh, To: fresh})
		g.unless(group.Continue, otherwise)
		g.place(fresh)
	}
}

// advance compiles one step of a repetition.
func (g *pathGenerator) advance(i int, step ir.Step, arrive, extend label) {
	group, index := &g.p.Groups[i], int32(i)
	nextList, admit := g.open(i, step)
	counted := false
	switch deeper := g.label(); {
	case g.foldsAt(i) && group.Emit == nil && !g.knowsEnd() && g.aggregate.table.Weights == nil:
		// Every neighbour is a result, so those that are extended need not leave the group again.
		g.narrowEach(admit, nextList)
		g.countAdmitted(true)
		admit, arrive, counted = nil, extend, true
		g.op(isa.Instr{Op: isa.OpIfShort, B: index, C: 1, To: deeper})
		g.fold()
		g.op(isa.Instr{Op: isa.OpIfDeeper, B: index, To: deeper})
		g.jump(nextList)
		g.place(deeper)
	case g.foldsAt(i) || group.Emit != nil && g.independent() && g.p.Cost == nil && !g.spec.Settles:
		// After the group's last step, a path that cannot leave is of no use.
		kernels, emit := split(group.Emit, group.Kernels)
		g.op(isa.Instr{Op: isa.OpIfDeeper, B: index, To: deeper})
		g.narrow(kernels, nextList)
		if g.foldsAt(i) {
			g.foldLast(slices.Concat(admit, emit), nextList)
		}
		g.place(deeper)
	}
	next := g.here()
	g.op(isa.Instr{Op: isa.OpTry, X: 1, To: nextList})
	if g.p.Cost != nil {
		outer := g.at(g.p.Cost)
		g.op(isa.Instr{Op: isa.OpWeigh, B: g.value(g.p.Cost)})
		g.span = outer
	}
	g.accumulate()
	g.unlessAll(admit, next)
	if !counted {
		g.countAdmitted(false)
	}
	if g.spec.Queued {
		g.op(isa.Instr{Op: isa.OpEnqueue, B: index, To: next})
	} else {
		g.op(isa.Instr{Op: isa.OpDescend, B: index, C: arrive, To: next})
	}
}
