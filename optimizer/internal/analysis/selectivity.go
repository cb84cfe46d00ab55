package analysis

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer/internal/irutil"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// The shares of rows that are guessed to pass an equality, and any other condition.
const equalShare, otherShare = 0.01, 0.5

// sampleSource is Statistics that has samples, as the built-in store does.
type sampleSource interface {
	Sample(element schema.Element, label, property string) []value.Value
	ShareOfEnds(edgeType string, source bool, label string) float64
	OnwardDegree(edgeType string, source bool, nextType string, outgoing bool) float64
}

// element is a node or an edge of a pattern, as far as estimates go.
type element struct {
	sort    schema.Element
	label   string   // the rarest that it is known to have, or ""
	via     []ir.Arc // by which an edge is known to lead to the node, if one is
	scanned bool     // its block begins by scanning for it
	// The items of the label's sample that its conditions so far reject, so that conditions which overlap are not counted twice.
	rejected []bool
}

// elementFinder returns the element that an expression is, or nil.
type elementFinder func(ir.Expr) *element

func (e *Estimator) named(x ir.Expr) *element {
	v, _ := x.(*ir.Var)
	return e.elements[v]
}

// Selectivity estimates the share of rows that pass a condition, of those that pass the ones it was given before.
func (e *Estimator) Selectivity(cond ir.Expr) float64 { return e.selectivity(cond, e.named, true) }

// selectivity notes what the condition rejects if it is required, as an alternative is not.
func (e *Estimator) selectivity(cond ir.Expr, find elementFinder, required bool) float64 {
	if cond, _ = irutil.Unattempted(cond); cond == nil {
		return 1
	}
	if and, ok := cond.(*ir.And); ok {
		share := 1.0
		for _, term := range and.Terms {
			share *= e.selectivity(term, find, required)
		}
		return share
	}
	if share, ok := e.ofOneElement(cond, find, required); ok {
		return share
	}
	switch cond := cond.(type) {
	case *ir.Or:
		rejected := 1.0
		for _, term := range cond.Terms {
			rejected *= 1 - e.selectivity(term, find, false)
		}
		return 1 - rejected
	case *ir.Not:
		return max(1-e.selectivity(cond.Of, find, false), equalShare)
	case *ir.Compare:
		return e.ofComparison(cond, find)
	case *ir.Call:
		if cond.Func == ir.FuncDistinctEdges {
			return 1
		}
	}
	return otherShare
}

// ofOneElement estimates a condition from the label, the indexes or the sample of the first element that it reads.
func (e *Estimator) ofOneElement(cond ir.Expr, find elementFinder, required bool) (share float64, ok bool) {
	var el *element
	ir.Contains(cond, func(n ir.Node) bool {
		if x, isExpr := n.(ir.Expr); isExpr {
			el = find(x)
		}
		return el != nil
	})
	if el == nil {
		return 0, false
	}
	it := subject{is: func(x ir.Expr) bool { return find(x) == el }, free: func(x ir.Expr) bool {
		return !ir.Contains(x, func(n ir.Node) bool { x, isExpr := n.(ir.Expr); return isExpr && find(x) != nil })
	}}
	all := e.population(el.sort, el.label)
	if has, isTest := cond.(*ir.HasLabel); isTest {
		return min(1, e.population(el.sort, has.Label)/all), true
	}
	if p, finds := e.ProbeIn(cond, it); finds && el.sort == schema.Node && (p.Several || !e.isConstant(p) || e.Matches(el.label, p) < all*equalShare) {
		return min(1, e.Matches(el.label, p)/all), true
	}
	results := e.onSample(cond, el, it)
	if len(results) == 0 {
		return 0, false
	}
	if el.rejected == nil {
		el.rejected = make([]bool, len(results))
	}
	const unseen = 0.5 // a sample can miss what is rare
	tried, passed := unseen, unseen
	for i, result := range results {
		if !el.rejected[i] {
			tried, passed = tried+1, passed+float64(irutil.Count(result.IsTrue()))
			el.rejected[i] = required && !result.IsTrue()
		}
	}
	return passed / tried, true
}

// isConstant reports whether a sample can tell what p finds.
func (o *Context) isConstant(p Probe) bool {
	_, isConst := p.Value.(*ir.Const)
	_, samples := o.Statistics.(sampleSource)
	return isConst && samples && p.By == ir.ByProperty
}

// onSample evaluates x for each item of an element's sample. A constant has one result. It returns none if x reads anything else.
func (e *Estimator) onSample(x ir.Expr, el *element, it subject) []value.Value {
	source, samples := e.Statistics.(sampleSource)
	switch x := x.(type) {
	case *ir.Const:
		return []value.Value{x.Value}
	case *ir.Property:
		if samples && it.is(x.Of) {
			return source.Sample(el.sort, el.label, x.Name)
		}
		return nil
	case *ir.Compare, *ir.IsNull, *ir.Not, *ir.Call:
	default:
		return nil
	}
	var operands [][]value.Value
	ir.Operands(x, func(operand *ir.Expr) { operands = append(operands, e.onSample(*operand, el, it)) })
	size := 0
	for _, values := range operands {
		if size = max(size, len(values)); len(values) == 0 || len(values[0].List()) > MaxLookahead {
			return nil
		}
	}
	results, args := make([]value.Value, size), make([]value.Value, len(operands))
	for i := range results {
		for j, values := range operands {
			args[j] = values[min(i, len(values)-1)]
		}
		var ok bool
		if results[i], ok = e.Apply(x, args); !ok && !slices.ContainsFunc(args, value.Value.IsUnknown) {
			return nil
		}
	}
	return results
}

func (e *Estimator) ofComparison(c *ir.Compare, find elementFinder) float64 {
	if d, ok := c.Left.(*ir.Degree); ok {
		linked := e.degree(d, find)
		if linked = linked / (1 + linked); c.Op == ir.Eq {
			return 1 - linked
		}
		return linked
	}
	equal := 1 / max(e.variety(c.Left, find), e.variety(c.Right, find))
	switch c.Op {
	case ir.Eq:
		return equal
	case ir.Ne:
		return max(1-equal, otherShare)
	default:
		return otherShare
	}
}

// variety estimates how many different values x has.
func (e *Estimator) variety(x ir.Expr, find elementFinder) float64 {
	if el := find(x); el != nil {
		return e.population(el.sort, el.label)
	}
	switch x := x.(type) {
	case *ir.Const, *ir.Param:
		return 1
	case *ir.Property:
		if el := find(x.Of); el != nil && el.sort == schema.Node {
			return max(1, e.Count(el.label)/e.Matches(el.label, Probe{By: ir.ByProperty, Property: x.Name}))
		} else if el != nil {
			return math.Sqrt(e.population(el.sort, el.label))
		}
	}
	return 1 / equalShare
}
