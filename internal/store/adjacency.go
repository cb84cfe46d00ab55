package store

// Adjacency holds the edges on one side of every node.
type Adjacency struct{}
