package interp

import (
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// loop is the state of an iteration over items, a range, nodes or the rows of a call.
type loop struct {
	items []value.Value
	only  [1]value.Value

	ranging          bool
	next, last, step int64

	nodes    []value.NodeID
	found    []value.NodeID // backs nodes after a lookup
	more     func() []value.NodeID
	shared   *sharedScan // that more reads, once helpers do too
	borrowed bool        // the nodes are another machine's, and this one halts after them

	rows rows
}

func (l *loop) close() {
	if l.rows != nil {
		l.rows.close()
	}
	*l = loop{found: l.found[:0]}
}

// iterate reports false if list is unknown.
func (l *loop) iterate(list value.Value, lenient bool) bool {
	l.items, l.ranging = list.List(), false
	switch {
	case list.IsUnknown():
		return false
	case list.Kind() == value.ListKind:
	case lenient:
		l.only[0] = list
		l.items = l.only[:]
	default:
		failf(diag.TypeError, "expected a list, but got %v", list.Kind())
	}
	return true
}

// iterateRange reports false if the library must check the operands.
func (l *loop) iterateRange(operands []value.Value) bool {
	bounds := [3]int64{2: 1}
	for i, v := range operands {
		if v.Kind() != value.IntKind {
			return false
		}
		bounds[i] = v.Int()
	}
	l.items, l.ranging, l.next, l.last, l.step = nil, true, bounds[0], bounds[1], bounds[2]
	return l.step != 0
}

func (l *loop) nextItem(dst *value.Value) bool {
	switch {
	case len(l.items) > 0:
		*dst, l.items = l.items[0], l.items[1:]
	case !l.ranging || l.step > 0 && l.next > l.last || l.step < 0 && l.next < l.last:
		return false
	default:
		*dst = value.Int(l.next)
		l.next, l.ranging = addInts(l.next, l.step)
	}
	return true
}

func (l *loop) scan(batches func() []value.NodeID) { l.nodes, l.more, l.shared = nil, batches, nil }

// refill reports whether there are more nodes, and has some at hand if so.
func (l *loop) refill() bool {
	if len(l.nodes) == 0 && l.more != nil {
		if l.nodes = l.more(); len(l.nodes) == 0 {
			l.more = nil
		}
	}
	return len(l.nodes) > 0
}

func (l *loop) nextNode(dst *value.Value) bool {
	if !l.refill() {
		return false
	}
	*dst, l.nodes = value.Node(l.nodes[0]), l.nodes[1:]
	return true
}

func (m *Machine) lookup(l *loop, by ir.Lookup, label, property int32, v value.Value) {
	found := l.found[:0]
	if by == ir.ByProperty {
		if m.snapshot != nil {
			m.await(m.snapshot.IndexChore(m.symbols[property].symbol))
		}
		// The index finds what is equivalent, which is more than is equal only where v holds a null or NaN.
		if m.holds(isa.Comparison(ir.Eq, ir.ThreeValued), v, v) {
			found = m.graph.NodesByProperty(found, m.symbols[label].symbol, m.symbols[property].symbol, v)
		}
	} else if node, ok := m.uniqueNode(by, v); ok && (m.Names[label] == "" || m.hasLabel(value.Node(node), label).IsTrue()) {
		found = append(found, node)
	}
	l.found, l.nodes, l.more = found, found, nil
}

func (m *Machine) uniqueNode(by ir.Lookup, v value.Value) (value.NodeID, bool) {
	if v.Kind() == value.FloatKind && value.Equivalent(v, value.Int(int64(v.Float()))) {
		v = value.Int(int64(v.Float()))
	}
	switch {
	case by == ir.ByKey && (v.Kind() == value.IntKind || v.Kind() == value.StringKind):
		return m.graph.NodeByKey(v)
	case by == ir.ByKeyText && v.Kind() == value.StringKind:
		return store.NodeByKeyText(m.graph, v.Str())
	case by == ir.ByID && v.Kind() == value.IntKind:
		id, found := m.graph.BySerial(schema.Node, v.Int())
		return value.NodeID(id), found
	default:
		return value.NoNode, false
	}
}

// collector builds a list.
type collector struct {
	items []value.Value
	held  int64
}

func (c *collector) begin(m *Machine) {
	c.items = nil
	m.resize(&c.held, 0)
}

func (c *collector) add(m *Machine, item value.Value) {
	m.hold(&c.held, item.Size()+value.Bytes) // a list is held twice while it grows
	reserve(m, &c.items, 1)
	c.items = append(c.items, item)
}

func (c *collector) end(m *Machine) value.Value {
	list := value.List(c.items)
	c.begin(m)
	return list
}
