package interp

import (
	"slices"

	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/value"
)

// keepUnique drops the neighbours whose edge, or node, is on the path already.
func (s *search) keepUnique() bool {
	if s.Unique.Of == ir.Nodes {
		return s.keepUnusedNodes()
	}
	// Only an edge of the path that touches this node can be in its list.
	f := s.top
	here := &s.tree[f.at]
	if here.fresh {
		return s.OneWay || here.parent < 0 || keepID(s.m, f, f.list.Edges, here.edge, false)
	}
	s.m.spend(int(here.depth))
	for e := here; e.parent >= 0; e = &s.tree[e.parent] {
		touches := s.tree[e.parent].node == here.node || !s.OneWay && e.node == here.node
		if touches && !keepID(s.m, f, f.list.Edges, e.edge, false) {
			return false
		}
	}
	return true
}

func (s *search) keepUnusedNodes() bool {
	f := s.top
	nodes, onPath := f.list.Nodes, s.onPath
	if s.Queued { // the set then holds the nodes of all paths
		return f.keepIf(func(i int32) bool { return !onPath.has(nodes[i]) || !s.passes(f.at, nodes[i]) })
	}
	room, n := f.room(), 0
	for _, i := range f.selected {
		room[n] = i
		n += 1 - onPath.bit(nodes[i])
	}
	return f.narrowTo(n)
}

// passes reports whether the node is on the path of an entry.
func (s *search) passes(at int32, node value.NodeID) bool {
	for ; at >= 0; at = s.tree[at].parent {
		if s.tree[at].node == node {
			return true
		}
	}
	return false
}

// marks holds what all the paths of a search have used between them.
type marks struct {
	used   map[uint64]struct{}
	recent []uint64 // a ring, for ir.Recent
	oldest int
}

func (k *marks) reset() {
	if k.used != nil {
		*k = marks{}
	}
}

func (k *marks) footprint() int { return 16 * len(k.used) }

// claim marks the element, and reports whether it was free.
func (k *marks) claim(scope ir.Scope, id uint32, depth int32) bool {
	key := uint64(id)
	if scope == ir.PerLevel {
		key |= uint64(depth) << 32
	}
	if _, taken := k.used[key]; taken {
		return false
	}
	if k.used == nil {
		k.used = map[uint64]struct{}{}
	}
	k.used[key] = struct{}{}
	switch {
	case scope != ir.Recent:
	case len(k.recent) < ir.RecentCount:
		k.recent = append(k.recent, key)
	default:
		delete(k.used, k.recent[k.oldest])
		k.recent[k.oldest], k.oldest = key, (k.oldest+1)%ir.RecentCount
	}
	return true
}

func (s *treeSearch) claim(e *entry) bool {
	switch s.Unique.Of {
	case ir.Nodes:
		return s.marks.claim(s.Unique.Within, uint32(e.node), e.depth)
	case ir.Edges:
		return s.marks.claim(s.Unique.Within, uint32(e.edge), e.depth)
	default:
		return true
	}
}

// claimStarts empties the tree, and marks all the starts before any is left.
func (s *treeSearch) claimStarts() {
	s.size = 0
	if s.Unique.Of == ir.Nodes && s.Unique.Within != ir.PerPath {
		s.starts = slices.DeleteFunc(s.starts, func(node value.NodeID) bool { return !s.claim(&entry{node: node}) })
	}
}

func (s *treeSearch) depart() bool {
	e := &s.tree[s.at]
	return s.marks.claim(s.Unique.Within, uint32(e.node), e.depth)
}
