// Package rewrite has the passes that put a query in a normal form, move conditions to where they prune,
// and drop what nobody reads. None depends on the size of the graph. Each has a file, named after it.
package rewrite
