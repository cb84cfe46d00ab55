package interp

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// weigh adds a weight to the total of the entry on trial, or sets that of the start.
func (s *search) weigh(weight value.Value, start bool) {
	switch {
	case start && weight.IsNull():
	case !weight.IsNumber() && weight.Kind() != value.DurationKind:
		failf(diag.TypeError, "a weight must be a number or a duration, but got %v", weight.Kind())
	case !(magnitude(weight) >= 0):
		failf(diag.ArgumentError, "a weight must not be negative, but got %v", weight)
	case start:
		s.startCost = weight
	default:
		if before := s.costs[s.tree[s.at].parent]; !before.IsNull() {
			weight = must(builtin.Add(&s.m.env, before, weight))
		}
		s.costs = append(s.costs, weight)
	}
}

// magnitude orders costs. Null is the cost of nothing, whether that is a number or a duration.
func magnitude(cost value.Value) float64 {
	if cost.IsNumber() {
		return cost.Float()
	}
	return cost.Period().Length()
}

func (s *search) cost(at int32) value.Value {
	if int(at) >= len(s.costs) {
		at = s.tree[at].parent // it is being weighed
	}
	if at < 0 || s.costs[at].IsNull() {
		return value.Int(0)
	}
	return s.costs[at]
}
