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
	for call, input := range spec.Inputs {
		switch input.Source {
		case isa.FoldRows:
			t.current[call].total += int64(len(f.selected))
		case isa.FoldRegister:
			t.addRepeatedly(m, call, m.regs[input.Operand], len(f.selected))
		case isa.FoldLength:
			t.addRepeatedly(m, call, value.Int(int64(s.tree[f.at].depth)+1), len(f.selected))
		case isa.FoldNode:
			for _, i := range f.selected {
				t.add(m, call, value.Node(f.list.Nodes[i]))
			}
		case isa.FoldNodeProperty:
			foldProperty(s, t, call, schema.Node, f.list.Nodes, input.Operand)
		case isa.FoldEdgeProperty:
			foldProperty(s, t, call, schema.Edge, f.list.Edges, input.Operand)
		}
	}
}

func (t *table) addRepeatedly(m *Machine, call int, v value.Value, times int) {
	switch fold := t.Calls[call].Fold; {
	case v.IsUnknown():
		return
	case fold == builtin.FoldCount:
		t.current[call].total += int64(times)
		return
	case fold != builtin.FoldSum:
		times = 1
	case v.Kind() == value.IntKind && bits.Len64(uint64(max(v.Int(), -v.Int())))+bits.Len(uint(times)) < 63:
		v, times = value.Int(v.Int()*int64(times)), 1
	}
	for range times {
		t.add(m, call, v)
	}
}

func foldProperty[ID value.NodeID | value.EdgeID](s *search, t *table, call int, element schema.Element, ids []ID, property int32) {
	f, m := s.top, s.m
	if run := m.numericRun(element, property); t.Calls[call].Fold == builtin.FoldSum && run.Ints != nil {
		if sum, ok := sumInts(f, ids, run.Ints, ID(run.First)); ok {
			t.add(m, call, value.Int(sum))
			return
		}
	}
	for _, i := range f.selected {
		t.add(m, call, m.property(element, uint32(ids[i]), property))
	}
}

// sumInts fails if an id is outside the column, or the sum overflows.
func sumInts[ID value.NodeID | value.EdgeID](f *frame, ids []ID, column []int64, first ID) (sum int64, ok bool) {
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
