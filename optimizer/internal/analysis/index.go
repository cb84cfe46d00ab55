package analysis

import (
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
)

// Probe is a condition that an index can answer: a node's key or property is a value, or is in a list.
type Probe struct {
	By       ir.Lookup
	Property string
	Value    ir.Expr
	Several  bool // value is a list
	Rough    bool // it may find a node that the condition rejects
}

// subject tells a node from the rest of a condition.
type subject struct {
	is   func(ir.Expr) bool // the node itself
	free func(ir.Expr) bool // can be evaluated before the node is found
}

// Variable returns the subject v, where the Lets among ops come after it.
func Variable(v *ir.Var, ops ir.Block) subject {
	return subject{
		is: func(e ir.Expr) bool { return irutil.Is(e, v) },
		free: func(e ir.Expr) bool {
			return !irutil.ReadsAny(e, func(read *ir.Var) bool {
				return read == v || slices.ContainsFunc(ops, func(op ir.Op) bool { return irutil.Defines(op, read) })
			})
		},
	}
}

// End returns the subject of the last group's Emit.
func (s *Site) End() subject { return subject{s.AtNode, s.Independent} }

// ProbeIn returns the probe that term is, or that it attempts.
func (o *Context) ProbeIn(term ir.Expr, n subject) (p Probe, ok bool) {
	term, _ = irutil.Unattempted(term)
	if or, ok := term.(*ir.Or); ok {
		return o.probeInEach(or, n)
	}
	indexed := func(e ir.Expr) bool {
		p, ok = indexOf(e, n)
		return ok
	}
	elementID := func(e ir.Expr) bool {
		args, ok := irutil.CallOf(e, irutil.FuncElementID)
		return ok && n.is(args[0])
	}
	if args, isIn := irutil.CallOf(term, ir.FuncIn); isIn && indexed(args[0]) {
		p.Value, p.Several = args[1], true
	} else if c, found := irutil.Oriented(term, indexed); found && c.Op == ir.Eq && c.Rules == ir.ThreeValued {
		p.Value = c.Right
	} else if found && c.Op == ir.Eq && c.Rules == ir.Coercing && !o.Infer(c.Left).May(kinds.Bool|kinds.Instant) {
		// Nothing is coerced if the value turns out to be a number or a string. Any other makes the lookup a scan.
		p.Value, p.Rough = irutil.Call(c.Span, "requireNumberOrString", c.Right), true
	} else if c, found := irutil.Oriented(term, n.is); found && c.Op == ir.Eq && o.Infer(c.Right).Is(kinds.Node) {
		p = Probe{By: ir.ByID, Value: irutil.Call(c.Span, ir.FuncID, c.Right)}
	} else if c, found := irutil.Oriented(term, elementID); found && c.Op == ir.Eq && o.Cheap(c.Right) {
		digits := irutil.Call(c.Span, "substring", irutil.Call(c.Span, "toStringOrNull", c.Right), ir.Int(1))
		p = Probe{By: ir.ByID, Value: irutil.Call(c.Span, "toIntegerOrNull", digits), Rough: true}
	} else {
		return p, false
	}
	return p, n.free(p.Value) && !o.HasEffect(p.Value)
}

// probeInEach returns one probe for alternatives that ask the same index.
func (o *Context) probeInEach(or *ir.Or, n subject) (all Probe, ok bool) {
	values := &ir.List{Span: or.Span}
	for i, term := range or.Terms {
		p, ok := o.ProbeIn(term, n)
		if _, attempted := irutil.Unattempted(term); !ok || attempted || p.Several || p.Rough || i > 0 && (p.By != all.By || p.Property != all.Property) {
			return all, false
		}
		all, values.Items = p, append(values.Items, p.Value)
	}
	all.Value, all.Several = values, true
	return all, true
}

func indexOf(e ir.Expr, n subject) (Probe, bool) {
	switch e := e.(type) {
	case *ir.Property:
		return Probe{By: ir.ByProperty, Property: e.Name}, n.is(e.Of)
	case *ir.Call:
		by, ok := lookups[e.Func]
		return Probe{By: by}, ok && n.is(e.Args[0])
	default:
		return Probe{}, false
	}
}

var lookups = map[string]ir.Lookup{ir.FuncKey: ir.ByKey, ir.FuncKeyText: ir.ByKeyText, ir.FuncID: ir.ByID}
