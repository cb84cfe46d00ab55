package optimizer

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
)

var conditions = &pass{
	name:    "conditions",
	summary: "writes each condition in one way, given that only its truth matters",
	block:   normalizeConditions,
}

func normalizeConditions(o *optimizer, b *ir.Block) {
	normalize := func(cond *ir.Expr) {
		*cond = o.truth(*cond)
		if v, ok := constantOf(*cond); ok && v.IsTrue() {
			*cond = nil
		}
	}
	*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
		switch op := op.(type) {
		case *ir.Filter:
			normalize(&op.Cond)
			return op.Cond == nil
		case *ir.Path:
			eachCondition(op, normalize)
		}
		return false
	})
}

// truth returns a condition that is true exactly where e is. It may reuse the parts of e.
func (o *optimizer) truth(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.And:
		o.truthOfEach(e.Terms)
		if slices.ContainsFunc(e.Terms, func(term ir.Expr) bool { _, nested := term.(*ir.And); return nested }) {
			return ir.Conjoin(e)
		}
	case *ir.Or:
		o.truthOfEach(e.Terms)
	case *ir.Not:
		if opposite := o.opposite(e.Of); opposite != nil {
			return o.truth(opposite)
		}
	case *ir.Quantified:
		if e.Quantifier == ir.None {
			e.Quantifier, e.Cond = ir.All, negation(e.Cond)
		}
		if e.Quantifier != ir.Single {
			e.Cond = o.truth(e.Cond)
		}
	case *ir.Compare:
		return o.truthOfComparison(e)
	case *ir.Call:
		return o.truthOfCall(e)
	case *ir.Case:
		if otherwise, ok := constantOf(e.Else); ok && len(e.Arms) == 1 && (otherwise.IsFalse() || otherwise.IsUnknown()) && o.movable(e.Arms[0].Then) {
			return o.truth(ir.Conjoin(e.Arms[0].When, e.Arms[0].Then))
		}
	}
	return e
}

func (o *optimizer) truthOfEach(terms []ir.Expr) {
	for i := range terms {
		terms[i] = o.truth(terms[i])
	}
}

// opposite returns a condition that is true exactly where e is false, or nil if that takes a Not.
func (o *optimizer) opposite(e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Not:
		if o.judge(e.Of).is(boolean) {
			return e.Of
		}
	case *ir.And:
		return &ir.Or{Span: e.Span, Terms: negations(e.Terms)}
	case *ir.Or:
		return &ir.And{Span: e.Span, Terms: negations(e.Terms)}
	case *ir.Quantified:
		if e.Quantifier == ir.Any {
			e.Quantifier = ir.None
			return e
		}
	case *ir.Compare:
		if e.Op == ir.Eq || e.Op == ir.Ne || o.ordered(e.Left) && o.ordered(e.Right) {
			e.Op = [...]ir.Relation{ir.Eq: ir.Ne, ir.Ne: ir.Eq, ir.Lt: ir.Ge, ir.Le: ir.Gt, ir.Gt: ir.Le, ir.Ge: ir.Lt}[e.Op]
			return e
		}
	case *ir.Call:
		return o.absence(e)
	}
	return nil
}

func negations(terms []ir.Expr) []ir.Expr {
	for i := range terms {
		terms[i] = negation(terms[i])
	}
	return terms
}

// ordered reports whether e neither is nor holds NaN, for which < and >= are both false.
func (o *optimizer) ordered(e ir.Expr) bool {
	if v, ok := constantOf(e); ok && v.IsNumber() {
		return !math.IsNaN(v.Float())
	}
	f := o.judge(e)
	return !f.may(container) && (f.natural || !f.may(float))
}

// absence returns "x is none of these elements" for "x is in them", and else nil.
func (o *optimizer) absence(in *ir.Call) ir.Expr {
	if in.Func != ir.FuncIn || !o.trivial(in.Args[0]) {
		return nil
	}
	if list := o.judge(in.Args[1]); !list.is(aList) || !list.item().is(node|edge) {
		return nil
	}
	item := &ir.Var{Span: in.Span}
	all := &ir.Quantified{Span: in.Span, Quantifier: ir.All, Var: item, List: in.Args[1], Cond: compare(item, ir.Ne, in.Args[0])}
	o.know(item, o.judge(all.List).item())
	return all
}

func (o *optimizer) truthOfCall(c *ir.Call) ir.Expr {
	switch c.Func {
	case ir.FuncCoalesce:
		if otherwise, ok := constantOf(c.Args[len(c.Args)-1]); ok && otherwise.IsFalse() && len(c.Args) == 2 {
			return o.truth(c.Args[0])
		}
	case ir.FuncIn:
		return o.truthOfMembership(c, c.Args[0], c.Args[1])
	}
	return c
}

func (o *optimizer) truthOfMembership(in *ir.Call, item, list ir.Expr) ir.Expr {
	if one, ok := list.(*ir.List); ok && len(one.Items) == 1 {
		return o.truth(compare(item, ir.Eq, one.Items[0]))
	}
	if args, ok := callOf(list, funcLabels); ok && o.judge(args[0]).is(node) {
		if name, ok := constantOf(item); ok && name.Str() != "" {
			return &ir.HasLabel{Span: in.Span, Of: args[0], Label: name.Str()}
		}
	}
	values, _ := constantOf(list)
	_, isType := callOf(item, funcType)
	if n := len(values.List()); n != 1 && (n == 0 || n > few || !isType || o.fails(item) || o.hasEffect(item)) {
		return in
	}
	or := &ir.Or{Span: in.Span}
	for _, v := range values.List() {
		or.Terms = append(or.Terms, o.truth(compare(o.clone(item), ir.Eq, constant(list.Where(), v))))
	}
	if len(or.Terms) == 1 {
		return or.Terms[0]
	}
	return or
}
