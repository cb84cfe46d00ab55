package codegen

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// link returns the slot that counts for e. Those that count the same edges of one variable share it, and so its marks.
func (g *generator) link(e *ir.Degree) int32 {
	for i, known := range g.degrees {
		if _, named := e.Of.(*ir.Var); named && known.Of == e.Of && slices.Equal(known.Arcs, e.Arcs) {
			return int32(i)
		}
	}
	g.degrees, g.Links = append(g.degrees, e), append(g.Links, g.lists(e.Arcs))
	return int32(len(g.Links) - 1)
}

func (g *pathGenerator) degreeColumn(dst int32, e *ir.Degree) {
	var operands isa.Call
	fixed := !g.p.Varies(e.Of)
	if fixed {
		operands.Fixed = g.value(e.Of)
	} else {
		operands.Args = []int32{g.column(e.Of)}
	}
	if e.To != nil {
		operands.Args = append(operands.Args, g.column(e.To))
	}
	g.op(isa.Instr{Op: isa.OpColumnDegree, B: dst, C: g.addCall(operands), To: g.link(e), X: flag(fixed)})
}

// keepLinked compiles a test of whether the neighbour is adjacent to a fixed node, and reports whether test is one.
func (g *pathGenerator) keepLinked(test *ir.Compare, none label) bool {
	e, ok := test.Left.(*ir.Degree)
	bound, isConst := ir.IntConst(test.Right)
	if !ok || !isConst || bound != 0 || test.Op != ir.Gt && test.Op != ir.Eq || !g.isTried(e.To, ir.WalkNode) || g.p.Varies(e.Of) {
		return false
	}
	g.op(isa.Instr{Op: isa.OpKeepLinked, B: g.link(e), C: g.value(e.Of), X: flag(test.Op == ir.Eq), To: none})
	return true
}

// build fills the table of a hash join, unless it is still good.
func (g *generator) build(j *ir.HashJoin) (table int32) {
	inputs, built := g.addCall(isa.Call{Args: g.values(j.Body.Inputs())}), g.label()
	test := len(g.Code)
	g.emit(isa.Instr{Op: isa.OpIfBuilt, B: inputs, To: built})
	g.within(func() {
		filled, _ := g.fillSinks(j.Body, len(j.Body.Inputs()) == 0)
		table = filled.slot
	})
	g.Code[test].A = table
	g.emit(isa.Instr{Op: isa.OpBuilt, A: table, B: inputs})
	g.place(built)
	return table
}

func (g *generator) probe(dst isa.Reg, j *ir.HashJoin) {
	table := g.build(j)
	g.emit(isa.Instr{Op: isa.OpProbe, A: dst, B: g.addCall(isa.Call{Args: g.values(j.Probes)}), C: table, X: uint8(j.Rules)})
}

func (g *pathGenerator) probeColumn(dst int32, j *ir.HashJoin) {
	if slices.ContainsFunc(j.Body.Inputs(), g.p.Varies) {
		g.scalarColumn(dst, j)
		return
	}
	table := g.build(j)
	g.op(isa.Instr{Op: isa.OpColumnProbe, B: dst, C: g.addCall(isa.Call{Args: g.columns(j.Probes)}), To: table, X: uint8(j.Rules)})
}
