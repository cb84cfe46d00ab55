package interp

import (
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// table holds groups of rows, each with a cell for each aggregate.
type table struct {
	*isa.TableSpec
	groups  tuples
	cells   []cell
	extras  []extra
	current []cell
	number  int         // of the current group
	inputs  []tuples    // of each distinct aggregate: values, after their group's number if there are keys
	recent  []recentKey // once there have been enough lookups to pay for it
	lookups int
	drained int
	held    int64

	built    bool // for a hash join
	builtFor []value.Value
	around   *isa.TableSpec // of the stage that was being shared when the filling began
	lender   *table         // of the machine that this one helps, to be probed instead
}

const (
	cellBytes = 32 // with room to grow
	// maxKeptCells bounds what an empty table keeps for its next groups.
	maxKeptCells = 1 << 22
)

func (t *table) clear() {
	t.groups.clear()
	for i := range t.inputs {
		t.inputs[i].clear()
	}
	if cap(t.cells) > maxKeptCells {
		t.cells = nil
	}
	if len(t.extras) > minSlots {
		t.extras = nil
	}
	clear(t.extras)
	clear(t.builtFor)
	t.TableSpec, t.cells, t.extras, t.current, t.recent = nil, t.cells[:0], t.extras[:0], nil, nil
	t.lookups, t.drained, t.held, t.built, t.lender = 0, 0, 0, false, nil
}

func (t *table) begin(m *Machine, spec *isa.TableSpec) {
	m.resize(&t.held, 0)
	t.clear()
	t.inputs = sized(t.inputs, len(spec.Calls))
	if t.TableSpec = spec; spec.Keyless {
		t.group(m, nil)
	}
	if len(spec.Shareable) > 0 && m.sharing.builds == 0 {
		m.sharing.table = spec
	}
}

// group makes the group of the keys current, and reports whether it is new.
func (t *table) group(m *Machine, keys []value.Value) bool {
	bytes := m.spendOn(keys...)
	number, added := t.groups.add(m, keys)
	if added {
		t.addGroups(m, 1, bytes)
	}
	t.choose(number)
	return added
}

// addGroups makes the cells of new groups, whose keys take so many bytes each.
func (t *table) addGroups(m *Machine, groups int, keyBytes int64) {
	m.hold(&t.held, int64(groups)*(keyBytes+tupleOverhead+cellBytes*int64(len(t.Calls))))
	n, more := len(t.cells), groups*len(t.Calls)
	reserve(m, &t.cells, more)
	t.cells = t.cells[:n+more]
	clear(t.cells[n:])
}

func (t *table) choose(number int) {
	t.number, t.current = number, t.cells[number*len(t.Calls):][:len(t.Calls)]
}

// weight returns how many times the row in the registers counts.
func (t *table) weight(m *Machine) int64 {
	times := int64(1)
	for _, r := range t.Weights {
		times = multiplyCounts(times, m.regs[r].Int())
	}
	return times
}

func (t *table) accumulate(m *Machine, call int) {
	if spec := &t.Calls[call]; len(spec.Args) == 0 {
		t.current[call].total = addCounts(t.current[call].total, t.weight(m))
	} else {
		t.addArgument(m, call, m.regs[spec.Args[0]], t.weight(m))
	}
}

// addArgument is add, for a value that a distinct aggregate may have had already.
func (t *table) addArgument(m *Machine, call int, v value.Value, times int64) {
	if t.Calls[call].Distinct && !v.IsUnknown() {
		bytes := m.spendOn(v)
		if _, added := t.inputs[call].add(m, []value.Value{value.Int(int64(t.number)), v}[one(t.Keyless):]); !added {
			return
		}
		m.hold(&t.held, bytes+3*value.Bytes+tupleOverhead) // two values, held twice while the set grows
		times = 1
	}
	t.add(m, call, v, times)
}

func (t *table) next(m *Machine) bool {
	if t.Top != nil {
		t.skipUnwanted(m)
	}
	if t.drained == t.groups.count {
		return false
	}
	m.spend(1)
	for i, key := range t.groups.at(t.drained, len(t.Keys)) {
		m.regs[t.Results[i]] = key
	}
	for i, r := range t.Results[len(t.Keys):] {
		m.regs[r] = t.result(m, i, &t.cells[t.drained*len(t.Calls)+i])
	}
	t.drained++
	return true
}

// skipUnwanted passes over the groups whose integer total is worse than all of a top that is full.
func (t *table) skipUnwanted(m *Machine) {
	b, fold := &m.buffers[t.Top.Buffer], t.Calls[t.Top.Call].Fold
	if !b.cutoff || b.worstWanted().Kind() != value.IntKind || fold == builtin.FoldMean {
		return
	}
	flip, first := -int64(one(b.Keys[0].Descending)), t.drained
	for worst := b.worstWanted().Int() ^ flip; t.drained < t.groups.count; t.drained++ {
		if c := &t.cells[t.drained*len(t.Calls)+int(t.Top.Call)]; c.total^flip <= worst || c.extra != 0 || !c.hasTotal && fold != builtin.FoldCount {
			break
		}
	}
	m.spend(t.drained - first)
}

// merge adds the groups of other, whose aggregates all fold.
func (t *table) merge(m *Machine, other *table) {
	numbers := t.mergeGroups(m, other)
	for call := range t.Calls {
		if t.Calls[call].Distinct {
			t.mergeInputs(m, call, &other.inputs[call], numbers)
			continue
		}
		for theirs, number := range numbers {
			t.mergeCell(m, call, int(number), other, &other.cells[theirs*len(t.Calls)+call])
		}
		m.spend(len(numbers))
	}
}

// mergeGroups returns the number that each group of other has in t.
func (t *table) mergeGroups(m *Machine, other *table) []int32 {
	numbers := make([]int32, other.groups.count)
	if other.groups.bare && t.groups.bare {
		var nodes [batchEdges]int64
		for first := 0; first < len(numbers); first += len(nodes) {
			positions := m.identity(min(len(nodes), len(numbers)-first))
			widenInto(nodes[:len(positions)], other.groups.nodes[first:], positions)
			t.groupNodes(m, numbers[first:], nodes[:], positions)
		}
		return numbers
	}
	for theirs := range numbers {
		t.group(m, other.groups.at(theirs, len(t.Keys)))
		numbers[theirs] = int32(t.number)
	}
	return numbers
}

func (t *table) mergeInputs(m *Machine, call int, inputs *tuples, numbers []int32) {
	for i := range inputs.count {
		input, theirs := inputs.at(i, 2-one(t.Keyless)), int64(0)
		if !t.Keyless {
			theirs = input[0].Int()
		}
		t.choose(int(numbers[theirs]))
		t.addArgument(m, call, input[len(input)-1], 1)
		m.spend(1)
	}
}
