package codegen

import (
	"cmp"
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
	sort      *sink // whose top a path must be able to get into, or nil
	stepping  int   // the group whose step a tree search is trying, or noGroup
	updated   bool  // the accumulators have columns for the edges in hand
	searchEnd int32 // the address from which errors are no reason to fall back; 0 for the end of the code
}

// path compiles a pattern. into is the sink of its stage if the plan works with that, and else nil.
func (g *generator) path(p *ir.Path, into *sink, done label) (retry label) {
	operands := isa.Pattern{
		From: isa.NoReg, To: g.value(p.To), Quota: g.natural(p.Selector.Count, true),
		Unique: p.Unique, Keep: p.Selector.Keep, Settles: p.Settles(), Greedy: p.Selector.Greedy, Weighted: p.Cost != nil,
		Floats: p.Plan.Weights == ir.FloatWeights, Operator: g.operator,
		MaxCost: g.value(p.Plan.MaxCost), Resumes: p.Plan.Resume, Accumulators: len(p.Accumulators), Columns: len(p.Accumulators),
	}
	if p.Plan.Driver != ir.Sweep {
		operands.From = g.value(p.From)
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
	if !p.HasCycleSearch() && p.Fallback == nil {
		retry, _ = g.search(p, operands, into, done)
	} else {
		retry = g.searches(p, operands, into, done)
	}
	return g.limit(prelude{skip: isa.NoReg, count: limit}, retry, done)
}

// searches compiles a pattern that has a second search for its cycles, or a fallback, or both.
func (g *generator) searches(p *ir.Path, operands isa.Pattern, into *sink, done label) (retry label) {
	rows, rules := g.alternatives(), []isa.EndRule{isa.AnyEnds}
	if p.HasCycleSearch() {
		rules = []isa.EndRule{isa.OtherEnds, isa.SameEnds}
	}
	var handlers []isa.Handler
	for _, operands.Ends = range rules {
		start, exhausted := int32(len(g.Code)), g.label()
		retry, end := g.search(p, operands, into, exhausted)
		rows.give(retry)
		g.place(exhausted)
		handlers, into = append(handlers, isa.Handler{Start: start, End: end}), nil
	}
	if g.jump(done); p.Fallback != nil {
		for _, h := range handlers {
			h.Resume = int32(len(g.Code))
			g.Handlers = append(g.Handlers, h)
		}
		retry = g.nested(p.Fallback.Body, done)
		for i, output := range p.Outputs() {
			if *output != nil {
				g.into(g.define(*output), p.Fallback.Values[i])
			}
		}
		rows.give(retry)
	}
	return rows.join()
}

func (g *generator) bound(e ir.Expr, nullable bool) isa.Reg {
	if n, ok := ir.IntConst(e); ok && n >= 0 {
		return g.constant(value.Int(n))
	}
	return g.natural(e, nullable)
}

// search compiles one search with the driver that the plan names. From the address end on, its code only hands over results.
func (g *generator) search(p *ir.Path, spec isa.Pattern, into *sink, done label) (retry label, end int32) {
	pg := &pathGenerator{generator: g, p: p, spec: &spec, search: int32(len(g.Patterns)), stepping: noGroup}
	if into != nil && into.table != nil {
		pg.aggregate = into
	} else {
		pg.sort = into
	}
	g.Patterns = append(g.Patterns, &spec)
	g.cursors[p.Cursor] = cursor{search: pg.search}
	spec.Groups = slices.Clone(spec.Groups)
	last := p.Last()
	spec.Traced = p.Path != nil || slices.ContainsFunc(p.Groups, func(g ir.Group) bool { return g.Edge != nil || g.Edges != nil || g.Nodes != nil }) ||
		slices.ContainsFunc(p.Groups[:len(p.Groups)-1], func(g ir.Group) bool { return g.Node != nil })
	if p.Plan.Driver == ir.Sweep {
		return pg.sweep(done), int32(len(g.Code))
	}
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

	for i, a := range p.Accumulators {
		pg.op(isa.Instr{Op: isa.OpAccumulatorInit, B: int32(i), C: g.value(a.Init)})
	}

	switch driver {
	case ir.StateSearch:
		retry = pg.states(done)
	case ir.BFS:
		retry = pg.bfs(done)
	case ir.Dijkstra:
		spec.Traced = spec.Traced || p.Length != nil || last.Max != nil || spec.Floats && spec.BothEnds
		retry = pg.dijkstra(done)
	default:
		retry = pg.tree(done)
	}
	return retry, cmp.Or(pg.searchEnd, int32(len(g.Code)))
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

// bindResult sets what is left to set when the path at the cursor is a result: the groups from first on, and the
// whole path. Numbers come first, since a sort may not want the rest. It then jumps to retry or to done.
func (g *pathGenerator) bindResult(first int, retry, done label) {
	for part, v := range [...]*ir.Var{ir.WalkDepth: g.p.Length, ir.WalkCost: g.p.Total} {
		if v != nil {
			g.op(isa.Instr{Op: isa.OpWalk, B: g.define(v), X: uint8(part)})
		}
	}
	for i, a := range g.p.Accumulators {
		if a.Var != nil {
			g.op(isa.Instr{Op: isa.OpAccumulatorRead, B: g.define(a.Var), C: int32(i)})
		}
	}
	if g.sort != nil {
		if g.sort.buffer.Prunes = true; g.p.Plan.Cutoff == ir.StopSearch {
			retry = done
		}
		g.emit(isa.Instr{Op: isa.OpUnlessWanted, A: g.sort.slot, B: g.value(g.sort.op.(*ir.Sort).Keys[0].Value), To: retry})
	}
	if g.p.Plan.Driver == ir.StateSearch && g.spec.Traced {
		g.op(isa.Instr{Op: isa.OpStatesTrace})
	}
	for i := first; i < len(g.p.Groups); i++ {
		g.bindGroup(i)
	}
	if g.p.Path != nil {
		g.op(isa.Instr{Op: isa.OpWalk, B: g.define(g.p.Path), X: uint8(ir.WalkPath)})
	}
}

const noGroup = -1

// accumulate updates the accumulators for the neighbour that a tree search has on trial.
func (g *pathGenerator) accumulate() {
	for i := 0; g.stepping != noGroup && i < len(g.p.Accumulators); i++ {
		g.op(isa.Instr{Op: isa.OpAccumulatorSet, B: int32(i), C: g.value(g.stepOf(i, g.stepping))})
	}
}

// stepOf returns the value of an accumulator after a step in a group.
func (g *pathGenerator) stepOf(accumulator, group int) ir.Expr {
	if a := &g.p.Accumulators[accumulator]; a.First <= group && group < a.End {
		return a.Step
	}
	return &ir.Walk{Cursor: g.p.Cursor, Part: ir.WalkAccumulator, Back: 1, Index: accumulator}
}

// step enters arcs in the pattern.
func (g *pathGenerator) step(arcs []ir.Arc) int32 {
	g.spec.Steps = append(g.spec.Steps, g.lists(arcs))
	return int32(len(g.spec.Steps) - 1)
}

// lists returns the lists to open for arcs, so that no edge is in two but a self-loop.
func (g *generator) lists(arcs []ir.Arc) (lists []isa.ArcSpec) {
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
	return lists
}

func (g *pathGenerator) countAdmitted(selection bool) {
	if g.options.Profile {
		g.op(isa.Instr{Op: isa.OpAdmitted, X: flag(selection)})
	}
}

// eachPhase compiles the steps of a group, and the choice of the one whose turn it is. The code of a step must not fall through.
func (g *pathGenerator) eachPhase(group int, compile func(step ir.Step)) {
	steps := g.p.Groups[group].Steps
	for phase, step := range steps[:len(steps)-1] {
		this, other := g.label(), g.label()
		g.op(isa.Instr{Op: isa.OpIfPhase, B: int32(group), C: int32(phase), To: this})
		g.jump(other)
		g.place(this)
		compile(step)
		g.place(other)
	}
	compile(steps[len(steps)-1])
}
