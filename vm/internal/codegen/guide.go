package codegen

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// guide measures distances to the end, over every edge that some step might take.
func (g *pathGenerator) guide() {
	var relaxed ir.Step
	for i := range g.p.Groups {
		for _, step := range g.p.Groups[i].Steps {
			relaxed.Arcs = append(relaxed.Arcs, step.Arcs...)
		}
	}
	if steps := g.p.Last().Steps; len(g.p.Groups) == 1 && len(steps) == 1 {
		kernels, _ := g.split(steps[0].Admit, true)
		for _, k := range kernels {
			if !g.p.Sees(k.source, func(w *ir.Walk) bool { return !w.Local() }) {
				relaxed.Admit = ir.Conjoin(relaxed.Admit, k.source)
			}
		}
	}
	g.op(isa.Instr{Op: isa.OpGuideBegin})
	level, measured := g.here(), g.label()
	g.op(isa.Instr{Op: isa.OpGuideLevel, To: measured})
	g.grow(g.reversed(relaxed), &ir.Group{}, level)
	g.place(measured)
}

// costGuide runs that search from both ends for its own sake: what the backward half
// has settled bounds the cost that is left, for a tree search that needs more than one way to a node.
func (g *pathGenerator) costGuide(done label) {
	met := g.label()
	g.settleNodes(met, func() {})
	g.place(met)
	g.op(isa.Instr{Op: isa.OpDijkstraGuide, To: done})
}
