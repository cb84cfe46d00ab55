package irutil

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// Exclusive reports whether no edge can be crossed both by a step of p and by a step of q.
func Exclusive(p *ir.Path, a ir.Step, q *ir.Path, b ir.Step) bool {
	return !Overlap([]ir.Group{{Steps: []ir.Step{a}}}, []ir.Group{{Steps: []ir.Step{b}}}) || TestsOfStep(p, a).Contradict(TestsOfStep(q, b))
}

// EdgeTests are the conditions on an edge that are simple enough to be compared with those on another.
type EdgeTests []edgeTest

// Contradict reports whether no edge can pass both.
func (tests EdgeTests) Contradict(others EdgeTests) bool {
	for _, x := range tests {
		for _, y := range others {
			if x.property == y.property && (x.endsBelow(y) || y.endsBelow(x) || x.contradicts(y) || y.contradicts(x)) {
				return true
			}
		}
	}
	return false
}

// edgeTest compares a property of the step's edge with a number or a string.
type edgeTest struct {
	property string
	op       ir.Relation
	bound    value.Value
}

// TestsOfStep picks them from a step of p.
func TestsOfStep(p *ir.Path, step ir.Step) EdgeTests {
	return TestsOfEdge(ir.Conjuncts(step.Admit), func(e ir.Expr) bool { return IsWalk(p, e, ir.WalkEdge, 0) })
}

// TestsOfEdge picks them from any conditions.
func TestsOfEdge(terms []ir.Expr, isEdge func(ir.Expr) bool) (tests EdgeTests) {
	for _, term := range terms {
		c, ok := Oriented(term, func(e ir.Expr) bool {
			property, ok := e.(*ir.Property)
			return ok && isEdge(property.Of)
		})
		if bound, _ := ConstantOf(c.Right); ok && c.Rules == ir.ThreeValued && (bound.IsNumber() || bound.Kind() == value.StringKind) {
			tests = append(tests, edgeTest{c.Left.(*ir.Property).Name, c.Op, bound})
		}
	}
	return tests
}

// endsBelow reports whether all that passes t is less than all that passes other.
func (t edgeTest) endsBelow(other edgeTest) bool {
	upper, lower := t.op == ir.Lt || t.op == ir.Le || t.op == ir.Eq, other.op == ir.Gt || other.op == ir.Ge || other.op == ir.Eq
	order := value.Compare(t.bound, other.bound)
	return upper && lower && (order < 0 || order == 0 && (t.op == ir.Lt || other.op == ir.Gt))
}

func (t edgeTest) contradicts(other edgeTest) bool {
	return t.op == ir.Eq && other.op == ir.Ne && value.Equivalent(t.bound, other.bound)
}

// ShareNoEdge reports whether the groups a of p and b of q are Exclusive in all their steps.
func ShareNoEdge(p *ir.Path, a []ir.Group, q *ir.Path, b []ir.Group) bool {
	for _, x := range StepsOf(a) {
		if slices.ContainsFunc(StepsOf(b), func(y ir.Step) bool { return !Exclusive(p, x, q, y) }) {
			return false
		}
	}
	return true
}

// StepsOf lists the steps of the groups.
func StepsOf(groups []ir.Group) (steps []ir.Step) {
	for i := range groups {
		steps = append(steps, groups[i].Steps...)
	}
	return steps
}
