package ngql

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Sets of kinds.
const (
	aNull     = kinds.Null
	anEmpty   = kinds.Empty
	aBoolean  = kinds.Bool
	anInteger = kinds.Int
	aString   = kinds.String
	aList     = kinds.List
	aMap      = kinds.Map
	aVertex   = kinds.Node
	anEdge    = kinds.Edge
	aPath     = kinds.Path
	aDuration = kinds.Duration
	unknown   = kinds.Unknown
	stored    = kinds.Any &^ kinds.Empty // what a graph or a host can supply
)

// staticType is what is known of a value before the statement runs. It picks the cheaper
// of two lowerings, and finds the errors that NebulaGraph finds early.
type staticType struct {
	kinds value.Kinds
	items value.Kinds // of a list; none if unknown
}

func (t staticType) item() staticType {
	if t.items == 0 {
		return staticType{kinds: value.AnyKind}
	}
	return staticType{kinds: t.items}
}

func (l *lowerer) kindsOf(e ir.Expr) value.Kinds { return l.typeOf(e).kinds }

// is reports whether e is of the kinds whenever it is neither null nor empty.
func (l *lowerer) is(e ir.Expr, kinds value.Kinds) bool { return l.kindsOf(e).Within(kinds | unknown) }

func (l *lowerer) mayBeEmpty(e ir.Expr) bool { return l.kindsOf(e).Has(value.EmptyKind) }

// require fails if e can be told not to be of the kinds.
func (l *lowerer) require(e ir.Expr, at ir.Node, kinds value.Kinds, what string) {
	found := l.kindsOf(e) &^ unknown
	for kind := value.BoolKind; found&kinds == 0 && kind <= value.DurationKind; kind++ {
		if found.Has(kind) {
			err := semanticError(at.Where(), "expected %s, found a value of type %s", what, kind)
			if l.matching && !isConstant(e) { // NebulaGraph learns these types only as it runs
				err.Kind = diag.Runtime
			}
			panic(err)
		}
	}
}

// typed notes that e has the kinds.
func (l *lowerer) typed(e ir.Expr, kinds value.Kinds) ir.Expr {
	l.types[e] = staticType{kinds: kinds}
	return e
}

// iterates is told of the variable of a comprehension, a quantifier or a reduce.
func (l *lowerer) iterates(item *ir.Var, list ir.Expr) {
	l.require(list, list, aList, "a list after IN")
	l.types[item] = l.typeOf(list).item()
}

func (l *lowerer) typeOf(e ir.Expr) staticType {
	t, known := l.types[e]
	if !known {
		t = l.infer(e)
		if c, ok := e.(*ir.Const); !ok || c.Value.Kind() == value.ListKind {
			l.types[e] = t
		}
	}
	return t
}

func (l *lowerer) infer(e ir.Expr) staticType {
	switch e := e.(type) {
	case *ir.Const:
		t := staticType{kinds: value.KindsOf(e.Value.Kind())}
		for _, item := range e.Value.List() {
			t.items |= value.KindsOf(item.Kind())
		}
		return t
	case *ir.Param:
		return staticType{kinds: stored}
	case *ir.Masked:
		return l.typeOf(e.Of)
	case *ir.Bind:
		return l.typeOf(e.Body)
	case *ir.Walk:
		if e.Part == ir.WalkEdge {
			return staticType{kinds: anEdge}
		}
		return staticType{kinds: aVertex}
	case *ir.Compare, *ir.And, *ir.Or, *ir.Not, *ir.IsNull, *ir.HasLabel, *ir.Quantified, *ir.Exists:
		return staticType{kinds: aBoolean | unknown}
	case *ir.List:
		return staticType{aList, l.union(e.Items...)}
	case *ir.Comprehension:
		return staticType{aList | aNull, l.kindsOf(e.Value)}
	case *ir.Collect:
		return staticType{aList, l.kindsOf(e.Value) &^ unknown}
	case *ir.Map:
		return staticType{kinds: aMap}
	case *ir.Case:
		kinds := l.kindsOf(e.Else)
		for _, arm := range e.Arms {
			kinds |= l.kindsOf(arm.Then)
		}
		return staticType{kinds: kinds}
	case *ir.Call:
		return l.inferCall(e)
	}
	return staticType{kinds: value.AnyKind}
}

func (l *lowerer) inferCall(e *ir.Call) staticType {
	declared := l.ResultOf(e.Func)
	t := staticType{declared.Kinds, declared.Items}
	switch e.Func {
	case ir.FuncKey:
		t.kinds = l.idKinds()
	case ir.FuncHead, ir.FuncLast, ir.FuncIndex:
		t = l.typeOf(e.Args[0]).item()
	case ir.FuncSlice, "tail", "reverse":
		t = l.typeOf(e.Args[0])
	}
	t.kinds |= aNull
	return t
}

func (l *lowerer) union(exprs ...ir.Expr) (kinds value.Kinds) {
	for _, e := range exprs {
		kinds |= l.kindsOf(e)
	}
	return kinds
}

// typeAggregates notes the types of the variables that group defines.
func (l *lowerer) typeAggregates(group *ir.Aggregate) {
	for _, key := range group.Keys {
		l.types[key.Var] = l.typeOf(key.Value)
	}
	for _, c := range group.Calls {
		switch c.Func {
		case ir.FuncCount:
			l.typed(c.Var, anInteger)
		case ir.FuncCollect:
			l.types[c.Var] = staticType{aList, l.kindsOf(c.Args[0]) &^ unknown}
		case ir.FuncMin, ir.FuncMax, ir.FuncSum, "avg":
			kinds := l.kindsOf(c.Args[0])&^anEmpty | aNull
			if c.Func == ir.FuncSum || c.Func == "avg" {
				kinds |= value.Numbers
			}
			l.typed(c.Var, kinds)
		}
	}
}
