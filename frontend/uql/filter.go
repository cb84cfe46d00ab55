package uql

import (
	"slices"
	"time"

	"github.com/pathvm/pathvm/frontend/internal/lower"
	"github.com/pathvm/pathvm/frontend/internal/syntax"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// defaultSchema always exists. It is also the schema of a node without labels.
const defaultSchema = builtin.DefaultSchema

// subject is the element that a filter tests. Its parts are functions because the IR shares no nodes.
type subject struct {
	this         func() ir.Expr
	prevN, prevE predecessor
}

// predecessor is prev_n or prev_e. Outside a path template it is the zero value.
type predecessor struct {
	read     func() ir.Expr
	optional bool // it may be absent
}

// guards are the conditions under which a comparison applies, as its operands imply them.
type guards struct {
	schemas []*schemaTest  // from @schema.name: the comparison is false for other schemas
	others  []ir.Expr      // from prev_e.@schema.name and the like, each with its own test for absence
	absent  []*predecessor // from prev_n and prev_e: it is true where there is none
}

func subjectOf(v *ir.Var) *subject { return &subject{this: func() ir.Expr { return v }} }

func walk(p *ir.Path, part ir.Part, back int) func() ir.Expr {
	return func() ir.Expr { return p.Walk(part, back) }
}

// filter lowers f, which may be nil, as a test of s. It is nil if all pass.
func (l *lowering) filter(f *filter, s *subject) ir.Expr {
	switch {
	case !f.filters():
		return nil
	case f.Same != nil:
		this := s.this()
		return compare(f.Same.Span, ir.Eq, this, l.element(syntax.Name(*f.Same), l.kindOf(this)))
	}
	l.subject = s
	cond := l.condition(f.Filter)
	l.subject = nil
	return cond
}

// element lowers an alias that stands in place of a filter.
func (l *lowering) element(name syntax.Name, want value.Kind) ir.Expr {
	v := l.alias(name)
	switch kind := l.kinds[v]; kind {
	case want:
		return v
	case unknownKind:
		return lower.Call(name.Span, map[value.Kind]string{value.NodeKind: "requireNode", value.EdgeKind: "requireEdge"}[want], v)
	default:
		panic(errorf(name.Span, "expected an alias of type %s, but %s is of type %s", want, name.Text, kind))
	}
}

func (l *lowering) this(span diag.Span, what string) ir.Expr {
	if l.subject == nil {
		panic(errorf(span, "%s can only be used in a filter", what))
	}
	return l.subject.this()
}

func (l *lowering) previous(name syntax.Name) ir.Expr {
	if l.subject == nil || l.subject.prevN.read == nil {
		panic(errorf(name.Span, "%s can only be used in the filters of a path template, and not in khop()", name.Text))
	}
	n := &l.subject.prevN
	if name.Text == "prev_e" {
		n = &l.subject.prevE
	}
	if n.optional && !slices.Contains(l.guards.absent, n) {
		l.guards.absent = append(l.guards.absent, n)
	}
	return n.read()
}

func (l *lowering) hasSchema(test *schemaTest) ir.Expr {
	return l.inSchema(test.Span, func() ir.Expr { return l.this(test.Span, "a schema test such as @user") }, test.Name)
}

func (l *lowering) hasSchemaOf(test *schemaTestOf) ir.Expr {
	element := l.Expr(test.Of)
	if w, ok := element.(*ir.Walk); ok { // read again, it stays in the shape of a kernel
		return l.inSchema(test.Span, func() ir.Expr { return new(*w) }, test.Name)
	}
	return lower.Once(element, func(v *ir.Var) ir.Expr {
		l.kinds[v] = l.kindOf(element)
		return l.inSchema(test.Span, func() ir.Expr { return v }, test.Name)
	})
}

// inSchema tests whether an element has a schema. Every element has the schema "".
func (l *lowering) inSchema(span diag.Span, read func() ir.Expr, name string) ir.Expr {
	element := read()
	if name == "" {
		return &ir.Const{Span: span, Value: value.True}
	}
	labelled := &ir.HasLabel{Span: span, Of: element, Label: name}
	if name != defaultSchema || l.kindOf(element) != value.NodeKind {
		return labelled
	}
	return lower.Or(span, labelled, compare(span, ir.Eq, lower.Call(span, funcSchema, read()), lower.Text(span, defaultSchema)))
}

// schemaPropertyOf lowers x.@s.name. For the elements of a filter it guards the comparison, as @s.name does.
// For any other it is null where the schema differs.
func (l *lowering) schemaPropertyOf(test *schemaTestOf, e *syntax.Property) ir.Expr {
	if v, ok := test.Of.(*syntax.Variable); ok && slices.Contains([]string{"this", "prev_n", "prev_e"}, v.Text) {
		guard := l.Expr(test)
		l.guards.others = append(l.guards.others, guard)
		return l.property(e.Span, l.Expr(v), e.Key.Text)
	}
	of := l.Expr(test.Of)
	return lower.Once(of, func(v *ir.Var) ir.Expr {
		l.kinds[v] = l.kindOf(of)
		inSchema := l.inSchema(test.Span, func() ir.Expr { return v }, test.Name)
		return lower.Choose(inSchema, l.property(e.Span, v, e.Key.Text), &ir.Const{Span: e.Span})
	})
}

// schemaProperty lowers @s.name.
func (l *lowering) schemaProperty(test *schemaTest, e *syntax.Property) ir.Expr {
	if isSystemProperty(e.Key.Text) {
		panic(errorf(e.Span, "a system property cannot follow a schema: write @%s && %s", test.Name, e.Key.Text))
	}
	this := l.this(e.Span, "a property such as @user.name")
	if test.Name != "" && !slices.ContainsFunc(l.guards.schemas, func(t *schemaTest) bool { return t.Name == test.Name }) {
		l.guards.schemas = append(l.guards.schemas, test)
	}
	return &ir.Property{Span: e.Span, Of: this, Name: e.Key.Text}
}

// guarded returns what build lowers, with the tests of the schemas and the predecessors that it reads.
func (l *lowering) guarded(build func() ir.Expr) (e, schemas ir.Expr, absent []*predecessor) {
	outer := l.guards
	l.guards = guards{}
	e = build()
	for _, test := range l.guards.schemas {
		schemas = ir.Conjoin(schemas, l.hasSchema(test))
	}
	schemas = ir.Conjoin(append([]ir.Expr{schemas}, l.guards.others...)...)
	absent, l.guards = l.guards.absent, outer
	return e, schemas, absent
}

// comparison lowers a comparison, and applies the guards that its operands ask for.
func (l *lowering) comparison(span diag.Span, build func() ir.Expr) ir.Expr {
	test, schemas, absent := l.guarded(build)
	for _, n := range absent {
		test = lower.Or(span, lower.IsNull(span, n.read()), test)
	}
	if schemas == nil {
		return test
	}
	return ir.Conjoin(schemas, test)
}

// condition lowers e as a truth value. It tests the schemas that no comparison inside it has.
func (l *lowering) condition(e syntax.Expr) ir.Expr {
	cond, schemas, _ := l.guarded(func() ir.Expr { return l.Expr(e) })
	if l.kindOf(cond) != value.BoolKind {
		cond = lower.Call(e.Where(), funcTruth, cond)
	}
	if schemas == nil {
		return cond
	}
	return ir.Conjoin(schemas, cond)
}

// readAs returns e, read as an instant where it is a string and other is an instant.
// A comparison would read a literal again for each row, and could not say that a string is no date.
func (l *lowering) readAs(other, e ir.Expr) ir.Expr {
	span, own, kind := e.Where(), l.likelyKind(e), l.likelyKind(other)
	_, isAlias := other.(*ir.Var)
	switch {
	case isAlias && kind == unknownKind && isString(e):
		return lower.Call(span, funcReadBeside, e, other)
	case !kind.IsInstant() || own != value.StringKind && own != unknownKind:
		return e
	case isString(e):
		instant, err := builtin.ReadBeside(e.(*ir.Const).Value, kind)
		if err != nil {
			panic(errorf(span, "%v", err))
		}
		return &ir.Const{Span: span, Value: instant}
	}
	// A string that differs by row is no mistake in a row that has no instant.
	_, isParam := e.(*ir.Param)
	if _, isCall := other.(*ir.Call); isParam || isCall {
		other = &ir.Const{Span: span, Value: value.Instant(kind, time.Unix(0, 0).UTC())}
	}
	return lower.Call(span, funcReadBeside, e, ir.Clone(other))
}

func isString(e ir.Expr) bool {
	literal, ok := e.(*ir.Const)
	return ok && literal.Value.Kind() == value.StringKind
}

// likelyKind is kindOf, and trusts the catalog about an element's property.
func (l *lowering) likelyKind(e ir.Expr) value.Kind {
	if property, ok := e.(*ir.Property); ok && isElement(l.kindOf(property.Of)) {
		return l.propertyKind(elementOf(l.kindOf(property.Of)), property.Name)
	}
	return l.kindOf(e)
}

// propertyKind returns the one kind that all elements have under that name, or unknownKind.
func (l *lowering) propertyKind(element schema.Element, name string) value.Kind {
	var seen value.Kinds
	for i := range l.catalog.Labels {
		if p := l.catalog.Labels[i].Property(name); p != nil && l.catalog.Labels[i].Element == element {
			seen |= p.Kinds | value.KindsOf(p.Type.Kind)
		}
	}
	return kinds.Sole(seen)
}

func elementOf(kind value.Kind) schema.Element {
	if kind == value.NodeKind {
		return schema.Node
	}
	return schema.Edge
}
