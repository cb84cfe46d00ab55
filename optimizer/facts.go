package optimizer

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Sets of kinds.
const (
	null      value.Kinds = 1 << value.NullKind
	empty     value.Kinds = 1 << value.EmptyKind
	boolean   value.Kinds = 1 << value.BoolKind
	integer   value.Kinds = 1 << value.IntKind
	float     value.Kinds = 1 << value.FloatKind
	text      value.Kinds = 1 << value.StringKind
	aList     value.Kinds = 1 << value.ListKind
	aMap      value.Kinds = 1 << value.MapKind
	node      value.Kinds = 1 << value.NodeKind
	edge      value.Kinds = 1 << value.EdgeKind
	path      value.Kinds = 1 << value.PathKind
	duration  value.Kinds = 1 << value.DurationKind
	instant               = value.Instants
	unknown               = null | empty
	container             = aList | aMap
)

// fact is what is certain about an expression. For a list, all but kinds and fails describe its items.
type fact struct {
	kinds   value.Kinds
	items   value.Kinds // 0 if not known
	bits    uint8       // if not 0, an integer's magnitude fits in so many
	natural bool        // a number is neither negative nor NaN
	nonZero bool        // it is a finite number other than 0
	bare    bool        // an element is in the graph, and seen through no view
	fails   bool        // evaluating it may raise an error
	source  *ir.Path    // the pattern that found its edges

	// Of a variable only.
	origin   ir.Op     // the Let or Scan that defines it
	optional *ir.Block // outside this block it may be null
	guarded  bool      // its Let cannot fail, although it looks as if it could
	merged   bool      // it has two definitions, so neither may add to these facts
}

var (
	anything = fact{kinds: value.AnyKind}
	aSize    = fact{kinds: integer, bits: 48, natural: true}
	aTruth   = fact{kinds: boolean | unknown}
)

// is reports whether the value is of one of the kinds, or else null or empty.
func (f fact) is(kinds value.Kinds) bool { return f.kinds.Within(kinds | unknown) }

func (f fact) may(kinds value.Kinds) bool { return f.kinds&kinds != 0 }

// item describes an item of a list.
func (f fact) item() fact {
	if f.items == 0 {
		return anything
	}
	return fact{kinds: f.items, bits: f.bits, natural: f.natural, bare: f.bare, source: f.source}
}

// failing returns f, for an expression that may also fail if fails is set.
func (f fact) failing(fails bool) fact {
	f.fails = f.fails || fails
	return f
}

// listOf describes a list of such items.
func (f fact) listOf() fact {
	return fact{kinds: aList, items: f.kinds, bare: f.bare && !f.may(aList), fails: f.fails}
}

// either describes a value that is f or g.
func (f fact) either(g fact) fact {
	both := fact{kinds: f.kinds | g.kinds, natural: f.natural && g.natural, bare: f.bare && g.bare, fails: f.fails || g.fails}
	if width := max(f.width(), g.width()); width < 64 {
		both.bits = width
	}
	return both
}

// width returns how many bits the magnitude may need if the value is an integer, which is 0 if it never is.
func (f fact) width() uint8 {
	if !f.may(integer) {
		return 0
	}
	return cmp.Or(f.bits, 64)
}

// judge returns what is certain about e in the current block.
func (o *optimizer) judge(e ir.Expr) fact {
	switch e := e.(type) {
	case *ir.Var:
		return o.judgeVar(e)
	case *ir.Const:
		return judgeValue(e.Value)
	case *ir.Param:
		return anything
	case *ir.Walk:
		return o.judgeWalk(e)
	case *ir.Property:
		return o.judgeProperty(o.judge(e.Of), e.Name)
	case *ir.Call:
		return o.judgeCall(e)
	case *ir.Masked:
		f := o.judge(e.Of)
		return fact{kinds: f.kinds, items: f.items, fails: f.fails}
	case *ir.Bind:
		return o.judge(e.Body).failing(o.judge(e.Value).fails)
	case *ir.Case:
		f := o.judge(e.Else)
		for _, arm := range e.Arms {
			f = f.either(o.judge(arm.Then)).failing(o.testFails(arm.When))
		}
		return f
	case *ir.List:
		f := fact{bare: true}
		for _, item := range e.Items {
			f = f.either(o.judge(item))
		}
		return f.listOf()
	case *ir.Map:
		return fact{kinds: aMap, fails: slices.ContainsFunc(e.Values, o.fails)}
	case *ir.Comprehension:
		f := o.judge(e.Value).listOf().failing(o.loopFails(e.List, e.Cond))
		f.kinds |= null
		return f
	case *ir.Collect:
		return o.judge(e.Value).listOf().failing(slices.ContainsFunc(e.Body, o.opFails))
	case *ir.Subquery:
		f := o.judge(e.Value)
		return fact{kinds: f.kinds | null, fails: f.fails || slices.ContainsFunc(e.Body, o.opFails)}
	case nil:
		return judgeValue(value.Null)
	default:
		return o.judgeTest(e)
	}
}

// judgeTest judges the expressions that give truth values.
func (o *optimizer) judgeTest(e ir.Expr) fact {
	switch e := e.(type) {
	case *ir.HasLabel:
		of := o.judge(e.Of)
		return aTruth.failing(of.fails || !of.is(node|edge))
	case *ir.Compare:
		return aTruth.failing(o.fails(e.Left) || o.fails(e.Right))
	case *ir.And:
		return aTruth.failing(slices.ContainsFunc(e.Terms, o.testFails))
	case *ir.Or:
		return aTruth.failing(slices.ContainsFunc(e.Terms, o.testFails))
	case *ir.Not:
		return aTruth.failing(o.testFails(e.Of))
	case *ir.IsNull:
		return fact{kinds: boolean, fails: o.fails(e.Of)}
	case *ir.Quantified:
		return aTruth.failing(o.loopFails(e.List, e.Cond))
	case *ir.Exists:
		return fact{kinds: boolean, fails: slices.ContainsFunc(e.Body, o.opFails)}
	case *ir.Attempt:
		return aTruth
	default:
		return anything.failing(true)
	}
}

func (o *optimizer) judgeVar(v *ir.Var) fact {
	known := o.facts[v]
	if known == nil {
		return anything
	}
	f := *known
	if f.optional != nil && !o.inside(f.optional) {
		f.kinds, f.origin = f.kinds|null, nil
	}
	return f
}

func judgeValue(v value.Value) fact {
	f := fact{kinds: value.KindsOf(v.Kind()), natural: v.IsUnknown() || v.IsNumber() && v.Float() >= 0, bare: v.IsUnknown()}
	if v.Kind() == value.IntKind {
		f.bits = uint8(1 + bits.Len64(uint64(v.Int()^v.Int()>>63)))
	}
	f.nonZero = v.IsNumber() && math.Abs(v.Float()) > 0 && !math.IsInf(v.Float(), 0)
	for _, item := range v.List() {
		f.items |= value.KindsOf(item.Kind())
	}
	return f
}

func (o *optimizer) judgeWalk(w *ir.Walk) fact {
	p := o.cursors[w.Cursor]
	f := fact{bare: true, source: p}
	switch w.Part {
	case ir.WalkNode:
		f.kinds = node
	case ir.WalkEdge:
		if f.kinds = edge; p == nil || mayBeEmpty(&p.Groups[0]) {
			f.kinds |= null
		}
	case ir.WalkPath:
		f.kinds = path
	case ir.WalkDepth:
		return aSize
	default:
		return fact{kinds: value.Numbers | duration}
	}
	if w.Back > 0 {
		f.kinds |= null
	}
	return f
}

func (o *optimizer) judgeProperty(of fact, name string) fact {
	if !of.is(node | edge) {
		return anything.failing(of.fails || !of.is(node|edge|aMap))
	}
	f := fact{natural: true, fails: of.fails}
	if of.may(unknown) || !of.bare {
		f.kinds = null
	}
	if of.may(node) {
		f = f.either(o.stored(schema.Node, "", name))
	}
	if of.may(edge) && of.source == nil {
		f = f.either(o.stored(schema.Edge, "", name))
	} else if of.may(edge) {
		for arc := range arcsOf(of.source.Groups) {
			f = f.either(o.stored(schema.Edge, arc.Type, name))
		}
	}
	return f
}

// property returns what the catalog says of a property of the elements with a label, or nil.
func (o *optimizer) property(element schema.Element, label, name string) *schema.Property {
	if o.Catalog == nil || o.writes {
		return nil
	}
	if p := o.Catalog.Label(element, label).Property(name); p != nil && p.Kinds != 0 {
		return p
	}
	return nil
}

func (o *optimizer) stored(element schema.Element, label, name string) fact {
	if p := o.property(element, label, name); p != nil {
		return judgeStored(p)
	}
	if p := o.property(element, "", name); p != nil {
		return judgeStored(p).either(judgeValue(value.Null))
	}
	return fact{kinds: value.AnyKind &^ (empty | node | edge | path)}
}

func judgeStored(p *schema.Property) fact {
	f := fact{kinds: p.Kinds, natural: !p.Negative}
	if p.Narrow {
		f.bits = schema.NarrowBits + 1
	}
	return f
}

// isKey reports whether every node with the label has its key as the property.
func (o *optimizer) isKey(label, name string) bool {
	p := o.property(schema.Node, label, name)
	return p != nil && p.Keyed && !p.Kinds.Has(value.NullKind)
}
