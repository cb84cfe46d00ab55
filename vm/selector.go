package vm

import (
	"math"
	"unsafe"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// selection is what the selector of a tree search knows about the nodes that it has reached.
type selection struct {
	standings []standing
	byNode    []int32          // places in standings; valid only if the standing agrees, so never cleared
	byKey     map[uint64]int32 // for the keys that are more than a node
	firsts    []value.EdgeID   // of each entry, in a search for rings
	wanted    int64            // results, or ranks of them, for each end
	inexact   bool             // some cost is not an integer
	finished  bool
	ceiling   float64 // the rank of the last results that are wanted
}

// standing is the record of one node. Entries reach it in order of rank: hops, or cost.
type standing struct {
	key          uint64
	queued       float64 // the least rank that was offered
	rank         float64 // of the latest entries to be settled
	depth        int32   // the fewest hops among those
	cheaperDepth int32   // and among the ones before
	results      int64
	resultRank   float64
}

func (c *selection) reset() {
	c.standings, c.byKey, c.firsts = c.standings[:0], nil, c.firsts[:0]
	c.inexact, c.finished, c.ceiling = false, false, math.Inf(1)
}

func (c *selection) footprint() int {
	return len(c.standings)*int(unsafe.Sizeof(standing{})) + 16*len(c.byKey) + 4*len(c.firsts)
}

func (s *search) bindQuota() bool {
	switch {
	case s.keep != ir.KShortest && s.keep != ir.KGroups:
		s.wanted = 1
	case s.quota == noReg:
		s.wanted = math.MaxInt64
	default:
		s.wanted = s.m.regs[s.quota].Int()
	}
	return s.wanted > 0
}

func (c *selection) standing(node value.NodeID, variant uint32) *standing {
	key := uint64(variant)<<32 | uint64(node)
	var at int32
	if variant == 0 {
		c.byNode = fitted(c.byNode, int(node)+1)
		at = c.byNode[node]
	} else {
		at = c.byKey[key]
	}
	if int(at) < len(c.standings) && c.standings[at].key == key {
		return &c.standings[at]
	}
	at = int32(len(c.standings))
	switch {
	case variant == 0:
		c.byNode[node] = at
	case c.byKey == nil:
		c.byKey = map[uint64]int32{key: at}
	default:
		c.byKey[key] = at
	}
	c.standings = append(c.standings, standing{key: key, queued: math.NaN(), depth: unbounded, cheaperDepth: unbounded})
	return &c.standings[at]
}

func (s *search) rank(at int32) float64 {
	if !s.weighted {
		return float64(s.tree[at].depth)
	}
	s.inexact = s.inexact || s.costs[at].Kind() > value.IntKind
	return magnitude(s.costs[at])
}

// worse reports whether rank a is greater than b, and no tie.
func (c *selection) worse(a, b float64) bool {
	const tolerance = 1e-12
	return a > b && (!c.inexact || a > b+b*tolerance)
}

// hopsMatter reports whether a dearer path may beat a cheaper one, by having hops to spare.
func (s *search) hopsMatter() bool { return s.weighted && s.most < unbounded }

func (s *search) firstEdge(at int32) value.EdgeID {
	if e := &s.tree[at]; e.depth > 1 {
		return s.firsts[e.parent]
	}
	return s.tree[at].edge
}

// rivals returns the standing among which an entry competes, and the hops that count there.
func (s *search) rivals(at int32) (st *standing, depth int32) {
	e := &s.tree[at]
	if s.hopsMatter() {
		depth = e.depth
	}
	switch {
	case s.ends == sameEnds: // a ring may not close over its first edge, so each first edge has its own search
		return s.standing(e.node, uint32(s.firstEdge(at))+1), depth
	case s.greedy && s.hopsMatter():
		return s.standing(e.node, uint32(e.depth)), depth
	default:
		return s.standing(e.node, 0), depth
	}
}

func (s *search) beaten(st *standing, rank float64, depth int32) bool {
	return st.cheaperDepth <= depth || st.depth <= depth && (s.keep == ir.AnyShortest || s.worse(rank, st.rank))
}

// offerToNode reports whether an entry is worth queueing.
func (s *search) offerToNode(at int32) bool {
	st, depth := s.rivals(at)
	rank := s.rank(at)
	if s.beaten(st, rank, depth) || !s.hopsMatter() && (s.worse(rank, st.queued) || s.keep == ir.AnyShortest && rank >= st.queued) {
		return false
	}
	if !(rank >= st.queued) {
		st.queued = rank
	}
	return true
}

// settleNode reports whether an entry whose turn has come is worth visiting.
func (s *search) settleNode(at int32) bool {
	st, depth := s.rivals(at)
	rank := s.rank(at)
	if s.beaten(st, rank, depth) {
		return false
	}
	if st.depth == unbounded || s.worse(rank, st.rank) {
		st.rank, st.cheaperDepth, st.depth = rank, min(st.cheaperDepth, st.depth), depth
	}
	st.depth = min(st.depth, depth)
	return true
}

// selects reports whether the path at the cursor is among those wanted for its end.
func (s *search) selects() bool {
	st, rank := s.standing(s.tree[s.at].node, 0), s.rank(s.at)
	byRank := s.keep == ir.AllShortest || s.keep == ir.KGroups
	if byRank && st.results > 0 && !s.worse(rank, st.resultRank) {
		return true
	}
	if st.results == s.wanted {
		return false
	}
	st.results, st.resultRank, s.patience = st.results+1, rank, initialPatience
	if st.results == s.wanted && s.target != value.NoNode {
		if s.ceiling, s.finished = rank, !byRank; s.finished {
			s.deadEnd = s.target
		}
	}
	return true
}

func (c *selection) beyondResults(priority float64) bool {
	return c.finished || c.worse(priority, c.ceiling)
}
