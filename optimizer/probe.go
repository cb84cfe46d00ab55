package optimizer

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
)

// probe is a condition that an index can answer: a node's key or property is a value, or is in a list.
type probe struct {
	by       ir.Lookup
	property string
	value    ir.Expr
	several  bool // value is a list
	rough    bool // it may find a node that the condition rejects
}

// subject tells a node from the rest of a condition.
type subject struct {
	is   func(ir.Expr) bool // the node itself
	free func(ir.Expr) bool // can be evaluated before the node is found
}

// variable returns the subject v, where the Lets among ops come after it.
func variable(v *ir.Var, ops ir.Block) subject {
	return subject{
		is: func(e ir.Expr) bool { return is(e, v) },
		free: func(e ir.Expr) bool {
			return !readsAny(e, func(read *ir.Var) bool {
				return read == v || slices.ContainsFunc(ops, func(op ir.Op) bool { return defines(op, read) })
			})
		},
	}
}

// end returns the subject of the last group's Emit.
func (s *site) end() subject { return subject{s.atNode, s.independent} }

// probeIn returns the probe that term is, or that it attempts.
func (o *optimizer) probeIn(term ir.Expr, n subject) (p probe, ok bool) {
	term, _ = unattempted(term)
	if or, ok := term.(*ir.Or); ok {
		return o.probeInEach(or, n)
	}
	indexed := func(e ir.Expr) bool {
		p, ok = indexOf(e, n)
		return ok
	}
	elementID := func(e ir.Expr) bool {
		args, ok := callOf(e, funcElementID)
		return ok && n.is(args[0])
	}
	if args, isIn := callOf(term, ir.FuncIn); isIn && indexed(args[0]) {
		p.value, p.several = args[1], true
	} else if c, found := oriented(term, indexed); found && c.Op == ir.Eq && c.Rules == ir.ThreeValued {
		p.value = c.Right
	} else if found && c.Op == ir.Eq && c.Rules == ir.Coercing && !o.judge(c.Left).may(boolean|instant) {
		// Nothing is coerced if the value turns out to be a number or a string. Any other makes the lookup a scan.
		p.value, p.rough = call(c.Span, "requireNumberOrString", c.Right), true
	} else if c, found := oriented(term, n.is); found && c.Op == ir.Eq && o.judge(c.Right).is(node) {
		p = probe{by: ir.ByID, value: call(c.Span, ir.FuncID, c.Right)}
	} else if c, found := oriented(term, elementID); found && c.Op == ir.Eq && o.trivial(c.Right) {
		digits := call(c.Span, "substring", call(c.Span, "toStringOrNull", c.Right), ir.Int(1))
		p = probe{by: ir.ByID, value: call(c.Span, "toIntegerOrNull", digits), rough: true}
	} else {
		return p, false
	}
	return p, n.free(p.value) && !o.hasEffect(p.value)
}

// probeInEach returns one probe for alternatives that ask the same index.
func (o *optimizer) probeInEach(or *ir.Or, n subject) (all probe, ok bool) {
	values := &ir.List{Span: or.Span}
	for i, term := range or.Terms {
		p, ok := o.probeIn(term, n)
		if _, attempted := unattempted(term); !ok || attempted || p.several || p.rough || i > 0 && (p.by != all.by || p.property != all.property) {
			return all, false
		}
		all, values.Items = p, append(values.Items, p.value)
	}
	all.value, all.several = values, true
	return all, true
}

func indexOf(e ir.Expr, n subject) (probe, bool) {
	switch e := e.(type) {
	case *ir.Property:
		return probe{by: ir.ByProperty, property: e.Name}, n.is(e.Of)
	case *ir.Call:
		by, ok := lookups[e.Func]
		return probe{by: by}, ok && n.is(e.Args[0])
	default:
		return probe{}, false
	}
}

var lookups = map[string]ir.Lookup{ir.FuncKey: ir.ByKey, ir.FuncKeyText: ir.ByKeyText, ir.FuncID: ir.ByID}
