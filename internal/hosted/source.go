// Package hosted makes a store.Reader of a host's graph.Source, for one query.
//
// The machine asks for one thing at a time, by dense id. A Reader hands ids out as elements are
// met, and turns each miss into a batch: the nodes that Prefetch announced together, or else a
// window of consecutive ids, which were met together and so tend to be read together. Ids last
// for the query. What was fetched is cached within a bound, and both count as the query's memory.
//
// A graph.DenseSource needs none of that: see Dense.
package hosted

import (
	"context"
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Source is a host's graph, with what its queries share.
type Source struct {
	host    graph.Source
	convert func(any) (value.Value, error)
	symbols *store.Symbols
	latest  atomic.Pointer[Schema]
}

// NewSource wraps host. convert turns its properties into values.
func NewSource(host graph.Source, convert func(any) (value.Value, error)) *Source {
	return &Source{host: host, convert: convert, symbols: store.NewSymbols()}
}

// Schema is one schema of a Source, as the compiler needs it.
type Schema struct {
	source  *Source
	given   *graph.Schema
	catalog *schema.Catalog
	counts  [2]map[string]int
}

// Schema returns the current schema, which is the same one for as long as the host's is.
func (s *Source) Schema(ctx context.Context) (*Schema, error) {
	var given *graph.Schema
	err := call(ctx, func() (err error) {
		if given, err = s.host.Schema(ctx); given == nil && err == nil {
			err = errors.New("it gave no schema")
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if latest := s.latest.Load(); latest != nil && latest.given == given {
		return latest, nil
	}
	made := &Schema{source: s, given: given, catalog: &schema.Catalog{KeyKinds: value.KindsOf(value.IntKind, value.StringKind)}}
	made.describe(schema.Node, given.Nodes)
	made.describe(schema.Edge, given.Edges)
	s.latest.Store(made)
	return made, nil
}

func (s *Schema) describe(element schema.Element, labels []graph.Label) {
	s.counts[element] = map[string]int{}
	all := schema.Label{Element: element, Used: true}
	listed := map[string]int{} // how many labels have each property
	for _, given := range labels {
		s.source.symbols.Intern(given.Name)
		label := schema.Label{Element: element, Name: given.Name, Used: true}
		for _, p := range given.Properties {
			s.source.symbols.Intern(p.Name)
			property := schema.Property{Name: p.Name, Kinds: kindsOf(p), Negative: !p.NonNegative, Keyed: p.IsKey && element == schema.Node}
			label.Properties = append(label.Properties, property)
			if merged := all.Property(p.Name); merged != nil {
				merged.Kinds, merged.Negative = merged.Kinds|property.Kinds, merged.Negative || property.Negative
				merged.Keyed = merged.Keyed && property.Keyed
			} else {
				all.Properties = append(all.Properties, property)
			}
			listed[p.Name]++
		}
		s.counts[element][""] += given.Count
		if given.Name != "" {
			s.counts[element][given.Name] += given.Count
			s.catalog.Labels = append(s.catalog.Labels, label)
		}
	}
	for i := range all.Properties {
		// An edge may lead to a node that the source does not have, which has no properties.
		if p := &all.Properties[i]; listed[p.Name] < len(labels) || element == schema.Node {
			p.Kinds |= value.KindsOf(value.NullKind)
		}
	}
	s.catalog.Labels = append(s.catalog.Labels, all)
}

func kindsOf(p graph.Property) value.Kinds {
	kind, ok := map[graph.Kind]value.Kind{
		graph.Bool: value.BoolKind, graph.Int: value.IntKind, graph.Float: value.FloatKind, graph.String: value.StringKind,
	}[p.Kind]
	switch {
	case !ok && p.Required:
		return value.AnyKind &^ value.KindsOf(value.NullKind)
	case !ok:
		return value.AnyKind
	case p.Required:
		return value.KindsOf(kind)
	default:
		return value.KindsOf(kind, value.NullKind)
	}
}

// Catalog implements store.Reader.
func (s *Schema) Catalog() *schema.Catalog { return s.catalog }

// Symbols implements store.Reader.
func (s *Schema) Symbols() *store.Symbols { return s.source.symbols }

// Count implements schema.Statistics with the host's estimates.
func (s *Schema) Count(element schema.Element, label string) int { return s.counts[element][label] }

// call runs code that reaches the host's, and words its error or panic.
func call(ctx context.Context, code func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case store.Failure: // ours, on its way through the host's iterator
			err = cause.Err
		default:
			err = diag.Errorf(diag.IO, diag.Span{}, "the graph's source panicked: %v", cause)
		}
	}()
	switch err := code(); {
	case err == nil:
		return nil
	case ctx.Err() != nil: // drivers have their own words for this
		return &diag.Error{Kind: diag.Limit, Message: "the query was stopped: " + ctx.Err().Error(), Cause: ctx.Err()}
	default:
		return readError(err)
	}
}

func readError(err error) error {
	return &diag.Error{Kind: diag.IO, Message: fmt.Sprintf("reading the graph's source: %v", err), Cause: err}
}
