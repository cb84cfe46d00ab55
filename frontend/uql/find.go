package uql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

func (l *lowering) find(c *chain) ir.Block {
	found, ops := l.elements(c)
	name := c.Alias
	if name == nil {
		m := c.target()
		name = &syntax.Name{Span: m.Span, Text: m.Name}
	}
	l.bindAlias(found, name)
	return ops
}

// target returns the chain's nodes() or edges().
func (c *chain) target() *method {
	nodes, edges := c.method("nodes"), c.method("edges")
	if (nodes == nil) == (edges == nil) {
		panic(errorf(c.Span, "%s() needs either nodes() or edges()", c.Command.Text))
	}
	if nodes != nil {
		return nodes
	}
	return edges
}

func (m *method) targetKind() value.Kind {
	if m.Name == "nodes" {
		return value.NodeKind
	}
	return value.EdgeKind
}

// elements gives a row for each element that the chain's nodes() or edges() matches, up to its limit().
func (l *lowering) elements(c *chain) (*ir.Var, ir.Block) {
	m := c.target()
	found := l.variable(m.Span, m.targetKind())
	cond := l.filter(&m.filter, subjectOf(found))
	switch {
	case m.Name == "nodes":
		return found, l.limited(c, l.scanNodes(found, cond))
	case m.Same != nil:
		ops, _ := l.lookUp(found, cond, nil)
		return found, l.limited(c, ops)
	}
	return found, l.limited(c, l.scanEdges(found, cond))
}

func filterBy(cond ir.Expr) ir.Block {
	if cond == nil {
		return nil
	}
	return ir.Block{&ir.Filter{Span: cond.Where(), Cond: cond}}
}

// scanNodes gives a row for each node that passes cond.
func (l *lowering) scanNodes(node *ir.Var, cond ir.Expr) ir.Block {
	if ops, rest := l.lookUpNodes(node, cond); ops != nil {
		return append(ops, filterBy(rest)...)
	}
	scan, terms := &ir.Scan{Span: node.Span, Node: node}, ir.Conjuncts(cond)
	for i, term := range terms {
		if test, ok := term.(*ir.HasLabel); ok && test.Of == ir.Expr(node) {
			scan.Label, terms = test.Label, slices.Delete(terms, i, i+1)
			break
		}
	}
	return append(ir.Block{scan}, filterBy(ir.Conjoin(terms...))...)
}

// scanEdges gives a row for each edge that passes cond, starting from an end that cond names if there is one.
func (l *lowering) scanEdges(edge *ir.Var, cond ir.Expr) ir.Block {
	span, node := edge.Span, l.variable(edge.Span, value.NodeKind)
	ops, direction := ir.Block{&ir.Scan{Span: span, Node: node}}, ir.Out
	for i, end := range [...]string{"startNode", "endNode"} {
		fromEnd := ir.RewriteExpr(ir.Clone(cond), func(e ir.Expr) ir.Expr {
			if lower.ArgumentOf(end, e) == ir.Expr(edge) {
				return node
			}
			return e
		})
		if lookup, rest := l.lookUpNodes(node, fromEnd, edge); lookup != nil {
			ops, cond, direction = lookup, rest, [...]ir.Direction{ir.Out, ir.In}[i]
			break
		}
	}
	p := &ir.Path{Span: span, From: node}
	admit := substitute(cond, edge, walk(p, ir.WalkEdge, 0))
	p.Groups = []ir.Group{{Steps: steps(direction, admit), Min: ir.Int(1), Max: ir.Int(1), Edge: edge}}
	return append(ops, p)
}

func steps(direction ir.Direction, admit ir.Expr) []ir.Step {
	return []ir.Step{{Arcs: []ir.Arc{{Direction: direction}}, Admit: admit}}
}

// dependent reports whether e reads a path under way, v or one of the unbound variables.
func dependent(e ir.Expr, v *ir.Var, unbound []*ir.Var) bool {
	return ir.Contains(e, func(n ir.Node) bool {
		_, walks := n.(*ir.Walk)
		read, ok := n.(*ir.Var)
		return walks || ok && (read == v || slices.Contains(unbound, read))
	})
}

// lookUp looks for a term of cond that allows only one element as v: an alias, an _id or a _uuid. It returns
// operators that define v so, in at most one row, and the other terms. Without such a term they are nil and cond.
func (l *lowering) lookUp(v *ir.Var, cond ir.Expr, unbound []*ir.Var) (ops ir.Block, rest ir.Expr) {
	terms := ir.Conjuncts(cond)
	for i, term := range terms {
		equal, ok := term.(*ir.Compare)
		if !ok || equal.Op != ir.Eq {
			continue
		}
		for _, sides := range [...][2]ir.Expr{{equal.Left, equal.Right}, {equal.Right, equal.Left}} {
			own, other := sides[0], sides[1]
			switch {
			case dependent(other, v, unbound):
				continue
			case own == ir.Expr(v) && l.kindOf(other) == l.kinds[v]:
				ops = append(ir.Block{&ir.Let{Span: equal.Span, Var: v, Value: other}}, filterBy(notNull(equal.Span, v))...)
			case lower.ArgumentOf(ir.FuncKeyText, own) == ir.Expr(v):
				ops = ir.Block{&ir.Scan{Span: equal.Span, Node: v, By: ir.ByKeyText, Value: other}}
			case lower.ArgumentOf(ir.FuncID, own) == ir.Expr(v) && l.kindOf(other) == value.IntKind:
				ops = ir.Block{&ir.Scan{Span: equal.Span, Node: v, By: ir.ByID, Value: other}}
			default:
				continue
			}
			return ops, ir.Conjoin(slices.Delete(terms, i, i+1)...)
		}
	}
	return nil, cond
}

// lookUpNodes is lookUp for a node, and also takes a list of _id values, which gives a row for each.
func (l *lowering) lookUpNodes(node *ir.Var, cond ir.Expr, unbound ...*ir.Var) (ops ir.Block, rest ir.Expr) {
	if ops, rest = l.lookUp(node, cond, unbound); ops != nil {
		return ops, rest
	}
	terms := ir.Conjuncts(cond)
	for i, term := range terms {
		if lower.ArgumentOf(ir.FuncKeyText, lower.ArgumentOf(ir.FuncIn, term)) != ir.Expr(node) {
			continue
		}
		if list := term.(*ir.Call).Args[1]; !dependent(list, node, unbound) {
			return lookUpEach(term.Where(), node, list), ir.Conjoin(slices.Delete(terms, i, i+1)...)
		}
	}
	return nil, cond
}

func lookUpEach(span diag.Span, node *ir.Var, keys ir.Expr) ir.Block {
	key := &ir.Var{Span: span}
	return ir.Block{
		&ir.Unwind{Span: span, Var: key, List: lower.Call(span, "toSet", keys)},
		&ir.Scan{Span: span, Node: node, By: ir.ByKeyText, Value: key},
	}
}

// start gives a row for each node that a search begins at, and declares its alias.
func (l *lowering) start(f *filter, prev predecessor) (*ir.Var, ir.Block) {
	node := l.variable(f.Span, value.NodeKind)
	s := subjectOf(node)
	s.prevN, s.prevE = prev, prev
	ops := l.scanNodes(node, l.filter(f, s))
	if same := copied(ops); same != nil && f.Alias == nil && len(ops) == 2 {
		return same, nil
	}
	l.bindAlias(node, f.alias())
	return node, ops
}

// copied returns the alias that lookUp's operators copy, if that is what they do.
// A path can use it as it stands, because a null at either end matches nothing.
func copied(ops ir.Block) *ir.Var {
	if let, ok := ops[0].(*ir.Let); ok {
		v, _ := let.Value.(*ir.Var)
		return v
	}
	return nil
}

// endAt makes p end at a node that passes cond, which is a test of end and of p's Walk.
// It returns what must run before p.
func endAt(p *ir.Path, end *ir.Var, lookup ir.Block, cond ir.Expr) ir.Block {
	p.Last().Emit = substitute(cond, end, walk(p, ir.WalkNode, 0))
	if lookup == nil {
		return nil
	}
	if same := copied(lookup); same != nil {
		p.To = same
		return nil
	}
	p.To = end
	return lookup
}
