package interp

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// isBuiltFor reports whether the table of a hash join was filled when its inputs had these values.
func (t *table) isBuiltFor(inputs []value.Value) bool {
	return t.built && slices.EqualFunc(t.builtFor, inputs, func(a, b value.Value) bool {
		same := a.Kind() == value.ListKind && len(a.List()) > 0 && len(a.List()) == len(b.List()) && &a.List()[0] == &b.List()[0]
		return same || identical(a, b) && a.View() == b.View()
	})
}

func (t *table) noteBuilt(inputs []value.Value) {
	t.built, t.builtFor = true, append(t.builtFor[:0], inputs...)
}

// probe is ir.HashJoin.
func (t *table) probe(m *Machine, keys []value.Value, rules ir.Rules) value.Value {
	m.spendOn(keys...)
	number := t.groups.find(keys)
	// Groups go by equivalence, which is more than equality only where a key holds a null or NaN.
	if number != none && slices.ContainsFunc(keys, func(v value.Value) bool { return !m.holds(isa.Comparison(ir.Eq, rules), v, v) }) {
		number = none
	}
	switch {
	case len(t.Calls) == 0:
		return value.Bool(number != none)
	case number == none:
		return t.result(m, 0, &cell{})
	default:
		return t.result(m, 0, &t.cells[number])
	}
}

func (s *search) probeColumn(number int32, t *table, c *isa.Call, rules ir.Rules) {
	first := &s.columns[c.Args[0]]
	if t.groups.indexed && first.kind == value.NodeKind && (len(t.Calls) == 0 || t.Calls[0].Fold == builtin.FoldCount) {
		s.probeNodes(number, t, first.bits)
		return
	}
	keys := sized(s.m.groupKeys, len(c.Args))
	s.m.groupKeys = keys
	s.compute(number, func(i int32) value.Value {
		for k, source := range c.Args {
			keys[k] = s.columns[source].at(i)
		}
		return t.probe(s.m, keys, rules)
	})
}

// probeNodes looks up the counts of some nodes, or whether they have a group.
func (s *search) probeNodes(number int32, t *table, nodes []int64) {
	kind := value.IntKind
	if len(t.Calls) == 0 {
		kind = value.BoolKind
	}
	t.groups.byNode = fitted(t.groups.byNode, s.m.graph.NodeLimit())
	_, out := s.output(number, kind)
	for _, i := range s.top.selected {
		if out[i] = int64(t.groups.byNode[nodes[i]]); out[i] != 0 && kind == value.IntKind {
			out[i] = t.cells[out[i]-1].total
		} else {
			out[i] = min(out[i], 1)
		}
	}
}
