package interp

import (
	"cmp"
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

// beginBuild reports whether the table must be filled. Helpers may share that work, unless the stage around it has some
// already, or a fallback could break it off. None starts on that stage meanwhile, since it would have to fill a table of its own.
func (t *table) beginBuild(m *Machine, inputs []value.Value) bool {
	if t.lender != nil || t.isBuiltFor(inputs) {
		return false
	}
	if sh := &m.sharing; sh.builds > 0 || sh.team != nil || len(m.Handlers) > 0 {
		sh.builds++
	} else {
		t.around, sh.table, sh.checkpoints = sh.table, nil, 0
	}
	return true
}

// lendTo lets a helper probe t, if it will never be filled again and probing changes nothing in it.
func (t *table) lendTo(helpers *table) {
	if t.built && len(t.builtFor) == 0 && len(t.extras) == 0 {
		helpers.lender = t
	} else {
		helpers.lender = t.lender
	}
}

// probed returns the table that has the groups.
func (t *table) probed() *table { return cmp.Or(t.lender, t) }

func (t *table) endBuild(m *Machine, inputs []value.Value) {
	if sh := &m.sharing; sh.builds > 0 {
		sh.builds--
	} else {
		sh.table, sh.checkpoints = t.around, 0
	}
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
	if len(c.Args) == 1 {
		t.groups.warm(first, s.top.selected)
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
	_, out := s.output(number, kind)
	for _, i := range s.top.selected {
		if out[i] = 0; nodes[i] < int64(len(t.groups.byNode)) {
			out[i] = int64(t.groups.byNode[nodes[i]])
		}
		if out[i] != 0 && kind == value.IntKind {
			out[i] = t.cells[out[i]-1].total
		} else {
			out[i] = min(out[i], 1)
		}
	}
}
