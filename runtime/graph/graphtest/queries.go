package graphtest

import (
	"fmt"
	"slices"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/runtime/graph"
)

// queries give the same rows whatever the order of edges, and need no particular schema.
var queries = []string{
	`MATCH (n) RETURN n`,
	`MATCH (a)-[r]-(b) RETURN a, r, b`,
	`MATCH p = ()-[*2]->() RETURN p`,
	`MATCH (a)-[*1..3]-(b) RETURN a, count(*), count(DISTINCT b)`,
	`MATCH (a)-[r *BFS]->(b) RETURN a, b, size(r)`,
	`MATCH (a) WHERE NOT (a)<--() RETURN a`,
}

// checkQueries compares the source with a copy of what it showed.
func (c *checker) checkQueries(source graph.Source) error {
	var nodes []pathvm.Node
	var edges []pathvm.Edge
	for _, n := range c.nodes {
		nodes = append(nodes, pathvm.Node{Key: n.Key, Labels: n.Labels, Properties: n.Properties})
	}
	for _, e := range c.edges {
		edges = append(edges, pathvm.Edge{Type: e.Type, From: e.From, To: e.To, Properties: e.Properties})
	}
	copied, hosted := pathvm.New(), pathvm.Open(source)
	if err := copied.Add(c.ctx, nodes, edges); err != nil {
		return fmt.Errorf("copying the graph: %w", err)
	}
	for _, query := range queries {
		want, err := c.rows(copied, query)
		if err != nil {
			return fmt.Errorf("querying a copy of the graph: %w", err)
		}
		got, err := c.rows(hosted, query)
		if err := agree(query, got, want, err); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) rows(g *pathvm.Graph, query string) (rows []any, _ error) {
	result, err := g.Query(c.ctx, query, nil)
	if err != nil {
		return nil, err
	}
	for row, err := range result.Rows() {
		if err != nil {
			return nil, err
		}
		cells, err := row.Values()
		if err != nil {
			return nil, err
		}
		rows = append(rows, withoutIDs(cells))
	}
	return rows, nil
}

// withoutIDs clears what differs between two graphs with the same content.
func withoutIDs(x any) any {
	switch x := x.(type) {
	case []any:
		return eachWithoutIDs(x)
	case pathvm.Path:
		return pathvm.Path{Nodes: eachWithoutIDs(x.Nodes), Edges: eachWithoutIDs(x.Edges)}
	case pathvm.Node:
		x.ID = 0
		slices.Sort(x.Labels)
		return x
	case pathvm.Edge:
		x.ID = 0
		return x
	default:
		return x
	}
}

func eachWithoutIDs[T any](items []T) []T {
	for i, item := range items {
		items[i], _ = withoutIDs(item).(T)
	}
	return items
}
