package lint

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// valueType is what a value is when it is not null. The zero valueType may be anything.
type valueType struct {
	kinds, items value.Kinds
	// labels holds one that the element has, or each element of the list. It is nil if that is not known.
	labels []string
}

var (
	aNode    = valueType{kinds: kinds.Node}
	aBoolean = valueType{kinds: kinds.Bool}
)

func ofKinds(set, items value.Kinds) valueType {
	return valueType{kinds: set & kinds.Known, items: items & kinds.Known}
}

func (t valueType) labelled(label string) valueType {
	if label != "" {
		t.labels = []string{label}
	}
	return t
}

func (t valueType) list() valueType { return valueType{kinds.List, t.kinds, t.labels} }

func (t valueType) item() valueType {
	if t.kinds != kinds.List {
		return valueType{}
	}
	return valueType{kinds: t.items, labels: t.labels}
}

// or is the type of a value that is a t or a u.
func (t valueType) or(u valueType) valueType {
	either := func(a, b value.Kinds) value.Kinds {
		if a == 0 || b == 0 {
			return 0
		}
		return a | b
	}
	return valueType{kinds: either(t.kinds, u.kinds), items: either(t.items, u.items)}
}

// element tells whether the value is certainly a node or certainly an edge.
func (t valueType) element() (_ schema.Element, ok bool) {
	if t.kinds == kinds.Edge {
		return schema.Edge, true
	}
	return schema.Node, t.kinds == kinds.Node
}

// expr checks e, which may be nil, and returns its type.
func (c *checker) expr(e ir.Expr) valueType {
	c.Budget.Pace()
	switch e := e.(type) {
	case nil:
		return valueType{}
	case *ir.Var:
		return c.vars[e].valueType
	case *ir.Const:
		return constantType(e.Value)
	case *ir.Walk:
		return c.walk(e)
	case *ir.Property:
		return c.property(e.Span, c.expr(e.Of), e.Name)
	case *ir.HasLabel:
		c.checkLabelOf(e.Span, c.expr(e.Of), e.Label)
		return aBoolean
	case *ir.Compare:
		c.comparison(e)
		return aBoolean
	case *ir.Call:
		return c.call(e)
	case *ir.Masked:
		return c.expr(e.Of)
	case *ir.Bind:
		c.define(e.Var, c.expr(e.Value))
		return c.expr(e.Body)
	case *ir.List:
		return c.oneOf(e.Items).list()
	case *ir.Case:
		return c.cases(e)
	case *ir.Comprehension:
		c.define(e.Var, c.expr(e.List).item())
		c.expr(e.Cond)
		return c.expr(e.Value).list()
	case *ir.Quantified:
		c.define(e.Var, c.expr(e.List).item())
		c.expr(e.Cond)
		return aBoolean
	case *ir.Reduce:
		c.define(e.Var, c.expr(e.List).item())
		return c.expr(e.Init).or(c.expr(e.Step))
	case *ir.Collect:
		c.block(e.Body)
		return c.expr(e.Value).list()
	case *ir.Subquery:
		c.block(e.Body)
		return c.expr(e.Value)
	}
	c.inside(e)
	return valueType{}
}

// alternatives gathers the type of a value that is one of several. Those that are null do not count.
type alternatives struct {
	valueType
	some bool
}

func (a *alternatives) add(e ir.Expr, t valueType) {
	switch constant, ok := e.(*ir.Const); {
	case ok && constant.Value.IsUnknown():
	case a.some:
		a.valueType = a.or(t)
	default:
		*a = alternatives{t, true}
	}
}

// oneOf checks the expressions, and returns the type of any of them.
func (c *checker) oneOf(exprs []ir.Expr) valueType {
	var a alternatives
	for _, e := range exprs {
		a.add(e, c.expr(e))
	}
	return a.valueType
}

// cases lets an arm that tests a label rely on it.
func (c *checker) cases(e *ir.Case) valueType {
	var a alternatives
	for _, arm := range e.Arms {
		c.expr(arm.When)
		v, label := labelTest(arm.When)
		before := c.vars[v]
		c.define(v, before.labelled(label))
		a.add(arm.Then, c.expr(arm.Then))
		c.vars[v] = before
	}
	a.add(e.Else, c.expr(e.Else))
	return a.valueType
}

// labelTest returns the parts of variable:label, or nil if e is something else.
func labelTest(e ir.Expr) (v *ir.Var, label string) {
	if test, ok := e.(*ir.HasLabel); ok {
		v, _ = test.Of.(*ir.Var)
		return v, test.Label
	}
	return nil, ""
}

func constantType(v value.Value) valueType {
	var items value.Kinds
	for _, item := range v.List() {
		items |= value.KindsOf(item.Kind())
	}
	return ofKinds(value.KindsOf(v.Kind()), items)
}

func (c *checker) walk(w *ir.Walk) valueType {
	switch {
	case w.Part == ir.WalkNode:
		return aNode
	case w.Part == ir.WalkEdge && w.Cursor == c.cursor:
		return valueType{kinds: kinds.Edge, labels: c.arcs}
	case w.Part == ir.WalkEdge:
		return valueType{kinds: kinds.Edge}
	}
	return valueType{}
}

// The library's functions, beside those that package ir names, whose meaning the checks know.
const (
	funcType       = "type"
	funcLabels     = "labels"
	funcCoercingIn = ir.FuncInCoercing
)

var (
	giveAnItem    = []string{ir.FuncIndex, ir.FuncHead, ir.FuncLast, "itemFromStart"}
	giveSomeItems = []string{ir.FuncSlice, "tail", "reverse", "toSet"}
)

func (c *checker) call(e *ir.Call) valueType {
	switch e.Func {
	case ir.FuncCoalesce:
		return c.oneOf(e.Args)
	case ir.FuncIn, funcCoercingIn:
		c.membership(e)
		return aBoolean
	}
	var first valueType
	for i, arg := range e.Args {
		if t := c.expr(arg); i == 0 {
			first = t
		}
	}
	switch {
	case first.kinds == kinds.List && slices.Contains(giveAnItem, e.Func):
		return first.item()
	case first.kinds == kinds.List && slices.Contains(giveSomeItems, e.Func):
		return first
	case e.Func == ir.FuncIndex && text(e.Args[1]) != "":
		return c.property(e.Args[1].Where(), first, text(e.Args[1]))
	case e.Func == ir.FuncKey && !c.written.any && c.Catalog.KeyKind != value.NullKind:
		return ofKinds(value.KindsOf(c.Catalog.KeyKind), 0)
	}
	if f := c.Library.Function(e.Func); f != nil {
		return ofKinds(f.Result.Kinds, f.Result.Items)
	}
	return valueType{}
}

func (c *checker) aggregate(call ir.AggregateCall) valueType {
	of := c.oneOf(call.Args)
	switch call.Func {
	case ir.FuncCollect:
		return of.list()
	case ir.FuncMin, ir.FuncMax:
		return of
	}
	if a := c.Library.Aggregate(call.Func); a != nil {
		return ofKinds(a.Result.Kinds, a.Result.Items)
	}
	return valueType{}
}

// text returns the string that e is a constant of, or "".
func text(e ir.Expr) string {
	if constant, ok := e.(*ir.Const); ok && constant.Value.Kind() == value.StringKind {
		return constant.Value.Str()
	}
	return ""
}
