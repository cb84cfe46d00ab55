package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// guide measures distances to the end, over every edge that some step might take.
func (g *pathGenerator) guide() {
	g.op(isa.Instr{Op: isa.OpGuideBegin})
	level, measured := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpGuideLevel, To: measured})
	g.grow(g.p.Plan.Backward.Step, &ir.Group{}, level)
	g.place(measured)
}

// costGuide runs Dijkstra's search from both ends for its own sake: what the backward half
// has settled bounds the cost that is left, for a tree search that needs more than one way to a node.
func (g *pathGenerator) costGuide(done label) {
	met := g.label()
	g.settleAll(met)
	g.place(met)
	g.op(isa.Instr{Op: isa.OpDijkstraGuide, To: done})
}
