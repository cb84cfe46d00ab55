package interp

import (
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// foldGroups is fold where the keys are columns, and so is every argument.
func (s *search) foldGroups(t *table, spec *isa.FoldSpec, weights []int64) {
	m, selected, numbers := s.m, s.top.selected, s.numberGroups(t, spec.Keys)
	for call, input := range spec.Inputs {
		cells, width := t.cells[call:], int32(len(t.Calls))
		switch fold := t.Calls[call].Fold; {
		case input.Source == isa.FoldRows && weights == nil:
			for _, number := range numbers {
				cells[number*width].total++
			}
		case input.Source == isa.FoldRows:
			for j, number := range numbers {
				cells[number*width].total = addCounts(cells[number*width].total, weights[j])
			}
		default:
			values, j := &s.columns[input.Operand], 0
			if fold == builtin.FoldSum && values.kind == value.IntKind && weights == nil && !t.Calls[call].Distinct {
				j = sumByGroup(cells, width, numbers, values.bits, selected)
			}
			for ; j < len(selected); j++ {
				t.choose(int(numbers[j]))
				t.addArgument(m, call, values.at(selected[j]), timesAt(weights, j))
			}
		}
	}
}

// sumByGroup returns how many of the selected values it added, which is all of them unless a sum would overflow.
func sumByGroup(cells []cell, width int32, numbers []int32, values []int64, selected []int32) int {
	for j, i := range selected {
		c := &cells[numbers[j]*width]
		sum, ok := addInts(c.total, values[i])
		if !ok {
			return j
		}
		c.total, c.hasTotal = sum, true
	}
	return len(selected)
}

// recentKey is an entry of a table's cache for keys that are one unboxed value.
type recentKey struct {
	bits   int64
	number int32
	kind   value.Kind // boxed for no entry
}

const recentKeyBits = 12

// numberGroups returns the group of each selected neighbour, and adds those that are new.
func (s *search) numberGroups(t *table, columns []int32) []int32 {
	m, selected, first := s.m, s.top.selected, &s.columns[columns[0]]
	m.groupNumbers, m.groupKeys = sized(m.groupNumbers, len(selected)), sized(m.groupKeys, len(columns))
	numbers, keys, unboxed := m.groupNumbers, m.groupKeys, len(columns) == 1 && first.kind != boxed
	if unboxed && t.recent == nil && first.kind != value.NodeKind && t.lookups > 1<<recentKeyBits {
		t.recent = make([]recentKey, 1<<recentKeyBits)
	}
	t.lookups += len(selected)
	var uncached recentKey
	for j, i := range selected {
		if t.groups.bare && first.kind == value.NodeKind {
			t.groupNodes(m, numbers[j:], first.bits, selected[j:])
			break
		}
		entry := &uncached
		if unboxed && t.recent != nil {
			const golden = 0x9e3779b97f4a7c15
			if entry = &t.recent[uint64(first.bits[i])*golden>>(64-recentKeyBits)]; entry.bits == first.bits[i] && entry.kind == first.kind {
				numbers[j] = entry.number
				continue
			}
			entry.bits, entry.kind = first.bits[i], first.kind
		}
		for k, number := range columns {
			keys[k] = s.columns[number].at(i)
		}
		t.group(m, keys)
		numbers[j], entry.number = int32(t.number), int32(t.number)
	}
	return numbers
}

// groupNodes is numberGroups for a table of bare nodes.
func (t *table) groupNodes(m *Machine, numbers []int32, nodes []int64, positions []int32) {
	before := t.groups.count
	t.groups.numberNodes(m, numbers, nodes, positions)
	t.addGroups(m, t.groups.count-before, 0)
}
