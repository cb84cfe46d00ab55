package interp

import (
	"cmp"
	"math"
	"slices"

	"github.com/pathvm/pathvm/internal/pages"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// stateTable finds the labels that have a state, and keeps those that no other dominates: their Pareto front.
// The table of answers does the same for the results at each end.
type stateTable struct {
	keys       []int32 // the accumulators in which labels must agree to be compared at all
	dimensions []dimension
	byHops     bool // fewer steps in a bounded group are better
	answers    bool

	// Without keys, each of the first positions has arrays by node. The other states are hashed.
	layers []layer
	slots  []stateSlot
	hashed int
	next   []int32 // of each label: another of its front, or none
	nodes  int     // that a layer has room for
}

// dimension is an accumulator by which one label can be better than another.
type dimension struct {
	accumulator int32
	use         ir.Use
	tieBreak    bool // it counts only between labels of equal rank
}

type layer struct {
	seen   bitset
	closed bitset  // in a general table: the nodes whose fronts dominate anything
	head   []int32 // for each seen node, the first label of its front, plus one
	best   []rated // instead, if the table is not general and has a dimension
}

// rated is a label, and the ordinal of its one dimension.
type rated struct {
	rating int64
	id     int32
}

type stateSlot struct {
	hash uint32
	head int32 // plus one; 0 is a free slot
}

// maxLayers bounds the arrays by node that one search can have.
const maxLayers = 32

// planTables says what the two tables tell apart.
func (s *states) planTables() {
	table, answers := &s.table, &s.answers
	table.keys, table.dimensions, answers.keys, answers.dimensions = table.keys[:0], table.dimensions[:0], answers.keys[:0], answers.dimensions[:0]
	for i, a := range s.spec.Accumulators {
		if !a.Merged {
			table.add(int32(i), cmp.Or(a.State, a.Result), a.State == ir.Unread && s.Keep == ir.AllShortest)
		}
		if s.spec.Merge == ir.MergeBest {
			answers.add(int32(i), a.Result, true)
		}
	}
	table.byHops, answers.answers = false, true
	for group := range int32(len(s.Groups)) {
		table.byHops = table.byHops || s.countsHops && s.hopsMatter(group)
	}
	simple := len(table.dimensions) == 0 || len(table.dimensions) == 1 && table.dimensions[0].use != ir.Varied && !table.dimensions[0].tieBreak
	s.general = s.general || !simple || len(table.keys) > 0 || table.byHops
	s.ordinalKind = undecided
}

func (t *stateTable) add(accumulator int32, use ir.Use, tieBreak bool) {
	if use == ir.Exact {
		t.keys = append(t.keys, accumulator)
	} else if use != ir.Unread {
		t.dimensions = append(t.dimensions, dimension{accumulator, use, tieBreak})
	}
}

func (t *stateTable) fit(nodes int) { t.nodes = nodes }

// layer returns the arrays of a position, or nil if its states are hashed.
func (t *stateTable) layer(position int32) *layer {
	if len(t.keys) > 0 || position >= maxLayers {
		return nil
	}
	if int(position) >= len(t.layers) {
		t.layers = sized(t.layers, int(position)+1)
	}
	l := &t.layers[position]
	if len(l.seen) <= t.nodes/64 {
		l.seen.fit(t.nodes)
		l.closed.fit(t.nodes)
	}
	return l
}

func (t *stateTable) footprint() int { return 8*len(t.slots) + 4*len(t.next) }

func (t *stateTable) clear(labels []label) {
	for i := range t.layers {
		l := &t.layers[i]
		if len(l.seen) > t.nodes/64 {
			clearNodes(l.seen, labels)
			clearNodes(l.closed, labels)
		} else {
			clear(l.seen) // it has not been used since the graph grew
			clear(l.closed)
		}
	}
	t.layers, t.slots, t.hashed, t.next = t.layers[:0], nil, 0, t.next[:0]
}

// front returns the head of the front that a label belongs to: its first label plus one. If that is 0, the caller must set it.
func (t *stateTable) front(s *states, id int32) *int32 {
	node, position := s.labels[id].node, s.labels[id].position
	if t.answers {
		position = 0
	}
	if l := t.layer(position); l != nil {
		if l.head = fitted(l.head, t.nodes); !l.seen.has(node) {
			l.seen.add(node)
			l.head[node] = 0
		}
		return &l.head[node]
	}
	if 2*t.hashed >= len(t.slots) {
		t.grow(s.m)
	}
	sum := value.Mix(uint64(position), uint64(node))
	for _, a := range t.keys {
		v := s.valueOf(a, id)
		s.m.spendOn(v)
		sum = sum*31 + value.Hash(v)
	}
	hash, mask := uint32(sum), uint32(len(t.slots)-1)
	for at := hash & mask; ; at = (at + 1) & mask {
		slot := &t.slots[at]
		if slot.head == 0 {
			slot.hash, t.hashed = hash, t.hashed+1
			return &slot.head
		}
		if slot.hash == hash && t.sameState(s, slot.head-1, id) {
			return &slot.head
		}
	}
}

func (t *stateTable) sameState(s *states, a, b int32) bool {
	if x, y := &s.labels[a], &s.labels[b]; x.node != y.node || x.position != y.position && !t.answers {
		return false
	}
	return !slices.ContainsFunc(t.keys, func(key int32) bool { return !identical(s.valueOf(key, a), s.valueOf(key, b)) })
}

// identical reports whether no expression can tell two values apart.
func identical(a, b value.Value) bool {
	if kind, bits := pack(a); kind != boxed {
		otherKind, otherBits := pack(b)
		return kind == otherKind && bits == otherBits
	}
	return a.Equal(b) && (a.Depth() == 0 || a.String() == b.String()) // [1] equals [1.0]
}

func (t *stateTable) grow(m *Machine) {
	old, size := t.slots, max(minSlots, 2*len(t.slots))
	t.slots = pages.Make[stateSlot](size, size)
	m.spend(len(old))
	mask := uint32(size - 1)
	for _, slot := range old {
		if slot.head != 0 {
			at := slot.hash & mask
			for t.slots[at].head != 0 {
				at = (at + 1) & mask
			}
			t.slots[at] = slot
		}
	}
}

// dominated reports whether a front makes a label needless. Labels come in order of rank. One that repeats an
// element can stand in only for another that does.
func (t *stateTable) dominated(s *states, head, id int32) bool {
	half := int32(none)
	for other := head - 1; other != none; other = t.next[other] {
		s.m.spend(1)
		if s.labels[other].flags&^s.labels[id].flags&repeating != 0 {
			continue
		}
		switch wholly, varied := t.noWorse(s, other, id); {
		case wholly:
			return true
		case varied == none:
		case half != none && differs(s.valueOf(varied, half), s.valueOf(varied, other)):
			return true
		default:
			half = other
		}
	}
	return false
}

// noWorse compares two labels of one front. If a falls short only in that an accumulator of the use Varied has
// another value, it returns that accumulator; two such labels stand in for any third.
func (t *stateTable) noWorse(s *states, a, b int32) (wholly bool, varied int32) {
	ranksBefore := s.Keep != ir.Every && s.rank(a) < s.rank(b)
	if t.byHops && s.hopsMatter(s.positions[s.labels[a].position].group) && s.labels[a].count > s.labels[b].count ||
		!t.answers && s.critical != nil && !s.usesNoMore(a, b) {
		return false, none
	}
	varied = none
	for _, d := range t.dimensions {
		switch x, y := s.valueOf(d.accumulator, a), s.valueOf(d.accumulator, b); {
		case d.tieBreak && ranksBefore || identical(x, y):
		case d.use == ir.Varied && differs(x, y):
			varied = d.accumulator
		case !t.answers && (isInfinite(x) || isInfinite(y)): // a later step may turn it into NaN, and not the other
			return false, none
		case d.use == ir.Least && less(x, y), d.use == ir.Greatest && less(y, x):
		default:
			return false, none
		}
	}
	return varied == none, varied
}

// less orders the values on which every comparison agrees with the order of min() and of sorts.
func less(a, b value.Value) bool {
	if a.Kind() == value.IntKind && b.Kind() == value.IntKind {
		return a.Int() < b.Int()
	}
	return a.Depth() == 0 && builtin.Compare(ir.Lt, ir.ThreeValued, a, b).IsTrue()
}

func isInfinite(v value.Value) bool { return v.Kind() == value.FloatKind && math.IsInf(v.Float(), 0) }

func differs(a, b value.Value) bool {
	return a.Depth() == 0 && b.Depth() == 0 && builtin.Compare(ir.Ne, ir.ThreeValued, a, b).IsTrue()
}

// close notes if a front can take no more, so that a kernel can drop the edges that lead there.
func (t *stateTable) close(s *states, head int32) {
	node := s.labels[head-1].node
	l, varied := t.layer(s.labels[head-1].position), len(t.dimensions) == 1 && t.dimensions[0].use == ir.Varied
	if l == nil || t.byHops || len(t.dimensions) > one(varied) {
		return
	}
	first := int32(none)
	for id := head - 1; id != none; id = t.next[id] {
		switch {
		case s.labels[id].flags&repeating != 0 || s.critical != nil && s.lastCritical[id] != none:
		case !varied || first != none && differs(s.valueOf(t.dimensions[0].accumulator, first), s.valueOf(t.dimensions[0].accumulator, id)):
			l.closed.add(node)
			return
		default:
			first = id
		}
	}
}

// insert adds a label to a front, and takes out those that it dominates. They get the flag, unless they rank before it.
func (t *stateTable) insert(s *states, head *int32, id int32, flag labelFlags) {
	t.next = sized(t.next, len(s.labels))
	t.next[id], *head = *head-1, id+1
	for link := &t.next[id]; *link != none; {
		other := *link
		// Under a selector, an answer that ranks before it is better whatever else they have.
		keeps := s.labels[id].flags&^s.labels[other].flags&repeating != 0 || t.answers && s.Keep != ir.Every && s.rank(other) < s.rank(id)
		if wholly, _ := t.noWorse(s, id, other); keeps || !wholly {
			link = &t.next[other]
			continue
		}
		if *link = t.next[other]; t.answers || s.rank(other) == s.rank(id) {
			s.labels[other].flags |= flag
		}
	}
}
