package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// dijkstra compiles Dijkstra's search, which settles each node once.
func (g *pathGenerator) dijkstra(done label) (retry label) {
	found, last := g.label(), g.p.Last()
	emit := ir.Conjuncts(last.Emit)
	switch weight := g.plainWeight(); {
	case g.spec.To != isa.NoReg:
		retry = done
		g.settleAll(found)
	case weight != nil:
		g.op(isa.Instr{Op: isa.OpDijkstraBegin})
		g.step(last.Steps[0].Arcs)
		batch := g.here()
		g.op(isa.Instr{Op: isa.OpDijkstraRun, B: g.name(weight.Name), To: done})
		g.narrow(emit[:last.Kernels], batch)
		emit, retry = emit[last.Kernels:], g.here()
		g.op(isa.Instr{Op: isa.OpDijkstraNext, To: batch})
	default:
		g.settleNodes(done, func() {
			g.jump(found)
			retry = g.here()
		})
	}
	g.place(found)
	g.op(isa.Instr{Op: isa.OpDijkstraPath, To: retry})
	g.unlessAll(emit, retry)
	g.bindResult(0, retry, done)
	return retry
}

// plainWeight returns the cost if it is a property of the edge, and the step has no conditions. Otherwise it returns nil.
func (g *pathGenerator) plainWeight() *ir.Property {
	last := g.p.Last()
	if property, ok := g.p.Cost.(*ir.Property); ok && g.isTried(property.Of, ir.WalkEdge) && last.Steps[0].Admit == nil && last.Continue == nil {
		return property
	}
	return nil
}

// settleAll searches until the best path to the known end is found.
func (g *pathGenerator) settleAll(finished label) {
	weight := g.plainWeight()
	if weight == nil {
		g.settleNodes(finished, func() {})
		return
	}
	g.op(isa.Instr{Op: isa.OpDijkstraBegin})
	if g.step(g.p.Last().Steps[0].Arcs); g.spec.BothEnds {
		g.step(g.p.Plan.Backward.Step.Arcs)
	}
	g.op(isa.Instr{Op: isa.OpDijkstraRun, B: g.name(weight.Name), To: finished})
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
