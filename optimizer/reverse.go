package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// reversible reports whether p can be searched from its end, before the variables that are late are bound.
func reversible(o *optimizer, p *ir.Path, late func(*ir.Var) bool) bool {
	if p.Limit != nil || p.Order != ir.AnyOrder || !perPath(p) || p.Selector.Greedy || o.searchFails(p) || o.hasEffect(p) {
		return false
	}
	// Floats add up differently in the other order, and each step enters the other of its nodes.
	beyondEdge := func(w *ir.Walk) bool { return !isWalk(p, w, ir.WalkEdge, 0) }
	if p.Cost != nil && (o.weightsOf(p) != ir.IntWeights || o.startCosts(p) || p.Sees(p.Cost, beyondEdge)) {
		return false
	}
	own := func(v *ir.Var) bool { return defines(p, v) }
	early := func(e ir.Expr) bool { return !readsAny(e, late) && !readsAny(e, own) }
	ok := early(p.Selector.Count)
	for i := range p.Groups {
		g := &p.Groups[i]
		ok = ok && (!g.Open || len(g.Steps) == 1) && (g.Edge == nil || g.Single()) && early(g.Min) && early(g.Max) &&
			!p.Sees(g.Emit, beyondNode) && (early(g.Emit) || g == p.Last() && !readsAny(g.Emit, own)) &&
			!p.Sees(g.Continue, beyondNode) && early(g.Continue)
		for _, step := range g.Steps {
			ok = ok && early(step.Admit) && !slices.ContainsFunc(ir.Conjuncts(step.Admit), func(term ir.Expr) bool {
				return p.Sees(term, beyondStep) && edgePair(p, term) == nil
			})
		}
	}
	return ok
}

// edgePair returns the test in term if all that it does is test every two consecutive edges, and else nil.
func edgePair(p *ir.Path, term ir.Expr) ir.Expr {
	test := unguarded(p, term)
	if len(p.Groups) > 1 || len(p.Last().Steps) > 1 || p.Sees(test, func(w *ir.Walk) bool { return w.Part != ir.WalkEdge || w.Back > 1 }) {
		return nil
	}
	return test
}

// reverse makes p search from end for its former start. It returns the operators
// that then restore its lists and test its former end.
func reverse(o *optimizer, p *ir.Path, end *ir.Var) (restore ir.Block) {
	for _, term := range ir.Conjuncts(p.Last().Emit) {
		restore = append(restore, filter(replaceWalks(p, term, func(*ir.Walk) ir.Expr { return end })))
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
			reverseStep(p, &g.Steps[j])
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
	reversed := func(list ir.Expr) ir.Expr { return call(p.Span, funcReverse, list) }
	for i := range p.Groups {
		backwards(&p.Groups[i].Edges, reversed)
		backwards(&p.Groups[i].Nodes, reversed)
	}
	backwards(&p.Path, func(found ir.Expr) ir.Expr {
		return call(p.Span, ir.FuncPath, from, reversed(call(p.Span, ir.FuncEdges, found)))
	})
	o.learnPath(p)
	return append(restore, lets...)
}

func reverseStep(p *ir.Path, step *ir.Step) {
	step.Arcs = slices.Clone(step.Arcs) // steps may share them
	for i := range step.Arcs {
		step.Arcs[i].Direction = step.Arcs[i].Direction.Reverse()
	}
	for _, term := range ir.Conjuncts(step.Admit) {
		exchanged := ir.WalkNode // the node entered is now the node left
		if pair := edgePair(p, term); pair != nil {
			term, exchanged = pair, ir.WalkEdge
		}
		replaceWalks(p, term, func(w *ir.Walk) ir.Expr {
			if w.Part == exchanged {
				w.Back = 1 - w.Back
			}
			return w
		})
	}
}
