package pathproc

import (
	"github.com/pathvm/pathvm/ir"
)

// A search is what APOC and MAGE have in common: a pattern of one group, and judges who vote at
// each node on whether the path is returned and whether it goes on.
type search struct {
	*call
	path     *ir.Path
	least    int64 // hops
	judges   []judge
	waitsFor int64 // the depth before which terminators are walked through
}

// A judge builds the conditions of one filter.
type judge interface {
	returns(at position) ir.Expr
	continues(at position) ir.Expr
	// judgesStart reports whether the two above apply at depth 0.
	judgesStart() bool
	// noEnds holds unless only special nodes are returned, in which case a start that is not judged is not.
	noEnds() ir.Expr
}

// A position is the node under judgement. Its methods make a new expression each time, as the IR is a tree.
type position struct {
	*search
	atStart bool // the start, seen from the first step; otherwise the end of the path
}

func (at position) node() ir.Expr {
	if at.atStart {
		return at.path.Walk(ir.WalkNode, 1)
	}
	return at.path.Walk(ir.WalkNode, 0)
}

// early holds where a terminator does not stop its branch.
func (at position) early() ir.Expr {
	if at.atStart {
		return truth(at.waitsFor > 0)
	}
	return and(truth(at.waitsFor > 1), at.compare(at.depth(), ir.Lt, ir.Int(at.waitsFor)))
}

// newSearch starts a pattern of least to most hops, or any number if most is nil.
func (c *call) newSearch(from ir.Expr, steps []ir.Step, least int64, most ir.Expr) *search {
	group := ir.Group{Steps: steps, Max: most, Open: len(steps) > 1}
	return &search{call: c, least: max(0, least), path: &ir.Path{Span: c.span, From: from, Groups: []ir.Group{group}}}
}

func (s *search) depth() ir.Expr { return s.path.Walk(ir.WalkDepth, 0) }

// admit adds a condition to every step.
func (s *search) admit(cond func() ir.Expr) {
	steps := s.path.Last().Steps
	for i := range steps {
		steps[i].Admit = ir.Conjoin(steps[i].Admit, condition(cond()))
	}
}

// finish turns the votes into conditions. They go in Emit and Continue, which come after the test of
// uniqueness, because a node that a filter turns away is used up all the same.
func (s *search) finish() *ir.Path {
	group, here := s.path.Last(), position{search: s}
	var atStart, always, later, continues, leavesStart []ir.Expr
	for _, j := range s.judges {
		continues = append(continues, j.continues(here))
		if j.judgesStart() {
			always, leavesStart = append(always, j.returns(here)), append(leavesStart, j.continues(position{s, true}))
		} else {
			later, atStart = append(later, j.returns(here)), append(atStart, j.noEnds())
		}
	}
	group.Emit = condition(and(and(always...), s.byDepth(and(atStart...), and(later...))))
	group.Min, group.Continue = ir.Int(s.least), condition(and(continues...))
	first := &group.Steps[0] // Continue is not asked at the start
	first.Admit = ir.Conjoin(first.Admit, condition(or(s.compare(s.depth(), ir.Gt, ir.Int(1)), and(leavesStart...))))
	return s.path
}

// byDepth is one condition at depth 0 and another beyond. Where it can, it raises the lower bound instead.
func (s *search) byDepth(atStart, later ir.Expr) ir.Expr {
	if isAlways(atStart, false) {
		s.least = max(s.least, 1)
	}
	if s.least > 0 {
		return later
	}
	if isAlways(atStart, true) {
		return or(s.compare(s.depth(), ir.Eq, ir.Int(0)), later)
	}
	return or(and(s.compare(s.depth(), ir.Eq, ir.Int(0)), atStart), and(s.compare(s.depth(), ir.Gt, ir.Int(0)), later))
}

// subgraph gives one row: the ends of p's paths, and all edges between them.
func (c *call) subgraph(p *ir.Path) {
	nodes := c.yield(0)
	p.Last().Node = c.variable()
	gather := ir.AggregateCall{Span: c.span, Var: nodes, Func: ir.FuncCollect, Args: []ir.Expr{p.Last().Node}}
	c.block = append(c.block, &ir.Apply{Span: c.span, Body: ir.Block{p, &ir.Aggregate{Span: c.span, Calls: []ir.AggregateCall{gather}}}})
	if c.yields[1] == nil {
		return
	}
	hop := c.oneHop(nodes, outgoing(""))
	hop.Last().Edge = c.variable()
	hop.Last().Emit = c.apply("inNodeSet", hop.Walk(ir.WalkNode, 0), c.bind(c.apply("nodeSet", nodes)))
	edges := &ir.Collect{Span: c.span, Body: ir.Block{hop}, Value: hop.Last().Edge}
	c.block = append(c.block, &ir.Let{Span: c.span, Var: c.yields[1], Value: edges})
}

func outgoing(edgeType string) ir.Step {
	return ir.Step{Arcs: []ir.Arc{{Type: edgeType, Direction: ir.Out}}}
}

// oneHop is the pattern of a single step.
func (c *call) oneHop(from ir.Expr, step ir.Step) *ir.Path {
	return &ir.Path{Span: c.span, From: from, Groups: []ir.Group{{Steps: []ir.Step{step}, Min: ir.Int(1), Max: ir.Int(1)}}}
}
