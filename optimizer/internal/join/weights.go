package join

import (
	"cmp"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// The expressions of this file are built with nil for a count of 0, and for a condition that is false.
// Their parts are shared, so only a Clone of the whole is fit for the program.

// weights returns the factors of the number of ways to match all the branches.
func (f *factoring) weights() (factors []ir.Expr) {
	for i, b := range f.branches {
		together := func(other *branch) bool {
			return other == b || b.rivals != nil && other.rivals != nil && other.distinct == b.distinct
		}
		if slices.ContainsFunc(f.branches[:i], together) {
			continue
		}
		var singly [][]*branch
		for _, other := range f.branches[i:] {
			if together(other) {
				singly = append(singly, []*branch{other})
			}
		}
		factors = append(factors, f.injections(singly))
	}
	return factors
}

// injections counts the ways to give each set of branches one edge that fits them all, and no two sets the same.
// By inclusion and exclusion, the last set takes any edge, less the ways in which that is the edge of another.
func (f *factoring) injections(sets [][]*branch) ir.Expr {
	last, rest := sets[len(sets)-1], sets[:len(sets)-1]
	ways := f.freeEdges(last)
	if len(rest) == 0 || ways == nil {
		return ways
	}
	others := f.injections(rest)
	if others == nil {
		return nil
	}
	ways = irutil.Call(ways.Where(), ir.FuncMultiply, others, ways)
	for i := range rest {
		merged := slices.Clone(rest)
		merged[i] = slices.Concat(rest[i], last)
		ways = less(ways, f.injections(merged))
	}
	return ways
}

func less(total, part ir.Expr) ir.Expr {
	if part == nil {
		return total
	}
	return irutil.Call(total.Where(), ir.FuncSubtract, total, part)
}

// freeEdges counts the edges that fit all the branches, and that the rest of the match has not used.
func (f *factoring) freeEdges(set []*branch) ir.Expr {
	first, at := set[0], set[0].path.Span
	body := append(ir.Block{first.path}, first.filters...)
	if len(set) > 1 {
		fits := f.fitsAll(first.hop, set[1:])
		if fits == nil {
			return nil
		}
		for _, term := range ir.Conjuncts(fits) {
			if !isTrue(term) {
				body = append(body, irutil.Filter(term))
			}
		}
	}
	var weights []ir.Expr
	for _, child := range first.children {
		weights = append(weights, f.freeEdges([]*branch{child}))
	}
	count := ir.Expr(ir.Clone(irutil.CountOf(at, body, weights...)))
	for _, used := range first.rivals {
		if slices.ContainsFunc(f.branches, func(b *branch) bool { return b.hop == used }) {
			continue
		}
		if fits := f.fitsAll(used, set); isTrue(fits) {
			count = less(count, ir.Int(1))
		} else if fits != nil {
			count = less(count, &ir.Case{Span: at, Arms: []ir.Arm{{When: fits, Then: ir.Int(1)}}, Else: ir.Int(0)})
		}
	}
	return count
}

// fitsAll returns the condition that the edge of a hop would also be matched by each of the branches.
func (f *factoring) fitsAll(hop *analysis.Hop, set []*branch) ir.Expr {
	var terms []ir.Expr
	for _, b := range set {
		terms = append(terms, anyOf(f.fits(hop, b, false), f.fits(hop, b, true)))
	}
	return allOf(terms...)
}

// fits returns the condition that b would cross the edge of a hop in the same direction, or else in the opposite one.
func (f *factoring) fits(hop *analysis.Hop, b *branch, opposite bool) ir.Expr {
	if !f.hops.MayAlign(hop, b.hop, opposite) {
		return nil
	}
	near, far, crossed := hop.From, hop.To, hop.Arcs
	if opposite {
		near, far, crossed = far, near, irutil.Reversed(crossed)
	}
	var arcs []ir.Expr
	for _, arc := range b.hop.Arcs {
		arcs = append(arcs, fitsArc(hop.Edge, near, crossed, arc))
	}
	terms, g := []ir.Expr{same(near, b.hop.From), anyOf(arcs...)}, b.path.Last()
	if b.path.To != nil {
		terms = append(terms, same(far, b.hop.To))
	}
	for _, cond := range irutil.ConditionsOf(b.filters) {
		cond = irutil.Substitute(ir.Clone(cond), g.Edge, func() ir.Expr { return hop.Edge })
		terms = append(terms, irutil.Substitute(cond, g.Node, func() ir.Expr { return far }))
	}
	return allOf(terms...)
}

// fitsArc returns the condition that an edge, which was crossed from near by one of some arcs, fits another.
func fitsArc(edge, near *ir.Var, crossed []ir.Arc, arc ir.Arc) ir.Expr {
	if !irutil.ShareAnArc(crossed, []ir.Arc{arc}) {
		return nil
	}
	var terms []ir.Expr
	if arc.Type != "" && slices.ContainsFunc(crossed, func(c ir.Arc) bool { return c.Type != arc.Type }) {
		terms = append(terms, &ir.HasLabel{Span: edge.Span, Of: edge, Label: arc.Type})
	}
	if slices.ContainsFunc(crossed, func(c ir.Arc) bool { return c.Direction&^arc.Direction != 0 }) {
		end := map[ir.Direction]string{ir.Out: irutil.FuncStartNode, ir.In: irutil.FuncEndNode}[arc.Direction]
		terms = append(terms, irutil.Compare(irutil.Call(edge.Span, end, edge), ir.Eq, near))
	}
	return allOf(terms...)
}

func same(a, b *ir.Var) ir.Expr {
	if a == b {
		return allOf()
	}
	return irutil.Compare(a, ir.Eq, b)
}

func isTrue(cond ir.Expr) bool {
	v, _ := irutil.ConstantOf(cond)
	return v.IsTrue()
}

func allOf(terms ...ir.Expr) ir.Expr {
	if slices.Contains(terms, nil) {
		return nil
	}
	return cmp.Or(ir.Conjoin(slices.DeleteFunc(terms, isTrue)...), ir.Expr(&ir.Const{Value: value.True}))
}

func anyOf(terms ...ir.Expr) ir.Expr {
	switch terms = slices.DeleteFunc(terms, func(term ir.Expr) bool { return term == nil }); {
	case len(terms) == 0:
		return nil
	case slices.ContainsFunc(terms, isTrue):
		return allOf()
	case len(terms) == 1:
		return terms[0]
	default:
		return &ir.Or{Span: terms[0].Where(), Terms: terms}
	}
}
