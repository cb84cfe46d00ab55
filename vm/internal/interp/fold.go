package interp

import (
	"math/bits"

	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// fold adds a row for each selected neighbour to the current group.
func (s *search) fold(spec *isa.FoldSpec) {
	f, m := s.top, s.m
	t := &m.tables[spec.Table]
	if spec.Keys != nil {
		s.foldGroups(t, spec)
		return
	}
	for call, input := range spec.Inputs {
		switch input.Source {
		case isa.FoldRows:
			t.current[call].total += int64(len(f.selected))
		case isa.FoldRegister:
			t.addRepeatedly(m, call, m.regs[input.Operand], len(f.selected))
		case isa.FoldLength:
			t.addRepeatedly(m, call, value.Int(int64(s.tree[f.at].depth)+1), len(f.selected))
		case isa.FoldColumn:
			t.addColumn(m, call, &s.columns[input.Operand], f.selected)
		case isa.FoldNodeProperty:
			s.foldNodeProperty(t, call, input.Operand)
		}
	}
}

// foldGroups is fold where the keys are columns, and so is every argument.
func (s *search) foldGroups(t *table, spec *isa.FoldSpec) {
	m, selected := s.m, s.top.selected
	numbers := sized(m.groupNumbers, len(selected))
	m.groupNumbers = numbers
	keys, first := sized(m.groupKeys, len(spec.Keys)), &s.columns[spec.Keys[0]]
	m.groupKeys = keys
	for j, i := range selected {
		if byNode := t.groups.byNode; len(keys) == 1 && first.kind == value.NodeKind && int(first.bits[i]) < len(byNode) && byNode[first.bits[i]] != 0 {
			numbers[j] = int32(byNode[first.bits[i]] - 1)
			continue
		}
		for k, number := range spec.Keys {
			keys[k] = s.columns[number].at(i)
		}
		t.group(m, keys)
		numbers[j] = int32(t.number)
	}
	for call, input := range spec.Inputs {
		cells, width := t.cells[call:], int32(len(t.Calls))
		if input.Source == isa.FoldRows {
			for _, number := range numbers {
				cells[number*width].total++
			}
			continue
		}
		values := &s.columns[input.Operand]
		sumsInts := values.kind == value.IntKind && t.Calls[call].Fold == builtin.FoldSum && !t.Calls[call].Distinct
		for j, i := range selected {
			if c := &cells[numbers[j]*width]; sumsInts {
				if sum, ok := addInts(c.total, values.bits[i]); ok {
					c.total, c.hasTotal = sum, true
					continue
				}
			}
			t.choose(int(numbers[j]))
			t.addArgument(m, call, values.at(i))
		}
	}
}

// addColumn adds the selected values to an aggregate of the current group.
func (t *table) addColumn(m *Machine, call int, values *column, selected []int32) {
	spec, c := &t.Calls[call], &t.current[call]
	switch fold := spec.Fold; {
	case spec.Distinct || values.kind == boxed:
	case fold == builtin.FoldCount:
		c.total += int64(len(selected))
		return
	case fold == builtin.FoldMean && values.isNumeric() && c.accumulator == nil:
		sum := c.sum
		for _, i := range selected {
			sum += values.float(i)
		}
		c.sum, c.total = sum, c.total+int64(len(selected))
		return
	case fold == builtin.FoldSum && values.kind == value.IntKind:
		var sum, overflow int64
		for _, i := range selected {
			next := sum + values.bits[i]
			overflow, sum = overflow|(sum^next)&(values.bits[i]^next), next
		}
		if overflow >= 0 {
			t.add(m, call, value.Int(sum))
			return
		}
	case (fold == builtin.FoldMin || fold == builtin.FoldMax) && values.ordered(selected):
		flip, best := -int64(one(fold == builtin.FoldMax)), selected[0]
		for _, i := range selected {
			if ordinal(values.kind, values.bits[i])^flip < ordinal(values.kind, values.bits[best])^flip {
				best = i
			}
		}
		t.add(m, call, values.at(best))
		return
	}
	for _, i := range selected {
		t.addArgument(m, call, values.at(i))
	}
}

func (t *table) addRepeatedly(m *Machine, call int, v value.Value, times int) {
	switch fold := t.Calls[call].Fold; {
	case v.IsUnknown():
		return
	case fold == builtin.FoldCount:
		t.current[call].total += int64(times)
		return
	case fold == builtin.FoldMin || fold == builtin.FoldMax:
		times = 1
	case fold == builtin.FoldSum && v.Kind() == value.IntKind && bits.Len64(uint64(max(v.Int(), -v.Int())))+bits.Len(uint(times)) < 63:
		v, times = value.Int(v.Int()*int64(times)), 1
	}
	for range times {
		t.add(m, call, v)
	}
}

func (s *search) foldNodeProperty(t *table, call int, property int32) {
	f, m, ids := s.top, s.m, s.top.list.Nodes
	if run := m.numericRun(schema.Node, property); t.Calls[call].Fold == builtin.FoldSum && run.Ints != nil {
		if sum, ok := sumInts(f, ids, run.Ints, value.NodeID(run.First)); ok {
			t.add(m, call, value.Int(sum))
			return
		}
	}
	for _, i := range f.selected {
		t.add(m, call, m.property(schema.Node, uint32(ids[i]), property))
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
