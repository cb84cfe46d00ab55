package pattern

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// addGroup appends the group for l to path. It returns the group variables
// that are to be computed from the group's own.
func (m *Matcher) addGroup(path *ir.Path, l *link) (lists []ir.Binding) {
	path.Groups = append(path.Groups, ir.Group{Min: ir.Int(1), Max: ir.Int(1)})
	g := path.Last()
	switch {
	case l.body != nil:
		g.Edges = l.edges
		m.bound(g, l, l.bounds)
		return m.quantified(path, l)
	case l.single():
		m.addStep(path, l)
		g.Edge = l.edges
	default:
		if l.edge.Filter != nil {
			panic(m.Errorf(l.edge.Filter.Where(), "a variable-length relationship cannot have WHERE: use a quantifier, as in -[r WHERE …]->{1,3}"))
		}
		g.Edges = l.edges
		m.bound(g, l, l.edge.Expansion.Bounds())
		m.addStep(path, l)
	}
	return nil
}

func (m *Matcher) bound(g *ir.Group, l *link, b Bounds) {
	const what = "a bound on a path"
	if b.Min != nil {
		g.Min = m.available(m.host.Count(b.Min, what))
	}
	if g.Max = nil; b.Exact {
		g.Max = m.Clone(g.Min)
	} else if b.Max != nil {
		g.Max = m.available(m.host.Count(b.Max, what))
	} else if m.Unique != ir.Trail {
		panic(m.Errorf(l.Span, "under REPEATABLE ELEMENTS a path needs an upper bound"))
	}
	least, _ := ir.IntConst(g.Min)
	if most, ok := ir.IntConst(g.Max); ok && l.body != nil && most < max(least, 1) {
		panic(m.Errorf(l.Span, "the upper bound of a quantifier cannot be 0, or less than the lower"))
	}
}

// arcs returns the ways to cross e, and the part of its label expression that they leave untested.
func arcs(e *Edge) ([]ir.Arc, Labels) {
	direction := ir.Both
	if e.Left && !e.Right {
		direction = ir.In
	} else if e.Right && !e.Left {
		direction = ir.Out
	}
	types, plain := LabelNames(e.Labels, AnyOf)
	if !plain || types == nil || slices.Contains(types, "") {
		return []ir.Arc{{Direction: direction}}, e.Labels
	}
	list := make([]ir.Arc, len(types))
	for i, name := range types {
		list[i] = ir.Arc{Type: name, Direction: direction}
	}
	return list, nil
}

// addStep gives the last group of path the step of an edge pattern.
func (m *Matcher) addStep(path *ir.Path, l *link) {
	edge := &ir.Var{Span: l.Span}
	m.host.SetType(edge, Type{Kinds: kinds.Edge})
	isEdge := func(v *ir.Var) bool { return v == edge || v == l.edges && l.single() }
	ways, labels := arcs(l.edge)
	conds := m.conditions(l.edge.Filler(), labels, edge)
	if l.given != nil && l.single() {
		conds = append(conds, lower.Compare(ir.Eq, edge, l.given))
	} else if l.given != nil {
		if m.require(lower.Compare(ir.Eq, l.edges, l.given)); len(path.Groups) == 1 && !m.unbound[l.given] {
			index := lower.Call(l.Span, ir.FuncSubtract, path.Walk(ir.WalkDepth, 0), ir.Int(1))
			conds = append(conds, lower.Compare(ir.Eq, edge, lower.Call(l.Span, ir.FuncIndex, l.given, index)))
		}
	}
	var admitted []ir.Expr
	for _, cond := range conds {
		early := !l.single() || !ir.Contains(cond, func(n ir.Node) bool {
			v, ok := n.(*ir.Var)
			return ok && m.unbound[v] && !isEdge(v)
		})
		if !early && l.edges == nil {
			l.edges = m.unnamed(l.Span, Type{})
		}
		cond = lower.Substitute(cond, func(v *ir.Var) ir.Expr {
			switch {
			case !isEdge(v):
				return nil
			case early:
				return path.Walk(ir.WalkEdge, 0)
			}
			return l.edges
		})
		if early {
			admitted = append(admitted, m.available(cond))
		} else {
			m.require(cond)
		}
	}
	path.Last().Steps = []ir.Step{{Arcs: ways, Admit: ir.Conjoin(admitted...)}}
}

// position is where a variable stands in one round of a quantified path: steps from its start.
type position struct {
	part  ir.Part
	steps int
}

// quantified gives the last group of path the steps of l's body. Each condition is
// tested at the first step by which the round has all its variables.
func (m *Matcher) quantified(path *ir.Path, l *link) (lists []ir.Binding) {
	g, places := path.Last(), map[*ir.Var]position{}
	var conds []ir.Expr
	locate := func(name *syntax.Name, at position, want value.Kinds) *ir.Var {
		v := &ir.Var{Span: l.Span}
		m.host.SetType(v, Type{Kinds: want})
		if places[v] = at; name == nil {
			return v
		}
		list := m.Scope.Lookup(name.Text)
		if list != l.lists[name.Text] {
			conds = append(conds, lower.Compare(ir.Eq, v, m.reuse(*name, list, want)))
			return v
		}
		if m.Scope.Bind(name.Text, v); list != g.Edges {
			lists = append(lists, ir.Binding{Var: list, Value: everyRound(g, at, len(l.body.links))})
		}
		return v
	}
	m.Nested(func() {
		var fillers []func() // lowered once every name is bound
		test := func(f Filler, labels Labels, at position, want value.Kinds) {
			v := locate(f.Var, at, want)
			fillers = append(fillers, func() { conds = append(conds, m.conditions(f, labels, v)...) })
		}
		for i, s := range l.body.vertices {
			for _, n := range s.patterns {
				test(n, n.Labels, position{ir.WalkNode, i}, kinds.Node)
			}
		}
		for i, inner := range l.body.links {
			ways, labels := arcs(inner.edge)
			g.Steps = append(g.Steps, ir.Step{Arcs: ways})
			test(inner.edge.Filler(), labels, position{ir.WalkEdge, i + 1}, kinds.Edge)
		}
		for _, lowerFiller := range fillers {
			lowerFiller()
		}
		for _, filter := range l.body.filters {
			conds = append(conds, ir.Conjuncts(m.host.Condition(filter))...)
		}
	})
	for _, cond := range conds {
		step := 1
		ir.Inspect(m.available(cond), func(n ir.Node) bool {
			if v, ok := n.(*ir.Var); ok {
				step = max(step, places[v].steps)
			}
			return true
		})
		admit(&g.Steps[step-1], lower.Substitute(cond, func(v *ir.Var) ir.Expr {
			if at, ok := places[v]; ok {
				return path.Walk(at.part, step-at.steps)
			}
			return nil
		}))
	}
	return lists
}

func admit(step *ir.Step, cond ir.Expr) { step.Admit = ir.Conjoin(step.Admit, cond) }

// everyRound returns the list of what stood at one position in each round of g, which has period steps.
func everyRound(g *ir.Group, at position, period int) ir.Expr {
	span := g.Edges.Span
	source, first := g.Edges, at.steps-1
	if at.part == ir.WalkNode {
		if g.Nodes == nil {
			g.Nodes = &ir.Var{Span: span}
		}
		source, first = g.Nodes, at.steps
	}
	i := &ir.Var{Span: span}
	last := lower.Call(span, ir.FuncAdd, lower.Call(span, ir.FuncSize, g.Edges), ir.Int(int64(first-period)))
	positions := lower.Call(span, ir.FuncRange, ir.Int(int64(first)), last, ir.Int(int64(period)))
	return &ir.Comprehension{Span: span, Var: i, List: positions, Value: lower.Call(span, ir.FuncIndex, source, i)}
}
