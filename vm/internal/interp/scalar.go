package interp

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// name is one of the program's names, as the graph of this run knows it.
type name struct {
	symbol  store.Symbol
	hasRuns [2]bool
	runs    [2]store.Run      // by element
	numbers [2]*store.Numbers // by side
}

func (m *Machine) bindNames() {
	m.symbols = sized(m.symbols, len(m.Names))
	symbols := m.graph.Symbols()
	for i, text := range m.Names {
		if m.snapshot != nil {
			m.symbols[i].symbol = symbols.Lookup(text)
		} else {
			m.symbols[i].symbol = symbols.Intern(text) // it may come into use during the run
		}
	}
}

// numericRun returns the part of a property that can be read without a call.
func (m *Machine) numericRun(element schema.Element, property int32) *store.Run {
	n := &m.symbols[property]
	if !n.hasRuns[element] {
		m.loadRun(element, n)
	}
	return &n.runs[element]
}

func (m *Machine) loadRun(element schema.Element, n *name) {
	if n.hasRuns[element] = true; m.snapshot != nil {
		n.runs[element] = m.snapshot.Run(element, n.symbol)
	}
}

func (m *Machine) property(element schema.Element, id uint32, property int32) value.Value {
	run := m.numericRun(element, property)
	if at := run.Place(id); at < uint(len(run.Ints)) {
		return value.Int(run.Ints[at])
	} else if at < uint(len(run.Floats)) {
		return value.Float(run.Floats[at])
	}
	return m.graph.Property(element, id, m.symbols[property].symbol)
}

func (m *Machine) propertyOf(of value.Value, property int32) value.Value {
	switch {
	case of.Kind() == value.NodeKind && of.View() == nil:
		return m.property(schema.Node, uint32(of.Node()), property)
	case of.Kind() == value.EdgeKind && of.View() == nil:
		return m.property(schema.Edge, uint32(of.Edge()), property)
	default:
		return must(m.env.Property(of, m.Names[property]))
	}
}

func (m *Machine) hasLabel(of value.Value, label int32) value.Value {
	switch symbol := m.symbols[label].symbol; {
	case of.Kind() == value.NodeKind && of.View() == nil:
		return value.Bool(slices.Contains(m.graph.Labels(of.Node()), symbol))
	case of.Kind() == value.EdgeKind:
		return value.Bool(m.graph.Type(of.Edge()) == symbol)
	default:
		return must(m.env.HasLabel(of, m.Names[label]))
	}
}

func (m *Machine) compare(x uint8, a, b value.Value) value.Value {
	m.spendOn(a, b)
	return builtin.Compare(isa.RelationOf(x), isa.RulesOf(x), a, b)
}

// holds reports whether a comparison is true.
func (m *Machine) holds(x uint8, a, b value.Value) bool {
	if a.Kind() == value.IntKind && b.Kind() == value.IntKind {
		return isa.RelationOf(x).Holds(cmp.Compare(a.Int(), b.Int()))
	}
	return m.compare(x, a, b).IsTrue()
}

// truth returns v, which must be a boolean, null or empty.
func truth(v value.Value) value.Value {
	if v.Kind() > value.BoolKind {
		notBoolean(v)
	}
	return v
}

func notBoolean(v value.Value) { failf(diag.TypeError, "expected a boolean, but got %v", v.Kind()) }

// connect adds a term to an And or an Or, and reports whether it was the one that decides.
func connect(sofar, term value.Value, decisive bool) (value.Value, bool) {
	switch {
	case truth(term).Kind() == value.BoolKind && term.IsTrue() == decisive:
		return term, true
	case term.Kind() < sofar.Kind(): // null outweighs empty, which outweighs a boolean
		return term, false
	default:
		return sofar, false
	}
}

func not(v value.Value) value.Value {
	if truth(v).IsUnknown() {
		return v
	}
	return value.Bool(!v.IsTrue())
}

// natural checks a count. openCypher classes a bad one as a syntax error, even at run time.
func natural(v value.Value, nullable bool) value.Value {
	switch {
	case nullable && v.IsNull():
		return value.Int(math.MaxInt64)
	case v.Kind() != value.IntKind:
		failf(diag.SyntaxError, "expected an integer that is not negative, but got %v", v.Kind())
	case v.Int() < 0:
		failf(diag.SyntaxError, "expected an integer that is not negative, but got %v", v)
	}
	return v
}

// operands gathers registers in a slice that is valid until the next call.
func (m *Machine) operands(regs []isa.Reg) []value.Value {
	m.args = sized(m.args, len(regs))
	for i, r := range regs {
		m.args[i] = m.regs[r]
	}
	return m.args
}

func (m *Machine) call(dst isa.Reg, c *isa.Call) { m.store(dst, m.apply(c, m.operands(c.Args))) }

func (m *Machine) apply(c *isa.Call, args []value.Value) value.Value {
	result := must(c.Function.ApplyAs(c.Spelling, &m.env, args))
	if c.Function.Traits&builtin.Hosted != 0 {
		m.checkpoint() // nothing says how long it took
	}
	return result
}

// standard is the library without a host's additions.
var standard *builtin.Library

func (m *Machine) applyStandard(function string, a, b value.Value) value.Value {
	m.args = append(m.args[:0], a, b)
	return must(standard.Function(function).Apply(&m.env, m.args))
}

func (m *Machine) arithmetic(dst isa.Reg, c *isa.Call, subtract bool) {
	if a, b := m.regs[c.Args[0]], m.regs[c.Args[1]]; a.Kind() == value.IntKind && b.Kind() == value.IntKind && b.Int() != math.MinInt64 {
		term := b.Int()
		if subtract {
			term = -term
		}
		if sum, ok := addInts(a.Int(), term); ok {
			m.regs[dst] = value.Int(sum)
			return
		}
	}
	m.call(dst, c)
}

func addInts(a, b int64) (sum int64, ok bool) {
	sum = a + b
	return sum, (a^sum)&(b^sum) >= 0
}

func multiplyInts(a, b int64) (product int64, ok bool) {
	high, low := bits.Mul64(uint64(a), uint64(b))
	high -= uint64(a>>63&b) + uint64(b>>63&a) // that of the signed product
	return int64(low), int64(high) == int64(low)>>63
}

func (m *Machine) makeList(dst isa.Reg, c *isa.Call) {
	m.store(dst, value.List(slices.Clone(m.operands(c.Args))))
}

func (m *Machine) makeMap(dst isa.Reg, c *isa.Call) {
	entries := make([]value.Entry, len(c.Args))
	for i, r := range c.Args {
		entries[i] = value.Entry{Key: c.Keys[i], Value: m.regs[r]}
	}
	m.store(dst, value.Map(entries))
}

func (m *Machine) mask(c *isa.Call) value.Value {
	v := m.regs[c.Args[0]]
	if v.Kind() == value.ListKind {
		check(m.budget.Afford(m.spendOn(v)))
	}
	return v.Through(c.View)
}
