package interp

import (
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// read returns a part of the path at the cursor.
func (s *search) read(part ir.Part, back int32) value.Value {
	at := s.at
	for ; back > 0; back-- {
		if at = s.tree[at].parent; at < 0 {
			return value.Null
		}
	}
	switch e := &s.tree[at]; part {
	case ir.WalkNode:
		return value.Node(e.node)
	case ir.WalkEdge:
		return e.lastEdge()
	case ir.WalkDepth:
		return value.Int(int64(e.depth))
	case ir.WalkPath:
		return s.path(at)
	default:
		return s.cost(at)
	}
}

// edgeProperty reads from the list's own column if the edge is on trial, since that is next to the last one read.
func (s *search) edgeProperty(property int32) value.Value {
	if f := s.top; s.at == s.size && f.list.Adjacency != nil {
		if v, ok := s.numbers(property).At(f.position(f.tried())); ok {
			return v
		}
	}
	if edge := s.tree[s.at].edge; edge != value.NoEdge {
		return s.m.property(schema.Edge, uint32(edge), property)
	}
	return value.Null
}

func (e *entry) lastEdge() value.Value {
	if e.edge == value.NoEdge {
		return value.Null
	}
	return value.Edge(e.edge)
}

func (s *search) path(at int32) value.Value {
	length := int(s.tree[at].depth)
	s.m.spend(length)
	route := value.NewRoute(length)
	for ; length > 0; length, at = length-1, s.tree[at].parent {
		route.Nodes[length], route.Edges[length-1] = s.tree[at].node, s.tree[at].edge
	}
	route.Nodes[0] = s.tree[at].node
	return route.Value()
}

// readGroup returns a variable of a group that the path at the cursor has left, or is leaving.
func (s *search) readGroup(part isa.GroupPart, group int32) value.Value {
	end := &s.tree[s.at]
	for int32(end.group) > group {
		end = &s.tree[end.parent]
	}
	switch part {
	case isa.GroupNode:
		return value.Node(end.node)
	case isa.GroupEdge:
		return end.lastEdge()
	}
	length := 0
	for e := end; e.parent >= 0 && int32(e.group) == group; e = &s.tree[e.parent] {
		length++
	}
	if part == isa.GroupNodes {
		length++
	}
	s.m.spend(length)
	check(s.m.budget.Afford(int64(length) * value.Bytes))
	items := make([]value.Value, length)
	for i, e := length-1, end; i >= 0; i, e = i-1, &s.tree[max(e.parent, 0)] {
		if items[i] = value.Node(e.node); part == isa.GroupEdges {
			items[i] = value.Edge(e.edge)
		}
	}
	return value.List(items)
}
