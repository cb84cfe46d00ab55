package vm

import "github.com/pathvm/pathvm/ir"

// wave compiles a breadth-first search that reaches each node once.
func (g *pathGenerator) wave(done label) (retry label) {
	group := g.p.Last()
	g.spec.bothEnds = g.p.Plan.BothEnds || g.spec.ends == sameEnds && group.Steps[0].Admit == nil && group.Continue == nil
	g.op(instr{op: opWaveBegin})
	if g.knowsEnd() {
		turn, met := g.here(), g.label()
		g.op(instr{op: opTurn, to: met})
		g.eitherWay(func(step ir.Step, _ ir.Expr) { g.grow(step, group, turn) })
		g.place(met)
		return g.routes(group.Emit, done)
	}

	level, turn := g.here(), g.label()
	g.op(instr{op: opLevel, to: turn})
	g.restrict(group.Emit, turn)
	if g.aggregate != nil && g.spec.keep != ir.AllShortest && group.Edge == nil {
		g.fold()
		g.jump(turn)
	}
	reached, found := g.here(), g.label()
	g.op(instr{op: opReached, to: turn})
	g.jump(found)
	g.place(turn)
	g.op(instr{op: opTurn, to: done})
	g.grow(group.Steps[0], group, level)
	g.place(found)
	return g.routes(nil, reached)
}

func (g *pathGenerator) routes(emit ir.Expr, done label) (retry label) {
	retry = g.here()
	g.op(instr{op: opNextRoute, to: done})
	g.unless(emit, done) // all the routes have the same end
	g.bindResult()
	return retry
}

// eitherWay compiles the pattern's one step forwards and, if there is a search from the end, backwards.
// The code of a step must not fall through.
func (g *pathGenerator) eitherWay(compile func(step ir.Step, cost ir.Expr)) {
	step, backward := g.p.Last().Steps[0], g.label()
	if !g.spec.bothEnds {
		compile(step, g.p.Cost)
		return
	}
	g.op(instr{op: opIfBackward, to: backward})
	compile(step, g.p.Cost)
	g.place(backward)
	compile(g.reversed(step), g.mirrored(g.p.Cost))
}

// grow adds a level to the wave whose turn it is, and jumps to grown.
func (g *pathGenerator) grow(step ir.Step, group *ir.Group, grown label) {
	arcs := g.step(step.Arcs)
	if step.Admit == nil && group.Continue == nil {
		g.op(instr{op: opSweep, b: arcs})
		g.jump(grown)
		return
	}
	nextNode := g.here()
	g.op(instr{op: opFrontier, b: arcs, to: grown})
	g.unlessContinued(group, nextNode)
	g.eachList(arcs, step.Admit, func() { g.op(instr{op: opGrow}) })
}

// eachList applies code to what is admitted of each of the framed node's lists.
func (g *pathGenerator) eachList(arcs int32, admit ir.Expr, apply func()) {
	nextList := g.here()
	g.op(instr{op: opOpen, b: arcs})
	g.restrict(admit, nextList)
	g.countAdmitted(true)
	apply()
	g.jump(nextList)
}
