package ngql

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// property lowers x.key, where x may be a tag or an edge type, or a vertex with a tag after it.
func (l *lowerer) property(e *syntax.Property) ir.Expr {
	if label, ok := l.asLabel(e.Of); ok {
		return l.env.labelled(label, e.Key)
	}
	inner, ok := e.Of.(*syntax.Property)
	if !ok {
		return l.attribute(l.Expr(e.Of), e.Key)
	}
	if _, ok := l.asLabel(inner.Of); ok {
		return l.attribute(l.Expr(inner), e.Key)
	}
	if word, ok := inner.Of.(*contextWord); ok && word.Word[0] == '$' {
		if word.Word == nearVertex && l.env.nearIsLabelled {
			return l.env.labelled(inner.Key, e.Key)
		}
		return l.tagProperty(l.Expr(word), inner.Key, e.Key, value.Empty)
	}
	owner := l.Expr(inner.Of)
	if l.kindsOf(owner)&^unknown == aVertex {
		switch tag := l.catalog.Label(schema.Node, inner.Key.Text); {
		case l.matching && !hasProperty(tag, e.Key):
			l.warnOfNull(inner.Key, e.Key)
			return constant(e.Span, value.Null)
		case tag != nil:
			return l.tagProperty(owner, inner.Key, e.Key, value.Null)
		}
	}
	return l.attribute(l.fold(l.attribute(owner, inner.Key)), e.Key)
}

// asLabel reports whether e, which stands before a dot, can only be a tag or an edge type.
func (l *lowerer) asLabel(e syntax.Expr) (syntax.Name, bool) {
	v, ok := e.(*syntax.Variable)
	if !ok || l.env.labelled == nil || l.Scope.Lookup(v.Text) != nil {
		return syntax.Name{}, false
	}
	return syntax.Name(*v), true
}

// tagProperty lowers vertex.tag.key, which is otherwise on a vertex without the tag.
func (l *lowerer) tagProperty(vertex ir.Expr, tag, key syntax.Name, otherwise value.Value) ir.Expr {
	label := l.label(schema.Node, tag, diag.Semantic)
	read := func(vertex ir.Expr) ir.Expr {
		return guarded(ir.Clone(vertex), tag.Text, l.labelProperty(vertex, label, key), otherwise)
	}
	if _, ok := vertex.(*ir.Walk); ok {
		return read(vertex)
	}
	return lower.Once(vertex, func(vertex *ir.Var) ir.Expr { return read(vertex) })
}

// labelProperty reads a property of an element that is known to have the label.
func (l *lowerer) labelProperty(element ir.Expr, label *schema.Label, key syntax.Name) ir.Expr {
	p := mustFindProperty(label, key, diag.Semantic)
	kinds := p.Kinds | value.KindsOf(p.Type.Kind, value.NullKind)
	if label.Element == schema.Node && (l.wrote || l.clashes(key.Text)) {
		return l.typed(lower.Call(key.Span, "labelProperty", element, lower.Text(key.Span, label.Name), lower.Text(key.Span, key.Text)), kinds)
	}
	return l.typed(&ir.Property{Span: key.Span, Of: element, Name: key.Text}, kinds)
}

// propertyOrNull is labelProperty for MATCH, where a property that the schema lacks is NULL.
func (l *lowerer) propertyOrNull(element ir.Expr, label *schema.Label, key syntax.Name) ir.Expr {
	if _, err := findProperty(label, key, diag.Semantic); err != nil {
		l.Warnings.Add(key.Span, "%v", err)
		return constant(key.Span, value.Null)
	}
	return l.labelProperty(element, label, key)
}

// warnOfNull says which of a tag and its property is missing, where MATCH gives NULL and no error.
func (l *lowerer) warnOfNull(tag, key syntax.Name) {
	if label, err := findLabel(l.catalog, schema.Node, tag, diag.Semantic); err != nil {
		l.Warnings.Add(tag.Span, "%v", err)
	} else if _, err := findProperty(label, key, diag.Semantic); err != nil {
		l.Warnings.Add(key.Span, "%v", err)
	}
}

// clashes reports whether two tags of some vertex have had different values for the property.
func (l *lowerer) clashes(name string) bool {
	all := l.catalog.Label(schema.Node, "")
	return all != nil && slices.ContainsFunc(all.Properties, func(p schema.Property) bool {
		tag, ok := strings.CutSuffix(p.Name, name)
		return ok && strings.HasSuffix(tag, ".")
	})
}

// The library's functions for of.key. The second takes the key of a vertex to be a tag, as MATCH does.
const (
	funcAttribute      = "attribute"
	funcTagOrAttribute = "tagOrAttribute"
)

// attribute lowers of.key for any value.
func (l *lowerer) attribute(of ir.Expr, key syntax.Name) ir.Expr {
	if isConstant(of) {
		l.require(of, of, value.AnyKind&^(aBoolean|value.Numbers|aString|aList), "a map, a vertex, an edge or a time before the dot")
	}
	special := strings.HasPrefix(key.Text, "_")
	if c, ok := of.(*ir.Call); ok && c.Func == "declaredProperties" && !special && key.Text != keyProperty {
		// One property is read without making the map of all.
		if _, view := splitMask(c.Args[0]); view == nil {
			return l.plainProperty(c.Args[0], key)
		}
	}
	if l.matching && l.kindsOf(of).Has(value.NodeKind) {
		if l.kindsOf(of)&^unknown == aVertex && !special && l.catalog.Label(schema.Node, key.Text) == nil {
			hint := cmp.Or(diag.DidYouMean(key.Text, labelNames(l.catalog, schema.Node)), "; MATCH reads a property as v.tag."+key.Text)
			l.Warnings.Add(key.Span, "there is no tag named %s%s", key.Text, hint)
		}
		return lower.Call(key.Span, funcTagOrAttribute, of, lower.Text(key.Span, key.Text))
	}
	isTag := l.catalog.Label(schema.Node, key.Text) != nil
	if l.is(of, aMap) || !special && (l.is(of, anEdge) || l.is(of, aVertex) && !isTag) {
		return l.plainProperty(of, key)
	}
	return lower.Call(key.Span, funcAttribute, of, lower.Text(key.Span, key.Text))
}

func (l *lowerer) plainProperty(of ir.Expr, key syntax.Name) ir.Expr {
	read := &ir.Property{Span: key.Span, Of: of, Name: key.Text}
	element := schema.Node
	switch {
	case l.is(of, anEdge):
		element = schema.Edge
	case !l.is(of, aVertex):
		return read
	}
	if p := l.catalog.Label(element, "").Property(key.Text); p != nil && !l.wrote {
		return l.typed(read, p.Kinds|aNull)
	}
	return l.typed(read, stored)
}

// step is an edge as a clause walks it. Its parts make a new expression at each call.
type step struct {
	edge, near, far func() ir.Expr
	over            over
}

func always(v *ir.Var) func() ir.Expr { return func() ir.Expr { return v } }

// storedStep is an edge that is walked along its arrow.
func storedStep(edge *ir.Var, edgeType syntax.Name) step {
	return step{
		edge: always(edge),
		near: func() ir.Expr { return call("startNode", edge) },
		far:  func() ir.Expr { return call("endNode", edge) },
		over: over{[]syntax.Name{edgeType}, ir.Out},
	}
}

// contextWord is for the clauses that know $^ and $$ as well as the edge.
func (s step) contextWord(word string) ir.Expr {
	switch word {
	case nearVertex:
		return s.near()
	case farVertex:
		return s.far()
	case theEdge:
		return s.edge()
	}
	return nil
}

// onlyWord returns a clauseEnv.contextWord that knows one word.
func onlyWord(word string, meant func() ir.Expr) func(string) ir.Expr {
	return func(used string) ir.Expr {
		if used != word {
			return nil
		}
		return meant()
	}
}

func (o over) includes(edgeType string) bool {
	return o.Types == nil || slices.ContainsFunc(o.Types, func(name syntax.Name) bool { return name.Text == edgeType })
}

// typeProperties returns a clauseEnv.labelled for type.property. If strict, the type must be one that s walks.
func (l *lowerer) typeProperties(s step, strict bool) func(edgeType, key syntax.Name) ir.Expr {
	return func(edgeType, key syntax.Name) ir.Expr {
		if l.catalog.Label(schema.Edge, edgeType.Text) == nil && l.catalog.Label(schema.Node, edgeType.Text) != nil {
			panic(semanticError(edgeType.Span, "%s is a tag, not an edge type: a vertex's property is read as $$.%[1]s.%s", edgeType.Text, key.Text))
		}
		label, walked := l.label(schema.Edge, edgeType, diag.Semantic), s.over.includes(edgeType.Text)
		if strict && !walked {
			panic(semanticError(edgeType.Span, "%s does not read edges of type %s", l.env.clause, edgeType.Text))
		}
		read := l.stepProperty(s, label, key)
		if walked && len(s.over.Types) == 1 {
			return read
		}
		return guarded(s.edge(), label.Name, read, value.Empty)
	}
}

func (l *lowerer) stepProperty(s step, label *schema.Label, key syntax.Name) ir.Expr {
	switch key.Text {
	case "_src":
		return call(ir.FuncKey, s.near())
	case "_dst":
		return call(ir.FuncKey, s.far())
	case "_rank":
		return call("rank", s.edge())
	case "_type":
		number := int64(l.catalog.Ordinal(schema.Edge, label.Name))
		along := compare(call("startNode", s.edge()), ir.Eq, s.near())
		return choose(along, integer(key.Span, number), integer(key.Span, -number))
	}
	return l.labelProperty(s.edge(), label, key)
}
