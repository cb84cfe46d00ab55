package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// sweep compiles a search from all the nodes with a label, which takes them, and then their edges, a batch at a time.
func (g *pathGenerator) sweep(done label) (retry label) {
	p, loop := g.p, g.loop()
	g.emit(isa.Instr{Op: isa.OpScan, A: loop, B: g.name(p.From.(*ir.EveryNode).Label)})
	g.offer(isa.Shareable{Slot: loop, Resume: int32(len(g.Code))})
	nextList := g.here()
	g.op(isa.Instr{Op: isa.OpSweepNodes, B: loop, To: done})
	g.restrict(p.Groups[0].Emit, p.Groups[0].Kernels, nextList)
	if last := p.Last(); len(p.Groups) > 1 {
		nextNodes, step := nextList, last.Steps[0]
		nextList = g.here()
		g.op(isa.Instr{Op: isa.OpSweepEdges, B: g.step(step.Arcs), To: nextNodes})
		g.restrict(step.Admit, step.Kernels, nextList)
		g.restrict(last.Emit, last.Kernels, nextList)
		g.countAdmitted(true)
	}
	if g.aggregate != nil { // the code after this is then never reached
		g.fold()
		g.jump(nextList)
	}
	retry = g.here()
	g.op(isa.Instr{Op: isa.OpTry, To: nextList})
	ir.Defines(p, func(v **ir.Var) { g.into(g.define(*v), g.onResult(*v)) })
	return retry
}
