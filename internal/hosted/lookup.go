package hosted

import (
	"iter"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// index is a way to look nodes up: by a label and a property, or by key.
type index struct {
	byKey           bool
	label, property store.Symbol
}

// lookup is an int64 or a string to be found in an index.
type lookup struct {
	index
	term any
}

// termOf returns the int64 or string that v is equivalent to, or nil.
func termOf(v value.Value) any {
	switch whole := int64(v.Float()); {
	case v.Kind() == value.IntKind, v.Kind() == value.StringKind:
		return Plain(v)
	case v.Kind() == value.FloatKind && value.Equivalent(v, value.Int(whole)):
		return whole
	default:
		return nil
	}
}

// NodeByKey implements store.Reader.
func (r *Reader) NodeByKey(key value.Value) (value.NodeID, bool) {
	if key.Kind() != value.IntKind && key.Kind() != value.StringKind {
		return value.NoNode, false
	}
	wanted := lookup{index{byKey: true}, Plain(key)}
	r.follow(wanted)
	if !r.answered(wanted) {
		keys := r.batchFor(wanted)
		r.fetchNodes(keys)
		r.lookups.makeRoom(r.budget)
		for _, key := range keys {
			if _, met := r.nodeIDs[key]; !met {
				r.remember(lookup{wanted.index, key}, nil)
			}
		}
	}
	if id, met := r.nodeIDs[wanted.term]; met && r.node(id).exists {
		return id, true
	}
	return value.NoNode, false
}

// NodesByProperty implements store.Reader.
func (r *Reader) NodesByProperty(nodes []value.NodeID, label, name store.Symbol, v value.Value) []value.NodeID {
	if label == store.Unknown || name == store.Unknown || v.IsUnknown() {
		return nodes
	}
	wanted := lookup{index{label: label, property: name}, termOf(v)}
	if wanted.term == nil {
		for _, id := range r.candidates(wanted.index, Plain(v)) {
			if value.Equivalent(r.Property(schema.Node, uint32(id), name), v) {
				nodes = append(nodes, id)
			}
		}
		return nodes
	}
	r.follow(wanted)
	if !r.answered(wanted) {
		r.fetchByProperty(wanted)
	}
	found, _ := r.lookups.get(wanted)
	return append(nodes, found...)
}

func (r *Reader) fetchByProperty(wanted lookup) {
	terms := []any{wanted.term}
	r.ask(func(view graph.View) error {
		if _, ok := view.(graph.ValueScanner); ok {
			terms = r.batchFor(wanted)
		}
		return nil
	})
	found := make(map[any][]value.NodeID, len(terms))
	for _, id := range r.candidates(wanted.index, terms...) {
		term := termOf(r.Property(schema.Node, uint32(id), wanted.property))
		found[term] = append(found[term], id)
	}
	r.lookups.makeRoom(r.budget)
	for _, term := range terms {
		r.remember(lookup{wanted.index, term}, found[term])
	}
}

// candidates returns the nodes that may have one of the values. Several need a graph.ValueScanner.
// A nil value is one that no host can search for.
func (r *Reader) candidates(in index, values ...any) (nodes []value.NodeID) {
	label, property := r.Symbols().Name(in.label), r.Symbols().Name(in.property)
	r.ask(func(view graph.View) error {
		var keys iter.Seq2[graph.Key, error]
		switch {
		case len(values) > 1:
			keys = view.(graph.ValueScanner).ScanValues(r.ctx, label, property, values)
		case values[0] == nil:
			keys = view.Scan(r.ctx, graph.NodeFilter{Label: label})
		default:
			keys = view.Scan(r.ctx, graph.NodeFilter{Label: label, Property: property, Value: values[0]})
		}
		return each(r, keys, func(key graph.Key) (err error) {
			nodes, err = r.appendNode(nodes, key)
			return err
		})
	})
	return nodes
}

// answered reports whether l needs no search. Of keys, only those that no node has are in the cache.
func (r *Reader) answered(l lookup) bool {
	_, met := r.nodeIDs[l.term]
	return l.byKey && met || r.lookups.has(l)
}

func (r *Reader) remember(l lookup, found []value.NodeID) {
	text, _ := l.term.(string)
	r.lookups.put(r.budget, l, found, int64(len(text)+4*len(found)))
}
