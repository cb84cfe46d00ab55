package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// bfs compiles a breadth-first search that reaches each node once.
func (g *pathGenerator) bfs(done label) (retry label) {
	group := g.p.Last()
	g.op(isa.Instr{Op: isa.OpBFSBegin})
	if g.knowsEnd() {
		turn, met := g.here(), g.label()
		g.op(isa.Instr{Op: isa.OpBFSTurn, To: met})
		g.eitherWay(func(step ir.Step, _ ir.Expr) { g.grow(step, group, turn) })
		g.place(met)
		return g.bfsPaths(group.Emit, done, done)
	}

	level, turn := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpBFSLevel, To: turn})
	g.restrict(group.Emit, group.Kernels, turn)
	if g.aggregate != nil {
		g.fold()
		g.jump(turn)
	}
	reached, found := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpBFSReached, To: turn})
	g.jump(found)
	g.place(turn)
	g.op(isa.Instr{Op: isa.OpBFSTurn, To: done})
	g.grow(group.Steps[0], group, level)
	g.place(found)
	return g.bfsPaths(nil, reached, done)
}

// bfsPaths gives the paths to one end. It jumps to done after the last, and to exhausted if no other end is wanted either.
func (g *pathGenerator) bfsPaths(emit ir.Expr, done, exhausted label) (retry label) {
	retry = g.here()
	g.op(isa.Instr{Op: isa.OpBFSPath, To: done})
	g.unless(emit, done) // all the paths have the same end
	g.bindResult(0, retry, exhausted)
	return retry
}

// eitherWay compiles the pattern's one step forwards and, if there is a search from the end, backwards.
// The code of a step must not fall through.
func (g *pathGenerator) eitherWay(compile func(step ir.Step, cost ir.Expr)) {
	step, backward := g.p.Last().Steps[0], g.label()
	if !g.spec.BothEnds {
		compile(step, g.p.Cost)
		return
	}
	g.op(isa.Instr{Op: isa.OpIfBackward, To: backward})
	compile(step, g.p.Cost)
	g.place(backward)
	compile(g.p.Plan.Backward.Step, g.p.Plan.Backward.Cost)
}

// grow adds a level to the side whose turn it is, and jumps to grown.
func (g *pathGenerator) grow(step ir.Step, group *ir.Group, grown label) {
	arcs := g.step(step.Arcs)
	if step.Admit == nil && group.Continue == nil {
		g.op(isa.Instr{Op: isa.OpBFSExpand, B: arcs})
		g.jump(grown)
		return
	}
	nextNode := g.here()
	g.op(isa.Instr{Op: isa.OpBFSFrontier, B: arcs, To: grown})
	g.unlessContinued(group, nextNode)
	g.eachList(arcs, step, func() { g.op(isa.Instr{Op: isa.OpBFSGrow}) })
}

// eachList applies code to what is admitted of each of the framed node's lists.
func (g *pathGenerator) eachList(arcs int32, step ir.Step, apply func()) {
	nextList := g.here()
	g.op(isa.Instr{Op: isa.OpOpen, B: arcs})
	g.restrict(step.Admit, step.Kernels, nextList)
	g.countAdmitted(true)
	apply()
	g.jump(nextList)
}
