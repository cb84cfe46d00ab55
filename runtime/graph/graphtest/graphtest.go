// Package graphtest checks a host's implementation of graph.Source.
package graphtest

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/runtime/graph"
)

// Check reads the whole of a source and returns the first breach of the interface that it finds:
// answers that disagree with each other or with the schema, an iterator that does not stop, or
// a query that gives other rows than on a copy of the graph in memory.
//
// Give it a source that does not change meanwhile, with up to a few hundred edges. Parallel edges,
// self-loops, several labels and missing properties make it find more.
func Check(ctx context.Context, source graph.Source) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the source panicked: %v", cause)
		}
	}()
	schema, err := source.Schema(ctx)
	if err != nil {
		return fmt.Errorf("calling Schema: %w", err)
	}
	if again, _ := source.Schema(ctx); schema == nil || again != schema {
		return errors.New("calling Schema twice must give the same pointer, or no plan is ever reused")
	}
	c := &checker{ctx: ctx, schema: schema}
	if err := c.checkView(source); err != nil {
		return err
	}
	return c.checkQueries(source)
}

type checker struct {
	ctx    context.Context
	schema *graph.Schema
	view   graph.View
	keys   []graph.Key
	nodes  []graph.Node
	edges  []graph.Edge
}

func (c *checker) checkView(source graph.Source) (err error) {
	if c.view, err = source.Begin(c.ctx); err != nil {
		return fmt.Errorf("calling Begin: %w", err)
	}
	defer c.view.Close()
	for _, check := range []func() error{c.readNodes, c.readEdges, c.checkSchema, c.checkScans, c.checkValueScans, c.checkNodes, c.checkEdges} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// collect copies each item, since a view may reuse its memory. It first makes sure that the
// iterator can be left early: Go panics if one goes on.
func collect[T any](items func() iter.Seq2[T, error], clone func(T) T) (all []T, _ error) {
	for _, err := range items() {
		if err != nil {
			return nil, err
		}
		break
	}
	for item, err := range items() {
		if err != nil {
			return nil, err
		}
		all = append(all, clone(item))
	}
	return all, nil
}

func (c *checker) scan(filter graph.NodeFilter) ([]graph.Key, error) {
	return collect(func() iter.Seq2[graph.Key, error] { return c.view.Scan(c.ctx, filter) }, func(k graph.Key) graph.Key { return k })
}

func (c *checker) fetchNodes(keys ...graph.Key) ([]graph.Node, error) {
	return collect(func() iter.Seq2[graph.Node, error] { return c.view.Nodes(c.ctx, keys) }, func(n graph.Node) graph.Node {
		return graph.Node{Key: n.Key, Labels: slices.Sorted(slices.Values(n.Labels)), Properties: present(n.Properties)}
	})
}

func (c *checker) fetchEdges(filter graph.EdgeFilter) ([]graph.Edge, error) {
	return collect(func() iter.Seq2[graph.Edge, error] { return c.view.Edges(c.ctx, filter) }, func(e graph.Edge) graph.Edge {
		if e.Properties = present(e.Properties); !filter.Properties {
			e.Properties = nil
		}
		return e
	})
}

func present(properties map[string]any) map[string]any {
	kept := map[string]any{}
	maps.Copy(kept, properties)
	maps.DeleteFunc(kept, func(_ string, v any) bool { return v == nil })
	return kept
}

// readNodes fetches each node from inside the scan, as a query does.
func (c *checker) readNodes() error {
	seen := map[graph.Key]bool{}
	for key, err := range c.view.Scan(c.ctx, graph.NodeFilter{}) {
		if err != nil {
			return fmt.Errorf("calling Scan: %w", err)
		}
		switch key.(type) {
		case string, int64:
		default:
			return fmt.Errorf("a key must be a string or an int64, not %T", key)
		}
		if seen[key] {
			return fmt.Errorf("scanning gave the key %v twice", key)
		}
		nodes, err := c.fetchNodes(key)
		if err != nil {
			return fmt.Errorf("calling Nodes during a Scan: %w", err)
		}
		if len(nodes) != 1 || nodes[0].Key != key {
			return fmt.Errorf("asked for the node %v, Nodes gave %v", key, nodes)
		}
		seen[key], c.keys, c.nodes = true, append(c.keys, key), append(c.nodes, nodes[0])
	}
	if len(c.keys) == 0 {
		return errors.New("the source has no nodes, so there is nothing to check")
	}
	return nil
}

func (c *checker) readEdges() (err error) {
	if c.edges, err = c.fetchEdges(graph.EdgeFilter{Nodes: c.keys, Properties: true}); err != nil {
		return fmt.Errorf("calling Edges: %w", err)
	}
	seen := map[[4]any]bool{}
	for _, e := range c.edges {
		identity := [4]any{e.ID, e.Type, e.From, e.To}
		switch {
		case e.Type == "":
			return fmt.Errorf("the edge %v has no type", e)
		case !slices.Contains(c.keys, e.From) || !slices.Contains(c.keys, e.To):
			return fmt.Errorf("an end of the edge %v is not a node", e)
		case seen[identity]:
			return fmt.Errorf("the edge %v was given twice, or a parallel edge has the same ID", e)
		}
		seen[identity] = true
	}
	return nil
}

func (c *checker) checkScans() error {
	for _, label := range append(names(c.schema.Nodes), "no such label") {
		var want []graph.Key
		for _, n := range c.nodes {
			if label == "" || slices.Contains(n.Labels, label) {
				want = append(want, n.Key)
			}
		}
		filter := graph.NodeFilter{Label: label}
		got, err := c.scan(filter)
		if err := agree(filter, got, want, err); err != nil {
			return err
		}
	}
	for _, n := range c.nodes {
		if err := c.checkLookups(n); err != nil {
			return err
		}
	}
	return nil
}

func (c *checker) checkLookups(n graph.Node) error {
	for name, v := range n.Properties {
		for _, equal := range equalValues(v) {
			for _, label := range append([]string{""}, n.Labels...) {
				filter := graph.NodeFilter{Label: label, Property: name, Value: equal}
				got, err := c.scan(filter)
				if err != nil {
					return fmt.Errorf("asked for %#v: %w", filter, err)
				}
				if !slices.Contains(got, n.Key) {
					return fmt.Errorf("asked for %#v, the view left out %v", filter, n.Key)
				}
			}
		}
	}
	return nil
}

// checkValueScans asks for all the values of each property at once.
func (c *checker) checkValueScans() error {
	scanner, ok := c.view.(graph.ValueScanner)
	if !ok {
		return nil
	}
	for _, label := range c.schema.Nodes {
		for _, p := range label.Properties {
			values, want := c.batchableValues(label.Name, p.Name)
			scan := func() iter.Seq2[graph.Key, error] { return scanner.ScanValues(c.ctx, label.Name, p.Name, values) }
			got, err := collect(scan, func(k graph.Key) graph.Key { return k })
			got = slices.DeleteFunc(got, func(k graph.Key) bool { return !slices.Contains(want, k) }) // it may give others
			if err := agree(fmt.Sprintf("the nodes of %q whose %s is in %v", label.Name, p.Name, values), got, want, err); err != nil {
				return err
			}
		}
	}
	return nil
}

// batchableValues returns the int64s and strings that a property equals, and the nodes where it does.
func (c *checker) batchableValues(label, property string) (values []any, keys []graph.Key) {
	values = []any{"no such value"}
	for _, n := range c.nodes {
		for _, v := range equalValues(n.Properties[property]) {
			switch v.(type) {
			case int64, string:
				if label == "" || slices.Contains(n.Labels, label) {
					keys = append(keys, n.Key)
				}
				if !slices.Contains(values, v) {
					values = append(values, v)
				}
			}
		}
	}
	return values, keys
}

func (c *checker) checkNodes() error {
	keys := slices.Clone(c.keys)
	for _, absent := range []graph.Key{"no such \"key\", {'\\", int64(-1 << 63)} {
		if !slices.Contains(keys, absent) {
			keys = append(keys, absent)
		}
	}
	got, err := c.fetchNodes(keys...)
	return agree("all nodes and two that do not exist", got, c.nodes, err)
}

func (c *checker) checkEdges() error {
	batches := append(slices.Collect(slices.Chunk(c.keys, 1+len(c.keys)/8)), c.keys, c.keys[:1])
	for _, edgeType := range append(names(c.schema.Edges), "no such type") {
		for _, keys := range batches {
			for variant := range 4 {
				filter := graph.EdgeFilter{Nodes: keys, Type: edgeType, Incoming: variant&1 != 0, Properties: variant&2 != 0}
				got, err := c.fetchEdges(filter)
				if err := agree(filter, got, c.allowed(filter), err); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (c *checker) allowed(filter graph.EdgeFilter) (edges []graph.Edge) {
	for _, e := range c.edges {
		near := e.From
		if filter.Incoming {
			near = e.To
		}
		if !filter.Properties {
			e.Properties = nil
		}
		if slices.Contains(filter.Nodes, near) && (filter.Type == "" || filter.Type == e.Type) {
			edges = append(edges, e)
		}
	}
	return edges
}

// names returns "", for all, and the names of the labels.
func names(labels []graph.Label) []string {
	all := []string{""}
	for _, label := range labels {
		all = append(all, label.Name)
	}
	return all
}

// agree checks that an answer has the wanted items, in any order.
func agree[T any](request any, got, want []T, err error) error {
	if err != nil {
		return fmt.Errorf("asked for %+v: %w", request, err)
	}
	surplus := map[string]int{}
	for _, item := range got {
		surplus[fmt.Sprintf("%+v", item)]++
	}
	for _, item := range want {
		surplus[fmt.Sprintf("%+v", item)]--
	}
	for _, item := range slices.Sorted(maps.Keys(surplus)) {
		if surplus[item] > 0 {
			return fmt.Errorf("asked for %+v, the source also gave %s", request, item)
		}
		if surplus[item] < 0 {
			return fmt.Errorf("asked for %+v, the source left out %s", request, item)
		}
	}
	return nil
}
