package insert

import (
	"errors"
	"maps"
	"slices"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// Upsert changes the nodes and then the edges that exist, and adds the others.
func (w *Writer) Upsert(given Elements) error {
	if err := forEach(w, given.Nodes, given.Node, nthNode, w.upsertNode); err != nil {
		return err
	}
	return forEach(w, given.Edges, given.Edge, nthEdge, w.upsertEdge)
}

// Delete deletes the edges, and the nodes with all their edges. It passes over those that do not exist.
func (w *Writer) Delete(given Elements) error {
	if err := forEach(w, given.Edges, given.Edge, nthEdge, w.deleteEdge); err != nil {
		return err
	}
	return forEach(w, given.Nodes, given.Node, nthNode, w.deleteNode)
}

func forEach[T any](w *Writer, count int, element func(int) T, name namer, change func(T) error) error {
	for i := range count {
		if err := w.ctx.Err(); err != nil {
			return err
		}
		if err := change(element(i)); err != nil {
			return about(err, name(i))
		}
	}
	return nil
}

func (w *Writer) requiredKey(n *convert.Node) (value.Value, error) {
	key, _, err := w.keyOf(n)
	if err == nil && key.IsNull() {
		err = diag.Failf(diag.ArgumentError, "the node needs a Key, or the property id or _id")
	}
	return key, err
}

func (w *Writer) upsertNode(n *convert.Node) error {
	key, err := w.requiredKey(n)
	if err != nil {
		return err
	}
	node, found := w.tx.NodeByKey(key)
	if !found {
		if node, err = w.tx.CreateNode(key, nil, nil); err != nil {
			return err
		}
	}
	for _, label := range n.Labels {
		if err := w.tx.SetLabel(node, w.tx.Symbols().Intern(label), true); err != nil {
			return err
		}
	}
	return w.setProperties(schema.Node, uint32(node), n.Properties)
}

func (w *Writer) upsertEdge(e *convert.Edge) error {
	from, to, err := w.findEnds(e)
	if err != nil {
		return err
	}
	edgeType := w.tx.Symbols().Intern(e.Type)
	switch edges := w.between(from, edgeType, to); len(edges) {
	case 0:
		edge, err := w.tx.CreateEdge(from, edgeType, to, nil)
		if err != nil {
			return err
		}
		return w.setProperties(schema.Edge, uint32(edge), e.Properties)
	case 1:
		return w.setProperties(schema.Edge, uint32(edges[0]), e.Properties)
	default:
		return diag.Failf(diag.ArgumentError, "%d edges of type %s lead from %v to %v; use a statement to choose among them", len(edges), e.Type, e.From, e.To)
	}
}

// setProperties goes in order of name, so that the schema is always the same.
func (w *Writer) setProperties(element schema.Element, id uint32, properties map[string]any) error {
	for _, name := range slices.Sorted(maps.Keys(properties)) {
		v, err := w.property(name, properties[name])
		if err == nil {
			err = w.tx.SetProperty(element, id, w.tx.Symbols().Intern(name), v)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) deleteNode(n *convert.Node) error {
	key, err := w.requiredKey(n)
	if node, found := w.tx.NodeByKey(key); found {
		w.tx.DeleteNode(node, true)
	}
	return err
}

func (w *Writer) deleteEdge(e *convert.Edge) error {
	from, to, err := w.findEnds(e)
	if failed, ok := errors.AsType[*diag.Error](err); ok && failed.Class == diag.EntityNotFound {
		return nil
	} else if err != nil {
		return err
	}
	edges := w.between(from, w.tx.Symbols().Lookup(e.Type), to)
	for name, x := range e.Properties {
		want, err := w.property(name, x)
		if err != nil {
			return err
		}
		symbol := w.tx.Symbols().Lookup(name)
		edges = slices.DeleteFunc(edges, func(edge value.EdgeID) bool {
			return !value.Equivalent(w.tx.Property(schema.Edge, uint32(edge), symbol), want)
		})
	}
	for _, edge := range edges {
		w.tx.DeleteEdge(edge)
	}
	return nil
}

func (w *Writer) findEnds(e *convert.Edge) (from, to value.NodeID, _ error) {
	fromKey, toKey, err := endsOf(e)
	if err != nil {
		return 0, 0, err
	}
	from, found := w.tx.NodeByKey(fromKey)
	if !found {
		return 0, 0, noSuchNode(fromKey)
	}
	if to, found = w.tx.NodeByKey(toKey); !found {
		return 0, 0, noSuchNode(toKey)
	}
	return from, to, nil
}

// between returns the edges of a type from one node to another. It goes through the shorter of their lists.
func (w *Writer) between(from value.NodeID, edgeType store.Symbol, to value.NodeID) (edges []value.EdgeID) {
	var out, in [2]store.List
	out[0], out[1] = w.tx.Neighbours(from, store.Outgoing, edgeType)
	in[0], in[1] = w.tx.Neighbours(to, store.Incoming, edgeType)
	lists, far := out, to
	if len(in[0].Nodes)+len(in[1].Nodes) < len(out[0].Nodes)+len(out[1].Nodes) {
		lists, far = in, from
	}
	for _, list := range lists {
		for i, node := range list.Nodes {
			if node == far {
				edges = append(edges, list.Edges[i])
			}
		}
	}
	return edges
}
