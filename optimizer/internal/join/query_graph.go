package join

import (
	"math/bits"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/rewrite"
)

// A unit is a vertex or a leg: what a plan has to bind. Units are numbered in the order written.
const maxUnits = 128

type unitSet [maxUnits / 64]uint64

func (s unitSet) with(unit int) unitSet {
	s[unit/64] |= 1 << (unit % 64)
	return s
}

func (s unitSet) union(t unitSet) unitSet { return unitSet{s[0] | t[0], s[1] | t[1]} }
func (s unitSet) minus(t unitSet) unitSet { return unitSet{s[0] &^ t[0], s[1] &^ t[1]} }
func (s unitSet) has(unit int) bool       { return s[unit/64]>>(unit%64)&1 != 0 }
func (s unitSet) covers(t unitSet) bool   { return t.minus(s) == unitSet{} }
func (s unitSet) meets(t unitSet) bool    { return s.minus(t) != s }
func (s unitSet) size() int               { return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) }

// queryGraph is a region, without its order.
type queryGraph struct {
	*analysis.Estimator
	vertices []*vertex
	legs     []*leg
	rowOps   []*rowOp
	all      unitSet
	needs    map[*ir.Var]unitSet // before each variable of the region can be read
	vertexOf map[*ir.Var]*vertex
}

// vertex is a node that a scan can bind, or any leg that ends at it.
type vertex struct {
	unit    int
	scan    *ir.Scan
	pinned  bool    // only its own lookup can bind it
	needs   unitSet // for that
	found   float64 // how many nodes the scan gives
	passing float64 // and how many of them have the vertex's label
	probes  []probe
}

// probe is a way to look a vertex up, once some other units are bound.
type probe struct {
	needs unitSet
	found float64
}

// leg is a pattern.
type leg struct {
	unit              int
	path              *ir.Path
	from, to          end
	needs             unitSet // beside its ends
	single            bool    // it is one edge
	chain             unitSet // the legs that are to be searched together with it
	opens, reverses   bool    // it can bind its end, and its start
	forward, backward analysis.Reach
	reversed          []ir.Arc // of its last step
}

// end is where a leg starts or ends.
type end struct {
	node   ir.Expr
	vertex *vertex // nil if something else binds the node
	needs  unitSet
}

// rowOp is a Filter or a Let.
type rowOp struct {
	op          ir.Op
	needs       unitSet
	selectivity float64
	link        *link // the edge that it looks for, or nil
}

type link struct {
	from, to unitSet
	degree   float64
}

// newQueryGraph takes the region apart. Its operators must then be put together again by a plan.
func newQueryGraph(o *analysis.Context, region ir.Block) *queryGraph {
	g := &queryGraph{Estimator: o.NewEstimator(), needs: map[*ir.Var]unitSet{}, vertexOf: map[*ir.Var]*vertex{}}
	region = withEndTestsApart(o, region)
	g.Survey(region)
	for _, op := range region {
		// An operator that can fail must see no row that it would not have seen as written.
		var earlier unitSet
		if o.OpFails(op) {
			earlier = g.all
		}
		switch op := op.(type) {
		case *ir.Scan:
			g.addVertex(op, earlier.union(g.needsOf(op)))
		case *ir.Path:
			g.addLeg(op, earlier)
		default:
			g.addRowOp(op, earlier.union(g.needsOf(op)))
		}
	}
	for _, v := range g.vertices {
		g.findAccess(v)
	}
	return g
}

// withEndTestsApart makes Filters of the tests that patterns make of their last node alone.
func withEndTestsApart(o *analysis.Context, region ir.Block) (ops ir.Block) {
	for _, op := range region {
		ops = append(ops, op)
		if p, ok := op.(*ir.Path); ok && p.To == nil {
			ops = append(ops, rewrite.TakeEndTests(o, p, o.Output(p, &p.Last().Node))...)
		}
	}
	return ops
}

func (g *queryGraph) needsOf(n ir.Node) (needs unitSet) {
	irutil.ReadsAny(n, func(v *ir.Var) bool {
		needs = needs.union(g.needs[v])
		return false
	})
	return needs
}

func (g *queryGraph) newUnit() int {
	unit := g.all.size()
	g.all = g.all.with(unit)
	return unit
}

func (g *queryGraph) addVertex(scan *ir.Scan, needs unitSet) {
	v := &vertex{unit: g.newUnit(), scan: scan, pinned: scan.By != ir.AllNodes, needs: needs}
	g.vertices, g.vertexOf[scan.Node], g.needs[scan.Node] = append(g.vertices, v), v, unitSet{}.with(v.unit)
}

func (g *queryGraph) addLeg(p *ir.Path, earlier unitSet) {
	l := &leg{unit: g.newUnit(), path: p, single: len(p.Groups) == 1 && p.Last().Single(), opens: p.To == nil || p.Last().Node == nil && !p.Selector.Greedy}
	l.forward, l.backward = g.Reach(p)
	l.reversed = irutil.Reversed(p.Last().Steps[0].Arcs)
	from, to := p.From, p.To
	if to == nil {
		to = p.Last().Node
		g.addVertex(&ir.Scan{Span: p.Span, Node: p.Last().Node}, unitSet{})
		p.Last().Node = nil
	}
	l.from, l.to = g.endAt(from), g.endAt(to)
	p.From, p.To = nil, nil
	l.needs = earlier.union(g.needsOf(p))
	p.From, p.To = from, to
	l.reverses = g.PlainNode(from) != nil && g.PlainNode(to) != nil && p.Last().Node == nil && rewrite.Reversible(g.Context, p)
	ir.Defines(p, func(v **ir.Var) { g.needs[*v] = unitSet{}.with(l.unit) })
	g.legs = append(g.legs, l)
}

func (g *queryGraph) endAt(node ir.Expr) end {
	e := end{node: node, needs: g.needsOf(node)}
	if v, _ := node.(*ir.Var); g.vertexOf[v] != nil && !g.vertexOf[v].pinned {
		e.vertex = g.vertexOf[v]
	}
	return e
}

func (g *queryGraph) addRowOp(op ir.Op, needs unitSet) {
	r := &rowOp{op: op, needs: needs, selectivity: 1}
	switch op := op.(type) {
	case *ir.Let:
		g.needs[op.Var] = needs
	case *ir.Filter:
		r.selectivity = g.Selectivity(op.Cond)
		ir.Contains(op.Cond, func(n ir.Node) bool {
			if d, ok := n.(*ir.Degree); ok && d.To != nil {
				r.link = &link{g.needsOf(d.Of), g.needsOf(d.To), g.Degree(d.Arcs) * g.Skew(d.Arcs, d.Of, d.Arcs)}
			}
			return r.link != nil
		})
	}
	g.rowOps = append(g.rowOps, r)
}

// findAccess estimates the scan of a vertex, and each lookup that its filters allow.
func (g *queryGraph) findAccess(v *vertex) {
	scan, label := v.scan, g.Label(v.scan.Node)
	if v.pinned {
		v.found = g.Matches(scan.Label, analysis.Probe{By: scan.By, Property: scan.Property, Value: scan.Value})
		v.passing = v.found
		return
	}
	v.found, v.passing = g.Count(scan.Label), g.Count(label)
	for _, r := range g.rowOps {
		f, ok := r.op.(*ir.Filter)
		if !ok || !r.needs.has(v.unit) {
			continue
		}
		if has, ok := f.Cond.(*ir.HasLabel); ok && irutil.Is(has.Of, scan.Node) {
			v.found = min(v.found, g.Count(has.Label))
		} else if a := g.AccessBy(label, []ir.Expr{f.Cond}, analysis.Variable(scan.Node, nil)); a.ProbeAt >= 0 {
			v.probes = append(v.probes, probe{r.needs.minus(unitSet{}.with(v.unit)).union(g.needsOf(a.Probe.Value)), g.Matches(label, a.Probe)})
		}
	}
}

// move binds a vertex by its scan, or else runs a leg.
type move struct {
	vertex   *vertex
	leg      *leg
	backward bool
}

// after returns what is bound after m.
func (m move) after(bound unitSet) unitSet {
	if m.leg == nil {
		return bound.with(m.vertex.unit)
	}
	return bound.with(m.leg.unit).union(m.leg.from.needs).union(m.leg.to.needs)
}

// operators puts the region together in the order of the moves. Each filter comes as early as it can,
// and so does a Let, if anything in the region reads it.
func (g *queryGraph) operators(moves []move) (ops ir.Block) {
	read := map[*ir.Var]bool{}
	note := func(op ir.Op) { irutil.ReadsAny(op, func(v *ir.Var) bool { read[v] = true; return false }) }
	for _, m := range moves {
		if m.leg != nil {
			note(m.leg.path)
		} else {
			note(m.vertex.scan)
		}
	}
	waits := func(r *rowOp) bool { let, ok := r.op.(*ir.Let); return ok && !read[let.Var] && r.needs != unitSet{} }
	for _, r := range slices.Backward(g.rowOps) {
		if !waits(r) {
			note(r.op)
		}
	}
	var bound unitSet
	for _, m := range moves {
		g.rowOps = slices.DeleteFunc(g.rowOps, func(r *rowOp) bool {
			ready := bound.covers(r.needs) && !waits(r)
			if ready {
				ops = append(ops, r.op)
			}
			return ready
		})
		ops, bound = append(ops, g.perform(m, bound)...), m.after(bound)
	}
	for _, r := range g.rowOps {
		ops = append(ops, r.op)
	}
	return ops
}

func (g *queryGraph) perform(m move, bound unitSet) ir.Block {
	if m.leg == nil {
		g.Learn(m.vertex.scan)
		return ir.Block{m.vertex.scan}
	}
	p, to := m.leg.path, m.leg.to
	if from := m.leg.from; m.backward && bound.covers(from.needs) {
		restore := rewrite.Reverse(g.Context, p, to.node.(*ir.Var))
		p.To, p.Last().Node = from.node, nil
		return append(ir.Block{p}, restore...)
	}
	if m.backward {
		return slices.Concat(ir.Block{p}, m.leg.from.vertex.labelTest(), rewrite.Reverse(g.Context, p, to.node.(*ir.Var)))
	}
	if !bound.covers(to.needs) {
		p.To, p.Last().Node = nil, to.vertex.scan.Node
		g.LearnPath(p)
		return append(ir.Block{p}, to.vertex.labelTest()...)
	}
	return ir.Block{p}
}

// labelTest returns what is left of the scan of v where a leg binds it.
func (v *vertex) labelTest() ir.Block {
	if v.scan.Label == "" {
		return nil
	}
	return ir.Block{irutil.Filter(&ir.HasLabel{Span: v.scan.Span, Of: v.scan.Node, Label: v.scan.Label})}
}

func (m move) farEnd() end {
	if m.backward {
		return m.leg.from
	}
	return m.leg.to
}
