package main

import (
	"context"
	"iter"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/graph"
)

// build is the host's own structure: packages by name. It never changes, so it is its own view.
type build map[string]pkg

type pkg struct {
	lines   int
	imports []string
}

var schema = &graph.Schema{
	Nodes: []graph.Label{{Name: "Package", Properties: []graph.Property{{Name: "name"}, {Name: "lines"}}}},
	Edges: []graph.Label{{Name: "IMPORTS"}},
}

func (build) Schema(context.Context) (*graph.Schema, error) { return schema, nil }

func (b build) Begin(context.Context) (graph.View, error) { return b, nil }

func (build) Close() {}

// Scan has no index, so it ignores the filter's property.
func (b build) Scan(_ context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	return func(yield func(graph.Key, error) bool) {
		if filter.Label != "" && filter.Label != "Package" {
			return
		}
		for _, name := range slices.Sorted(maps.Keys(b)) {
			if !yield(name, nil) {
				return
			}
		}
	}
}

func (b build) Nodes(_ context.Context, keys []graph.Key) iter.Seq2[graph.Node, error] {
	return func(yield func(graph.Node, error) bool) {
		for _, key := range keys {
			name, _ := key.(string)
			p, exists := b[name]
			node := graph.Node{Key: name, Labels: []string{"Package"}, Properties: map[string]any{"name": name, "lines": p.lines}}
			if exists && !yield(node, nil) {
				return
			}
		}
	}
}

// Edges looks at every import. A larger structure would keep lists for both directions.
func (b build) Edges(_ context.Context, filter graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	return func(yield func(graph.Edge, error) bool) {
		if filter.Type != "" && filter.Type != "IMPORTS" {
			return
		}
		for from, p := range b {
			for _, to := range p.imports {
				near := from
				if filter.Incoming {
					near = to
				}
				if slices.Contains(filter.Nodes, graph.Key(near)) && !yield(graph.Edge{Type: "IMPORTS", From: from, To: to}, nil) {
					return
				}
			}
		}
	}
}
