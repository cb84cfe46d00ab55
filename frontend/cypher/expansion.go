package cypher

import (
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// lambdaParts are what the parameters of a lambda stand for: (e, n, p, w | …).
var lambdaParts = [...]struct {
	part  ir.Part
	kinds value.Kinds
}{{ir.WalkEdge, anEdge}, {ir.WalkNode, aNode}, {ir.WalkPath, aPath}, {ir.WalkCost, 0}}

// expand applies Memgraph's additions to the path of a variable-length edge.
// It returns a condition on the results, or nil.
func (m *matcher) expand(path *ir.Path, l *link) (after ir.Expr) {
	x, g := l.edge.Expansion, path.Last()
	m.checkExpansion(l)
	m.memgraph = m.memgraph || x.Kind != "" || x.Filter != nil
	if x.Filter != nil {
		admit(&g.Steps[0], m.lambda(path, x.Filter, m.Condition))
	}
	if x.Kind == "" {
		return nil
	}
	least := g.Min
	path.Unique, g.Min = ir.Simple, ir.Int(1)
	switch x.Kind {
	case pattern.BreadthFirst:
		path.Selector.Keep = ir.AnyShortest
		if n, ok := ir.IntConst(least); !ok || n > 1 { // hides the nearer ends, and seeks no longer way to them
			path.Length = &ir.Var{Span: l.Span}
			after = compare(ir.Ge, path.Length, least)
		}
	case pattern.KShortest:
		path.Selector = ir.Selector{Keep: ir.KShortest, Count: m.available(m.count(x.Count, "the number of paths"))}
		g.Min, g.Max = m.atLeastOne(least, ir.Int(1)), m.positiveBound(g.Max)
		return nil
	default:
		if path.Selector.Keep = ir.AnyShortest; x.Kind == pattern.AllShortest {
			path.Selector.Keep = ir.AllShortest
		}
		g.Max, path.Total = m.positiveBound(g.Max), l.total
		m.weigh(path, x.Weight)
	}
	path.Selector.Greedy = path.Sees(g.Steps[0].Admit, func(w *ir.Walk) bool { return !w.Local() })
	return after
}

func (m *matcher) checkExpansion(l *link) {
	x, most := l.edge.Expansion, 3
	if x.Weighted() {
		most = 4
	} else if x.Kind == pattern.KShortest {
		most = 2
	}
	switch {
	case x.Count != nil && x.Kind != pattern.KShortest:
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

// lambda lowers the body of f with lower, reading its parameters from the walk of path.
func (m *matcher) lambda(path *ir.Path, f *pattern.Lambda, lower func(syntax.Expr) ir.Expr) (body ir.Expr) {
	parts := map[*ir.Var]ir.Part{}
	m.Nested(func() {
		for i, name := range f.Params {
			v := m.Declare(syntax.Name(name))
			parts[v], m.types[v] = lambdaParts[i].part, static{kinds: lambdaParts[i].kinds}
		}
		body = lower(f.Body)
	})
	return substitute(m.available(body), func(v *ir.Var) ir.Expr {
		if part, ok := parts[v]; ok {
			return path.Walk(part, 0)
		}
		return nil
	})
}

// weigh sets the cost of a step, and that of the first node: the same, with a null edge.
func (m *matcher) weigh(path *ir.Path, f *pattern.Lambda) {
	path.Cost = m.lambda(path, f, m.Expr)
	if property, ok := path.Cost.(*ir.Property); ok {
		if w, ok := property.Of.(*ir.Walk); ok && w.Cursor == path.Cursor && w.Part == ir.WalkEdge {
			return // null, which adds nothing
		}
	}
	path.StartCost = ir.RewriteExpr(m.clone(path.Cost), func(e ir.Expr) ir.Expr {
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
func (m *matcher) atLeastOne(n, otherwise ir.Expr) ir.Expr {
	switch known, ok := ir.IntConst(n); {
	case !ok:
		return choose(compare(ir.Lt, m.clone(n), ir.Int(1)), otherwise, n)
	case known < 1:
		return otherwise
	}
	return n
}

func (m *matcher) positiveBound(most ir.Expr) ir.Expr {
	const message = "the upper bound of this search must be at least 1"
	if most == nil {
		return nil
	}
	if n, ok := ir.IntConst(most); ok && n < 1 {
		panic(m.Errorf(most.Where(), message))
	}
	return m.atLeastOne(most, failure(most.Where(), diag.ArgumentError, message))
}
