package vm

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// tree compiles the general search. The code of a group is entered with a frame for the path that
// has arrived. It first lets the path leave, into the next group or as a result, and then extends it.
func (g *pathGenerator) tree(done label) (retry label) {
	p, spec := g.p, g.spec
	spec.agenda = spec.keep != ir.Every || p.Order == ir.BreadthFirst
	if !g.independent() || spec.agenda {
		g.aggregate = nil
	}
	if p.Plan.BothEnds && p.Plan.Weights != ir.UnknownWeights && spec.ends != sameEnds {
		g.costGuide(done)
	}
	if p.Plan.Prune && g.independent() || spec.ends == sameEnds {
		g.guide()
	}
	if !spec.agenda && g.independent() && p.Limit == nil {
		g.offer(shareable{search: true, slot: g.search})
	}
	spec.guideSteps = len(spec.steps)
	for i := range spec.groups {
		spec.groups[i].arrive = g.label()
	}
	g.op(instr{op: opVisit, to: done})
	for i := range p.Groups {
		if i > 0 {
			g.op(instr{op: opEnter, to: retry})
		}
		if p.Groups[i].Single() && !spec.agenda && g.independent() && p.Cost == nil {
			retry = g.singleStep(i)
		} else {
			retry = g.repetition(i)
		}
		if i < len(p.Groups)-1 {
			g.bindGroup(i)
		}
	}
	g.bindResult()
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
		g.op(instr{op: opOpenToEnd, b: g.step(step.Arcs), c: int32(group)})
		g.op(instr{op: opKeepNear, b: int32(group), to: nextList})
	} else {
		g.op(instr{op: opOpen, b: g.step(step.Arcs)})
	}
	if scalars = ir.Conjuncts(step.Admit); g.p.Cost == nil || g.p.Plan.Weights != ir.UnknownWeights {
		var kernels []kernel // they would shield a bad weight
		kernels, scalars = g.split(step.Admit, false)
		g.narrow(kernels, nextList)
	}
	if g.p.Unique.Of != ir.Nothing && g.independent() {
		g.op(instr{op: opKeepUnique, to: nextList})
	}
	return nextList, scalars
}

// singleStep compiles a group of exactly one edge as a plain loop.
func (g *pathGenerator) singleStep(i int) (retry label) {
	group := &g.p.Groups[i]
	g.place(g.spec.groups[i].arrive)
	nextList, admit := g.open(i, group.Steps[0])
	kernels, emit := g.split(group.Emit, admit != nil)
	g.narrow(kernels, nextList)
	if g.foldsAt(i) {
		g.foldLast(slices.Concat(admit, emit), nextList)
		return nextList
	}
	retry = g.here()
	g.op(instr{op: opTry, x: 1, to: nextList})
	g.unlessAll(slices.Concat(admit, emit), retry)
	g.countAdmitted(false)
	g.op(instr{op: opAccept, b: int32(i), to: retry})
	return retry
}

func (g *pathGenerator) foldsAt(group int) bool {
	return g.aggregate != nil && group == len(g.p.Groups)-1
}

// foldLast folds the neighbours that end the pattern.
func (g *pathGenerator) foldLast(scalars []ir.Expr, nextList label) {
	g.sift(scalars, nextList)
	g.countAdmitted(true)
	g.fold()
	g.jump(nextList)
}

// repetition compiles any group.
func (g *pathGenerator) repetition(i int) (retry label) {
	group, index := &g.p.Groups[i], int32(i)
	leave, extend, pop := g.label(), g.label(), g.label()

	arrive := g.spec.groups[i].arrive
	g.place(arrive)
	if g.spec.agenda {
		g.rebind(i)
	}
	g.op(instr{op: opIfShort, b: index, to: extend})
	if i == len(g.p.Groups)-1 && (g.spec.to != noReg || g.spec.ends != anyEnds) {
		g.op(instr{op: opUnlessEnd, to: extend})
	}
	g.unless(group.Emit, extend)
	if i == len(g.p.Groups)-1 && g.spec.keep != ir.Every {
		g.op(instr{op: opSelect, to: extend})
	}
	g.jump(leave)

	g.place(extend)
	g.op(instr{op: opExtend, b: index})
	g.unlessContinued(group, pop)
	if g.p.Unique.Of == ir.Departures {
		g.op(instr{op: opDepart})
	}
	for phase, step := range group.Steps {
		if phase == len(group.Steps)-1 {
			g.advance(i, step, arrive, extend)
			break
		}
		this, other := g.label(), g.label()
		g.op(instr{op: opIfPhase, b: index, c: int32(phase), to: this})
		g.jump(other)
		g.place(this)
		g.advance(i, step, arrive, extend)
		g.place(other)
	}
	g.place(pop)
	g.op(instr{op: opPop})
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
		g.op(instr{op: opIfFresh, to: fresh})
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
	case g.foldsAt(i) && group.Emit == nil && !g.knowsEnd():
		// Every neighbour is a result, so those that are extended need not leave the group again.
		g.sift(admit, nextList)
		g.countAdmitted(true)
		admit, arrive, counted = nil, extend, true
		g.op(instr{op: opIfShort, b: index, c: 1, to: deeper})
		g.fold()
		g.op(instr{op: opIfDeeper, b: index, to: deeper})
		g.jump(nextList)
		g.place(deeper)
	case g.foldsAt(i) || group.Emit != nil && g.independent() && g.p.Cost == nil && !g.spec.settles:
		// After the group's last step, a path that cannot leave is of no use.
		kernels, emit := g.split(group.Emit, true)
		g.op(instr{op: opIfDeeper, b: index, to: deeper})
		g.narrow(kernels, nextList)
		if g.foldsAt(i) {
			g.foldLast(slices.Concat(admit, emit), nextList)
		}
		g.place(deeper)
	}
	next := g.here()
	g.op(instr{op: opTry, x: 1, to: nextList})
	if g.p.Cost != nil {
		outer := g.at(g.p.Cost)
		g.op(instr{op: opWeigh, b: g.value(g.p.Cost)})
		g.span = outer
	}
	g.unlessAll(admit, next)
	if !counted {
		g.countAdmitted(false)
	}
	if g.spec.agenda {
		g.op(instr{op: opEnqueue, b: index, to: next})
	} else {
		g.op(instr{op: opDescend, b: index, c: arrive, to: next})
	}
}
