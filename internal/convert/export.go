package convert

import (
	"context"

	"github.com/pathvm/pathvm/internal/budget"
	"github.com/pathvm/pathvm/internal/fault"
	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Exporter copies the machine's values into a host's. The copy is metered, since a node that
// was four bytes of a path becomes a map of all its properties. A string is shared, and yet counts
// each time, as it will when it is printed.
type Exporter struct {
	types Types
	graph store.Reader
	meter budget.Budget
}

// The rough sizes of the copies.
const (
	elementBytes = 400
	entryBytes   = 64
)

// Exporter returns an exporter of values whose elements are those of graph.
func (c Converter) Exporter(ctx context.Context, graph store.Reader) Exporter {
	return Exporter{c.Types, graph, c.Meter(ctx)}
}

// Export converts v.
func (e *Exporter) Export(v value.Value) (_ any, err error) {
	defer fault.Contain(&err)
	return e.value(v), nil
}

// Copied returns the rough size of all that was exported.
func (e *Exporter) Copied() int64 { return e.meter.Held() }

func (e *Exporter) charge(bytes int) {
	if err := e.meter.Hold(int64(bytes)); err != nil {
		panic(store.Failure{Err: err})
	}
}

func (e *Exporter) value(v value.Value) any {
	switch v.Kind() {
	case value.NullKind, value.EmptyKind, value.BoolKind, value.IntKind, value.FloatKind:
		return hosted.Plain(v)
	case value.StringKind:
		e.charge(len(v.Str()))
		return v.Str()
	case value.ListKind:
		e.charge(len(v.List()) * int(value.Bytes))
		items := make([]any, len(v.List()))
		for i, item := range v.List() {
			items[i] = e.value(item)
		}
		return items
	case value.MapKind:
		e.charge(len(v.Entries()) * entryBytes)
		entries := make(map[string]any, len(v.Entries()))
		for _, entry := range v.Entries() {
			e.charge(len(entry.Key))
			entries[entry.Key] = e.value(entry.Value)
		}
		return entries
	case value.NodeKind:
		if key, absent := v.AbsentKey(); absent {
			return e.types.Node(Node{ID: -1, Key: e.value(key), Properties: map[string]any{}})
		}
		return e.types.Node(e.node(v.Node(), v.View()))
	case value.EdgeKind:
		return e.types.Edge(e.edge(v.Edge(), v.View()))
	case value.PathKind:
		return e.types.Path(e.path(v.Route(), v.View()))
	default:
		return e.types.Temporal(v)
	}
}

var wholeView = value.View{Node: value.Visible{All: true}, Edge: value.Visible{All: true}}

func (e *Exporter) node(id value.NodeID, view *value.View) Node {
	if view == nil {
		view = &wholeView
	}
	node := Node{ID: e.graph.Serial(schema.Node, uint32(id)), Key: e.value(e.graph.Key(id)), Properties: e.properties(schema.Node, uint32(id), view.Node)}
	for _, symbol := range e.graph.Labels(id) {
		if label := e.graph.Symbols().Name(symbol); view.ShowsLabel(label) {
			node.Labels = append(node.Labels, label)
		}
	}
	return node
}

func (e *Exporter) edge(id value.EdgeID, view *value.View) Edge {
	if view == nil {
		view = &wholeView
	}
	from, to := e.graph.Ends(id)
	return Edge{
		ID: e.graph.Serial(schema.Edge, uint32(id)), Type: e.graph.Symbols().Name(e.graph.Type(id)),
		From: e.value(e.graph.Key(from)), To: e.value(e.graph.Key(to)),
		Properties: e.properties(schema.Edge, uint32(id), view.Edge),
	}
}

func (e *Exporter) path(route *value.Route, view *value.View) Path {
	path := Path{make([]Node, 0, len(route.Nodes)), make([]Edge, 0, len(route.Edges))}
	for _, id := range route.Nodes {
		path.Nodes = append(path.Nodes, e.node(id, view))
	}
	for _, id := range route.Edges {
		path.Edges = append(path.Edges, e.edge(id, view))
	}
	return path
}

func (e *Exporter) properties(element schema.Element, id uint32, visible value.Visible) map[string]any {
	all := e.graph.Properties(element, id)
	e.charge(elementBytes + len(all)*entryBytes)
	shown := make(map[string]any, len(all))
	for _, p := range all {
		if name := e.graph.Symbols().Name(p.Name); visible.Shows(name) {
			e.charge(len(name))
			shown[name] = e.value(p.Value)
		}
	}
	return shown
}
