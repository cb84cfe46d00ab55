package ngql

import (
	"slices"

	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

const fetchClause = "FETCH PROP"

func (c *fetchVertices) lower(l *lowerer, in *table) *table {
	t := l.startFrom(in, fetchClause, c.IDs.exprs()...)
	tags := l.labels(schema.Node, c.Tags, diag.Runtime)
	vertex := l.eachVertex(t, "vertex", c.IDs)
	t.keep(call("holdsData", vertex))
	l.enterVertex(fetchClause, vertex, tags, false)
	return l.project(t, c.Yield)
}

// enterVertex shows only the given tags of a vertex, or all if there are none. tagged says that it has the first.
func (l *lowerer) enterVertex(clause string, vertex *ir.Var, tags []string, tagged bool) {
	whole := column{held: vertex}
	if tags != nil {
		whole.view = &value.View{OnlyLabels: tags, Node: value.Visible{All: true}}
	}
	l.env = clauseEnv{clause: clause, contextWord: onlyWord(theVertex, whole.read), labelled: func(tag, key syntax.Name) ir.Expr {
		label := l.label(schema.Node, tag, diag.Runtime)
		if tags != nil && !slices.Contains(tags, tag.Text) {
			panic(semanticError(tag.Span, "this %s does not read the tag %s", clause, tag.Text))
		}
		if tagged {
			return l.labelProperty(vertex, label, key)
		}
		return l.tagProperty(vertex, tag, key, value.Empty)
	}}
}

func (c *fetchEdges) lower(l *lowerer, in *table) *table {
	l.label(schema.Edge, c.Type, diag.Runtime)
	t, key := l.eachKey(in, fetchClause, c.Keys)
	l.enterEdge(fetchClause, l.edgeWith(t, c.Type, key), c.Type)
	return l.project(t, c.Yield)
}

func (l *lowerer) enterEdge(clause string, edge *ir.Var, edgeType syntax.Name) {
	s := storedStep(edge, edgeType)
	l.env = clauseEnv{clause: clause, contextWord: onlyWord(theEdge, s.edge), labelled: l.typeProperties(s, true)}
}

// LOOKUP needs no declared index, since the store indexes a property when it is first looked up.
func (c *lookup) lower(l *lowerer, in *table) *table {
	t := l.open(in, nil)
	scan := &ir.Scan{Span: c.Label.Span, Node: l.newVar(c.Span, "vertex", aVertex)}
	t.add(scan)
	switch name := c.Label.Text; {
	case name != "" && l.catalog.Label(schema.Node, name) != nil:
		scan.Label = name
		l.enterVertex("LOOKUP", scan.Node, []string{name}, true)
	case name != "" && l.catalog.Label(schema.Edge, name) != nil:
		edge := l.newVar(c.Span, "edge", anEdge)
		t.add(oneStep(scan.Node, edge, ir.Arc{Type: name, Direction: ir.Out}))
		l.enterEdge("LOOKUP", edge, c.Label)
	default:
		known := slices.AppendSeq(slices.Collect(labelNames(l.catalog, schema.Node)), labelNames(l.catalog, schema.Edge))
		panic(executionError(c.Label.Span, "there is no tag or edge type named %s%s", name, diag.DidYouMean(name, slices.Values(known))))
	}
	t.keep(l.condition(c.Filter))
	return l.project(t, c.Yield)
}
