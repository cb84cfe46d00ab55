package plan

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var ChooseKernels = &pass.Pass{
	Name:     "choose-kernels",
	Formerly: []string{"kernels"},
	Summary:  "picks the conditions that are tested on a whole neighbour list at once, and puts them first",
	After:    []*pass.Pass{TypeWeights, BackwardStep},
	Path:     chooseKernels,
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
		g.Kernels = kernelsFirst(s, &g.Emit, false) // these run ahead of the step's other conditions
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
		return true
	})
	// Those that can fail stay behind all that were before them.
	rank := func(term ir.Expr) int {
		switch {
		case s.TestFails(term):
			return 3
		case s.HasSubquery(term):
			return 2
		case !isKernel(s, term):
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

func isKernel(s *analysis.Site, term ir.Expr) bool {
	p := s.Path
	element := func(e ir.Expr) bool { return s.AtNode(e) || irutil.IsWalk(p, e, ir.WalkEdge, 0) }
	switch _, test := p.KernelParts(term); test := test.(type) {
	case nil:
		return true
	case *ir.HasLabel:
		return s.AtNode(test.Of)
	case *ir.Compare:
		property, ok := test.Left.(*ir.Property)
		return !p.Varies(test.Right) && (ok && element(property.Of) || element(test.Left))
	default:
		return false
	}
}
