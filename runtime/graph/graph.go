// Package graph is the interface through which queries run on a host's own storage.
//
// Implement [Source] and [View], check them with package graphtest, and pass the source to
// pathvm.Open. Queries then read it in place, a batch at a time. Package sqlgraph is such a
// source for SQL tables. For a graph in memory, a [DenseSource] is much faster.
package graph

import (
	"context"
	"iter"
)

// Source is a graph that can be read. It must be safe for concurrent use.
type Source interface {
	// Schema is called for every statement, so it should be quick. Return the same pointer, and
	// leave what it points to alone, until the schema changes: plans are kept for that long.
	Schema(ctx context.Context) (*Schema, error)
	// Begin opens the view that one statement reads. It is called when the statement first needs
	// the graph, which is after its rows are asked for. The context lasts until the view is closed.
	Begin(ctx context.Context) (View, error)
}

// View is one unchanging state of a Source. One goroutine uses it at a time, and keeps nothing
// that it is given, so maps and slices may be the host's own. An error is the last thing that
// an iterator gives, and fails the query.
type View interface {
	// Scan gives the key of each node that the filter allows, once. The other methods, and Scan
	// again, are called while it is in progress.
	Scan(ctx context.Context, filter NodeFilter) iter.Seq2[Key, error]
	// Nodes gives those of the nodes that exist, in any order. The keys are distinct, and
	// come from queries too, so they may be of a type that no node has.
	Nodes(ctx context.Context, keys []Key) iter.Seq2[Node, error]
	// Edges gives each edge that the filter allows, once, in any order.
	Edges(ctx context.Context, filter EdgeFilter) iter.Seq2[Edge, error]
	// Close is called once, however the statement ends.
	Close()
}

// ValueScanner is an optional method of a View, with which a query that looks nodes up by many
// values of one property needs one call for a batch of them.
type ValueScanner interface {
	// ScanValues is Scan for the nodes whose property equals any of the values, which are
	// distinct int64s and strings.
	ScanValues(ctx context.Context, label, property string, values []any) iter.Seq2[Key, error]
}

// Key is a string or an int64 that identifies a node within the whole graph.
type Key = any

// Node is a node. The values of properties may be anything that a query's parameters may be,
// apart from nodes, edges and paths. A nil value is no property. An error stands for a value that
// could not be read, and fails only the queries that read that property.
type Node struct {
	Key        Key
	Labels     []string
	Properties map[string]any
}

// Edge is an edge.
type Edge struct {
	// ID is any comparable value that tells the edge from all others with the same type and
	// ends. It may be nil where there are no such parallel edges.
	ID         any
	Type       string
	From, To   Key
	Properties map[string]any
}

// NodeFilter selects nodes.
type NodeFilter struct {
	// Label is the label that they must have, or "" for all nodes.
	Label string
	// Property and Value, if set, say that only the nodes whose property equals that bool,
	// int64, float64 or string are wanted, where 1 equals 1.0. A view with no index may give others too.
	Property string
	Value    any
}

// EdgeFilter selects the edges on one side of some nodes.
type EdgeFilter struct {
	Nodes []Key // distinct
	// Incoming asks for the edges that enter the nodes, instead of those that leave them.
	Incoming bool
	// Type is the type that they must have, or "" for all edges.
	Type string
	// Properties is false when a view may leave the properties out.
	Properties bool
}

// Schema lists every label and edge type of a graph, with every property.
type Schema struct {
	Nodes, Edges []Label
}

// Label is a node label or an edge type. A node label named "" describes the nodes that have none.
type Label struct {
	Name string
	// Count estimates the elements that have it, to guide the choice of plan.
	Count      int
	Properties []Property
}

// Property is a property that elements of a label may have. Only Name is needed. The rest are
// promises that allow faster plans, and a false one gives wrong answers.
type Property struct {
	Name        string
	Kind        Kind
	Required    bool // every element of the label has it
	NonNegative bool // it is never a negative number or NaN
	IsKey       bool // of a node, where it always holds the node's key
}

// Kind is the type of all the values of a property.
type Kind uint8

// The kinds.
const (
	Any Kind = iota
	Bool
	Int
	Float
	String
)
