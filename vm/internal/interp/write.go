package interp

import (
	"slices"

	"github.com/pathvm/pathvm/internal/diag"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
	"github.com/pathvm/pathvm/vm/internal/isa"
)

// recordBytes is about what a transaction keeps for an element that it touches, beside the values.
const recordBytes = 320

func (m *Machine) transaction() *store.Tx {
	tx, ok := m.graph.(*store.Tx)
	if !ok {
		fail(diag.Errorf(diag.Semantic, diag.Span{}, "the graph is read-only"))
	}
	return tx
}

func (m *Machine) write(action ir.Action, args []value.Value, result isa.Reg) {
	tx := m.transaction()
	var kept int64 // until the machine closes
	m.hold(&kept, recordBytes+m.spendOn(args...))
	m.spend(recordBytes / 8)
	created := value.Null
	switch target := args[0]; {
	case action == ir.CreateNode:
		created = value.Node(must(tx.CreateNode(args[0], m.labels(args[1]), m.properties(args[2]))))
	case action == ir.CreateEdge:
		edgeType := tx.Symbols().Intern(text(args[1], "an edge type"))
		created = value.Edge(must(tx.CreateEdge(node(args[0]), edgeType, node(args[2]), m.properties(args[3]))))
	case target.IsUnknown():
	case action == ir.SetProperty:
		element, id := element(target)
		check(tx.SetProperty(element, id, tx.Symbols().Intern(text(args[1], "a property name")), args[2]))
	case action == ir.UpdateProperties, action == ir.ReplaceProperties:
		m.setProperties(tx, target, m.properties(args[1]), action == ir.ReplaceProperties)
	case action == ir.AddLabels, action == ir.RemoveLabels:
		for _, label := range m.labels(args[1]) {
			check(tx.SetLabel(node(target), label, action == ir.AddLabels))
		}
	default:
		m.delete(tx, target, action == ir.DetachDelete)
	}
	if result != isa.NoReg {
		m.regs[result] = created
	}
}

func (m *Machine) setProperties(tx *store.Tx, target value.Value, properties []store.Property, replace bool) {
	element, id := element(target)
	if replace && id != uint32(value.NoNode) {
		for _, old := range tx.Properties(element, id) {
			if !slices.ContainsFunc(properties, func(p store.Property) bool { return p.Name == old.Name }) {
				check(tx.SetProperty(element, id, old.Name, value.Null))
			}
		}
	}
	for _, p := range properties {
		check(tx.SetProperty(element, id, p.Name, p.Value))
	}
}

func (m *Machine) delete(tx *store.Tx, target value.Value, detach bool) {
	before := tx.Changes().EdgesDeleted
	switch target.Kind() {
	case value.NodeKind:
		tx.DeleteNode(target.Node(), detach)
	case value.EdgeKind:
		tx.DeleteEdge(target.Edge())
	case value.PathKind:
		for _, edge := range target.Route().Edges {
			tx.DeleteEdge(edge)
		}
		for _, node := range target.Route().Nodes {
			tx.DeleteNode(node, detach)
		}
	default:
		failf(diag.TypeError, "expected a node, an edge or a path to delete, but got %v", target.Kind())
	}
	edges := tx.Changes().EdgesDeleted - before
	m.hold(new(int64), recordBytes*int64(edges))
	m.spend(recordBytes / 8 * edges)
}

func (m *Machine) labels(list value.Value) (labels []store.Symbol) {
	if list.Kind() == value.StringKind {
		list = value.List([]value.Value{list})
	}
	for _, label := range list.List() {
		labels = append(labels, m.graph.Symbols().Intern(text(label, "a label")))
	}
	return labels
}

func (m *Machine) properties(from value.Value) []store.Property {
	if from.IsUnknown() {
		return nil
	}
	entries := must(m.env.Properties(from))
	properties := make([]store.Property, len(entries))
	for i, e := range entries {
		properties[i] = store.Property{Name: m.graph.Symbols().Intern(e.Key), Value: e.Value}
	}
	return properties
}

func text(v value.Value, role string) string {
	if v.Kind() != value.StringKind {
		failf(diag.TypeError, "expected a string as %s, but got %v", role, v.Kind())
	}
	return v.Str()
}

func node(v value.Value) value.NodeID {
	if v.Kind() != value.NodeKind {
		failf(diag.TypeError, "expected a node, but got %v", v.Kind())
	}
	return v.Node()
}

func element(v value.Value) (schema.Element, uint32) {
	if v.Kind() == value.EdgeKind {
		return schema.Edge, uint32(v.Edge())
	}
	if v.Kind() != value.NodeKind {
		failf(diag.TypeError, "expected a node or an edge, but got %v", v.Kind())
	}
	return schema.Node, uint32(v.Node())
}
