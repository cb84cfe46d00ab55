package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Reversible reports whether p can be searched from its end.
func Reversible(o *analysis.Context, p *ir.Path) bool {
	if !irutil.Plain(p) || p.Limit != nil || p.Order != ir.AnyOrder || !irutil.PerPath(p) || p.Selector.Greedy || o.SearchFails(p) || o.HasEffect(p) {
		return false
	}
	// Floats add up differently in the other order, and each step enters the other of its nodes.
	beyondEdge := func(w *ir.Walk) bool { return !irutil.IsWalk(p, w, ir.WalkEdge, 0) }
	if p.Cost != nil && (o.WeightsOf(p) != ir.IntWeights || o.StartCosts(p) || p.Sees(p.Cost, beyondEdge)) {
		return false
	}
	own := func(v *ir.Var) bool { return irutil.Defines(p, v) }
	early := func(e ir.Expr) bool { return !irutil.ReadsAny(e, own) }
	ok := early(p.Selector.Count)
	for i := range p.Groups {
		g := &p.Groups[i]
		ok = ok && (!g.Open || len(g.Steps) == 1) && (g.Edge == nil || g.Single()) && early(g.Min) && early(g.Max) &&
			!p.Sees(g.Emit, irutil.BeyondNode) && early(g.Emit) &&
			!p.Sees(g.Continue, irutil.BeyondNode) && early(g.Continue)
		for _, step := range g.Steps {
			ok = ok && early(step.Admit) && !slices.ContainsFunc(ir.Conjuncts(step.Admit), func(term ir.Expr) bool {
				return p.Sees(term, irutil.BeyondStep) && edgePair(p, term) == nil
			})
		}
	}
	return ok
}

// edgePair returns the test in term if all that it does is test every two consecutive edges, and else nil.
func edgePair(p *ir.Path, term ir.Expr) ir.Expr {
	test := irutil.Unguarded(p, term)
	if len(p.Groups) > 1 || len(p.Last().Steps) > 1 || p.Sees(test, func(w *ir.Walk) bool { return w.Part != ir.WalkEdge || w.Back > 1 }) {
		return nil
	}
	return test
}

// Reverse makes p search from end for its former start. It returns the operators
// that then restore its lists and test its former end.
func Reverse(o *analysis.Context, p *ir.Path, end *ir.Var) (restore ir.Block) {
	for _, term := range ir.Conjuncts(p.Last().Emit) {
		restore = append(restore, irutil.Filter(irutil.ReplaceWalks(p, term, func(*ir.Walk) ir.Expr { return end })))
	}
	from := p.From.(*ir.Var)
	p.From, p.To = end, nil

	// Each group now ends where it began, at the node and under the Emit of the group before.
	node, emit := from, ir.Expr(nil)
	for i := range p.Groups {
		g := &p.Groups[i]
		g.Node, node = node, g.Node
		g.Emit, emit = emit, g.Emit
		slices.Reverse(g.Steps)
		for j := range g.Steps {
			ReverseStep(p, &g.Steps[j])
		}
	}
	slices.Reverse(p.Groups)

	var lets ir.Block
	backwards := func(slot **ir.Var, forwards func(ir.Expr) ir.Expr) {
		if wanted := *slot; wanted != nil {
			*slot = &ir.Var{Span: wanted.Span}
			lets = append(lets, &ir.Let{Span: p.Span, Var: wanted, Value: forwards(*slot)})
		}
	}
	reversed := func(list ir.Expr) ir.Expr { return irutil.Call(p.Span, irutil.FuncReverse, list) }
	for i := range p.Groups {
		backwards(&p.Groups[i].Edges, reversed)
		backwards(&p.Groups[i].Nodes, reversed)
	}
	backwards(&p.Path, func(found ir.Expr) ir.Expr {
		return irutil.Call(p.Span, ir.FuncPath, from, reversed(irutil.Call(p.Span, ir.FuncEdges, found)))
	})
	o.LearnPath(p)
	o.LearnAll(lets)
	return append(restore, lets...)
}

// ReverseStep makes a step cross the same edges from their other ends.
func ReverseStep(p *ir.Path, step *ir.Step) {
	step.Arcs = irutil.Reversed(step.Arcs)
	for _, term := range ir.Conjuncts(step.Admit) {
		if pair := edgePair(p, term); pair != nil {
			Exchange(p, pair, ir.WalkEdge)
		} else {
			Exchange(p, term, ir.WalkNode) // the node entered is now the node left
		}
	}
}

// Exchange makes the latest node or edge and the one before it change places in e.
func Exchange(p *ir.Path, e ir.Expr, part ir.Part) ir.Expr {
	return irutil.ReplaceWalks(p, e, func(w *ir.Walk) ir.Expr {
		if w.Part == part {
			w.Back = 1 - w.Back
		}
		return w
	})
}
