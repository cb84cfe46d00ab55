package rewrite

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/value"
)

// Lifter turns the folds over a pattern's path into accumulators of the pattern.
type Lifter struct {
	*analysis.Site
	// Late holds the variables that are not yet bound when the search runs.
	Late map[*ir.Var]bool
	// Sources gives, for each accumulator that was added, an expression for its value in terms of the whole path.
	Sources map[int]ir.Expr
	// Expanded holds the Lets that were looked through.
	Expanded []*ir.Let

	lifted []liftedFold
	binds  map[*ir.Var]bool // the variables of the loops and subqueries around the part that is being lifted
}

type liftedFold struct{ fold, value ir.Expr }

// NewLifter starts on the site's pattern.
func NewLifter(s *analysis.Site, late map[*ir.Var]bool) *Lifter {
	return &Lifter{Site: s, Late: late, Sources: map[int]ir.Expr{}, binds: map[*ir.Var]bool{}}
}

// ReadsPath reports whether e can differ between two paths to one end.
func (l *Lifter) ReadsPath(e ir.Node) bool {
	return ir.Contains(e, func(n ir.Node) bool {
		switch n := n.(type) {
		case *ir.Walk:
			return n.Cursor == l.Path.Cursor && !n.AtNode()
		case *ir.Var:
			if let := l.letOf(n); let != nil {
				return l.ReadsPath(let.Value)
			}
			return l.isPart(n)
		default:
			return false
		}
	})
}

// Reads reports whether e reads v, itself or through the Lets after the pattern.
func (l *Lifter) Reads(e ir.Expr, v *ir.Var) bool {
	return irutil.ReadsAny(e, func(read *ir.Var) bool {
		let := l.letOf(read)
		return read == v || let != nil && l.Reads(let.Value, v)
	})
}

func (l *Lifter) isPart(v *ir.Var) bool {
	p := l.Path
	sameRank := p.Selector.Keep == ir.AnyShortest || p.Selector.Keep == ir.AllShortest
	return irutil.Defines(p, v) && v != p.Last().Node && (!sameRank || v != p.Total && (v != p.Length || p.Cost != nil))
}

func (l *Lifter) letOf(v *ir.Var) *ir.Let {
	for _, op := range l.RowOps(l.Later()) {
		if let, ok := op.(*ir.Let); ok && let.Var == v {
			return let
		}
	}
	return nil
}

// Lift returns a copy of e that reads accumulators, as they are at the end of a path, in place of the path. It
// reports false if some reading of the path is no fold; it may have added accumulators even so.
func (l *Lifter) Lift(e ir.Expr) (_ ir.Expr, ok bool) {
	e, ok = l.Clone(e), true
	var visit func(e *ir.Expr)
	var inside func(n ir.Node)
	inside = func(n ir.Node) {
		ir.Defines(n, func(v **ir.Var) { l.binds[*v] = true })
		ir.Operands(n, visit)
		ir.Blocks(n, func(b *ir.Block) {
			for _, op := range *b {
				inside(op)
			}
		})
	}
	visit = func(e *ir.Expr) {
		if l.Budget.Pace(); !ok || !l.ReadsPath(*e) {
			return
		}
		if folded := l.fold(*e); folded != nil {
			*e = folded
			return
		}
		switch part := (*e).(type) {
		case *ir.Var:
			let := l.letOf(part)
			if ok = let != nil; ok {
				l.Expanded, *e = append(l.Expanded, let), l.Clone(let.Value)
				visit(e)
			}
		case *ir.Walk:
			ok = part.Part == ir.WalkAccumulator || part.Part == ir.WalkEdge || part.Part == ir.WalkNode
		default:
			inside(part)
			*e = l.simplified(part)
		}
	}
	visit(&e)
	return e, ok
}

// fold returns the accumulators that e comes to, or nil if it is no fold.
func (l *Lifter) fold(e ir.Expr) ir.Expr {
	for _, known := range l.lifted {
		if ir.Same(known.fold, e) {
			return ir.Clone(known.value)
		}
	}
	var folded ir.Expr
	switch e := e.(type) {
	case *ir.Var, *ir.Walk:
		folded = l.foldPart(e)
	case *ir.Property:
		folded = l.foldCaptured(e, e.Of, func(of ir.Expr) ir.Expr { return &ir.Property{Span: e.Span, Of: of, Name: e.Name} })
	case *ir.Reduce:
		folded = l.foldReduce(e)
	case *ir.Quantified:
		folded = l.foldQuantified(e)
	case *ir.Call:
		folded = l.foldCall(e)
	}
	if folded != nil {
		l.lifted = append(l.lifted, liftedFold{e, ir.Clone(folded)})
	}
	return folded
}

// Add gives the pattern an accumulator over some groups, and returns its index. step is given a reading of the value before.
func (l *Lifter) Add(source ir.Expr, over analysis.Segment, init ir.Expr, step func(before func() ir.Expr) ir.Expr) int {
	p, index := l.Path, len(l.Path.Accumulators)
	p.Accumulators = append(p.Accumulators, ir.Accumulator{Init: init, Step: ir.Clone(init), First: over.First, End: over.End})
	l.Sources[index] = source
	updated := step(func() ir.Expr { return l.Accumulated(index, 1) })
	p.Accumulators[index].Step = updated
	return index
}

func (l *Lifter) add(source ir.Expr, over analysis.Segment, init ir.Expr, step func(before func() ir.Expr) ir.Expr) ir.Expr {
	return l.Accumulated(l.Add(source, over, init, step), 0)
}

// Everything is the segment of all the edges.
func (l *Lifter) Everything() analysis.Segment { return analysis.Segment{End: len(l.Path.Groups)} }

// Output replaces the accumulators in a lifted expression with their variables, for use after the pattern.
func (l *Lifter) Output(lifted ir.Expr) ir.Expr {
	return irutil.ReplaceWalks(l.Path, lifted, func(w *ir.Walk) ir.Expr {
		return l.Site.Output(l.Path, &l.Path.Accumulators[w.Index].Var)
	})
}

// foldPart lifts a variable of the pattern that is one number or element.
func (l *Lifter) foldPart(e ir.Expr) ir.Expr {
	p := l.Path
	if w, ok := e.(*ir.Walk); irutil.Is(e, p.Length) || ok && w.Part == ir.WalkDepth {
		return l.count(e, l.Everything(), nil)
	}
	if i := slices.IndexFunc(p.Accumulators, func(a ir.Accumulator) bool { return irutil.Is(e, a.Var) }); i >= 0 {
		return l.Accumulated(i, 0)
	}
	return l.foldCaptured(e, e, func(element ir.Expr) ir.Expr { return element })
}

// foldCaptured lifts what is read of the node or the edge at which the path left a group.
func (l *Lifter) foldCaptured(source, element ir.Expr, read func(element ir.Expr) ir.Expr) ir.Expr {
	for i := range l.Path.Groups {
		g, part, init := &l.Path.Groups[i], ir.WalkEdge, ir.Expr(irutil.Constant(source.Where(), value.Null))
		over := analysis.Segment{End: i + 1}
		if g.Single() { // until then it is the same for all paths
			over.First = i
		}
		if irutil.Is(element, g.Node) && g != l.Path.Last() && l.PlainNode(l.Path.From) != nil {
			part, init = ir.WalkNode, read(l.Walk(ir.WalkNode, 0))
		} else if !irutil.Is(element, g.Edge) {
			continue
		}
		return l.add(source, over, init, func(func() ir.Expr) ir.Expr { return read(l.Walk(part, 0)) })
	}
	return nil
}

// count adds an accumulator for the number of steps that pass a condition, which may be nil.
func (l *Lifter) count(source ir.Expr, over analysis.Segment, cond ir.Expr) ir.Expr {
	return l.add(source, over, ir.Int(0), func(before func() ir.Expr) ir.Expr {
		return irutil.Call(source.Where(), ir.FuncAdd, before(), oneIf(cond))
	})
}

func oneIf(cond ir.Expr) ir.Expr { return choose(cond, ir.Int(1), ir.Int(0)) }

// choose returns then where cond, which may be nil, holds.
func choose(cond, then, otherwise ir.Expr) ir.Expr {
	if cond == nil {
		return then
	}
	return &ir.Case{Span: cond.Where(), Arms: []ir.Arm{{When: cond, Then: then}}, Else: otherwise}
}

// simplified takes a field out of a tuple of accumulators, and joins two sums over consecutive parts of the path into one.
func (l *Lifter) simplified(e ir.Expr) ir.Expr {
	if field := fieldOfLiteral(e); field != e {
		return field
	}
	if remainder := l.remainder(e); remainder != nil {
		return remainder
	}
	args, isSum := irutil.CallOf(e, ir.FuncAdd)
	if !isSum {
		return e
	}
	p := l.Path
	left, ok := args[0].(*ir.Walk)
	right, both := args[1].(*ir.Walk)
	if !ok || !both || !irutil.AnyAccumulator(left) || !irutil.AnyAccumulator(right) || l.Sources[left.Index] == nil || l.Sources[right.Index] == nil {
		return e
	}
	a, b := p.Accumulators[left.Index], p.Accumulators[right.Index]
	f, x, _ := p.Term(left.Index)
	g, y, _ := p.Term(right.Index)
	if f != ir.FuncAdd || g != ir.FuncAdd || !ir.Same(x, y) || a.End != b.First && b.End != a.First || l.InferOnStep(x).Kinds != kinds.Int ||
		!ir.Same(a.Init, ir.Int(0)) || !ir.Same(b.Init, ir.Int(0)) {
		return e
	}
	source := irutil.Call(e.Where(), ir.FuncAdd, l.Clone(l.Sources[left.Index]), l.Clone(l.Sources[right.Index]))
	return l.add(source, analysis.Segment{First: min(a.First, b.First), End: max(a.End, b.End)}, ir.Int(0), func(before func() ir.Expr) ir.Expr {
		return irutil.Call(e.Where(), ir.FuncAdd, before(), l.Clone(x))
	})
}

// remainder returns an accumulator for a sum of natural numbers modulo a constant, which has only a few values; or nil.
func (l *Lifter) remainder(e ir.Expr) ir.Expr {
	args, ok := irutil.CallOf(e, irutil.FuncModulo)
	if !ok {
		return nil
	}
	sum, isWalk := args[0].(*ir.Walk)
	if k, isConst := irutil.SmallConst(args[1]); !isWalk || !irutil.AnyAccumulator(sum) || !isConst || k < 1 || l.Sources[sum.Index] == nil {
		return nil
	}
	a := l.Path.Accumulators[sum.Index]
	function, term, _ := l.Path.Term(sum.Index)
	if f := l.InferOnStep(term); function != ir.FuncAdd || f.Kinds != kinds.Int || !f.NonNegative || !f.Summable() || !ir.Same(a.Init, ir.Int(0)) {
		return nil
	}
	modulo := func(x ir.Expr) ir.Expr { return irutil.Call(e.Where(), irutil.FuncModulo, x, ir.Clone(args[1])) }
	return l.add(modulo(l.Clone(l.Sources[sum.Index])), analysis.Segment{First: a.First, End: a.End}, ir.Int(0), func(before func() ir.Expr) ir.Expr {
		return modulo(irutil.Call(e.Where(), ir.FuncAdd, before(), l.Clone(term)))
	})
}
