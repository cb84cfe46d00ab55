package ir

import "slices"

// Single reports whether g is exactly one edge.
func (g *Group) Single() bool {
	least, hasMin := IntConst(g.Min)
	most, hasMax := IntConst(g.Max)
	return len(g.Steps) == 1 && hasMin && hasMax && least == 1 && most == 1
}

// Sees reports whether e holds a Walk of p for which match is true.
func (p *Path) Sees(e Expr, match func(*Walk) bool) bool {
	return Contains(e, func(n Node) bool {
		w, ok := n.(*Walk)
		return ok && w.Cursor == p.Cursor && match(w)
	})
}

// Local reports whether w reads only the current step: its edge, or a node at either end.
func (w *Walk) Local() bool {
	return w.Part == WalkEdge && w.Back == 0 || w.Part == WalkNode && w.Back <= 1
}

// AtNode reports whether w reads the node at the end of the path.
func (w *Walk) AtNode() bool { return w.Part == WalkNode && w.Back == 0 }

// Memoryless reports whether p repeats one step, and what may follow a node does not depend on the way there.
func (p *Path) Memoryless() bool {
	if len(p.Groups) != 1 || len(p.Groups[0].Steps) != 1 {
		return false
	}
	g := &p.Groups[0]
	beyondStep := func(w *Walk) bool { return !w.Local() }
	beyondNode := func(w *Walk) bool { return !w.AtNode() }
	return !p.Sees(g.Steps[0].Admit, beyondStep) && !p.Sees(p.Cost, beyondStep) &&
		!p.Sees(g.Emit, beyondNode) && !p.Sees(g.Continue, beyondNode)
}

// Settles reports whether p's selector can discard every path to a node but the best, which
// makes its search polynomial.
func (p *Path) Settles() bool {
	if p.Selector.Keep != AnyShortest && p.Selector.Keep != AllShortest {
		return false
	}
	least, known := IntConst(p.Groups[0].Min)
	// The shortest closed walk may go back over the edge that it came by.
	return p.Selector.Greedy || known && least <= 1 && p.Memoryless() && (least == 0 || p.Unique.Of != Nothing)
}

// Foldable reports whether a, placed right after p, can certainly take p's paths a neighbour list at a time.
// Its keys must not depend on the path. Each call must be a count, sum, min or max without Distinct
// (or an aggregate that agrees with one on numbers, which folds says), whose argument does not depend
// on the path, or is the path's length, its end, or a property of its end or last edge.
//
// Deprecated: the optimizer folds more than this, and decides by itself.
func (p *Path) Foldable(a *Aggregate, folds func(aggregate string) bool) bool {
	if p.Limit != nil || p.Cost != nil {
		return false
	}
	var defined []*Var
	Defines(p, func(v **Var) { defined = append(defined, *v) })
	fixed := func(e Expr) bool {
		return !Contains(e, func(n Node) bool {
			switch n := n.(type) {
			case *Var:
				return slices.Contains(defined, n)
			case *Const, *Param, *Property:
				return false
			default:
				return true // it might be volatile
			}
		})
	}
	is := func(e Expr, v *Var) bool { return v != nil && e == Expr(v) }
	last := p.Last()
	for _, call := range a.Calls {
		if call.Distinct || len(call.Args) > 1 || !folds(call.Func) {
			return false
		}
		for _, arg := range call.Args {
			property, ok := arg.(*Property)
			if !fixed(arg) && !is(arg, p.Length) && !is(arg, last.Node) &&
				(!ok || !is(property.Of, last.Node) && !is(property.Of, last.Edge)) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(a.Keys, func(k Binding) bool { return !fixed(k.Value) })
}
