package rewrite

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/analysis"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/optimizer/internal/pass"
)

var NormalizeConditions = &pass.Pass{
	Name:     "normalize-conditions",
	Formerly: []string{"conditions"},
	Summary:  "writes each condition in one way, given that only its truth matters",
	After:    []*pass.Pass{FoldConstants},
	Block:    normalizeConditions,
}

func normalizeConditions(o *analysis.Context, b *ir.Block) {
	normalize := func(cond *ir.Expr) {
		*cond = truth(o, *cond)
		if v, ok := irutil.ConstantOf(*cond); ok && v.IsTrue() {
			*cond = nil
		}
	}
	*b = slices.DeleteFunc(*b, func(op ir.Op) bool {
		switch op := op.(type) {
		case *ir.Filter:
			normalize(&op.Cond)
			return op.Cond == nil
		case *ir.Sort:
			for i, key := range op.Keys { // nGQL's order differs from the plain one only between kinds, and for elements
				if args, ok := irutil.CallOf(key.Value, irutil.FuncKeyedOrder); ok && !key.NullsLast && o.Infer(args[0]).Kinds.Within(kinds.Number|kinds.Null) {
					op.Keys[i].Value = args[0]
				}
			}
		case *ir.Path:
			irutil.EachCondition(op, normalize)
		}
		return false
	})
}

// truth returns a condition that is true exactly where e is. It may reuse the parts of e.
func truth(o *analysis.Context, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.And:
		truthOfEach(o, e.Terms)
		if slices.ContainsFunc(e.Terms, func(term ir.Expr) bool { _, nested := term.(*ir.And); return nested }) {
			return ir.Conjoin(e)
		}
	case *ir.Or:
		truthOfEach(o, e.Terms)
	case *ir.Not:
		if opposite := opposite(o, e.Of); opposite != nil {
			return truth(o, opposite)
		}
	case *ir.Quantified:
		if e.Quantifier == ir.None {
			e.Quantifier, e.Cond = ir.All, irutil.Negation(e.Cond)
		}
		if e.Quantifier != ir.Single {
			e.Cond = truth(o, e.Cond)
		}
	case *ir.Var:
		if q, ok := o.Resolve(e).(*ir.Quantified); ok && !o.Writes && o.Movable(q) && !o.HasSubquery(q) {
			return truth(o, o.Clone(q)) // so that a search can test it
		}
	case *ir.Compare:
		return truthOfComparison(o, e)
	case *ir.Call:
		return truthOfCall(o, e)
	case *ir.Case:
		if otherwise, ok := irutil.ConstantOf(e.Else); ok && len(e.Arms) == 1 && (otherwise.IsFalse() || otherwise.IsUnknown()) && o.Movable(e.Arms[0].Then) {
			return truth(o, ir.Conjoin(e.Arms[0].When, e.Arms[0].Then))
		}
	}
	return e
}

func truthOfEach(o *analysis.Context, terms []ir.Expr) {
	for i := range terms {
		terms[i] = truth(o, terms[i])
	}
}

// opposite returns a condition that is true exactly where e is false, or nil if that takes a Not.
func opposite(o *analysis.Context, e ir.Expr) ir.Expr {
	switch e := e.(type) {
	case *ir.Not:
		if o.Infer(e.Of).Is(kinds.Bool) {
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
		if e.Op == ir.Eq || e.Op == ir.Ne || ordered(o, e.Left) && ordered(o, e.Right) {
			e.Op = [...]ir.Relation{ir.Eq: ir.Ne, ir.Ne: ir.Eq, ir.Lt: ir.Ge, ir.Le: ir.Gt, ir.Gt: ir.Le, ir.Ge: ir.Lt}[e.Op]
			return e
		}
	case *ir.Call:
		return absence(o, e)
	}
	return nil
}

func negations(terms []ir.Expr) []ir.Expr {
	for i := range terms {
		terms[i] = irutil.Negation(terms[i])
	}
	return terms
}

// ordered reports whether e neither is nor holds NaN, for which < and >= are both false.
func ordered(o *analysis.Context, e ir.Expr) bool {
	if v, ok := irutil.ConstantOf(e); ok && v.IsNumber() {
		return !math.IsNaN(v.Float())
	}
	f := o.Infer(e)
	return !f.May(kinds.Container) && (f.NonNegative || !f.May(kinds.Float))
}

// absence returns "x is none of the elements of this path" for "x is among them", and else nil.
func absence(o *analysis.Context, in *ir.Call) ir.Expr {
	if in.Func != ir.FuncIn || !o.Cheap(in.Args[0]) {
		return nil
	}
	if !isPathPart(o, in.Args[1]) {
		return nil
	}
	item := &ir.Var{Span: in.Span}
	all := &ir.Quantified{Span: in.Span, Quantifier: ir.All, Var: item, List: in.Args[1], Cond: irutil.Compare(item, ir.Ne, in.Args[0])}
	o.Know(item, o.Infer(all.List).Item())
	return all
}

func truthOfCall(o *analysis.Context, c *ir.Call) ir.Expr {
	switch c.Func {
	case ir.FuncCoalesce:
		if otherwise, ok := irutil.ConstantOf(c.Args[len(c.Args)-1]); ok && otherwise.IsFalse() && len(c.Args) == 2 {
			return truth(o, c.Args[0])
		}
	case ir.FuncIn:
		return truthOfMembership(o, c, c.Args[0], c.Args[1])
	}
	return c
}

func truthOfMembership(o *analysis.Context, in *ir.Call, item, list ir.Expr) ir.Expr {
	if one, ok := list.(*ir.List); ok && len(one.Items) == 1 {
		return truth(o, irutil.Compare(item, ir.Eq, one.Items[0]))
	}
	if few, ok := list.(*ir.List); ok && len(few.Items) > 1 && len(few.Items) <= analysis.Few && o.PlainNode(item) != nil && !o.Fails(few) && !o.HasEffect(few) {
		or := &ir.Or{Span: in.Span}
		for _, node := range few.Items {
			or.Terms = append(or.Terms, irutil.Compare(item, ir.Eq, node))
		}
		return or
	}
	if args, ok := irutil.CallOf(list, irutil.FuncLabels); ok && o.Infer(args[0]).Is(kinds.Node) {
		if name, ok := irutil.ConstantOf(item); ok && name.Str() != "" {
			return &ir.HasLabel{Span: in.Span, Of: args[0], Label: name.Str()}
		}
	}
	values, _ := irutil.ConstantOf(list)
	_, isType := irutil.CallOf(item, irutil.FuncType)
	if n := len(values.List()); n != 1 && (n == 0 || n > analysis.Few || !isType || o.Fails(item) || o.HasEffect(item)) {
		return in
	}
	or := &ir.Or{Span: in.Span}
	for _, v := range values.List() {
		or.Terms = append(or.Terms, truth(o, irutil.Compare(o.Clone(item), ir.Eq, irutil.Constant(list.Where(), v))))
	}
	if len(or.Terms) == 1 {
		return or.Terms[0]
	}
	return or
}
