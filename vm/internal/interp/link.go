package interp

import (
	"math"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// link counts the edges between two nodes. It probes their lists at first. Once one of the nodes has been asked about
// often enough to pay for it, it marks all of that node's neighbours, and intersecting a list with them is one pass.
type link struct {
	arcs  []arc
	bound bool

	anchor value.NodeID
	credit int     // the edges that could have been marked for what the probes have cost, less the anchor's degree
	marks  []uint8 // by node: how many edges lead there, or manyEdges
	marked []store.List
	ready  bool // the marks are the anchor's
}

const (
	manyEdges = math.MaxUint8
	probeCost = 32 // in edges marked
)

func (m *Machine) link(slot int32) *link {
	l := &m.links[slot]
	if !l.bound {
		l.arcs, l.bound, l.anchor = m.bindStep(l.arcs, m.Links[slot]), true, value.NoNode
	}
	return l
}

func (l *link) close() {
	l.unmark()
	clear(l.arcs)
	l.bound = false
}

func (l *link) unmark() {
	for _, list := range l.marked {
		for _, node := range list.Nodes {
			l.marks[node] = 0
		}
	}
	clear(l.marked)
	l.marked, l.ready = l.marked[:0], false
}

// prepare notes that a node is asked about for some others, and reports whether the marks can answer.
func (l *link) prepare(m *Machine, anchor value.NodeID, others int) bool {
	if anchor != l.anchor {
		l.unmark()
		l.anchor, l.credit = anchor, -m.listLengths(anchor, l.arcs, 0)-probeCost
	}
	if l.ready {
		return true
	}
	if l.credit += others * probeCost; l.credit > 0 && (m.snapshot != nil || m.remote) { // a write would outdate the marks
		l.mark(m)
	}
	return l.ready
}

func (l *link) mark(m *Machine) {
	for _, a := range l.arcs {
		packed, loose := m.graph.Neighbours(l.anchor, a.side, a.edgeType)
		l.marks, l.marked = fitted(l.marks, m.graph.NodeLimit()), append(l.marked, packed, loose)
	}
	for _, list := range l.marked {
		for _, node := range list.Nodes {
			l.marks[node] += uint8(one(l.marks[node] < manyEdges))
		}
		m.spend(len(list.Nodes))
	}
	if len(l.arcs) > 0 && l.marks[l.anchor] > 0 {
		l.marks[l.anchor] = manyEdges // a self-loop may be in two lists
	}
	l.ready = true
}

// count returns the number of edges from the anchor to a node.
func (l *link) count(m *Machine, to value.NodeID) int64 {
	switch {
	case l.ready && int(to) >= len(l.marks):
		return 0
	case l.ready && l.marks[to] != manyEdges:
		return int64(l.marks[to])
	default:
		return int64(len(m.edgesBetween(l.anchor, l.arcs, to)))
	}
}

// listLengths adds up the lists of the arcs at a node; those that arrive by them if flip is 1. It may count deleted edges.
func (m *Machine) listLengths(node value.NodeID, arcs []arc, flip store.Side) (n int) {
	if m.remote || !m.changed(node) {
		return m.countEdges(node, arcs, flip)
	}
	for i := range arcs {
		n += m.stored.Listed(node, arcs[i].side^flip, arcs[i].edgeType)
	}
	return n
}

// countEdges is listLengths without deleted edges, for which it may have to read the lists.
func (m *Machine) countEdges(node value.NodeID, arcs []arc, flip store.Side) (n int) {
	for i := range arcs {
		if a := &arcs[i]; a.packed != nil && flip == 0 && !m.changed(node) {
			from, to := a.packed.Range(node, a.edgeType)
			n += to - from
		} else {
			packed, loose := m.graph.Neighbours(node, a.side^flip, a.edgeType)
			n += len(packed.Nodes) + len(loose.Nodes)
		}
	}
	return n
}

// degree counts the edges of a node, and a self-loop once.
func (l *link) degree(m *Machine, node value.NodeID) int64 {
	n := m.countEdges(node, l.arcs, 0)
	for i, a := range l.arcs {
		if a.repeatsLoops {
			a.repeatsLoops = false
			for _, loop := range m.edgesBetween(node, []arc{a}, node) {
				n -= one(m.leavesBy(l.arcs[:i], loop))
			}
		}
	}
	return int64(n)
}

// degree is ir.Degree. Without hasEnd it ignores to.
func (m *Machine) degree(slot int32, of, to value.Value, hasEnd bool) value.Value {
	l, anchor := m.link(slot), m.presentNode(of)
	switch {
	case anchor == value.NoNode || hasEnd && m.presentNode(to) == value.NoNode:
		return value.Int(0)
	case !hasEnd:
		return value.Int(l.degree(m, anchor))
	}
	l.prepare(m, anchor, 1)
	return value.Int(l.count(m, to.Node()))
}

// keepLinked keeps the neighbours that are adjacent to a node, or the others.
func (s *search) keepLinked(slot int32, of value.Value, negated bool) bool {
	f, m := s.top, s.m
	l, anchor, nodes := m.link(slot), m.presentNode(of), f.list.Nodes
	switch {
	case anchor == value.NoNode:
		return negated
	case !negated && s.probeForLinked(anchor, l.arcs):
		return len(f.selected) > 0
	case !l.prepare(m, anchor, len(f.selected)):
		return f.keepIf(func(i int32) bool { return (l.count(m, nodes[i]) == 0) == negated })
	}
	l.marks = fitted(l.marks, m.graph.NodeLimit())
	if f.whole() {
		return f.narrowTo(positionsMarked(f.room(), nodes, l.marks, one(negated)))
	}
	room, n, marks, flip := f.room(), 0, l.marks, one(negated)
	for _, i := range f.selected {
		room[n] = i
		n += one(marks[nodes[i]] != 0) ^ flip
	}
	return f.narrowTo(n)
}

//go:noinline
func positionsMarked(room []int32, nodes []value.NodeID, marks []uint8, flip int) (n int) {
	for i, node := range nodes {
		room[n] = int32(i)
		n += one(marks[node] != 0) ^ flip
	}
	return n
}

// degreeColumn is degree for each selected neighbour. The first operand is the call's Fixed register, or else a column like the second.
func (s *search) degreeColumn(number, slot int32, c *isa.Call, fixed bool) {
	m, l, selected := s.m, s.m.link(slot), s.top.selected
	first, last, hasEnd := &s.columns[c.Args[0]], &s.columns[c.Args[len(c.Args)-1]], fixed || len(c.Args) > 1
	anchor := value.NoNode
	if fixed {
		anchor = m.presentNode(m.regs[c.Fixed])
	}
	switch nodes := last.kind == value.NodeKind; {
	case nodes && anchor != value.NoNode:
		l.prepare(m, anchor, len(selected))
		_, out := s.output(number, value.IntKind)
		for _, i := range selected {
			out[i] = l.count(m, value.NodeID(last.bits[i]))
		}
	case nodes && !hasEnd:
		s.prefetchColumn(last, l.arcs)
		_, out := s.output(number, value.IntKind)
		for _, i := range selected {
			out[i] = l.degree(m, value.NodeID(last.bits[i]))
		}
	case fixed:
		s.compute(number, func(i int32) value.Value { return m.degree(slot, m.regs[c.Fixed], last.at(i), true) })
	default:
		s.prefetchColumn(first, l.arcs)
		s.compute(number, func(i int32) value.Value { return m.degree(slot, first.at(i), last.at(i), hasEnd) })
	}
}
