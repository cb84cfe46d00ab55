package interp

import (
	"math"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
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

// Dijkstra's search and the state search hold each cost as a key: an integer itself, or the bits of a float.
const noKey = math.MaxUint64

func (s *search) plus(a, b uint64) uint64 {
	if s.Floats {
		return math.Float64bits(math.Float64frombits(a) + math.Float64frombits(b))
	}
	return a + b
}

// keyOf takes null for no cost.
func (s *search) keyOf(cost value.Value) uint64 {
	switch {
	case cost.IsNull():
		return 0
	case s.Floats:
		return math.Float64bits(math.Abs(cost.Float())) // it may be -0
	default:
		return uint64(cost.Int())
	}
}

func (s *search) costOf(key uint64) value.Value {
	if s.Floats {
		return value.Float(math.Float64frombits(key))
	}
	checkKey(key)
	return value.Int(int64(key))
}

// checkKey fails on a sum of integers that overflowed. The bits of a cost that is a float never get so large.
func checkKey(key uint64) {
	if key > math.MaxInt64 {
		failf(diag.ArithmeticError, "integer overflow in the cost of a path")
	}
}

// maxCost returns the total beyond which no path is wanted, a little enlarged so that rounding loses none.
func (s *search) maxCost() float64 {
	if s.MaxCost == isa.NoReg || !s.m.regs[s.MaxCost].IsNumber() {
		return math.Inf(1)
	}
	const aboveRounding = 1 + 1e-9
	return s.m.regs[s.MaxCost].Float() * aboveRounding
}

// keyAsFloat is the cost that a key stands for.
func (s *search) keyAsFloat(key uint64) float64 {
	if s.Floats {
		return math.Float64frombits(key)
	}
	return float64(key)
}

func (s *search) startCostOrZero() value.Value {
	if s.startCost.IsNull() {
		return value.Int(0)
	}
	return s.startCost
}
