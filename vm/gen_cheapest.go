package vm

import "github.com/pathvm/pathvm/ir"

// cheapest compiles a cheapest-first search that settles each node once.
func (g *pathGenerator) cheapest(done label) (retry label) {
	found := g.label()
	if retry = done; g.spec.to != noReg {
		g.settleNodes(found, func() {})
	} else {
		g.settleNodes(done, func() {
			g.jump(found)
			retry = g.here()
		})
	}
	g.place(found)
	g.op(instr{op: opCheapest, to: retry})
	g.unless(g.p.Last().Emit, retry)
	g.bindResult()
	return retry
}

func (g *pathGenerator) settleNodes(finished label, onSettled func()) {
	g.spec.bothEnds = g.p.Plan.BothEnds
	g.op(instr{op: opCheapBegin})
	settle := g.here()
	g.op(instr{op: opSettle, to: finished})
	onSettled()
	g.unlessContinued(g.p.Last(), settle)
	g.eitherWay(func(step ir.Step, cost ir.Expr) {
		g.eachList(g.step(step.Arcs), step.Admit, func() {
			g.weighList(cost)
			g.op(instr{op: opRelax})
		})
	})
}

func (g *pathGenerator) weighList(cost ir.Expr) {
	if property, ok := cost.(*ir.Property); ok && g.candidate(property.Of) == opKeepEdge {
		g.op(instr{op: opWeighList, b: g.name(property.Name)})
		return
	}
	outer, next, weighed := g.at(cost), g.here(), g.label()
	g.op(instr{op: opTry, to: weighed})
	g.op(instr{op: opWeighTried, b: g.value(cost)})
	g.jump(next)
	g.place(weighed)
	g.span = outer
}
