package builtin

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/kinds"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/builtin/internal/temporal"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func init() {
	const reads = Safe | ReadsGraph
	register(
		typed(ir.FuncID, unary(denseID), kinds.Element).gives(kinds.Int).nonNegative().with(Safe),
		typed("elementId", unary(elementID), kinds.Element).gives(kinds.String).with(Safe),
		typed(ir.FuncKey, keyOfNode, kinds.Node).gives(kinds.Key).with(reads),
		typed(ir.FuncKeyText, keyTextOfNode, kinds.Node).gives(kinds.String).with(reads),
		typed("labels", labelList, kinds.Node).givesListOf(kinds.String).with(reads),
		typed("type", typeOfEdge, kinds.Edge).gives(kinds.String).with(reads),
		typed("startNode", endOfEdge(0), kinds.Edge).gives(kinds.Node).with(reads),
		typed("endNode", endOfEdge(1), kinds.Edge).gives(kinds.Node).with(reads),
		typed("properties", propertyMap, kinds.Keyed).gives(kinds.Map).with(reads),
		typed("keys", propertyNames, kinds.Keyed).givesListOf(kinds.String).with(reads),
		typed("degree", degreeOn(store.Outgoing, store.Incoming), kinds.Node).gives(kinds.Int).nonNegative().with(reads),
		typed("inDegree", degreeOn(store.Incoming), kinds.Node).gives(kinds.Int).nonNegative().with(reads),
		typed("outDegree", degreeOn(store.Outgoing), kinds.Node).gives(kinds.Int).nonNegative().with(reads),
		declare("alive", requireAlive, kinds.Any).gives(kinds.Any).with(ReadsGraph|Volatile),
	)
}

// Property evaluates an ir.Property.
func (env *Env) Property(of value.Value, name string) (value.Value, error) {
	switch kind := of.Kind(); {
	case kinds.Element.Has(kind):
		if !visibleIn(of).Shows(name) {
			return value.Null, nil
		}
		element, id := locate(of)
		return env.Graph.Property(element, id, env.Graph.Symbols().Lookup(name)), nil
	case kind == value.MapKind, of.IsUnknown():
		v, _ := of.Get(name)
		return v, nil
	case kinds.Temporal.Has(kind):
		return temporal.Field(of, name)
	default:
		return value.Null, diag.Failf(diag.TypeError, "cannot read the property %s of %s", name, aOrAn(kind))
	}
}

// Properties returns the entries of a map, or the visible properties of an element, in order of key.
// They must not be changed. Null and empty have none.
func (env *Env) Properties(of value.Value) ([]value.Entry, error) {
	if of.Kind() == value.MapKind || of.IsUnknown() {
		return of.Entries(), nil
	}
	if !kinds.Element.Has(of.Kind()) {
		return nil, diag.Failf(diag.TypeError, "expected a map, a node or an edge, not %s", aOrAn(of.Kind()))
	}
	visible := visibleIn(of)
	if !visible.All && len(visible.Names) == 0 {
		return nil, nil
	}
	stored := env.Graph.Properties(locate(of))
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
		return value.Null, wrongKind("a label test", kinds.Element, of)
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

func visibleIn(element value.Value) value.Visible {
	switch view := element.View(); {
	case view == nil:
		return value.Visible{All: true}
	case element.Kind() == value.NodeKind:
		return view.Node
	default:
		return view.Edge
	}
}

func locate(element value.Value) (schema.Element, uint32) {
	if element.Kind() == value.NodeKind {
		return schema.Node, uint32(element.Node())
	}
	return schema.Edge, uint32(element.Edge())
}

func denseID(element value.Value) value.Value {
	_, id := locate(element)
	return value.Int(int64(id))
}

// elementID is unique among nodes and edges together.
func elementID(v value.Value) value.Value {
	element, id := locate(v)
	return value.String(element.String()[:1] + strconv.FormatUint(uint64(id), 10))
}

func keyOfNode(env *Env, args []value.Value) (value.Value, error) { return env.Key(args[0]), nil }

func keyTextOfNode(env *Env, args []value.Value) (value.Value, error) {
	return value.String(value.KeyText(env.Key(args[0]))), nil
}

func labelList(env *Env, args []value.Value) (value.Value, error) {
	return listOf(env.Labels(args[0]), value.String), nil
}

func typeOfEdge(env *Env, args []value.Value) (value.Value, error) {
	return value.String(env.Type(args[0].Edge())), nil
}

func endOfEdge(end int) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		var ends [2]value.NodeID
		ends[0], ends[1] = env.Graph.Ends(args[0].Edge())
		return value.Node(ends[end]).Through(args[0].View()), nil
	}
}

func degreeOn(sides ...store.Side) call {
	return func(env *Env, args []value.Value) (value.Value, error) {
		degree := 0
		if node := args[0].Node(); env.Graph.HasNode(node) {
			for _, side := range sides {
				packed, loose := env.Graph.Neighbours(node, side, store.Any)
				degree += len(packed.Edges) + len(loose.Edges)
			}
		}
		return value.Int(int64(degree)), nil
	}
}

func propertyMap(env *Env, args []value.Value) (value.Value, error) {
	if args[0].Kind() == value.MapKind {
		return args[0], nil
	}
	entries, err := env.Properties(args[0])
	return value.Map(entries), err
}

func propertyNames(env *Env, args []value.Value) (value.Value, error) {
	entries, err := env.Properties(args[0])
	return listOf(entries, func(e value.Entry) value.Value { return value.String(e.Key) }), err
}

// requireAlive returns its argument, unless that is a deleted element.
func requireAlive(env *Env, args []value.Value) (value.Value, error) {
	v := args[0]
	if v.Kind() == value.NodeKind && !env.Graph.HasNode(v.Node()) || v.Kind() == value.EdgeKind && !env.Graph.HasEdge(v.Edge()) {
		return value.Null, diag.Failf(diag.EntityNotFound, "the %s has been deleted", v.Kind())
	}
	return v, nil
}
