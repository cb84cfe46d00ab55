package interp

import (
	"math"
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// offer makes labels of the selected edges whose states are new, or reached in a better way.
func (s *states) offer() {
	f := s.top
	if s.Unique == ir.Simple && len(s.starts) == 1 && !keepID(s.m, f, f.list.Nodes, s.starts[0], false) {
		return
	}
	position := s.position(s.group, s.count+1)
	if s.spec.Merge == ir.MergeBest && !s.dropDominated(position) {
		return
	}
	if s.isScout {
		s.pack()
		return
	}
	reserve(s.m, &s.labels, len(f.selected))
	if s.spec.Merge != ir.MergeBest {
		s.addLinks(position)
		return
	}
	for _, i := range f.selected {
		switch id := s.extend(position, i); {
		case s.Weighted:
			s.heap.push(keyed{s.keys[id], value.NodeID(id)}) // it meets the table in its turn
		case !s.admit(id):
			s.dropLastLabel()
		}
	}
}

// extend adds the label for an edge of the batch.
func (s *states) extend(position, i int32) int32 {
	f := s.top
	parent := f.batch.origins[i]
	before := &s.labels[parent]
	l := label{node: f.list.Nodes[i], parent: parent, depth: before.depth + 1, count: s.steps(before) + 1, position: position, flags: before.flags & repeating}
	if s.keepsEdges() {
		l.edge = f.edges()[i]
	}
	id := s.addLabel(l, s.keyAfter(i))
	for a := range s.accumulated {
		if values := &s.accumulated[a]; !s.spec.Accumulators[a].Merged {
			values.resize(int(id-s.firstStep) + 1)
			if values.copyFrom(id-s.firstStep, &s.columns[a], i); values.kind == boxed {
				s.boxedBytes += int(values.values[id-s.firstStep].Size() - value.Bytes)
			}
		}
	}
	return id
}

// keepsEdges reports whether labels need theirs, to give their paths or to verify them.
func (s *states) keepsEdges() bool { return s.Traced || !s.spec.Exact && s.spec.Merge == ir.MergeBest }

// keyAfter returns the cost of the path that ends in an edge of the batch.
func (s *states) keyAfter(i int32) uint64 {
	if !s.Weighted {
		return 0
	}
	key := s.plus(s.keys[s.top.batch.origins[i]], s.keyOf(s.columns[s.spec.Cost].at(i)))
	checkKey(key)
	return key
}

func (s *states) dropLastLabel() {
	last := len(s.labels) - 1
	if s.labels = s.labels[:last]; s.Weighted {
		s.keys = s.keys[:last]
	}
}

// settle lets a label from the heap meet the table.
func (s *states) settle(id int32) {
	s.m.spend(1)
	if s.spec.Merge == ir.MergeBest {
		s.admit(id)
	} else if l := &s.labels[id]; l.flags&outdone == 0 { // the heap may have it again, at a cost that it had before
		l.flags |= outdone
		s.wait(id)
	}
}

// Most searches have no keys, and at most one dimension, of numbers of one kind. Their table then needs only the best
// ordinal at each node, which a kernel can test. Anything else starts the search again with a general table.

// layerFor returns the arrays of a position with room for all nodes, or nil. It changes nothing if they have it already.
func (s *states) layerFor(position int32) *layer {
	l := s.table.layer(position)
	if l != nil && !s.general && len(s.table.dimensions) > 0 && len(l.best) < s.limit {
		l.best = fitted(l.best, s.limit)
	}
	return l
}

// dropDominated narrows the selection by such a table, or by the closed fronts of a general one.
func (s *states) dropDominated(position int32) bool {
	f, l := s.top, s.layerFor(position)
	if l == nil {
		return s.general || s.generalize()
	}
	room, n, nodes, seen := f.room(), 0, f.list.Nodes, l.seen
	if s.general {
		seen = l.closed
	}
	if s.general || len(s.table.dimensions) == 0 {
		for _, i := range f.selected {
			room[n] = i
			n += 1 - seen.bit(nodes[i])
		}
		return f.narrowTo(n)
	}
	values, flip := &s.columns[s.table.dimensions[0].accumulator], s.flip()
	if s.ordinalKind == undecided {
		s.ordinalKind = values.kind
	}
	notFinite := func(i int32) bool { return !(math.Abs(floatOf(values.bits[i])) <= math.MaxFloat64) }
	if values.kind != s.ordinalKind || values.kind == value.FloatKind && slices.ContainsFunc(f.selected, notFinite) ||
		values.kind != value.FloatKind && !values.ordered(f.selected) {
		return s.generalize()
	}
	best, kind, bits := l.best, values.kind, values.bits
	for _, i := range f.selected {
		room[n] = i
		n += 1 - seen.bit(nodes[i])&one(best[nodes[i]].rating <= ordinal(kind, bits[i])^flip)
	}
	return f.narrowTo(n)
}

// flip turns the ordinals of the one dimension so that less is better.
func (s *states) flip() int64 { return -int64(one(s.table.dimensions[0].use == ir.Greatest)) }

func (s *states) generalize() bool {
	s.general, s.again = true, true
	return false
}

// admit puts a label in the table and the next level, unless it is dominated.
func (s *states) admit(id int32) bool {
	if s.again { // the table may no longer have the form that general says
		return false
	}
	if s.general {
		return s.admitToFront(id)
	}
	l := &s.labels[id]
	layer := &s.table.layers[l.position]
	seen := layer.seen.has(l.node)
	if len(s.table.dimensions) > 0 {
		d := s.table.dimensions[0]
		rating := ordinal(s.ordinalKind, s.accumulated[d.accumulator].bits[id-s.firstStep]) ^ s.flip()
		best := &layer.best[l.node]
		if seen && best.rating <= rating {
			return false
		}
		if seen && s.Weighted && s.keys[best.id] == s.keys[id] {
			s.labels[best.id].flags |= superseded
		} else if seen && !s.Weighted && best.id >= s.firstWaiting {
			s.outrun = append(s.outrun, best.id)
		}
		*best = rated{rating, id}
	} else if seen {
		return false
	}
	if layer.seen.add(l.node); !s.spec.Exact {
		if s.repeats(id) {
			s.generalize()
		}
		s.visit(id)
	}
	s.wait(id)
	return true
}

func (s *states) admitToFront(id int32) bool {
	if s.critical != nil && !s.trackCritical(id) {
		return false
	}
	head := s.table.front(s, id)
	if s.table.dominated(s, *head, id) {
		return false
	}
	if l := &s.labels[id]; !s.spec.Exact && l.flags&repeating == 0 && s.repeats(id) {
		if l.flags |= repeating; s.table.dominated(s, *head, id) {
			return false
		}
		s.firstRepeats = append(s.firstRepeats, id)
	}
	s.table.insert(s, head, id, superseded)
	s.table.close(s, *head)
	s.visit(id)
	s.wait(id)
	s.watchRepeats(id)
	return true
}
