package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var ChooseKernels = &pass.Pass{
	Name:       "choose-kernels",
	Formerly:   []string{"kernels"},
	Summary:    "picks the conditions that are tested on a whole neighbour list at once, and puts them first",
	After:      []*pass.Pass{TypeWeights, BackwardStep, ChooseDriver},
	Methodical: true,
	Path:       chooseKernels,
}

func chooseKernels(s *analysis.Site) {
	p := s.Path
	for i := range p.Groups {
		g := &p.Groups[i]
		for j := range g.Steps {
			// A step is weighed before it is tested, so a kernel would hide the error of a bad weight.
			if step := &g.Steps[j]; p.Cost == nil || p.Plan.Weights != ir.UnknownWeights {
				step.Kernels = kernelsFirst(s, &step.Admit, true)
			}
		}
		g.Kernels = kernelsFirst(s, &g.Emit, p.Plan.Driver.Batches()) // in a listing, these run ahead of the step's other conditions
	}
	if b := p.Plan.Backward; b != nil {
		b.Step.Kernels = kernelsFirst(s, &b.Step.Admit, false)
	}
}

// kernelsFirst sorts the terms of a condition by their cost, and returns how many of the first are kernels.
func kernelsFirst(s *analysis.Site, cond *ir.Expr, mayFail bool) (kernels int) {
	if *cond == nil || s.HasEffect(*cond) {
		return 0
	}
	ir.Inspect(*cond, func(n ir.Node) bool {
		if c, ok := n.(*ir.Compare); ok && !s.Path.Varies(c.Left) && s.Path.Varies(c.Right) {
			c.Left, c.Op, c.Right = c.Right, c.Op.Flip(), c.Left
		}
		if d, ok := n.(*ir.Degree); ok && d.To != nil && s.Path.Varies(d.Of) && !s.Path.Varies(d.To) {
			d.Of, d.To, d.Arcs = d.To, d.Of, irutil.Reversed(d.Arcs)
		}
		return true
	})
	// Those that can fail stay behind all that were before them.
	rank := func(term ir.Expr) int {
		switch {
		case s.TestFails(term):
			return 4
		case s.HasSubquery(term):
			return 3
		case !isKernel(s, term):
			return 2
		case !isSimpleKernel(s, term):
			return 1
		default:
			return 0
		}
	}
	terms := ir.Conjuncts(*cond)
	slices.SortStableFunc(terms, func(a, b ir.Expr) int { return rank(a) - rank(b) })
	*cond = ir.Conjoin(terms...)
	for kernels < len(terms) && isKernel(s, terms[kernels]) && (mayFail || !s.TestFails(terms[kernels])) {
		kernels++
	}
	return kernels
}

// isKernel reports whether a condition can be computed a column at a time.
func isKernel(s *analysis.Site, term ir.Expr) bool {
	p := s.Path
	// A search that lists paths may stop before it comes to the neighbour on which the condition fails.
	return isSimpleKernel(s, term) || (p.Plan.Driver != ir.TreeSearch || !s.TestFails(term)) && isColumn(p, term)
}

// isColumn reports whether every part of e that varies between neighbours has a kernel.
func isColumn(p *ir.Path, e ir.Expr) bool {
	switch e := e.(type) {
	case *ir.Walk:
		return e.Back > 0 || e.Part == ir.WalkNode || e.Part == ir.WalkEdge || e.Part == ir.WalkDepth || p.Plan.Driver == ir.StateSearch
	case *ir.Property, *ir.HasLabel, *ir.Compare, *ir.And, *ir.Or, *ir.Not, *ir.IsNull, *ir.Case, *ir.Call, *ir.Degree, *ir.HashJoin:
		all := true
		ir.Operands(e, func(operand *ir.Expr) { all = all && isColumn(p, *operand) })
		return all
	default:
		return !p.Varies(e)
	}
}

// isSimpleKernel reports whether a condition tests an element or one of its properties against a fixed value, which is the cheapest.
func isSimpleKernel(s *analysis.Site, term ir.Expr) bool {
	p := s.Path
	element := func(e ir.Expr) bool { return s.AtNode(e) || irutil.IsWalk(p, e, ir.WalkEdge, 0) }
	switch _, test := p.KernelParts(term); test := test.(type) {
	case nil:
		return true
	case *ir.HasLabel:
		return s.AtNode(test.Of)
	case *ir.Compare:
		if d, ok := test.Left.(*ir.Degree); ok {
			return s.AtNode(d.To) && !p.Varies(d.Of) && !p.Varies(test.Right)
		}
		property, ok := test.Left.(*ir.Property)
		return !p.Varies(test.Right) && (ok && element(property.Of) || element(test.Left))
	default:
		return false
	}
}
