package graphtest_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"strings"
	"testing"

	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/graph/graphtest"
)

// flawed is a sound source with one part replaced.
type flawed struct {
	graph.Source
	graph.View
	nodeFilter func(*graph.NodeFilter)
	edgeFilter func(*graph.EdgeFilter)
	edge       func(*graph.Edge)
	runsOn     bool
}

func (f flawed) Begin(ctx context.Context) (_ graph.View, err error) {
	f.View, err = f.Source.Begin(ctx)
	return f, err
}

func (f flawed) Scan(ctx context.Context, filter graph.NodeFilter) iter.Seq2[graph.Key, error] {
	if f.nodeFilter != nil {
		f.nodeFilter(&filter)
	}
	return f.View.Scan(ctx, filter)
}

func (f flawed) Edges(ctx context.Context, filter graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	if f.edgeFilter != nil {
		f.edgeFilter(&filter)
	}
	return func(yield func(graph.Edge, error) bool) {
		for e, err := range f.View.Edges(ctx, filter) {
			if f.edge != nil {
				f.edge(&e)
			}
			if !yield(e, err) && !f.runsOn {
				return
			}
		}
	}
}

func misspell(f *graph.NodeFilter) {
	if f.Property != "" {
		f.Value = "other"
	}
}

func TestCheck(t *testing.T) {
	count := 0
	for want, f := range map[string]flawed{
		"<nil>":             {},
		"also gave n1":      {nodeFilter: func(f *graph.NodeFilter) { f.Label = "" }},
		"the view left out": {nodeFilter: misspell},
		"Incoming:true":     {edgeFilter: func(f *graph.EdgeFilter) { f.Incoming = false }},
		"Type:R":            {edgeFilter: func(f *graph.EdgeFilter) { f.Type = "" }},
		"has the same ID":   {edge: func(e *graph.Edge) { e.ID = nil }},
		"the source ":       {edge: func(e *graph.Edge) { count++; e.ID = count }},
		"lacks the label":   {edge: func(e *graph.Edge) { e.Type += "!" }},
		"is unreadable":     {edge: func(e *graph.Edge) { e.Properties = map[string]any{"w": errors.New("torn")} }},
		"panicked":          {runsOn: true},
	} {
		f.Source = hostedtest.NewMemory(hostedtest.Random(1, 4, 20))
		if got := fmt.Sprint(graphtest.Check(t.Context(), f)); !strings.Contains(got, want) {
			t.Errorf("want %q, got %s", want, got)
		}
	}
}

// firstValueOnly is a graph.ValueScanner that forgets the rest of a batch.
type firstValueOnly struct{ flawed }

func (f firstValueOnly) Begin(ctx context.Context) (_ graph.View, err error) {
	f.View, err = f.Source.Begin(ctx)
	return f, err
}

func (f firstValueOnly) ScanValues(ctx context.Context, label, property string, values []any) iter.Seq2[graph.Key, error] {
	return f.Scan(ctx, graph.NodeFilter{Label: label, Property: property, Value: values[0]})
}

func TestCheckScansValues(t *testing.T) {
	source := firstValueOnly{flawed{Source: hostedtest.NewMemory(hostedtest.Random(1, 4, 4))}}
	if got := fmt.Sprint(graphtest.Check(t.Context(), source)); !strings.Contains(got, "whose id is in") {
		t.Errorf("got %s", got)
	}
}

func TestCheckHoldsTheSchemaToItsPromises(t *testing.T) {
	for _, promise := range []graph.Property{{Kind: graph.Float}, {Required: true}, {NonNegative: true}, {IsKey: true}} {
		source := hostedtest.NewMemory([]graph.Node{{Key: "a", Properties: map[string]any{"x": -1}}, {Key: "b"}}, nil)
		schema, _ := source.Schema(t.Context())
		promise.Name = "x"
		schema.Nodes[0].Properties[0] = promise
		if got := fmt.Sprint(graphtest.Check(t.Context(), source)); !strings.Contains(got, "breaks the schema's promise") {
			t.Errorf("%+v: got %s", promise, got)
		}
	}
}
