package store

import (
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Reader is one state of a graph, as the machine and the function library see it.
// Ids passed to it must have come from it. An element keeps its data in the transaction that deletes it.
//
// A Reader whose storage can fail panics with a Failure, which the machine recovers.
type Reader interface {
	schema.Statistics
	Symbols() *Symbols
	Catalog() *schema.Catalog

	// NodeLimit is greater than every node id handed out so far.
	NodeLimit() int
	// Scan returns a function that gives the nodes with the label (all, for Any)
	// a batch at a time, and then nil. A batch is valid until the next call.
	Scan(label Symbol) func() []value.NodeID
	// NodeByKey finds the node whose key is of the same kind as key, and equal.
	NodeByKey(key value.Value) (value.NodeID, bool)
	// NodesByProperty appends the nodes with the label whose property is equivalent to v.
	NodesByProperty(nodes []value.NodeID, label, name Symbol, v value.Value) []value.NodeID

	// HasNode and HasEdge take any id, and are false for a deleted element.
	HasNode(value.NodeID) bool
	HasEdge(value.EdgeID) bool
	// Serial is the number that queries see as an element's id. BySerial takes any number.
	Serial(element schema.Element, id uint32) int64
	BySerial(element schema.Element, serial int64) (id uint32, found bool)
	Key(value.NodeID) value.Value
	// Labels must not be changed by the caller.
	Labels(value.NodeID) []Symbol
	Type(value.EdgeID) Symbol
	Ends(value.EdgeID) (source, target value.NodeID)
	// Property reads one property of the node or edge with that id, or null.
	Property(element schema.Element, id uint32, name Symbol) value.Value
	// Properties returns a new slice with all of them, in no particular order.
	Properties(element schema.Element, id uint32) []Property

	// Neighbours returns the edges of one type (or Any) on one side of a node, in two parts.
	// The lists stay valid for as long as the Reader does.
	Neighbours(node value.NodeID, side Side, edgeType Symbol) (packed, loose List)
	// Prefetch announces calls of Neighbours, so that remote storage can make one round trip.
	Prefetch(nodes []value.NodeID, side Side, edgeType Symbol)
}

// Failure carries an error out of a Reader.
type Failure struct{ Err error }

// Side selects the edges that leave a node, or those that enter it.
type Side uint8

// The sides of a node.
const (
	Outgoing Side = iota
	Incoming
)

// List is a run of a node's edges: Edges[i] leads to Nodes[i].
type List struct {
	Nodes []value.NodeID
	Edges []value.EdgeID
	// Adjacency, if set, is what the list is a part of, from Offset on.
	Adjacency *Adjacency
	Offset    int
}

// Property is a named value of an element.
type Property struct {
	Name  Symbol
	Value value.Value
}

// NodeByKeyText finds the node whose key, as a string, is text.
func NodeByKeyText(r Reader, text string) (value.NodeID, bool) {
	if key, ok := value.IntKey(text); ok {
		if node, ok := r.NodeByKey(key); ok {
			return node, true
		}
	}
	return r.NodeByKey(value.String(text))
}
