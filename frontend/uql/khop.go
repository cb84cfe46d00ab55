package uql

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// maxKhopRuns bounds a khop() template, whose size in the IR can be the square of its length.
const maxKhopRuns = 100

// breadthFirst returns a breadth-first pattern that reaches each node once.
func breadthFirst(span diag.Span, from *ir.Var) *ir.Path {
	return &ir.Path{Span: span, From: from, Unique: ir.Uniqueness{Of: ir.Nodes, Within: ir.Global}, Order: ir.BreadthFirst}
}

func (l *lowering) khop(c *chain) ir.Block {
	if c.Template != nil {
		return l.khopTemplate(c)
	}
	from, ops := l.start(&c.require("src").filter, predecessor{})
	least, most := l.lengths(c.require("depth").Range)
	p := l.neighbourhood(c, from, least, most)
	p.Last().Node = l.named(c.Alias, value.NodeKind)
	return append(ops, p)
}

// neighbourhood returns the pattern of the nodes at a range of distances, under the chain's filters and limit.
func (l *lowering) neighbourhood(c *chain, from *ir.Var, least, most ir.Expr) *ir.Path {
	p := breadthFirst(c.Span, from)
	admit := ir.Conjoin(l.edgeFilter(c, p), l.nodeFilter(c, p))
	p.Groups, p.Limit = []ir.Group{{Steps: steps(l.direction(c), admit), Min: least, Max: most}}, l.limitOf(c)
	return p
}

// khopTemplate searches once for each choice of the runs' lengths. A node filter is a part of Admit,
// because a node that fails it joins no layer, and may yet join a later one.
func (l *lowering) khopTemplate(c *chain) ir.Block {
	hops := c.Template.Hops
	checkKhopTemplate(c, hops)
	from, ops := l.start(&c.Template.Start.filter, predecessor{})
	p := breadthFirst(c.Span, from)
	node, edge := &subject{this: walk(p, ir.WalkNode, 0)}, &subject{this: walk(p, ir.WalkEdge, 0)}

	// A last run without nf() has the same layers whatever its length, so one search serves them all.
	fixed := hops
	if last := &hops[len(hops)-1]; !last.between().filters() && (len(hops) == 1 || !last.mayBeEmpty()) {
		fixed = hops[:len(hops)-1]
	}
	search, lengths := l.chooseLengths(fixed)
	// skipped tests a node against the filters that fall on it when the runs from i on take no steps.
	var skipped func(i int, s *subject) ir.Expr
	skipped = func(i int, s *subject) ir.Expr {
		if i >= len(fixed) || !hops[i].mayBeEmpty() {
			return nil
		}
		cond := ir.Conjoin(l.filter(&hops[i].Node.filter, s), skipped(i+1, s))
		if cond == nil {
			return nil
		}
		return lower.Or(c.Span, compare(c.Span, ir.Gt, lengths[i], ir.Int(0)), cond)
	}
	search = append(search, filterBy(skipped(0, subjectOf(from)))...)
	ends := make([]int, len(hops)) // the last group of each hop
	for i := range hops {
		h := &hops[i]
		add := func(least, most, nodeCond ir.Expr) {
			admit := ir.Conjoin(l.filter(&h.Edge.filter, edge), nodeCond)
			p.Groups, ends[i] = append(p.Groups, ir.Group{Steps: steps(h.direction(), admit), Min: least, Max: most}), len(p.Groups)
		}
		if i == len(fixed) {
			least, most := l.lengths(h.Steps)
			add(least, most, nil)
			p.Last().Emit = l.filter(&h.Node.filter, node)
			continue
		}
		arrival := ir.Conjoin(l.filter(&h.Node.filter, node), skipped(i+1, node))
		if h.Steps == nil {
			add(ir.Int(1), ir.Int(1), arrival)
			continue
		}
		span, inner, final := h.Steps.Span, &ir.Var{Span: h.Steps.Span}, &ir.Var{Span: h.Steps.Span}
		search = append(search,
			&ir.Let{Span: span, Var: final, Value: lower.Call(span, "sign", lengths[i])},
			&ir.Let{Span: span, Var: inner, Value: lower.Call(span, ir.FuncSubtract, lengths[i], final)})
		add(inner, inner, l.filter(h.between(), node))
		add(final, final, arrival)
	}
	for i, h := range hops {
		group := &p.Groups[ends[i]]
		group.Edge, group.Node = l.named(h.Edge.alias(), value.EdgeKind), l.named(h.Node.alias(), value.NodeKind)
	}
	return append(ops, l.distinctEnds(c, search, p)...)
}

// chooseLengths gives a row for each choice of lengths. A single edge has no variable for its own.
func (l *lowering) chooseLengths(hops []hop) (ops ir.Block, lengths []*ir.Var) {
	lengths = make([]*ir.Var, len(hops))
	for i, h := range hops {
		if h.Steps != nil {
			least, most := l.lengths(h.Steps)
			lengths[i] = &ir.Var{Span: h.Steps.Span}
			ops = append(ops, &ir.Unwind{Span: h.Steps.Span, Var: lengths[i], List: lower.Call(h.Steps.Span, ir.FuncRange, least, most)})
		}
	}
	return ops, lengths
}

// distinctEnds runs p for each row of choices, and gives each of its ends once.
func (l *lowering) distinctEnds(c *chain, choices ir.Block, p *ir.Path) ir.Block {
	ops, end := append(choices, p), p.Last().Node
	if end == nil {
		end = l.variable(c.Span, value.NodeKind)
		p.Last().Node = end
		l.bindAlias(end, c.Alias)
	} else if c.Alias != nil {
		ops = append(ops, l.let(*c.Alias, end))
	}
	if len(choices) == 0 {
		p.Limit = l.limitOf(c)
		return ops
	}
	ops = append(ops, &ir.Distinct{Span: c.Span, Keys: []ir.Expr{end}})
	return ir.Block{&ir.Apply{Span: c.Span, Body: append(ops, keepFirst(c.Span, l.limitOf(c))...)}}
}

func checkKhopTemplate(c *chain, hops []hop) {
	switch {
	case !c.Template.Start.filters():
		panic(errorf(c.Template.Start.Span, "the first n() of khop() needs a filter or an alias"))
	case len(hops) == 0:
		panic(errorf(c.Span, "the template of khop() needs an edge template"))
	case len(hops) > maxKhopRuns:
		panic(diag.Errorf(diag.Limit, c.Span, "khop() exceeds the limit of %d edge templates", maxKhopRuns))
	}
	own := map[string]bool{}
	refuse := func(name *syntax.Variable) {
		if name != nil && own[name.Text] {
			panic(errorf(name.Span, "the template of khop() cannot reuse its own alias %s", name.Text))
		}
	}
	check := func(f *filter) {
		if f == nil {
			return
		}
		eachVariable(f.Filter, refuse)
		if refuse(f.Same); f.Alias != nil {
			own[f.Alias.Text] = true
		}
	}
	check(&c.Template.Start.filter)
	for _, h := range hops {
		if h.shortest() {
			panic(errorf(h.Steps.Span, "[*:N] cannot be used in khop(), whose steps are always the fewest"))
		}
		check(&h.Edge.filter)
		check(h.between())
		check(&h.Node.filter)
	}
}
