// Package hostedtest has a plain graph.Source and random graphs, for pathvm's own tests.
package hostedtest

import (
	"context"
	"iter"
	"maps"
	"slices"
	"sync/atomic"

	"github.com/pathvm/pathvm/runtime/graph"
)

// Memory is a source over slices, which counts how it is used.
type Memory struct {
	// Requests counts calls on its views, and Open the views that are not yet closed.
	Requests, Open atomic.Int64
	// Given counts the keys, nodes and edges in their answers.
	Given atomic.Int64

	schema graph.Schema
	nodes  []graph.Node
	byKey  map[graph.Key]graph.Node
	sides  map[side][]graph.Edge
}

type side struct {
	of       graph.Key
	incoming bool
}

// NewMemory returns a source with those elements. It gives the edges their IDs.
func NewMemory(nodes []graph.Node, edges []graph.Edge) *Memory {
	m := &Memory{nodes: nodes, byKey: map[graph.Key]graph.Node{}, sides: map[side][]graph.Edge{}}
	for _, n := range nodes {
		m.byKey[n.Key] = n
		if len(n.Labels) == 0 {
			observe(&m.schema.Nodes, "", n.Key, n.Properties)
		}
		for _, label := range n.Labels {
			observe(&m.schema.Nodes, label, n.Key, n.Properties)
		}
	}
	for i, e := range edges {
		e.ID = i
		for _, s := range []side{{e.From, false}, {e.To, true}} {
			m.sides[s] = append(m.sides[s], e)
		}
		observe(&m.schema.Edges, e.Type, nil, e.Properties)
	}
	return m
}

func observe(labels *[]graph.Label, name string, key graph.Key, properties map[string]any) {
	at := slices.IndexFunc(*labels, func(l graph.Label) bool { return l.Name == name })
	if at < 0 {
		at, *labels = len(*labels), append(*labels, graph.Label{Name: name})
	}
	label := &(*labels)[at]
	label.Count++
	for _, property := range slices.Sorted(maps.Keys(properties)) {
		i := slices.IndexFunc(label.Properties, func(p graph.Property) bool { return p.Name == property })
		if i < 0 {
			i, label.Properties = len(label.Properties), append(label.Properties, graph.Property{Name: property, IsKey: true})
		}
		label.Properties[i].IsKey = label.Properties[i].IsKey && key != nil && properties[property] == key
	}
}

// Schema implements graph.Source.
func (m *Memory) Schema(context.Context) (*graph.Schema, error) { return &m.schema, nil }

// Begin implements graph.Source.
func (m *Memory) Begin(context.Context) (graph.View, error) {
	m.Open.Add(1)
	return view{m}, nil
}

type view struct{ *Memory }

func (v view) Close() { v.Open.Add(-1) }

func answer[T any](v view, items []T) iter.Seq2[T, error] {
	v.Requests.Add(1)
	v.Given.Add(int64(len(items)))
	return func(yield func(T, error) bool) {
		for _, item := range items {
			if !yield(item, nil) {
				return
			}
		}
	}
}

// Scan has an index only for strings.
func (v view) Scan(_ context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	var keys []graph.Key
	_, indexed := filter.Value.(string)
	for _, n := range v.nodes {
		if (filter.Label == "" || slices.Contains(n.Labels, filter.Label)) && (!indexed || n.Properties[filter.Property] == filter.Value) {
			keys = append(keys, n.Key)
		}
	}
	return answer(v, keys)
}

func (v view) Nodes(_ context.Context, keys []graph.Key) iter.Seq2[graph.Node, error] {
	var nodes []graph.Node
	for _, key := range keys {
		if n, ok := v.byKey[key]; ok {
			nodes = append(nodes, n)
		}
	}
	return answer(v, nodes)
}

func (v view) Edges(_ context.Context, filter graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	var edges []graph.Edge
	for _, key := range filter.Nodes {
		for _, e := range v.sides[side{key, filter.Incoming}] {
			if !filter.Properties {
				e.Properties = nil
			}
			if filter.Type == "" || filter.Type == e.Type {
				edges = append(edges, e)
			}
		}
	}
	return answer(v, edges)
}
