package graph

import "context"

// DenseSource is a graph in memory whose nodes and edges are numbered. Queries on it are as fast as on
// pathvm's own store. Pass it to pathvm.OpenDense, or add its method to a [Source].
// It must be safe for concurrent use.
type DenseSource interface {
	// Dense is called for every statement, so it should be quick. Return the same pointer until the
	// graph changes: the first statement on each new one checks it and indexes it, in linear time.
	Dense(ctx context.Context) (*Dense, error)
}

// Dense is one state of a graph, in compressed sparse rows. Its slices are read in place, by any number
// of goroutines, so they must not change while a query or a result may use them. States may share slices.
type Dense struct {
	// The edges that leave node n have the numbers from Starts[n] up to Starts[n+1], and edge e
	// leads to node Targets[e]. So Starts has one more item than there are nodes.
	Starts, Targets []uint32

	// Keys has a distinct string or integer for each node. If it is empty, a node's key is its number.
	Keys Column
	// Labels are those of all nodes. NodeLabels, if set, has more for each.
	Labels     []string
	NodeLabels [][]string
	// Type is that of all edges. EdgeTypes, if set, has one for each, in which "" stands for Type.
	Type      string
	EdgeTypes []string

	NodeProperties, EdgeProperties []Column
}

// Column is one property. Exactly one of its first four slices has an item for each node or edge.
type Column struct {
	Name    string
	Ints    []int64
	Floats  []float64
	Strings []string
	// Values may hold all that a query's parameters may, apart from nodes, edges and paths. They are copied.
	Values []any
	// Missing, if set, marks the elements that lack the property. So does nil in Values.
	Missing []bool
}
