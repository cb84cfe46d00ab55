package interp

import (
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// fold adds a row for each selected neighbour to the current group.
func (s *search) fold(spec *isa.FoldSpec) {
	f, m := s.top, s.m
	t, rows := &m.tables[spec.Table], int64(len(f.selected))
	var weights []int64
	if t.Weights != nil {
		weights, rows = s.weighSelection(t.weight(m), spec.Weights)
	}
	if spec.Keys != nil {
		s.foldGroups(t, spec, weights)
		return
	}
	for call, input := range spec.Inputs {
		switch input.Source {
		case isa.FoldRows:
			t.current[call].total = addCounts(t.current[call].total, rows)
		case isa.FoldRegister:
			t.add(m, call, m.regs[input.Operand], rows)
		case isa.FoldLength:
			t.add(m, call, value.Int(int64(s.tree[f.at].depth)+1), rows)
		case isa.FoldColumn:
			t.addColumn(m, call, &s.columns[input.Operand], f.selected, weights)
		case isa.FoldNodeProperty:
			s.foldNodeProperty(t, call, input.Operand)
		}
	}
}

// weighSelection returns how many times each selected neighbour counts, in their order, and the sum of that.
func (s *search) weighSelection(fixed int64, columns []int32) (weights []int64, sum int64) {
	selected := s.top.selected
	weights = sized(s.m.weights, len(selected))
	s.m.weights = weights
	for j := range weights {
		weights[j] = fixed
	}
	for _, number := range columns {
		factors := s.columns[number].bits
		for j, i := range selected {
			if factor := factors[i]; factor != 1 {
				weights[j] = multiplyCounts(weights[j], factor)
			}
		}
	}
	for _, weight := range weights {
		sum = addCounts(sum, weight)
	}
	return weights, sum
}

// timesAt returns one of the weights, which are all 1 if they are nil.
func timesAt(weights []int64, j int) int64 {
	if weights == nil {
		return 1
	}
	return weights[j]
}

// addColumn adds the selected values to an aggregate of the current group.
func (t *table) addColumn(m *Machine, call int, values *column, selected []int32, weights []int64) {
	spec, c := &t.Calls[call], &t.current[call]
	switch fold := spec.Fold; {
	case spec.Distinct || values.kind == boxed:
	case (fold == builtin.FoldMin || fold == builtin.FoldMax) && values.ordered(selected):
		t.add(m, call, values.at(values.best(selected, fold == builtin.FoldMax)), 1)
		return
	case weights != nil:
	case fold == builtin.FoldCount:
		c.total = addCounts(c.total, int64(len(selected)))
		return
	case fold == builtin.FoldMean && values.isNumeric():
		t.addToMean(m, spec, c, value.Float(values.floatSum(selected)), int64(len(selected)))
		return
	case fold == builtin.FoldSum && values.kind == value.FloatKind:
		t.add(m, call, value.Float(values.floatSum(selected)), 1)
		return
	case fold == builtin.FoldSum && values.kind == value.IntKind:
		var sum, overflow int64
		for _, i := range selected {
			next := sum + values.bits[i]
			overflow, sum = overflow|(sum^next)&(values.bits[i]^next), next
		}
		if overflow >= 0 {
			t.add(m, call, value.Int(sum), 1)
			return
		}
	}
	for j, i := range selected {
		t.addArgument(m, call, values.at(i), timesAt(weights, j))
	}
}

// best returns the position of the first of the least values, or of the greatest.
func (c *column) best(positions []int32, greatest bool) int32 {
	flip, best := -int64(one(greatest)), positions[0]
	for _, i := range positions {
		if ordinal(c.kind, c.bits[i])^flip < ordinal(c.kind, c.bits[best])^flip {
			best = i
		}
	}
	return best
}

func (c *column) floatSum(positions []int32) float64 {
	sum := c.float(positions[0])
	for _, i := range positions[1:] {
		sum += c.float(i)
	}
	return sum
}

func (s *search) foldNodeProperty(t *table, call int, property int32) {
	f, m, ids := s.top, s.m, s.top.list.Nodes
	if run := m.numericRun(schema.Node, property); t.Calls[call].Fold == builtin.FoldSum && run.Ints != nil && run.Current() {
		if sum, ok := sumInts(f, ids, run.Ints, value.NodeID(run.First)); ok {
			t.add(m, call, value.Int(sum), 1)
			return
		}
	}
	for _, i := range f.selected {
		t.add(m, call, m.property(schema.Node, uint32(ids[i]), property), 1)
	}
}

// sumInts fails if an id is outside the column, or the sum overflows.
func sumInts(f *frame, ids []value.NodeID, column []int64, first value.NodeID) (sum int64, ok bool) {
	var overflow int64
	if f.whole() {
		for _, id := range ids {
			at := uint(id - first)
			if at >= uint(len(column)) {
				return 0, false
			}
			next := sum + column[at]
			overflow, sum = overflow|(sum^next)&(column[at]^next), next
		}
		return sum, overflow >= 0
	}
	for _, i := range f.selected {
		at := uint(ids[i] - first)
		if at >= uint(len(column)) {
			return 0, false
		}
		next := sum + column[at]
		overflow, sum = overflow|(sum^next)&(column[at]^next), next
	}
	return sum, overflow >= 0
}
