package interp

import (
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// cell is one aggregate of one group. A count needs no more, nor does the sum, the least or the greatest of integers.
type cell struct {
	total    int64 // for a mean, the number of values
	extra    int32 // its place in the table's, plus one
	hasTotal bool
}

// extra is the rest of an aggregate's state.
type extra struct {
	sum         float64 // of a sum's floats, or a mean's numbers
	hasSum      bool
	accumulator builtin.Accumulator
}

const extraBytes = 96

func (t *table) extraOf(m *Machine, c *cell) *extra {
	if c.extra == 0 {
		m.hold(&t.held, extraBytes)
		reserve(m, &t.extras, 1)
		t.extras = append(t.extras, extra{})
		c.extra = int32(len(t.extras))
	}
	return &t.extras[c.extra-1]
}

// add gives an aggregate of the current group its first argument, some times. Any others are in their registers.
func (t *table) add(m *Machine, call int, v value.Value, times int64) {
	spec, c := &t.Calls[call], &t.current[call]
	if v.IsUnknown() {
		return
	}
	switch spec.Fold {
	case builtin.FoldCount:
		c.total = addCounts(c.total, times)
	case builtin.FoldSum:
		t.addToSum(m, spec, c, m.repeated(v, times))
	case builtin.FoldMean:
		if v.IsNumber() {
			v = value.Float(v.Float())
		}
		t.addToMean(m, spec, c, m.repeated(v, times), times)
	case builtin.FoldMin, builtin.FoldMax:
		t.addToExtremum(m, spec, c, v)
	default:
		for range times {
			if m.spend(1); spec.Retains {
				m.hold(&t.held, v.Size()+value.Bytes) // a list is held twice while it grows
			}
			t.extraOf(m, c).feed(m, spec, v)
		}
	}
}

// repeated returns the sum of so many of v. What cannot be summed it leaves for the aggregate to refuse.
func (m *Machine) repeated(v value.Value, times int64) value.Value {
	if times == 1 || !kinds.Quantity.Has(v.Kind()) {
		return v
	}
	if product, ok := multiplyInts(v.Int(), times); v.Kind() == value.IntKind && ok && times != tooMany {
		return value.Int(product)
	}
	return m.applyStandard(ir.FuncMultiply, v, countOf(times))
}

func (x *extra) feed(m *Machine, spec *isa.AggregateSpec, v value.Value) {
	if x.accumulator == nil {
		x.accumulator = spec.New()
	}
	args := m.operands(spec.Args)
	args[0] = v
	check(x.accumulator.Add(&m.env, args))
}

func (t *table) addToSum(m *Machine, spec *isa.AggregateSpec, c *cell, v value.Value) {
	if sum, ok := addInts(c.total, v.Int()); v.Kind() == value.IntKind && ok {
		c.total, c.hasTotal = sum, true
	} else if x := t.extraOf(m, c); v.Kind() != value.FloatKind {
		x.feed(m, spec, v)
	} else if x.hasSum {
		x.sum += v.Float()
	} else {
		x.sum, x.hasSum = v.Float(), true
	}
}

func (t *table) addToExtremum(m *Machine, spec *isa.AggregateSpec, c *cell, v value.Value) {
	if v.Kind() == value.IntKind && c.extra == 0 {
		if !c.hasTotal || (v.Int() < c.total) == (spec.Fold == builtin.FoldMin) {
			c.total, c.hasTotal = v.Int(), true
		}
		return
	}
	t.settled(m, spec, c).feed(m, spec, v)
}

// addToMean adds the sum of some values. Numbers go to sum, and durations to an accumulator that sums them.
func (t *table) addToMean(m *Machine, spec *isa.AggregateSpec, c *cell, sum value.Value, values int64) {
	switch x := t.extraOf(m, c); {
	case sum.IsNumber() && x.accumulator == nil:
		x.sum += sum.Float()
	case sum.Kind() == value.DurationKind && (x.accumulator != nil || c.total == 0):
		if x.accumulator == nil {
			x.accumulator = standard.Aggregate(ir.FuncSum).New()
		}
		x.feed(m, spec, sum)
	default: // the aggregate has the words for what is wrong
		var refusing extra
		refusing.feed(m, spec, sum)
		refusing.feed(m, spec, x.sumOfMean(m))
	}
	c.total = addCounts(c.total, values)
}

func (x *extra) sumOfMean(m *Machine) value.Value {
	if x.accumulator == nil {
		return value.Float(x.sum)
	}
	return must(x.accumulator.Result(&m.env))
}

// settled hands what the cell has added up by itself to the aggregate's own accumulator.
func (t *table) settled(m *Machine, spec *isa.AggregateSpec, c *cell) *extra {
	x := t.extraOf(m, c)
	if x.hasSum {
		x.feed(m, spec, value.Float(x.sum))
	}
	if c.hasTotal {
		x.feed(m, spec, value.Int(c.total))
	}
	c.total, c.hasTotal, x.hasSum = 0, false, false
	return x
}

func (t *table) result(m *Machine, call int, c *cell) value.Value {
	switch spec := &t.Calls[call]; {
	case spec.Fold == builtin.FoldCount:
		return countOf(c.total)
	case c.extra == 0 && c.hasTotal:
		return value.Int(c.total)
	case c.extra == 0:
		return must(spec.New().Result(&m.env))
	case spec.Fold == builtin.FoldMean:
		return m.applyStandard("divide", t.extraOf(m, c).sumOfMean(m), countOf(c.total))
	default:
		return must(t.settled(m, spec, c).accumulator.Result(&m.env))
	}
}

// mergeCell adds a cell of another table to a group.
func (t *table) mergeCell(m *Machine, call, number int, other *table, theirs *cell) {
	switch spec, c := &t.Calls[call], &t.cells[number*len(t.Calls)+call]; {
	case spec.Fold == builtin.FoldCount:
		c.total = addCounts(c.total, theirs.total)
	case theirs.extra == 0 && *c == cell{}:
		*c = *theirs
	case theirs.extra == 0 && !theirs.hasTotal:
	case spec.Fold == builtin.FoldMean:
		t.addToMean(m, spec, c, other.extraOf(m, theirs).sumOfMean(m), theirs.total)
	default:
		t.choose(number)
		t.add(m, call, other.result(m, call, theirs), 1)
	}
}
