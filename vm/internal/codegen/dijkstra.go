package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// dijkstra compiles Dijkstra's search, which settles each node once.
func (g *pathGenerator) dijkstra(done label) (retry label) {
	found := g.label()
	if retry = done; g.spec.To != isa.NoReg {
		g.settleNodes(found, func() {})
	} else {
		g.settleNodes(done, func() {
			g.jump(found)
			retry = g.here()
		})
	}
	g.place(found)
	g.op(isa.Instr{Op: isa.OpDijkstraPath, To: retry})
	g.unless(g.p.Last().Emit, retry)
	g.bindResult(0, retry, done)
	return retry
}

func (g *pathGenerator) settleNodes(finished label, onSettled func()) {
	g.op(isa.Instr{Op: isa.OpDijkstraBegin})
	settle := g.here()
	g.op(isa.Instr{Op: isa.OpDijkstraSettle, To: finished})
	onSettled()
	g.unlessContinued(g.p.Last(), settle)
	g.eitherWay(func(step ir.Step, cost ir.Expr) {
		g.eachList(g.step(step.Arcs), step, func() {
			g.weighList(cost)
			g.op(isa.Instr{Op: isa.OpDijkstraRelax})
		})
	})
}

func (g *pathGenerator) weighList(cost ir.Expr) {
	if property, ok := cost.(*ir.Property); ok && g.isTried(property.Of, ir.WalkEdge) {
		g.op(isa.Instr{Op: isa.OpDijkstraWeighList, B: g.name(property.Name)})
		return
	}
	outer, next, weighed := g.at(cost), g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpTry, To: weighed})
	g.op(isa.Instr{Op: isa.OpDijkstraWeigh, B: g.value(cost)})
	g.jump(next)
	g.place(weighed)
	g.span = outer
}
