package vm

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// pathGenerator compiles one search for a pattern.
type pathGenerator struct {
	*generator
	p         *ir.Path
	spec      *pattern
	search    int32
	aggregate *sink // that takes whole lists, or nil
}

func (g *generator) path(p *ir.Path, aggregate *sink, done label) (retry label) {
	operands := pattern{
		from: g.value(p.From), to: g.value(p.To), quota: g.natural(p.Selector.Count, true),
		unique: p.Unique, keep: p.Selector.Keep, settles: p.Settles(), greedy: p.Selector.Greedy, weighted: p.Cost != nil,
		floats: p.Plan.Weights == ir.FloatWeights, operator: g.operator,
	}
	if len(p.Groups) > math.MaxUint16 {
		g.failf("a pattern cannot have more than %d parts", math.MaxUint16)
	}
	var directions ir.Direction
	for i := range p.Groups {
		group := &p.Groups[i]
		operands.groups = append(operands.groups, groupSpec{
			least: g.bound(group.Min, false), most: g.bound(group.Max, true), steps: len(group.Steps), lead: group.Lead, open: group.Open,
		})
		for _, step := range group.Steps {
			for _, arc := range step.Arcs {
				directions |= arc.Direction
			}
		}
	}
	operands.oneWay = directions != ir.Both
	limit := g.natural(p.Limit, false)
	if limit != noReg {
		g.take(limit, done)
	}
	if least, known := ir.IntConst(p.Groups[0].Min); !operands.settles || p.Unique != ir.Trail || known && least == 0 {
		retry = g.search(p, operands, aggregate, done)
	} else {
		// A search that settles each node once cannot return to its start, so the rings get their own.
		rows, rings := g.alternatives(), g.label()
		operands.ends = otherEnds
		rows.give(g.search(p, operands, aggregate, rings))
		g.place(rings)
		operands.ends = sameEnds
		rows.give(g.search(p, operands, nil, done))
		retry = rows.join()
	}
	return g.limit(prelude{skip: noReg, count: limit}, retry, done)
}

func (g *generator) bound(e ir.Expr, nullable bool) reg {
	if n, ok := ir.IntConst(e); ok && n >= 0 {
		return g.constant(value.Int(n))
	}
	return g.natural(e, nullable)
}

// search picks the driver that suits the pattern.
func (g *generator) search(p *ir.Path, spec pattern, aggregate *sink, done label) (retry label) {
	pg := &pathGenerator{g, p, &spec, int32(len(g.patterns)), aggregate}
	g.patterns = append(g.patterns, &spec)
	g.cursors[p.Cursor] = cursor{search: pg.search}
	spec.groups = slices.Clone(spec.groups)
	last := p.Last()
	spec.traced = p.Path != nil || last.Edge != nil || last.Edges != nil || last.Nodes != nil
	pg.op(instr{op: opBegin, to: done})

	if spec.ends == sameEnds && p.Memoryless() {
		kernels, _ := pg.split(last.Emit, true)
		for _, k := range kernels {
			g.unless(k.source, done) // every ring ends where the cursor is now
		}
	}

	if p.StartCost != nil {
		pg.op(instr{op: opWeigh, b: g.value(p.StartCost), x: 1})
	}

	byNode := p.Memoryless() && (spec.ends != sameEnds || spec.oneWay && p.Cost == nil)
	spreads := p.Unique == ir.Uniqueness{Of: ir.Nodes, Within: ir.Global} && p.Order == ir.BreadthFirst
	switch {
	case byNode && p.Cost == nil && (spec.settles || spreads):
		return pg.wave(done)
	case byNode && p.Plan.Weights != ir.UnknownWeights && spec.settles && !spec.greedy && spec.keep == ir.AnyShortest && last.Max == nil:
		spec.traced = spec.traced || p.Length != nil || spec.floats && p.Plan.BothEnds
		return pg.cheapest(done)
	default:
		return pg.tree(done)
	}
}

func (g *pathGenerator) knowsEnd() bool { return g.spec.to != noReg || g.spec.ends == sameEnds }

// op emits an instruction of this search.
func (g *pathGenerator) op(in instr) {
	in.a = g.search
	g.emit(in)
}

// bindGroup sets the variables of a group from the path at the cursor.
func (g *pathGenerator) bindGroup(i int) {
	group := &g.p.Groups[i]
	for part, v := range [...]*ir.Var{groupNode: group.Node, groupEdge: group.Edge, groupEdges: group.Edges, groupNodes: group.Nodes} {
		if v != nil {
			g.op(instr{op: opGroupPart, b: g.define(v), c: int32(i), x: uint8(part)})
		}
	}
}

// bindResult sets what is left to set when the path at the cursor is a result.
func (g *pathGenerator) bindResult() {
	g.bindGroup(len(g.p.Groups) - 1)
	for part, v := range [...]*ir.Var{ir.WalkDepth: g.p.Length, ir.WalkPath: g.p.Path, ir.WalkCost: g.p.Total} {
		if v != nil {
			g.op(instr{op: opWalk, b: g.define(v), x: uint8(part)})
		}
	}
}

// step enters arcs in the pattern as lists to open, so that no edge is in two but a self-loop.
func (g *pathGenerator) step(arcs []ir.Arc) int32 {
	var lists []arcSpec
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
			lists = append(lists, arcSpec{side, g.name(edgeType)})
		}
	}
	g.spec.steps = append(g.spec.steps, lists)
	return int32(len(g.spec.steps) - 1)
}

// reversed returns the step as the search from the other end takes it. Admit must be memoryless.
func (g *pathGenerator) reversed(step ir.Step) ir.Step {
	arcs := make([]ir.Arc, len(step.Arcs))
	for i, arc := range step.Arcs {
		arcs[i] = ir.Arc{Type: arc.Type, Direction: arc.Direction.Reverse()}
	}
	return ir.Step{Arcs: arcs, Admit: g.mirrored(step.Admit)}
}

// mirrored returns a copy of e in which the two nodes of a step have changed places.
func (g *pathGenerator) mirrored(e ir.Expr) ir.Expr {
	return ir.RewriteExpr(ir.Clone(e), func(e ir.Expr) ir.Expr {
		if w, ok := e.(*ir.Walk); ok && w.Cursor == g.p.Cursor && w.Part == ir.WalkNode {
			w.Back = 1 - w.Back
		}
		return e
	})
}

func (g *pathGenerator) countAdmitted(selection bool) {
	if g.options.Profile {
		g.op(instr{op: opAdmitted, x: flag(selection)})
	}
}
