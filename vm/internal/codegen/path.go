package codegen

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// pathGenerator compiles one search for a pattern.
type pathGenerator struct {
	*generator
	p         *ir.Path
	spec      *isa.Pattern
	search    int32
	aggregate *sink // that takes whole lists, or nil
}

func (g *generator) path(p *ir.Path, aggregate *sink, done label) (retry label) {
	operands := isa.Pattern{
		From: g.value(p.From), To: g.value(p.To), Quota: g.natural(p.Selector.Count, true),
		Unique: p.Unique, Keep: p.Selector.Keep, Settles: p.Settles(), Greedy: p.Selector.Greedy, Weighted: p.Cost != nil,
		Floats: p.Plan.Weights == ir.FloatWeights, Operator: g.operator,
	}
	if len(p.Groups) > math.MaxUint16 {
		g.failf("a pattern cannot have more than %d parts", math.MaxUint16)
	}
	var directions ir.Direction
	for i := range p.Groups {
		group := &p.Groups[i]
		operands.Groups = append(operands.Groups, isa.GroupSpec{
			Least: g.bound(group.Min, false), Most: g.bound(group.Max, true), Steps: len(group.Steps), Lead: group.Lead, Open: group.Open,
		})
		for _, step := range group.Steps {
			for _, arc := range step.Arcs {
				directions |= arc.Direction
			}
		}
	}
	operands.OneWay = directions != ir.Both
	limit := g.natural(p.Limit, false)
	if limit != isa.NoReg {
		g.take(limit, done)
	}
	if !p.HasCycleSearch() {
		retry = g.search(p, operands, aggregate, done)
	} else {
		rows, cycles := g.alternatives(), g.label()
		operands.Ends = isa.OtherEnds
		rows.give(g.search(p, operands, aggregate, cycles))
		g.place(cycles)
		operands.Ends = isa.SameEnds
		rows.give(g.search(p, operands, nil, done))
		retry = rows.join()
	}
	return g.limit(prelude{skip: isa.NoReg, count: limit}, retry, done)
}

func (g *generator) bound(e ir.Expr, nullable bool) isa.Reg {
	if n, ok := ir.IntConst(e); ok && n >= 0 {
		return g.constant(value.Int(n))
	}
	return g.natural(e, nullable)
}

// search compiles one search with the driver that the plan names.
func (g *generator) search(p *ir.Path, spec isa.Pattern, aggregate *sink, done label) (retry label) {
	pg := &pathGenerator{g, p, &spec, int32(len(g.Patterns)), aggregate}
	g.Patterns = append(g.Patterns, &spec)
	g.cursors[p.Cursor] = cursor{search: pg.search}
	spec.Groups = slices.Clone(spec.Groups)
	last := p.Last()
	spec.Traced = p.Path != nil || last.Edge != nil || last.Edges != nil || last.Nodes != nil
	pg.op(isa.Instr{Op: isa.OpBegin, To: done})

	driver := p.Plan.Driver
	if spec.Ends == isa.SameEnds {
		driver = p.Plan.CycleDriver
		if kernels, _ := split(last.Emit, last.Kernels); p.Memoryless() {
			g.unlessAll(kernels, done) // every cycle ends where the cursor is now
		}
	}
	if b := p.Plan.Backward; b != nil {
		spec.BothEnds = p.Plan.BothEnds || spec.Ends == isa.SameEnds && b.Exact
	}

	if p.StartCost != nil {
		pg.op(isa.Instr{Op: isa.OpWeigh, B: g.value(p.StartCost), X: 1})
	}

	switch driver {
	case ir.BFS:
		return pg.bfs(done)
	case ir.Dijkstra:
		spec.Traced = spec.Traced || p.Length != nil || spec.Floats && spec.BothEnds
		return pg.dijkstra(done)
	default:
		return pg.tree(done)
	}
}

func (g *pathGenerator) knowsEnd() bool { return g.spec.To != isa.NoReg || g.spec.Ends == isa.SameEnds }

// op emits an instruction of this search.
func (g *pathGenerator) op(in isa.Instr) {
	in.A = g.search
	g.emit(in)
}

// bindGroup sets the variables of a group from the path at the cursor.
func (g *pathGenerator) bindGroup(i int) {
	group := &g.p.Groups[i]
	for part, v := range [...]*ir.Var{isa.GroupNode: group.Node, isa.GroupEdge: group.Edge, isa.GroupEdges: group.Edges, isa.GroupNodes: group.Nodes} {
		if v != nil {
			g.op(isa.Instr{Op: isa.OpGroupPart, B: g.define(v), C: int32(i), X: uint8(part)})
		}
	}
}

// bindResult sets what is left to set when the path at the cursor is a result.
func (g *pathGenerator) bindResult() {
	g.bindGroup(len(g.p.Groups) - 1)
	for part, v := range [...]*ir.Var{ir.WalkDepth: g.p.Length, ir.WalkPath: g.p.Path, ir.WalkCost: g.p.Total} {
		if v != nil {
			g.op(isa.Instr{Op: isa.OpWalk, B: g.define(v), X: uint8(part)})
		}
	}
}

// step enters arcs in the pattern as lists to open, so that no edge is in two but a self-loop.
func (g *pathGenerator) step(arcs []ir.Arc) int32 {
	var lists []isa.ArcSpec
	for _, side := range [...]store.Side{store.Outgoing, store.Incoming} {
		var types []string
		for _, arc := range arcs {
			if arc.Direction&(ir.Out<<side) != 0 && !slices.Contains(types, arc.Type) {
				types = append(types, arc.Type)
			}
		}
		if slices.Contains(types, "") {
			types = []string{""}
		}
		for _, edgeType := range types {
			lists = append(lists, isa.ArcSpec{Side: side, EdgeType: g.name(edgeType)})
		}
	}
	g.spec.Steps = append(g.spec.Steps, lists)
	return int32(len(g.spec.Steps) - 1)
}

func (g *pathGenerator) countAdmitted(selection bool) {
	if g.options.Profile {
		g.op(isa.Instr{Op: isa.OpAdmitted, X: flag(selection)})
	}
}
