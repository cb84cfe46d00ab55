package analysis

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Fact is what is certain about an expression. For a list, all but Kinds and Fails describe its items.
type Fact struct {
	Kinds       value.Kinds
	items       value.Kinds // 0 if not known
	bits        uint8       // if not 0, an integer's magnitude fits in so many
	magnitude   uint8       // the same for any number
	NonNegative bool        // a number is neither negative nor NaN
	nonZero     bool        // it is a finite number other than 0
	Unmasked    bool        // an element is in the graph, and seen through no view
	Fails       bool        // evaluating it may raise an error
	Source      *ir.Path    // the pattern that found its edges

	// Of a variable only.
	Origin   ir.Op     // the Let or Scan that defines it
	optional *ir.Block // outside this block it may be null
	Guarded  bool      // its Let cannot fail, although it looks as if it could
	merged   bool      // it has two definitions, so neither may add to these facts
}

var (
	anything = Fact{Kinds: value.AnyKind}
	aSize    = Fact{Kinds: kinds.Int, bits: 48, NonNegative: true}
	aDegree  = Fact{Kinds: kinds.Int, bits: 33, NonNegative: true}
	aTruth   = Fact{Kinds: kinds.Bool | kinds.Unknown}
)

// Is reports whether the value is of one of the kinds, or else null or empty.
func (f Fact) Is(set value.Kinds) bool { return f.Kinds.Within(set | kinds.Unknown) }

// May reports whether the value can be of one of the kinds.
func (f Fact) May(set value.Kinds) bool { return f.Kinds&set != 0 }

// Item describes an item of a list.
func (f Fact) Item() Fact {
	if f.items == 0 {
		return anything
	}
	return Fact{Kinds: f.items, bits: f.bits, NonNegative: f.NonNegative, Unmasked: f.Unmasked, Source: f.Source}
}

// failing returns f, for an expression that may also fail if fails is set.
func (f Fact) failing(fails bool) Fact {
	f.Fails = f.Fails || fails
	return f
}

// listOf describes a list of such items.
func (f Fact) listOf() Fact {
	return Fact{Kinds: kinds.List, items: f.Kinds, Unmasked: f.Unmasked && !f.May(kinds.List), Fails: f.Fails}
}

// either describes a value that is f or g.
func (f Fact) either(g Fact) Fact {
	both := Fact{Kinds: f.Kinds | g.Kinds, NonNegative: f.NonNegative && g.NonNegative, Unmasked: f.Unmasked && g.Unmasked, Fails: f.Fails || g.Fails}
	if width := max(f.Width(), g.Width()); width < 64 {
		both.bits = width
	}
	if (f.magnitude > 0 || !f.May(kinds.Number)) && (g.magnitude > 0 || !g.May(kinds.Number)) {
		both.magnitude = max(f.magnitude, g.magnitude)
	}
	return both
}

// Width returns how many bits the magnitude may need if the value is an integer, which is 0 if it never is.
func (f Fact) Width() uint8 {
	if !f.May(kinds.Int) {
		return 0
	}
	return cmp.Or(f.bits, 64)
}

// Below reports whether the value is certainly a number of a smaller magnitude than bound.
func (f Fact) Below(bound float64) bool {
	return f.Kinds.Within(kinds.Number) && f.magnitude > 0 && f.magnitude < math.MaxUint8 && math.Ldexp(1, int(f.magnitude)) <= math.Abs(bound)
}

// Ordered reports whether the value is certainly a number, and not NaN.
func (f Fact) Ordered() bool {
	return f.Kinds.Within(kinds.Number) && (f.NonNegative || !f.May(kinds.Float))
}

// Summable reports whether such terms are too small for their total along a path to overflow, or to be ranked inexactly.
func (f Fact) Summable() bool {
	const leeway = 5 // for a small factor
	return f.Width() <= schema.NarrowBits+leeway
}

// Infer returns what is certain about e in the current block.
func (o *Context) Infer(e ir.Expr) Fact {
	f := o.infer(e)
	f.Fails = f.Fails && !o.Optimistic
	return f
}

func (o *Context) infer(e ir.Expr) Fact {
	switch e := e.(type) {
	case *ir.Var:
		return o.InferVar(e)
	case *ir.Const:
		return FactOf(e.Value)
	case *ir.Param:
		return anything
	case *ir.Walk:
		return o.inferWalk(e)
	case *ir.Property:
		return o.inferProperty(o.Infer(e.Of), e.Name)
	case *ir.Call:
		return o.inferCall(e)
	case *ir.Masked:
		f := o.Infer(e.Of)
		return Fact{Kinds: f.Kinds, items: f.items, Fails: f.Fails}
	case *ir.Bind:
		return o.Infer(e.Body).failing(o.Infer(e.Value).Fails)
	case *ir.Case:
		f := o.Infer(e.Else)
		for _, arm := range e.Arms {
			f = f.either(o.Infer(arm.Then)).failing(o.TestFails(arm.When))
		}
		return f
	case *ir.List:
		f := Fact{Unmasked: true}
		for _, item := range e.Items {
			f = f.either(o.Infer(item))
		}
		return f.listOf()
	case *ir.Map:
		return Fact{Kinds: kinds.Map, Fails: slices.ContainsFunc(e.Values, o.Fails)}
	case *ir.Comprehension:
		f := o.Infer(e.Value).listOf().failing(o.loopFails(e.List, e.Cond))
		f.Kinds |= kinds.Null
		return f
	case *ir.Reduce:
		if step, ok := e.Step.(*ir.Call); ok && (step.Func == ir.FuncAdd || step.Func == ir.FuncMultiply) && irutil.Is(step.Args[0], e.Total) &&
			o.Infer(e.Init).Is(kinds.Number) && o.Infer(step.Args[1]).Is(kinds.Number) {
			return Fact{Kinds: kinds.Number | kinds.Null, Fails: true}
		}
		return anything.failing(true)
	case *ir.Collect:
		return o.Infer(e.Value).listOf().failing(slices.ContainsFunc(e.Body, o.OpFails))
	case *ir.Subquery:
		f := o.Infer(e.Value)
		if _, call := irutil.Aggregated(e); call != nil && call.Func == ir.FuncCount {
			return aSize.failing(slices.ContainsFunc(e.Body, o.OpFails))
		}
		return Fact{Kinds: f.Kinds | kinds.Null, Fails: f.Fails || slices.ContainsFunc(e.Body, o.OpFails)}
	case *ir.Degree:
		return aDegree
	case *ir.HashJoin: // the optimizer makes them only of what cannot fail
		if calls := e.Table().Calls; len(calls) > 0 {
			f := o.inferAggregate(calls[0])
			f.Fails = false
			return f
		}
		return Fact{Kinds: kinds.Bool}
	case *ir.EveryNode:
		return Fact{Kinds: kinds.List, items: kinds.Node, Unmasked: true}
	case nil:
		return FactOf(value.Null)
	default:
		return o.inferTest(e)
	}
}

// inferTest describes the expressions that give truth values.
func (o *Context) inferTest(e ir.Expr) Fact {
	switch e := e.(type) {
	case *ir.HasLabel:
		of := o.Infer(e.Of)
		return truthOf(of).failing(!of.Is(kinds.Element))
	case *ir.Compare:
		left, right, f := o.Infer(e.Left), o.Infer(e.Right), aTruth
		if both := left.Kinds | right.Kinds; both.Within(kinds.Number) || both == kinds.String || both == kinds.Node || both == kinds.Edge {
			f.Kinds = kinds.Bool
		}
		return f.failing(left.Fails || right.Fails)
	case *ir.And:
		return o.inferConnective(e.Terms...)
	case *ir.Or:
		return o.inferConnective(e.Terms...)
	case *ir.Not:
		return o.inferConnective(e.Of)
	case *ir.IsNull:
		return Fact{Kinds: kinds.Bool, Fails: o.Fails(e.Of)}
	case *ir.Quantified:
		return aTruth.failing(o.loopFails(e.List, e.Cond))
	case *ir.Exists:
		return Fact{Kinds: kinds.Bool, Fails: slices.ContainsFunc(e.Body, o.OpFails)}
	case *ir.Attempt:
		return aTruth
	default:
		return anything.failing(true)
	}
}

func (o *Context) inferConnective(terms ...ir.Expr) Fact {
	var all Fact
	for _, term := range terms {
		all = all.either(o.Infer(term))
	}
	return truthOf(all).failing(!all.Is(kinds.Bool))
}

// truthOf describes a test that is unknown only if its operand is.
func truthOf(operand Fact) Fact {
	if operand.May(kinds.Unknown) {
		return aTruth.failing(operand.Fails)
	}
	return Fact{Kinds: kinds.Bool, Fails: operand.Fails}
}

// InferVar is Infer for a variable.
func (o *Context) InferVar(v *ir.Var) Fact {
	known := o.Facts[v]
	if known == nil {
		return anything
	}
	f := *known
	if f.optional != nil && !o.inside(f.optional) {
		f.Kinds, f.Origin = f.Kinds|kinds.Null, nil
	}
	return f
}

// FactOf describes a constant.
func FactOf(v value.Value) Fact {
	f := Fact{Kinds: value.KindsOf(v.Kind()), NonNegative: v.IsUnknown() || v.IsNumber() && v.Float() >= 0, Unmasked: v.IsUnknown()}
	if v.Kind() == value.IntKind {
		f.bits = uint8(1 + bits.Len64(uint64(v.Int()^v.Int()>>63)))
	}
	f.nonZero = v.IsNumber() && math.Abs(v.Float()) > 0 && !math.IsInf(v.Float(), 0)
	for _, item := range v.List() {
		f.items |= value.KindsOf(item.Kind())
	}
	return f
}

func (o *Context) inferWalk(w *ir.Walk) Fact {
	p := o.cursors[w.Cursor]
	f := Fact{Unmasked: true, Source: p}
	switch w.Part {
	case ir.WalkNode:
		f.Kinds = kinds.Node
	case ir.WalkEdge:
		if f.Kinds = kinds.Edge; p == nil || irutil.MayBeEmpty(&p.Groups[0]) && !o.onStep {
			f.Kinds |= kinds.Null
		}
	case ir.WalkPath:
		f.Kinds = kinds.Path
	case ir.WalkAccumulator:
		return o.inferAccumulator(p, w.Index)
	case ir.WalkDepth:
		return aSize
	default:
		return Fact{Kinds: value.Numbers | kinds.Duration}
	}
	if w.Back > 0 {
		f.Kinds |= kinds.Null
	}
	return f
}

func (o *Context) inferProperty(of Fact, name string) Fact {
	if !of.Is(kinds.Node | kinds.Edge) {
		return anything.failing(of.Fails || !of.Is(kinds.Node|kinds.Edge|kinds.Map))
	}
	f := Fact{NonNegative: true, Fails: of.Fails}
	if of.May(kinds.Unknown) || !of.Unmasked {
		f.Kinds = kinds.Null
	}
	if of.May(kinds.Node) {
		f = f.either(o.stored(schema.Node, "", name))
	}
	if of.May(kinds.Edge) && of.Source == nil {
		f = f.either(o.stored(schema.Edge, "", name))
	} else if of.May(kinds.Edge) {
		for arc := range irutil.ArcsOf(of.Source.Groups) {
			f = f.either(o.stored(schema.Edge, arc.Type, name))
		}
	}
	return f
}

// property returns what the catalog says of a property of the elements with a label, or nil.
func (o *Context) property(element schema.Element, label, name string) *schema.Property {
	if o.Catalog == nil || o.Writes {
		return nil
	}
	if p := o.Catalog.Label(element, label).Property(name); p != nil && p.Kinds != 0 {
		return p
	}
	return nil
}

func (o *Context) stored(element schema.Element, label, name string) Fact {
	if p := o.property(element, label, name); p != nil {
		return storedFact(p)
	}
	if p := o.property(element, "", name); p != nil {
		return storedFact(p).either(FactOf(value.Null))
	}
	return Fact{Kinds: value.AnyKind &^ (kinds.Empty | kinds.Node | kinds.Edge | kinds.Path)}
}

func storedFact(p *schema.Property) Fact {
	f := Fact{Kinds: p.Kinds, NonNegative: !p.Negative, magnitude: p.Bits}
	if p.Narrow {
		f.bits = min(schema.NarrowBits, cmp.Or(p.Bits, 64)) + 1
	}
	return f
}

// IsKey reports whether every node with the label has its key as the property.
func (o *Context) IsKey(label, name string) bool {
	p := o.property(schema.Node, label, name)
	return p != nil && p.Keyed && !p.Kinds.Has(value.NullKind)
}
