package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/pattern"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func (q *cypherQuery) lower(l *lowerer, in *table) *table {
	l.matching = q.Match != nil
	for _, stage := range q.Stages {
		in = stage.lower(l, in)
	}
	l.matching = false
	return in
}

// Each pattern is matched on its own, because in nGQL two patterns of one MATCH may use the same edge.
func (c *matchClause) lower(l *lowerer, in *table) *table {
	t := l.openRows(in, c.Span)
	l.env = clauseEnv{clause: "MATCH"}
	c.checkEdgeNames()
	found := t
	if c.Optional {
		found = new(table)
	}
	l.Nested(func() {
		l.bindColumns(t)
		for _, path := range c.Patterns {
			l.match(found, path)
		}
		found.keep(l.condition(c.Filter))
		for _, name := range c.names() {
			if !slices.ContainsFunc(t.columns, func(c column) bool { return c.name == name }) {
				t.columns = append(t.columns, column{name: name, held: l.Scope.Lookup(name)})
			}
			if len(t.columns) > maxColumns {
				panic(tooManyColumns(c.Span))
			}
		}
	})
	if c.Optional {
		t.add(&ir.Optional{Span: c.Span, Body: found.ops})
	}
	return t
}

// names returns the variables of the patterns in the order of RETURN *: vertices and edges, then paths.
func (c *matchClause) names() (names []string) {
	var paths []string
	for _, path := range c.Patterns {
		for f := range path.Fillers() {
			if f.Var != nil {
				names = append(names, f.Var.Text)
			}
		}
		if path.Var != nil {
			paths = append(paths, path.Var.Text)
		}
	}
	return append(names, paths...)
}

func (c *matchClause) checkEdgeNames() {
	seen := map[string]bool{}
	for _, path := range c.Patterns {
		for _, hop := range path.Parts[0].Hops {
			if name := hop.Edge.Var; name != nil {
				if seen[name.Text] {
					panic(semanticError(name.Span, "the edge %s cannot occur twice in one MATCH", name.Text))
				}
				seen[name.Text] = true
			}
		}
	}
}

// bindColumns lets a pattern find the columns of t, which may be nil, by the names that no inner variable has.
func (l *lowerer) bindColumns(t *table) {
	if t == nil {
		return
	}
	for _, c := range t.columns {
		if l.Scope.Lookup(c.name) == nil {
			l.Scope.Bind(c.name, c.held)
		}
	}
}

// match gives t a row for each match of path, and declares its variables in the current scope.
func (l *lowerer) match(t *table, path *pattern.Path) {
	for _, hop := range path.Parts[0].Hops {
		for _, edgeType := range pattern.PlainLabels(hop.Edge.Labels) {
			l.label(schema.Edge, syntax.Name{Span: edgeType.Span, Text: edgeType.Name}, diag.Semantic)
		}
		if x := hop.Edge.Expansion; x != nil {
			least, _ := x.Min.(*syntax.Int)
			if most, _ := x.Max.(*syntax.Int); least != nil && most != nil && least.Value > most.Value {
				panic(semanticError(x.Span, "the range from %d to %d steps is empty", least.Value, most.Value))
			}
		}
	}
	if path.Selector != nil {
		path = asSelector(path)
	}
	host := &patternHost{lowerer: l, table: t, alone: len(path.Parts[0].Hops) == 0, fresh: map[*ir.Var]bool{}}
	pattern.NewMatcher(&l.Exprs, host).Match([]*pattern.Path{path}, nil)
}

// asSelector rewrites shortestPath() and allShortestPaths() as GQL's ANY SHORTEST and ALL SHORTEST over at
// least one edge. So, as in NebulaGraph, a path may be a cycle, is never empty, and is filtered after the search.
func asSelector(function *pattern.Path) *pattern.Path {
	part := *function.Parts[0]
	if len(part.Hops) != 1 {
		panic(semanticError(function.Span, "a shortest-path function takes one edge between two vertices, as in (a)-[*..5]->(b)"))
	}
	hop := *part.Hops[0]
	if from, to := part.Start.Var, hop.Node.Var; from != nil && to != nil && from.Text == to.Text {
		panic(semanticError(to.Span, "a shortest path cannot have %s at both ends: give the end another name", to.Text))
	}
	if x := hop.Edge.Expansion; x != nil {
		bounds := x.Bounds()
		if least, known := bounds.Min.(*syntax.Int); bounds.Min != nil && (!known || least.Value > 1) {
			panic(semanticError(bounds.Min.Where(), "expected 0 or 1 as the least length of a shortest path"))
		}
		hop.Edge.Expansion = &pattern.Expansion{Range: true, Max: bounds.Max}
	}
	path := *function
	part.Hops, path.Parts = []*pattern.Hop{&hop}, []*pattern.Part{&part}
	path.Selector = &pattern.Selector{Span: function.Selector.Span, Groups: function.Selector.Groups}
	return &path
}

// patternPaths returns the operators that match a pattern in an expression, and the variable of its path if wanted.
func (l *lowerer) patternPaths(e *patternExpr, wanted bool) (body ir.Block, whole *ir.Var) {
	if !l.matching && l.env.bare == nil {
		panic(semanticError(e.Span, "a pattern cannot be used in %s: expected it in MATCH, WITH, UNWIND or RETURN", l.env.clause))
	}
	path, t := *e.Pattern, new(table)
	l.Nested(func() {
		l.bindColumns(l.env.input)
		for f := range path.Fillers() {
			if f.Var != nil && l.Scope.Lookup(f.Var.Text) == nil {
				panic(semanticError(f.Var.Span, "%s is not defined, and a pattern in an expression cannot define it", f.Var.Text))
			}
		}
		if wanted {
			path.Var = &syntax.Variable{Span: e.Span}
		}
		l.match(t, &path)
		whole = l.Scope.Lookup("")
	})
	return t.ops, whole
}

func (l *lowerer) patternList(e *patternExpr) ir.Expr {
	body, path := l.patternPaths(e, true)
	return &ir.Collect{Span: e.Span, Body: body, Value: path}
}

func (l *lowerer) patternExists(e *patternExpr) ir.Expr {
	body, _ := l.patternPaths(e, false)
	return &ir.Exists{Span: e.Span, Body: body}
}

// patternHost is the pattern.Host for one pattern.
type patternHost struct {
	*lowerer
	table *table
	alone bool             // the pattern has no edges
	fresh map[*ir.Var]bool // the variables that the pattern defines
}

func (h *patternHost) Emit(ops ...ir.Op) { h.table.add(ops...) }

func (h *patternHost) Condition(e syntax.Expr) ir.Expr { return h.condition(e) }

func (h *patternHost) Count(e syntax.Expr, _ string) ir.Expr { return h.count(e) }

func (h *patternHost) SetType(v *ir.Var, t pattern.Type) {
	if h.fresh[v] = true; t.Kinds != 0 {
		h.types[v] = staticType{t.Kinds | aNull, t.Items}
	}
}

// CheckReuse fails as early as NebulaGraph does: only the variables of patterns have a type before it runs.
func (h *patternHost) CheckReuse(name syntax.Name, v *ir.Var, want value.Kinds) {
	t, what := h.typeOf(v), map[value.Kinds]string{aVertex: "a vertex", anEdge: "an edge"}[want]
	switch known := t.kinds &^ unknown; {
	case want == aList:
		panic(semanticError(name.Span, "%s is defined already, and cannot name a variable-length edge", name.Text))
	case known.Within(want):
	case known&want != 0:
		require := map[value.Kinds]string{aVertex: "requireNode", anEdge: "requireEdge"}[want]
		h.table.keep(not(isNull(lower.Call(name.Span, require, v))))
	case known.Within(aVertex|anEdge|aPath) || t.items == anEdge:
		panic(semanticError(name.Span, "%s is defined already, and is not %s", name.Text, what))
	default:
		panic(executionError(name.Span, "%s is defined already, and is not %s", name.Text, what))
	}
}

func (h *patternHost) Tests(subject *ir.Var, labels pattern.Labels, properties syntax.Expr) (conds []ir.Expr) {
	equalities := func(properties *syntax.Map, read func(key syntax.Name) ir.Expr) {
		for _, entry := range properties.Entries {
			span := entry.Key.To(entry.Value.Where())
			conds = append(conds, h.withRules(&ir.Compare{Span: span, Left: read(entry.Key), Right: h.Expr(entry.Value)}))
		}
	}
	given, _ := properties.(*syntax.Map)
	if h.kindsOf(subject)&^unknown == anEdge {
		if given != nil {
			equalities(given, func(key syntax.Name) ir.Expr { return h.attribute(subject, key) })
		}
		return conds
	}
	if given != nil {
		panic(semanticError(given.Span, "the properties of a vertex belong to a tag: expected one before them, as in (v:tag{…})"))
	}
	for _, tag := range pattern.PlainLabels(labels) {
		label := h.label(schema.Node, syntax.Name{Span: tag.Span, Text: tag.Name}, diag.Semantic)
		if conds = append(conds, &ir.HasLabel{Span: tag.Span, Of: subject, Label: tag.Name}); tag.Properties != nil {
			equalities(tag.Properties, func(key syntax.Name) ir.Expr { return h.propertyOrNull(subject, label, key) })
		}
	}
	if labels == nil && h.fresh[subject] && h.mayDangle() {
		conds = append(conds, call("holdsData", subject))
	}
	return conds
}

// mayDangle reports whether the pattern must be kept from the ends of dangling edges, which are nodes but no vertices.
// Outside a declared space an edge may join any nodes, as in the other dialects.
func (h *patternHost) mayDangle() bool {
	if !h.alone && h.catalog.KeyKind == value.NullKind {
		return false
	}
	for p := range h.catalog.Label(schema.Node, "").Own() {
		if onAllNodes := !p.Kinds.Has(value.NullKind); onAllNodes && p.Name != keyProperty && p.Name != "_id" && !h.wrote {
			return false
		}
	}
	return true
}
