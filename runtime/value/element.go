package value

import (
	"math"
	"slices"
	"unsafe"
)

// NodeID and EdgeID number the elements of a graph densely. An id is never used twice.
type (
	NodeID uint32
	EdgeID uint32
)

// The ids of no element.
const (
	NoNode NodeID = math.MaxUint32
	NoEdge EdgeID = math.MaxUint32
)

// RankProperty holds the rank of an edge, by which parallel edges of one type differ. It is absent when 0.
const RankProperty = "_rank"

// Route is a path: Edges[i] joins Nodes[i] and Nodes[i+1], in either direction.
type Route struct {
	Nodes []NodeID
	Edges []EdgeID
	view  *View
}

// A View hides parts of a node, an edge, or the elements of a path. It does not
// change their identity. The nil View hides nothing.
type View struct {
	HideLabels bool     // of nodes; an edge always shows its type
	OnlyLabels []string // if set, the other labels of nodes are hidden
	Node, Edge Visible
	key        Value // of an absent node
}

// ShowsLabel reports whether a node's label is visible. v may be nil.
func (v *View) ShowsLabel(label string) bool {
	return v == nil || !v.HideLabels && (v.OnlyLabels == nil || slices.Contains(v.OnlyLabels, label))
}

// Visible says which properties a View shows.
type Visible struct {
	All   bool
	Names []string
}

// Shows reports whether the property is visible.
func (v Visible) Shows(name string) bool { return v.All || slices.Contains(v.Names, name) }

// Node returns the node id as a Value.
func Node(id NodeID) Value { return Value{tag: uint64(NodeKind), bits: uint64(id)} }

// AbsentNode stands for a key that no node of the graph has. Its id is NoNode.
func AbsentNode(key Value) Value {
	return Value{tag: uint64(NodeKind), bits: uint64(NoNode), ptr: unsafe.Pointer(&View{HideLabels: true, key: key})}
}

// Edge returns the edge id as a Value.
func Edge(id EdgeID) Value { return Value{tag: uint64(EdgeKind), bits: uint64(id)} }

// Path returns a path that keeps both slices. There is one more node than edges.
func Path(nodes []NodeID, edges []EdgeID) Value { return (&Route{Nodes: nodes, Edges: edges}).Value() }

// NewRoute returns a route of that many edges, to be filled in. A short one takes one allocation.
func NewRoute(length int) *Route {
	const short = 8
	if length > short {
		return &Route{Nodes: make([]NodeID, length+1), Edges: make([]EdgeID, length)}
	}
	r := new(struct {
		Route
		nodes [short + 1]NodeID
		edges [short]EdgeID
	})
	r.Nodes, r.Edges = r.nodes[:length+1:length+1], r.edges[:length:length]
	return &r.Route
}

// Value returns r as a path. r must not be changed afterwards.
func (r *Route) Value() Value {
	const overhead, perStep = int64(unsafe.Sizeof(Route{})), 8
	return Value{tag: container(PathKind, 0, overhead+perStep*int64(len(r.Nodes))), ptr: unsafe.Pointer(r)}
}

// Node returns the id of v, which must be a node.
func (v Value) Node() NodeID { return NodeID(v.bits) }

// Edge returns the id of v, which must be an edge.
func (v Value) Edge() EdgeID { return EdgeID(v.bits) }

// Route returns the elements of v, or nil if v is not a path. They must not be changed.
func (v Value) Route() *Route {
	if v.Kind() != PathKind {
		return nil
	}
	return (*Route)(v.ptr)
}

// AbsentKey returns the key that AbsentNode was given, and whether v is such a node.
func (v Value) AbsentKey() (Value, bool) {
	if v.Kind() != NodeKind || v.Node() != NoNode || v.ptr == nil {
		return Null, false
	}
	return v.View().key, true
}

// View returns the view of a node, an edge or a path, or nil.
func (v Value) View() *View {
	switch v.Kind() {
	case NodeKind, EdgeKind:
		return (*View)(v.ptr)
	case PathKind:
		return v.Route().view
	default:
		return nil
	}
}

// Through returns v as seen through view. It reaches into lists, and leaves other values alone.
func (v Value) Through(view *View) Value {
	switch v.Kind() {
	case NodeKind, EdgeKind:
		if v.Node() != NoNode {
			v.ptr = unsafe.Pointer(view)
		}
	case PathKind:
		route := *v.Route()
		route.view = view
		v.ptr = unsafe.Pointer(&route)
	case ListKind:
		items := make([]Value, len(v.List()))
		for i, item := range v.List() {
			items[i] = item.Through(view)
		}
		return List(items)
	}
	return v
}
