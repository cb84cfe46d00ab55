package uql

import (
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// ab lowers ab() and autonet().
func (l *lowering) ab(c *chain) ir.Block {
	src, dest := &c.require("src").filter, c.filterOf("dest")
	if c.Command.Text == "ab" {
		dest = &c.require("dest").filter
	}
	end := l.variable(c.Span, value.NodeKind)
	var cond ir.Expr
	if dest == nil {
		cond = l.filter(src, subjectOf(end))
	}
	from, ops := l.start(src, predecessor{})
	var alias *syntax.Name
	if dest == nil {
		later := compare(src.Span, ir.Gt, lower.Call(src.Span, ir.FuncID, end), lower.Call(src.Span, ir.FuncID, from))
		cond = ir.Conjoin(cond, later)
	} else {
		cond, alias = l.filter(dest, subjectOf(end)), dest.alias()
	}

	// One search finds all the destinations of a source, unless each pair has a limit or the destinations are listed.
	lookup, rest := l.lookUpNodes(end, cond)
	switch {
	case lookup != nil:
		ops, rest = append(append(ops, lookup...), filterBy(rest)...), nil
	case c.method("limit") != nil:
		lookup = l.scanNodes(end, cond)
		ops, rest = append(ops, lookup...), nil
	}
	search := func() *ir.Path {
		p := l.trails(c, from)
		if lookup != nil {
			p.To = end
		}
		p.Last().Emit = substitute(ir.Clone(rest), end, walk(p, ir.WalkNode, 0))
		return p
	}
	p := search()
	if c.method("shortest") != nil {
		l.shortest(c, p)
	} else if c.method("no_circle") != nil {
		return append(ops, l.withoutCircles(c, p, search(), alias)...)
	}
	p.Limit, p.Last().Node, p.Path = l.limitOf(c), l.named(alias, value.NodeKind), l.named(c.Alias, value.PathKind)
	return append(ops, p)
}

// trails returns the pattern of ab(), with nothing said of its end.
func (l *lowering) trails(c *chain, from *ir.Var) *ir.Path {
	depth := c.require("depth")
	p := &ir.Path{Span: c.Span, From: from, Unique: ir.Trail}
	admit := ir.Conjoin(l.edgeFilter(c, p), l.monotone(c.method("path_ascend"), p, ir.Gt), l.monotone(c.method("path_descend"), p, ir.Lt))
	group := ir.Group{Steps: steps(l.direction(c), admit), Continue: l.nodeFilter(c, p)}
	group.Min, group.Max = l.lengths(depth.Range)
	if least, known := ir.IntConst(group.Min); known && least == 0 {
		panic(errorf(depth.Range.Span, "the depth of %s() starts at 1", c.Command.Text))
	}
	p.Groups = []ir.Group{group}
	return p
}

func (l *lowering) edgeFilter(c *chain, p *ir.Path) ir.Expr {
	return l.filter(c.filterOf("edge_filter"), &subject{this: walk(p, ir.WalkEdge, 0)})
}

func (l *lowering) nodeFilter(c *chain, p *ir.Path) ir.Expr {
	return l.filter(c.filterOf("node_filter"), &subject{this: walk(p, ir.WalkNode, 0)})
}

func (l *lowering) direction(c *chain) ir.Direction {
	m := c.method("direction")
	if m == nil {
		return ir.Both
	}
	switch strings.ToLower(wordOf(l.soleArgument(m))) {
	case "right":
		return ir.Out
	case "left":
		return ir.In
	}
	panic(errorf(m.Args[0].Where(), "expected left or right as the direction"))
}

// soleArgument returns the one argument of m.
func (l *lowering) soleArgument(m *method) syntax.Expr {
	l.checkArity(m, 1, 1)
	return m.Args[0]
}

func (l *lowering) checkArity(m *method, least, most int) {
	l.CheckArity(syntax.Name{Span: m.Span, Text: m.Name + "()"}, len(m.Args), least, most)
}

// wordOf returns the text of a bare name or a string, or else "".
func wordOf(e syntax.Expr) string {
	switch e := e.(type) {
	case *syntax.Variable:
		return e.Text
	case *syntax.String:
		return e.Value
	}
	return ""
}

// edgeProperty reads the argument of m, which is @schema.name or a bare name.
func (l *lowering) edgeProperty(m *method) (edgeType, name string) {
	arg := l.soleArgument(m)
	if property, ok := arg.(*syntax.Property); ok {
		if test, ok := property.Of.(*schemaTest); ok {
			return test.Name, property.Key.Text
		}
	}
	if name = wordOf(arg); name == "" {
		panic(errorf(arg.Where(), "expected an edge property, as in %s(@road.length)", m.Name))
	}
	return "", name
}

func stepProperty(p *ir.Path, back int, name string) ir.Expr {
	return &ir.Property{Span: p.Span, Of: p.Walk(ir.WalkEdge, back), Name: name}
}

// monotone lowers path_ascend() or path_descend(), if m is not nil.
func (l *lowering) monotone(m *method, p *ir.Path, op ir.Relation) ir.Expr {
	if m == nil {
		return nil
	}
	edgeType, name := l.edgeProperty(m)
	var typed ir.Expr
	if edgeType != "" {
		typed = &ir.HasLabel{Span: m.Span, Of: p.Walk(ir.WalkEdge, 0), Label: edgeType}
	}
	moves := compare(m.Span, op, stepProperty(p, 0, name), stepProperty(p, 1, name))
	return ir.Conjoin(typed, l.present(p, edgeType, name), lower.Or(m.Span, lower.IsNull(m.Span, p.Walk(ir.WalkEdge, 1)), moves))
}

// present tests that the step's edge has the property. It is nil if the catalog shows that all of that type do.
func (l *lowering) present(p *ir.Path, edgeType, name string) ir.Expr {
	known := l.catalog.Label(schema.Edge, edgeType).Property(name)
	if known != nil && !known.Kinds.Has(value.NullKind) && l.writes == 0 && l.calls == 0 {
		return nil
	}
	return notNull(p.Span, stepProperty(p, 0, name))
}

func (l *lowering) shortest(c *chain, p *ir.Path) {
	m, group := c.method("shortest"), p.Last()
	if depth := c.method("depth").Range; depth.Min != nil && depth.Min != depth.Max {
		panic(errorf(depth.Span, "shortest() needs depth(N), which means up to N"))
	}
	group.Min, p.Selector.Keep = ir.Int(1), ir.AllShortest
	if len(m.Args) > 0 {
		edgeType, name := l.edgeProperty(m)
		step := &group.Steps[0]
		step.Arcs[0].Type, p.Cost = edgeType, stepProperty(p, 0, name)
		if weighted := l.present(p, edgeType, name); weighted != nil {
			// The cost of an edge is computed before Admit can reject it, so it must not be null.
			step.Admit, p.Cost = ir.Conjoin(weighted, step.Admit), lower.Call(m.Span, ir.FuncCoalesce, p.Cost, ir.Int(0))
		}
	}
	if c.method("no_circle") != nil {
		p.Unique = ir.Simple
	} else {
		excludeRoundTrips(p)
	}
}

// withoutCircles joins two copies of a pattern: one for the simple paths, and one for the rings that close at their source.
func (l *lowering) withoutCircles(c *chain, simple, ring *ir.Path, dest *syntax.Name) ir.Block {
	span := c.Span
	simple.Unique = ir.Simple
	var closes ir.Block
	if ring.To != nil {
		closes = filterBy(compare(span, ir.Eq, ring.To, ring.From))
	}
	if group := ring.Last(); group.Emit != nil {
		// A ring ends at its source, so the test of its end can run before the search.
		closes, group.Emit = filterBy(ir.RewriteExpr(group.Emit, func(e ir.Expr) ir.Expr {
			if _, ok := e.(*ir.Walk); ok {
				return ring.From
			}
			return e
		})), nil
	}
	ring.To = ring.From
	ring.Last().Continue = ir.Conjoin(ring.Last().Continue, lower.Call(span, funcIsSimple, ring.Walk(ir.WalkPath, 0)))

	union := &ir.Union{Span: span, Branches: []ir.Branch{{Body: ir.Block{simple}}, {Body: append(closes, ring)}}}
	export := func(name *syntax.Name, kind value.Kind, inSimple, inRing **ir.Var) {
		if name == nil {
			return
		}
		union.Vars = append(union.Vars, l.declare(*name, kind))
		for i, v := range [...]**ir.Var{inSimple, inRing} {
			*v = &ir.Var{Span: name.Span, Name: name.Text}
			union.Branches[i].Values = append(union.Branches[i].Values, *v)
		}
	}
	export(dest, value.NodeKind, &simple.Last().Node, &ring.Last().Node)
	export(c.Alias, value.PathKind, &simple.Path, &ring.Path)
	return l.limited(c, ir.Block{union})
}
