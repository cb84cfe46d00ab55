package pathvm

import (
	"context"
	"iter"
)

// Nodes gives all the nodes of one state of the graph, in no fixed order. It runs as a query
// does, so the graph's limits apply, and an error comes last. Use [Graph.View] to get the edges of the same state.
func (g *Graph) Nodes(ctx context.Context) iter.Seq2[Node, error] {
	return column[Node](ctx, g, `MATCH (n) RETURN n`)
}

// Edges is [Graph.Nodes] for edges.
func (g *Graph) Edges(ctx context.Context) iter.Seq2[Edge, error] {
	return column[Edge](ctx, g, `MATCH ()-[e]->() RETURN e`)
}

// column gives the cells of a Cypher query that has one column.
func column[T any](ctx context.Context, g *Graph, query string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		var cell T
		result, err := g.Query(ctx, query, nil, WithDialect(Cypher))
		if err != nil {
			yield(cell, err)
			return
		}
		for row, err := range result.Rows() {
			if cell = *new(T); err == nil {
				cell, err = Get[T](row, 0)
			}
			if !yield(cell, err) || err != nil {
				return
			}
		}
	}
}
