package interp

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// table holds groups of rows, each with a cell for each aggregate.
type table struct {
	*isa.TableSpec
	groups  tuples
	cells   []cell
	current []cell
	inputs  []tuples // of each distinct aggregate: values, after their group's number if there are keys
	number  int      // of the current group
	drained int
	held    int64
}

// cell is one aggregate of one group. Counts, sums of integers and means of numbers need no accumulator.
type cell struct {
	total       int64
	sum         float64 // for a mean of numbers, which total counts
	hasTotal    bool
	accumulator builtin.Accumulator
}

const cellBytes = 96

func (t *table) clear() {
	t.groups.clear()
	for i := range t.inputs {
		t.inputs[i].clear()
	}
	if len(t.cells) > minSlots {
		t.cells = nil
	}
	clear(t.cells)
	t.TableSpec, t.cells, t.current, t.drained, t.held = nil, t.cells[:0], nil, 0, 0
}

func (t *table) begin(m *Machine, spec *isa.TableSpec) {
	m.resize(&t.held, 0)
	t.clear()
	t.inputs = sized(t.inputs, len(spec.Calls))
	if t.TableSpec = spec; spec.Keyless {
		t.group(m, nil)
	}
	if len(spec.Shareable) > 0 {
		m.sharing.table = spec
	}
}

// group makes the group of the keys current, and reports whether it is new.
func (t *table) group(m *Machine, keys []value.Value) bool {
	bytes := m.spendOn(keys...)
	number, added := t.groups.add(m, keys)
	if added {
		m.hold(&t.held, bytes+tupleOverhead+cellBytes*int64(len(t.Calls)))
		reserve(m, &t.cells, len(t.Calls))
		t.cells = append(t.cells, make([]cell, len(t.Calls))...)
	}
	t.choose(number)
	return added
}

func (t *table) choose(number int) {
	t.number, t.current = number, t.cells[number*len(t.Calls):][:len(t.Calls)]
}

func (t *table) accumulate(m *Machine, call int) {
	spec := &t.Calls[call]
	if len(spec.Args) == 0 {
		t.current[call].total++
		return
	}
	t.addArgument(m, call, m.regs[spec.Args[0]])
}

// addArgument is add, for a value that a distinct aggregate may have had already.
func (t *table) addArgument(m *Machine, call int, v value.Value) {
	if t.Calls[call].Distinct && !v.IsUnknown() {
		bytes := m.spendOn(v)
		if _, added := t.inputs[call].add(m, []value.Value{value.Int(int64(t.number)), v}[one(t.Keyless):]); !added {
			return
		}
		m.hold(&t.held, bytes+3*value.Bytes+tupleOverhead) // two values, held twice while the set grows
	}
	t.add(m, call, v)
}

// add gives an aggregate of the current group its first argument. Any others are in their registers.
func (t *table) add(m *Machine, call int, v value.Value) {
	spec, c := &t.Calls[call], &t.current[call]
	switch {
	case v.IsUnknown():
		return
	case spec.Fold == builtin.FoldCount:
		c.total++
		return
	case spec.Fold == builtin.FoldSum && v.Kind() == value.IntKind:
		if sum, ok := addInts(c.total, v.Int()); ok {
			c.total, c.hasTotal = sum, true
			return
		}
	case spec.Fold == builtin.FoldMean:
		c.addToMean(m, spec, v, 1)
		return
	case spec.Retains:
		m.hold(&t.held, v.Size()+value.Bytes) // a list is held twice while it grows
	}
	c.feed(m, spec, v)
}

func (c *cell) feed(m *Machine, spec *isa.AggregateSpec, v value.Value) {
	if c.accumulator == nil {
		c.accumulator = spec.New()
	}
	args := m.operands(spec.Args)
	args[0] = v
	check(c.accumulator.Add(&m.env, args))
}

// addToMean adds the sum of some values. Numbers go to sum, and durations to an accumulator that sums them.
func (c *cell) addToMean(m *Machine, spec *isa.AggregateSpec, sum value.Value, values int64) {
	switch {
	case sum.IsNumber() && c.accumulator == nil:
		c.sum += sum.Float()
	case sum.Kind() == value.DurationKind && (c.accumulator != nil || c.total == 0):
		if c.accumulator == nil {
			c.accumulator = standard.Aggregate(ir.FuncSum).New()
		}
		c.feed(m, spec, sum)
	default: // the aggregate has the words for what is wrong
		var refusing cell
		refusing.feed(m, spec, sum)
		refusing.feed(m, spec, c.sumOfMean(m))
	}
	c.total += values
}

func (c *cell) sumOfMean(m *Machine) value.Value {
	if c.accumulator == nil {
		return value.Float(c.sum)
	}
	return must(c.accumulator.Result(&m.env))
}

func (c *cell) result(m *Machine, spec *isa.AggregateSpec) value.Value {
	switch {
	case spec.Fold == builtin.FoldMean && c.total > 0:
		return m.applyStandard("divide", c.sumOfMean(m), value.Int(c.total))
	case spec.Fold == builtin.FoldCount, c.hasTotal && c.accumulator == nil:
		return value.Int(c.total)
	case c.hasTotal:
		c.feed(m, spec, value.Int(c.total))
	case c.accumulator == nil:
		c.accumulator = spec.New()
	}
	return must(c.accumulator.Result(&m.env))
}

func (t *table) next(m *Machine) bool {
	if t.drained == t.groups.count {
		return false
	}
	m.spend(1)
	for i, key := range t.groups.at(t.drained, len(t.Keys)) {
		m.regs[t.Results[i]] = key
	}
	for i, r := range t.Results[len(t.Keys):] {
		m.regs[r] = t.cells[t.drained*len(t.Calls)+i].result(m, &t.Calls[i])
	}
	t.drained++
	return true
}

// merge adds the groups of other, whose aggregates all fold.
func (t *table) merge(m *Machine, other *table) {
	for number := range other.groups.count {
		t.group(m, other.groups.at(number, len(t.Keys)))
		for i := range t.Calls {
			switch c := &other.cells[number*len(t.Calls)+i]; {
			case t.Calls[i].Fold == builtin.FoldCount:
				t.current[i].total += c.total
			case t.Calls[i].Fold == builtin.FoldMean:
				if c.total > 0 {
					t.current[i].addToMean(m, &t.Calls[i], c.sumOfMean(m), c.total)
				}
			case c.hasTotal || c.accumulator != nil:
				t.add(m, i, c.result(m, &t.Calls[i]))
			}
		}
	}
}
