package pattern

import (
	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// lambdaParts are what the parameters of a lambda stand for: (e, n, p, w | …).
var lambdaParts = [...]struct {
	part  ir.Part
	kinds value.Kinds
}{{ir.WalkEdge, kinds.Edge}, {ir.WalkNode, kinds.Node}, {ir.WalkPath, kinds.Path}, {ir.WalkCost, 0}}

// expand applies Memgraph's additions to the path of a variable-length edge.
// It returns a condition on the results, or nil.
func (m *Matcher) expand(path *ir.Path, l *link) (after ir.Expr) {
	x, g := l.edge.Expansion, path.Last()
	m.checkExpansion(l)
	if m.OnMemgraph != nil && (x.Kind != "" || x.Filter != nil) {
		m.OnMemgraph()
	}
	if x.Filter != nil {
		admit(&g.Steps[0], m.lambda(path, x.Filter, m.host.Condition))
	}
	if x.Kind == "" {
		return nil
	}
	least := g.Min
	path.Unique, g.Min = ir.Simple, ir.Int(1)
	switch x.Kind {
	case BreadthFirst:
		path.Selector.Keep = ir.AnyShortest
		if n, ok := ir.IntConst(least); !ok || n > 1 { // Memgraph drops the nearer ends, and seeks no longer path to them
			path.Length = &ir.Var{Span: l.Span}
			after = lower.Compare(ir.Ge, path.Length, least)
		}
	case KShortest:
		path.Selector = ir.Selector{Keep: ir.KShortest, Count: m.available(m.host.Count(x.Count, "the number of paths"))}
		g.Min, g.Max = m.atLeastOne(least, ir.Int(1)), m.positiveBound(g.Max)
		return nil
	default:
		if path.Selector.Keep = ir.AnyShortest; x.Kind == AllShortest {
			path.Selector.Keep = ir.AllShortest
		}
		g.Max, path.Total = m.positiveBound(g.Max), l.total
		m.weigh(path, x.Weight)
	}
	path.Selector.Greedy = path.Sees(g.Steps[0].Admit, func(w *ir.Walk) bool { return !w.Local() })
	return after
}

func (m *Matcher) checkExpansion(l *link) {
	x, most := l.edge.Expansion, 3
	if x.Weighted() {
		most = 4
	} else if x.Kind == KShortest {
		most = 2
	}
	switch {
	case x.Count != nil && x.Kind != KShortest:
		panic(m.Errorf(x.Count.Where(), "only *KSHORTEST takes a number of paths"))
	case x.Total != nil && !x.Weighted():
		panic(m.Errorf(x.Total.Span, "only *WSHORTEST and *ALLSHORTEST have a total weight"))
	case x.Weighted() && x.Min != nil && x.Range:
		panic(m.Errorf(x.Min.Where(), "*%s takes only an upper bound", x.Kind))
	case x.Weighted() && len(x.Weight.Params) != 2:
		panic(m.Errorf(x.Weight.Span, "a weight lambda takes two parameters: expected (e, n | …)"))
	case x.Filter != nil && (len(x.Filter.Params) < 2 || len(x.Filter.Params) > most):
		panic(m.Errorf(x.Filter.Span, "this filter lambda takes an edge and a node; then the path, except in *KSHORTEST; "+
			"and then the weight, in *WSHORTEST and *ALLSHORTEST"))
	}
}

// lambda lowers the body of f with translate, reading its parameters from the walk of path.
func (m *Matcher) lambda(path *ir.Path, f *Lambda, translate func(syntax.Expr) ir.Expr) (body ir.Expr) {
	parts := map[*ir.Var]ir.Part{}
	m.Nested(func() {
		for i, name := range f.Params {
			v := m.Declare(syntax.Name(name))
			parts[v] = lambdaParts[i].part
			m.host.SetType(v, Type{Kinds: lambdaParts[i].kinds})
		}
		body = translate(f.Body)
	})
	return lower.Substitute(m.available(body), func(v *ir.Var) ir.Expr {
		if part, ok := parts[v]; ok {
			return path.Walk(part, 0)
		}
		return nil
	})
}

// weigh sets the cost of a step, and that of the first node: the same, with a null edge.
func (m *Matcher) weigh(path *ir.Path, f *Lambda) {
	path.Cost = m.lambda(path, f, m.Expr)
	if property, ok := path.Cost.(*ir.Property); ok {
		if w, ok := property.Of.(*ir.Walk); ok && w.Cursor == path.Cursor && w.Part == ir.WalkEdge {
			return // null, which adds nothing
		}
	}
	path.StartCost = ir.RewriteExpr(m.Clone(path.Cost), func(e ir.Expr) ir.Expr {
		switch w, ok := e.(*ir.Walk); {
		case !ok || w.Cursor != path.Cursor:
			return e
		case w.Part == ir.WalkEdge:
			return &ir.Const{Span: w.Span}
		}
		return path.From
	})
}

// atLeastOne returns n, or otherwise if n is less than 1.
func (m *Matcher) atLeastOne(n, otherwise ir.Expr) ir.Expr {
	switch known, ok := ir.IntConst(n); {
	case !ok:
		return lower.Choose(lower.Compare(ir.Lt, m.Clone(n), ir.Int(1)), otherwise, n)
	case known < 1:
		return otherwise
	}
	return n
}

func (m *Matcher) positiveBound(most ir.Expr) ir.Expr {
	const message = "the upper bound of this search must be at least 1"
	if most == nil {
		return nil
	}
	if n, ok := ir.IntConst(most); ok && n < 1 {
		panic(m.Errorf(most.Where(), message))
	}
	return m.atLeastOne(most, lower.Failure(most.Where(), diag.ArgumentError, message))
}
