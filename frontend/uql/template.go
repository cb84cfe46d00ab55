package uql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func (h *hop) shortest() bool { return h.Steps != nil && h.Steps.Shortest }

func (h *hop) direction() ir.Direction {
	switch strings.ToLower(h.Edge.Name) {
	case "re":
		return ir.Out
	case "le":
		return ir.In
	}
	return ir.Both
}

// mayBeEmpty reports whether the hop may take no steps.
func (h *hop) mayBeEmpty() bool {
	if h.Steps == nil || h.Steps.Min == nil {
		return false
	}
	least, known := h.Steps.Min.(*syntax.Int)
	return !known || least.Value == 0
}

// lengths lowers b, which is nil for one step.
func (l *lowering) lengths(b *bounds) (least, most ir.Expr) {
	if b == nil {
		return ir.Int(1), ir.Int(1)
	}
	if least, most = ir.Int(1), l.Expr(b.Max); b.Min != nil {
		least = l.Expr(b.Min)
	}
	low, hasLow := ir.IntConst(least)
	if high, hasHigh := ir.IntConst(most); hasLow && hasHigh && low > high {
		panic(errorf(b.Span, "the range from %d to %d steps is empty", low, high))
	}
	return least, most
}

// pathBuilder is a path operator that is being built from hops.
type pathBuilder struct {
	*ir.Path
	before     ir.Block  // must run first
	inner      []*ir.Var // the aliases that it defines
	moved      bool      // the whole path is sure to have an edge by now
	edgeBefore *ir.Var   // the last edge of the path operator before, if there is one
}

func (l *lowering) template(c *chain) ir.Block {
	hops := c.Template.Hops
	from, ops := l.start(&c.Template.Start.filter, predecessor{read: func() ir.Expr { return new(ir.Const) }, optional: true})
	if len(hops) == 0 {
		var node ir.Block
		if len(ops) == 0 {
			node = filterBy(notNull(c.Span, from))
		}
		if c.Alias != nil {
			node = append(node, l.let(*c.Alias, lower.Call(c.Span, ir.FuncPath, from)))
		}
		return append(ops, l.limited(c, node)...)
	}
	last := len(hops) - 1
	for _, h := range hops[:last] {
		if h.shortest() {
			panic(errorf(h.Steps.Span, "[*:N] can only be the last edge template"))
		}
	}
	first := &pathBuilder{Path: &ir.Path{Span: c.Span, From: from, Unique: ir.Trail}}
	if c.method("no_circle") != nil {
		first.Unique = ir.Simple
	}
	if hops[last].shortest() {
		return append(ops, l.shortestTemplate(c, first, hops)...)
	}
	l.follow(first, hops)
	first.Limit, first.Path.Path = l.limitOf(c), l.named(c.Alias, value.PathKind)
	return append(append(ops, first.before...), first.Path)
}

// follow adds a group to g for each hop.
func (l *lowering) follow(g *pathBuilder, hops []hop) {
	for i := range hops {
		h := &hops[i]
		g.Groups = append(g.Groups, ir.Group{})
		group := g.Last()
		group.Min, group.Max = l.lengths(h.Steps)
		group.Steps = steps(h.direction(), l.filter(&h.Edge.filter, g.edgeSubject()))
		group.Continue = l.filter(h.between(), g.nodeSubject(walk(g.Path, ir.WalkNode, 0), true))
		group.Edge = l.named(h.Edge.alias(), value.EdgeKind)
		g.moved = g.moved || !h.mayBeEmpty()

		end := l.variable(h.Node.Span, value.NodeKind)
		cond := l.filter(&h.Node.filter, g.nodeSubject(subjectOf(end).this, g.moved))
		if group.Edge != nil {
			cond = substitute(cond, group.Edge, walk(g.Path, ir.WalkEdge, 0))
		}
		var lookup ir.Block
		if i == len(hops)-1 {
			lookup, cond = l.lookUp(end, cond, g.inner)
		}
		g.before = endAt(g.Path, end, lookup, cond)
		group.Node = l.named(h.Node.alias(), value.NodeKind)
		g.inner = append(g.inner, group.Edge, group.Node)
	}
}

func (g *pathBuilder) edgeSubject() *subject {
	before := walk(g.Path, ir.WalkEdge, 1)
	s := &subject{walk(g.Path, ir.WalkEdge, 0), predecessor{read: walk(g.Path, ir.WalkNode, 1)}, predecessor{before, !g.moved}}
	if g.edgeBefore != nil {
		s.prevE.read = func() ir.Expr { return lower.Call(g.Span, ir.FuncCoalesce, before(), g.edgeBefore) }
	}
	return s
}

func (g *pathBuilder) nodeSubject(this func() ir.Expr, moved bool) *subject {
	return &subject{this, predecessor{walk(g.Path, ir.WalkNode, 1), !moved}, predecessor{walk(g.Path, ir.WalkEdge, 0), !moved}}
}

// shortestTemplate lowers a template that ends in [*:N]. That run is a search of its own from each match of the prefix.
func (l *lowering) shortestTemplate(c *chain, prefix *pathBuilder, hops []hop) ir.Block {
	last, span := len(hops)-1, c.Span
	run := &pathBuilder{Path: &ir.Path{Span: span, From: prefix.From, Selector: ir.Selector{Keep: ir.AllShortest}}}
	var ops ir.Block
	if last > 0 {
		l.follow(prefix, hops[:last])
		end := prefix.Last()
		if end.Node == nil {
			end.Node = l.variable(span, value.NodeKind)
		}
		if end.Edge == nil {
			end.Edge = l.variable(span, value.EdgeKind)
		}
		prefix.Path.Path = l.variable(span, value.PathKind)
		run.From, run.edgeBefore, run.moved = end.Node, end.Edge, prefix.moved
		ops = append(append(ops, prefix.before...), prefix.Path)
	}
	l.follow(run, hops[last:])
	if last > 0 {
		used := &ir.Var{Span: span}
		ops = append(ops, &ir.Let{Span: span, Var: used, Value: lower.Call(span, ir.FuncEdges, prefix.Path.Path)})
		step := &run.Last().Steps[0]
		step.Admit = ir.Conjoin(step.Admit, lower.Not(span, lower.Call(span, ir.FuncIn, run.Walk(ir.WalkEdge, 0), used)))
	}
	excludeRoundTrips(run.Path)
	ops = append(append(ops, run.before...), run.Path)

	circles := prefix.Unique == ir.Simple && (last > 0 || run.Unique != ir.Simple)
	if last == 0 && !circles {
		run.Limit, run.Path.Path = l.limitOf(c), l.named(c.Alias, value.PathKind)
		return ops
	}
	whole := l.variable(span, value.PathKind)
	l.bindAlias(whole, c.Alias)
	if run.Path.Path = whole; last > 0 {
		run.Path.Path = l.variable(span, value.PathKind)
		joined := lower.Call(span, ir.FuncPath, prefix.From, prefix.Path.Path, run.Path.Path)
		ops = append(ops, &ir.Let{Span: span, Var: whole, Value: joined})
	}
	if circles {
		ops = append(ops, filterBy(lower.Call(span, funcIsSimple, whole))...)
	}
	return l.limited(c, ops)
}

// excludeRoundTrips sets the uniqueness of a shortest search, which gives trails that do not end where they began.
// Unless conditions look back or a step may be free, those are the shortest simple paths.
func excludeRoundTrips(p *ir.Path) {
	if p.Cost == nil && p.Memoryless() {
		p.Unique = ir.Simple
		return
	}
	p.Unique = ir.Trail
	p.Last().Emit = ir.Conjoin(p.Last().Emit, compare(p.Span, ir.Ne, p.Walk(ir.WalkNode, 0), p.From))
}
