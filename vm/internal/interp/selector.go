package interp

import (
	"math"
	"unsafe"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// selector is what the selector of a tree search knows about the nodes that it has reached.
type selector struct {
	records  []nodeRecord
	byNode   []int32          // places in standings; valid only if the standing agrees, so never cleared
	byKey    map[uint64]int32 // for the keys that are more than a node
	firsts   []value.EdgeID   // of each entry, in a search for rings
	wanted   int64            // results, or ranks of them, for each end
	inexact  bool             // some cost is not an integer
	finished bool
	ceiling  float64 // the rank of the last results that are wanted
}

// nodeRecord is the record of one node. Entries reach it in order of rank: hops, or cost.
type nodeRecord struct {
	key          uint64
	queued       float64 // the least rank that was offered
	rank         float64 // of the latest entries to be settled
	depth        int32   // the fewest hops among those
	cheaperDepth int32   // and among the ones before
	results      int64
	resultRank   float64
}

func (c *selector) reset() {
	c.records, c.byKey, c.firsts = c.records[:0], nil, c.firsts[:0]
	c.inexact, c.finished = false, false
}

func (c *selector) footprint() int {
	return len(c.records)*int(unsafe.Sizeof(nodeRecord{})) + 16*len(c.byKey) + 4*len(c.firsts)
}

func (s *treeSearch) bindQuota() bool {
	switch {
	case s.Keep != ir.KShortest && s.Keep != ir.KGroups:
		s.wanted = 1
	case s.Quota == isa.NoReg:
		s.wanted = math.MaxInt64
	default:
		s.wanted = s.m.regs[s.Quota].Int()
	}
	return s.wanted > 0
}

func (c *selector) record(node value.NodeID, variant uint32) *nodeRecord {
	key := uint64(variant)<<32 | uint64(node)
	var at int32
	if variant == 0 {
		c.byNode = fitted(c.byNode, int(node)+1)
		at = c.byNode[node]
	} else {
		at = c.byKey[key]
	}
	if int(at) < len(c.records) && c.records[at].key == key {
		return &c.records[at]
	}
	at = int32(len(c.records))
	switch {
	case variant == 0:
		c.byNode[node] = at
	case c.byKey == nil:
		c.byKey = map[uint64]int32{key: at}
	default:
		c.byKey[key] = at
	}
	c.records = append(c.records, nodeRecord{key: key, queued: math.NaN(), depth: unbounded, cheaperDepth: unbounded})
	return &c.records[at]
}

func (s *treeSearch) rank(at int32) float64 {
	if !s.Weighted {
		return float64(s.tree[at].depth)
	}
	s.inexact = s.inexact || s.costs[at].Kind() > value.IntKind
	return magnitude(s.costs[at])
}

// worse reports whether rank a is greater than b, and no tie.
func (c *selector) worse(a, b float64) bool {
	const tolerance = 1e-12
	return a > b && (!c.inexact || a > b+b*tolerance)
}

// hopsMatter reports whether a dearer path may beat a cheaper one, by having hops to spare.
func (s *treeSearch) hopsMatter() bool { return s.Weighted && s.most < unbounded }

func (s *treeSearch) firstEdge(at int32) value.EdgeID {
	if e := &s.tree[at]; e.depth > 1 {
		return s.firsts[e.parent]
	}
	return s.tree[at].edge
}

// competitors returns the standing among which an entry competes, and the hops that count there.
func (s *treeSearch) competitors(at int32) (st *nodeRecord, depth int32) {
	e := &s.tree[at]
	if s.hopsMatter() {
		depth = e.depth
	}
	switch {
	case s.Ends == isa.SameEnds: // a ring may not close over its first edge, so each first edge has its own search
		return s.record(e.node, uint32(s.firstEdge(at))+1), depth
	case s.Greedy && s.hopsMatter():
		return s.record(e.node, uint32(e.depth)), depth
	default:
		return s.record(e.node, 0), depth
	}
}

func (s *treeSearch) beaten(st *nodeRecord, rank float64, depth int32) bool {
	return st.cheaperDepth <= depth || st.depth <= depth && (s.Keep == ir.AnyShortest || s.worse(rank, st.rank))
}

// offerToNode reports whether an entry is worth queueing.
func (s *treeSearch) offerToNode(at int32) bool {
	st, depth := s.competitors(at)
	rank := s.rank(at)
	if s.beaten(st, rank, depth) || !s.hopsMatter() && (s.worse(rank, st.queued) || s.Keep == ir.AnyShortest && rank >= st.queued) {
		return false
	}
	if !(rank >= st.queued) {
		st.queued = rank
	}
	return true
}

// settleNode reports whether an entry whose turn has come is worth visiting.
func (s *treeSearch) settleNode(at int32) bool {
	st, depth := s.competitors(at)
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
func (s *treeSearch) selects() bool {
	st, rank := s.record(s.tree[s.at].node, 0), s.rank(s.at)
	byRank := s.Keep == ir.AllShortest || s.Keep == ir.KGroups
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

func (c *selector) beyondResults(priority float64) bool {
	return c.finished || c.worse(priority, c.ceiling)
}
