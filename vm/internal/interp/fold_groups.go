package interp

import (
	"slices"

	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// foldGroups is fold where the keys are columns, and so is every argument.
func (s *search) foldGroups(t *table, spec *isa.FoldSpec, weights []int64) {
	m, selected := s.m, s.top.selected
	var numbers, ends []int32
	if spec.ByStart {
		ends = s.sweep.runs(spec.Keys[0])
		numbers = s.numberGroups(t, spec.Keys, m.identity(len(ends)))
	} else {
		numbers = s.numberGroups(t, spec.Keys, selected)
	}
	for call, input := range spec.Inputs {
		cells, width, values := t.cells[call:], int32(len(t.Calls)), &s.columns[input.Operand]
		counts := input.Source == isa.FoldRows
		sums := !counts && t.Calls[call].Fold == builtin.FoldSum && values.kind == value.IntKind && weights == nil && !t.Calls[call].Distinct
		if ends != nil && counts && weights == nil {
			countRuns(cells, width, numbers, ends)
			continue
		}
		if ends != nil && sums && m.sumRuns(cells, width, numbers, ends, values.bits, selected) {
			continue
		}
		if ends != nil {
			numbers, ends = m.spreadRuns(numbers, ends), nil
		}
		switch j := 0; {
		case counts && weights == nil:
			for _, number := range numbers {
				cells[number*width].total++
			}
		case counts:
			for j, number := range numbers {
				cells[number*width].total = addCounts(cells[number*width].total, weights[j])
			}
		default:
			if sums {
				j = sumByGroup(cells, width, numbers, values.bits, selected)
			}
			for ; j < len(selected); j++ {
				t.choose(int(numbers[j]))
				t.addArgument(m, call, values.at(selected[j]), timesAt(weights, j))
			}
		}
	}
}

// A run is the selected neighbours in a row that are in one group. It is given by that group's number, and by where it ends in the selection.

func countRuns(cells []cell, width int32, numbers, ends []int32) {
	start := int32(0)
	for run, end := range ends {
		cells[numbers[run]*width].total += int64(end - start)
		start = end
	}
}

// sumRuns takes the differences of a running total, which needs no branch on the lengths of the runs. It adds nothing if a sum might overflow.
func (m *Machine) sumRuns(cells []cell, width int32, numbers, ends []int32, values []int64, selected []int32) bool {
	const small = 1 << 31
	m.weights = sized(m.weights, len(selected)+1)
	totals, total, large := m.weights, int64(0), int64(0)
	totals[0] = 0
	for j, i := range selected {
		v := values[i]
		total, large = total+v, large|(v+small)
		totals[j+1] = total
	}
	if uint64(large) >= 2*small || slices.ContainsFunc(numbers, func(number int32) bool { return uint64(cells[number*width].total+1<<61) >= 1<<62 }) {
		return false
	}
	start := int32(0)
	for run, end := range ends {
		c := &cells[numbers[run]*width]
		c.total, c.hasTotal, start = c.total+totals[end]-totals[start], true, end
	}
	return true
}

// spreadRuns returns the group of each selected neighbour.
func (m *Machine) spreadRuns(numbers, ends []int32) []int32 {
	m.groupNumbers = sized(numbers, int(ends[len(ends)-1]))
	for run, i := len(ends)-1, len(m.groupNumbers)-1; i >= 0; i-- { // backwards, so that it can be done in place
		if run > 0 && int32(i) < ends[run-1] {
			run--
		}
		m.groupNumbers[i] = numbers[run]
	}
	return m.groupNumbers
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

// numberGroups returns the group of the keys at each selected position, and adds those that are new.
func (s *search) numberGroups(t *table, columns, selected []int32) []int32 {
	m, first := s.m, &s.columns[columns[0]]
	m.groupNumbers, m.groupKeys = sized(m.groupNumbers, len(selected)), sized(m.groupKeys, len(columns))
	numbers, keys, unboxed := m.groupNumbers, m.groupKeys, len(columns) == 1 && first.kind != boxed
	if unboxed && t.recent == nil && first.kind != value.NodeKind && t.lookups > 1<<recentKeyBits {
		t.recent = make([]recentKey, 1<<recentKeyBits)
	}
	if t.lookups += len(selected); unboxed {
		t.groups.warm(first, selected)
	}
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
