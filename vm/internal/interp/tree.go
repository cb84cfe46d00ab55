package interp

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// treeSearch is the driver that lists paths, and so runs any pattern. It goes depth first, in memory that follows
// the length of a path, unless a selector or a breadth-first order makes the paths wait on an agenda.
type treeSearch struct {
	*search
	started  int // the starts that visit has taken
	marks    marks
	lastStep lastStep
	agenda
	selector
}

// begin reports whether the selector wants any path.
func (s *treeSearch) begin() bool {
	s.use(s)
	s.patience, s.ceiling = initialPatience, s.maxCost()
	if s.tracksPath = s.Unique.Of != ir.Nothing && s.Unique.Within == ir.PerPath; s.tracksPath {
		s.onPath.fit(s.limit)
	}
	return s.bindQuota()
}

func (s *treeSearch) fit(nodes int) {
	if s.tracksPath {
		s.onPath.fit(nodes)
	}
}

func (s *treeSearch) reset() {
	s.started, s.tracksPath = 0, false
	s.marks.reset()
	s.lastStep.reset()
	s.agenda.reset()
	s.selector.reset()
}

func (s *treeSearch) footprint() int {
	return s.marks.footprint() + s.agenda.footprint() + s.selector.footprint()
}

// visit frames the next path to work on, with ret to return to.
func (s *treeSearch) visit(ret int32) bool {
	s.m.spend(1)
	if s.started == 0 {
		s.claimStarts()
	}
	if s.Queued {
		return s.visitAgenda(ret)
	}
	if s.started == len(s.starts) {
		return false
	}
	s.unwind(0)
	s.addStart()
	s.frames = s.frames[:0]
	s.push(0, 0, ret)
	return true
}

// addStart adds the next start to the tree.
func (s *treeSearch) addStart() {
	s.at, s.tree = s.size, append(s.tree[:s.size], entry{node: s.starts[s.started], edge: value.NoEdge, parent: -1})
	if s.started++; s.Weighted {
		s.costs = append(s.costs[:s.size], s.startCost)
	}
	for i, v := range s.initial {
		s.setAccumulator(int32(i), v)
	}
	s.commit()
}

// accept keeps the entry on trial, unless another path has used it up.
func (s *treeSearch) accept(group int32) bool {
	e := &s.tree[s.at]
	if s.Unique.Within != ir.PerPath && !s.claim(e) {
		return false
	}
	e.group, e.count = uint16(group), int32(s.top.count+1)
	s.commit()
	return true
}
