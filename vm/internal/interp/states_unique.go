package interp

import "github.com/pathvm/pathvm/ir"

// A search of states finds walks, and most patterns ask for trails or simple paths. Unless the optimizer has shown
// that it makes no difference, each new label is checked, and flagged if its path repeats an element. A flagged label
// never displaces a sound one, so the sound results are all right and the flagged ones bound what might be missing.
//
// If a flagged result is not outdone, the elements that it repeats become critical and the search starts again. No
// path may repeat a critical element, and a label dominates only those that have used all the critical elements that
// it has. This is decremental state-space relaxation. The problem is NP-hard, so after some rounds it gives up.
type uniqueness struct {
	visited bitset
	firstAt []int32 // for each visited node, its first label

	firstRepeats   []int32 // the flagged labels whose parents are sound
	flagged, sound int     // labels in the table
	doubts         []int32 // the flagged results

	critical     map[uint32]bool
	lastCritical []int32 // of each label: the latest on its path, itself included, whose element is critical; or none
	rounds       int
	allowance    int64 // the count of steps at which to give up
}

func (u *uniqueness) clear() {
	u.firstRepeats, u.doubts, u.lastCritical, u.flagged, u.sound = u.firstRepeats[:0], u.doubts[:0], u.lastCritical[:0], 0, 0
}

func (s *states) visit(id int32) {
	if node := s.labels[id].node; !s.visited.has(node) {
		s.visited.add(node)
		s.firstAt[node] = id
	} else {
		s.firstAt[node] = min(s.firstAt[node], id)
	}
}

// element returns what a label's last step uses up.
func (s *states) element(id int32) uint32 {
	if s.Unique.Of == ir.Nodes {
		return uint32(s.labels[id].node)
	}
	return uint32(s.labels[id].edge)
}

// repeats reports whether a label's last step uses an element of its path again. The path must have been at that node
// before, and labels come after their parents, so it need not be followed back beyond the node's first label.
func (s *states) repeats(id int32) bool {
	l := &s.labels[id]
	if !s.visited.has(l.node) {
		return false
	}
	element, steps := s.element(id), 0
	for before := l.parent; before >= s.firstAt[l.node]; before = s.labels[before].parent {
		if steps++; s.element(before) == element {
			return true
		}
	}
	s.m.spend(steps)
	return false
}

// trackCritical reports whether a label repeats no critical element.
func (s *states) trackCritical(id int32) bool {
	for len(s.lastCritical) < len(s.labels) {
		s.lastCritical = append(s.lastCritical, none)
		if start := int32(len(s.lastCritical) - 1); start < s.firstStep && s.critical[s.element(start)] {
			s.lastCritical[start] = start
		}
	}
	if s.lastCritical[id] = s.lastCritical[s.labels[id].parent]; !s.critical[s.element(id)] {
		return true
	}
	repeated := s.hasUsed(id, s.element(id))
	s.lastCritical[id] = id
	return !repeated
}

func (s *states) criticalBefore(id int32) int32 {
	if id < s.firstStep {
		return none
	}
	return s.lastCritical[s.labels[id].parent]
}

func (s *states) hasUsed(id int32, critical uint32) bool {
	for at := s.lastCritical[id]; at != none; at = s.criticalBefore(at) {
		if s.m.spend(1); s.element(at) == critical {
			return true
		}
	}
	return false
}

// usesNoMore reports whether b has used every critical element that a has.
func (s *states) usesNoMore(a, b int32) bool {
	for at := s.lastCritical[a]; at != none && at != s.lastCritical[b]; at = s.criticalBefore(at) {
		if !s.hasUsed(b, s.element(at)) {
			return false
		}
	}
	return true
}

// watchRepeats ends a round that is mostly going round cycles, which it might do for ever.
func (s *states) watchRepeats(id int32) {
	const flaggedPerSound, slack = 4, 256
	flagged := one(s.labels[id].flags&repeating != 0)
	s.flagged, s.sound = s.flagged+flagged, s.sound+1-flagged
	switch {
	case s.again:
	case s.rounds > 0 && s.m.budget.Spent() > s.allowance:
		s.giveUp("too many elements are critical")
	case s.flagged > slack+flaggedPerSound*s.sound:
		s.refine(s.firstRepeats)
	}
}

// reviewDoubts asks for another round if a flagged result is better than the sound ones.
func (s *states) reviewDoubts() {
	var causes []int32
	traced := map[int32]bool{}
	for _, id := range s.doubts {
		if s.labels[id].flags&outdone != 0 {
			continue
		}
		for ; !traced[id] && s.labels[id].flags&repeating != 0; id = s.labels[id].parent {
			if traced[id] = true; s.repeats(id) {
				causes = append(causes, id)
			}
		}
	}
	if causes != nil {
		s.refine(causes)
	}
}

// refine makes the elements of some labels critical.
func (s *states) refine(causes []int32) {
	const maxRounds, workPerLabel, leastWork = 64, 1 << 10, 1 << 20
	if s.rounds == 0 {
		s.critical, s.allowance = map[uint32]bool{}, s.m.budget.Spent()+leastWork+workPerLabel*int64(len(s.labels))
	}
	for _, id := range causes {
		s.critical[s.element(id)] = true
	}
	if s.rounds++; s.rounds > maxRounds {
		s.giveUp("too many rounds have found repeats")
	}
	s.again = true
}
