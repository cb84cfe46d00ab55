package fn

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Property evaluates an ir.Property.
func (env *Env) Property(of value.Value, name string) (value.Value, error) {
	switch kind := of.Kind(); {
	case kinds.Element.Has(kind):
		if !VisibleIn(of).Shows(name) {
			return value.Null, nil
		}
		element, id := Locate(of)
		return env.Graph.Property(element, id, env.Graph.Symbols().Lookup(name)), nil
	case kind == value.MapKind, of.IsUnknown():
		v, _ := of.Get(name)
		return v, nil
	case kinds.Temporal.Has(kind):
		return temporal.Field(of, name)
	default:
		return value.Null, diag.Failf(diag.TypeError, "cannot read the property %s of %s", name, WithArticle(kind))
	}
}

// Properties returns the entries of a map, or the visible properties of an element, in order of key.
// They must not be changed. Null and empty have none.
func (env *Env) Properties(of value.Value) ([]value.Entry, error) {
	if of.Kind() == value.MapKind || of.IsUnknown() {
		return of.Entries(), nil
	}
	if !kinds.Element.Has(of.Kind()) {
		return nil, diag.Failf(diag.TypeError, "expected a map, a node or an edge, not %s", WithArticle(of.Kind()))
	}
	visible := VisibleIn(of)
	if !visible.All && len(visible.Names) == 0 {
		return nil, nil
	}
	stored := env.Graph.Properties(Locate(of))
	entries := make([]value.Entry, 0, len(stored))
	for _, p := range stored {
		if name := env.Graph.Symbols().Name(p.Name); visible.Shows(name) {
			entries = append(entries, value.Entry{Key: name, Value: p.Value})
		}
	}
	slices.SortFunc(entries, func(a, b value.Entry) int { return strings.Compare(a.Key, b.Key) })
	return entries, nil
}

// HasLabel evaluates an ir.HasLabel.
func (env *Env) HasLabel(of value.Value, label string) (value.Value, error) {
	switch of.Kind() {
	case value.NodeKind:
		return value.Bool(of.View().ShowsLabel(label) && slices.Contains(env.Graph.Labels(of.Node()), env.Graph.Symbols().Lookup(label))), nil
	case value.EdgeKind:
		return value.Bool(env.Type(of.Edge()) == label), nil
	case value.NullKind, value.EmptyKind:
		return value.Null, nil
	default:
		return value.Null, WrongKind("a label test", kinds.Element, of)
	}
}

// Labels returns the visible labels of a node, in a new slice.
func (env *Env) Labels(node value.Value) []string {
	if !showsLabels(node) {
		return nil
	}
	symbols := env.Graph.Labels(node.Node())
	labels := make([]string, len(symbols))
	for i, symbol := range symbols {
		labels[i] = env.Graph.Symbols().Name(symbol)
	}
	return slices.DeleteFunc(labels, func(label string) bool { return !node.View().ShowsLabel(label) })
}

// Type returns the type of an edge.
func (env *Env) Type(edge value.EdgeID) string { return env.Graph.Symbols().Name(env.Graph.Type(edge)) }

// Key returns the key of a node, which may be absent.
func (env *Env) Key(node value.Value) value.Value {
	if key, absent := node.AbsentKey(); absent {
		return key
	}
	return env.Graph.Key(node.Node())
}

func showsLabels(node value.Value) bool { return node.View() == nil || !node.View().HideLabels }

// VisibleIn says which properties of an element its view shows.
func VisibleIn(element value.Value) value.Visible {
	switch view := element.View(); {
	case view == nil:
		return value.Visible{All: true}
	case element.Kind() == value.NodeKind:
		return view.Node
	default:
		return view.Edge
	}
}

// Locate returns what the store knows an element by.
func Locate(element value.Value) (schema.Element, uint32) {
	if element.Kind() == value.NodeKind {
		return schema.Node, uint32(element.Node())
	}
	return schema.Edge, uint32(element.Edge())
}

// ID is the number by which queries know a node or an edge.
func (env *Env) ID(v value.Value) value.Value {
	element, id := Locate(v)
	if env.Graph == nil {
		return value.Int(int64(id))
	}
	return value.Int(env.Graph.Serial(element, id))
}

// ElementID is unique among nodes and edges together.
func (env *Env) ElementID(v value.Value) value.Value {
	element, _ := Locate(v)
	return value.String(element.String()[:1] + strconv.FormatInt(env.ID(v).Int(), 10))
}

// NodeByID finds the node whose ID is the value, which may be of any kind.
func (env *Env) NodeByID(id value.Value) (value.Value, bool) {
	node, found := env.Graph.BySerial(schema.Node, id.Int())
	return value.Node(value.NodeID(node)), found && id.Kind() == value.IntKind
}
