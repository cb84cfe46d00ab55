package store

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// model is a graph as plain maps, by element and serial number.
type model [2]map[int64]modelled

type modelled struct {
	Label      string
	From, To   int64
	Properties map[string]value.Value
}

func (m model) clone() model {
	for e := range m {
		m[e] = maps.Clone(m[e])
		for id, x := range m[e] {
			x.Properties = maps.Clone(x.Properties)
			m[e][id] = x
		}
	}
	return m
}

var (
	modelLabels = []string{"A", "B"}
	modelNames  = []string{"p", "q"}
	modelValues = []value.Value{value.Null, value.Int(1), value.Int(-2), value.Int(1 << 50), value.Float(1), value.Float(2.5), value.String("s")}
)

// Random transactions, some rolled back, must leave every snapshot as a plain model says, however often the store packs.
func TestStoreAgreesWithModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s, current := New(), model{{}, {}}
		history := map[*Snapshot]model{}
		for range rapid.IntRange(1, 12).Draw(t, "transactions") {
			tx, err := s.Begin(context.Background())
			noError(t, err)
			next := current.clone()
			for range rapid.IntRange(1, 4).Draw(t, "changes") {
				change(t, tx, next)
			}
			expectModel(t, &tx.Snapshot, next)
			if rapid.IntRange(0, 4).Draw(t, "outcome") == 0 {
				tx.Rollback()
			} else {
				noError(t, tx.Commit())
				current = next
			}
			history[s.Snapshot()] = current
		}
		for snapshot, m := range history {
			expectModel(t, snapshot, m)
			expectFacts(t, snapshot.Catalog(), m)
		}
	})
}

func noError(t *rapid.T, err error) {
	if err != nil {
		t.Fatal(err)
	}
}

func change(t *rapid.T, tx *Tx, m model) {
	label, name := rapid.SampledFrom(modelLabels).Draw(t, "label"), rapid.SampledFrom(modelNames).Draw(t, "name")
	values, symbol := rapid.SampledFrom(modelValues), tx.Symbols().Intern
	some := func(e schema.Element) (serial int64, id uint32) {
		serial = rapid.SampledFrom(slices.Sorted(maps.Keys(m[e]))).Draw(t, "serial")
		id, found := tx.BySerial(e, serial)
		if !found {
			t.Fatalf("no %v has the serial number %d", e, serial)
		}
		return serial, id
	}
	someEnds := func() (x modelled, from, to value.NodeID) {
		fromSerial, fromID := some(schema.Node)
		toSerial, toID := some(schema.Node)
		return modelled{Label: label, From: fromSerial, To: toSerial}, value.NodeID(fromID), value.NodeID(toID)
	}
	set := func(x modelled, v value.Value) modelled {
		if x.Properties = maps.Collect(maps.All(x.Properties)); v.IsNull() {
			delete(x.Properties, name)
		} else {
			x.Properties[name] = v
		}
		return x
	}
	element := schema.Element(rapid.IntRange(0, min(1, len(m[schema.Edge]))).Draw(t, "element"))
	column := Column{Name: name, Values: rapid.SliceOfN(values, 1, rapid.SampledFrom([]int{1, 1, 60}).Draw(t, "rows")).Draw(t, "column")}
	switch action := rapid.IntRange(0, 5).Draw(t, "action"); {
	case action == 0 || len(m[schema.Node]) == 0:
		first, err := tx.AddNodes(NodeTable{Count: column.len(), Labels: []string{label}, Columns: []Column{column}})
		noError(t, err)
		for i, v := range column.Values {
			m[schema.Node][tx.Serial(schema.Node, uint32(first)+uint32(i))] = set(modelled{Label: label}, v)
		}
	case action == 1:
		table := EdgeTable{Type: label, Columns: []Column{column}}
		for i, v := range column.Values {
			x, from, to := someEnds()
			table.Sources, table.Targets = append(table.Sources, from), append(table.Targets, to)
			m[schema.Edge][tx.Serial(schema.Edge, uint32(tx.limit(schema.Edge)+i))] = set(x, v)
		}
		noError(t, tx.AddEdges(table))
	case action == 2:
		x, from, to := someEnds()
		id, err := tx.CreateEdge(from, symbol(label), to, []Property{{symbol(name), column.Values[0]}})
		noError(t, err)
		m[schema.Edge][tx.Serial(schema.Edge, uint32(id))] = set(x, column.Values[0])
	case action == 3:
		serial, id := some(element)
		noError(t, tx.SetProperty(element, id, symbol(name), column.Values[0]))
		m[element][serial] = set(m[element][serial], column.Values[0])
	case action == 4:
		serial, id := some(schema.Node)
		x := m[schema.Node][serial]
		noError(t, tx.SetLabel(value.NodeID(id), symbol(x.Label), false))
		noError(t, tx.SetLabel(value.NodeID(id), symbol(label), true))
		x.Label = label
		m[schema.Node][serial] = x
	case element == schema.Edge:
		serial, id := some(element)
		tx.DeleteEdge(value.EdgeID(id))
		delete(m[element], serial)
	default:
		for range min(column.len(), len(m[element])) {
			serial, id := some(element)
			tx.DeleteNode(value.NodeID(id), true)
			delete(m[element], serial)
			maps.DeleteFunc(m[schema.Edge], func(_ int64, e modelled) bool { return e.From == serial || e.To == serial })
		}
	}
}

// expectModel reads the snapshot back by scans and neighbour lists, and checks its counts, indexes and columns.
func expectModel(t *rapid.T, s *Snapshot, want model) {
	got, names := model{{}, {}}, s.Symbols()
	properties := func(element schema.Element, id uint32) map[string]value.Value {
		all := map[string]value.Value{}
		for _, p := range s.Properties(element, id) {
			all[names.Name(p.Name)] = s.Property(element, id, p.Name)
		}
		return all
	}
	serial := func(node value.NodeID) int64 { return s.Serial(schema.Node, uint32(node)) }
	incoming := 0
	for _, label := range modelLabels {
		next := s.Scan(names.Lookup(label))
		for batch := next(); batch != nil; batch = next() {
			for _, node := range batch {
				got[schema.Node][serial(node)] = modelled{Label: label, Properties: properties(schema.Node, uint32(node))}
				packed, loose := s.Neighbours(node, Incoming, Any)
				incoming += len(packed.Edges) + len(loose.Edges)
				for _, edgeType := range modelLabels {
					packed, loose = s.Neighbours(node, Outgoing, names.Lookup(edgeType))
					expectNumbers(t, s, packed)
					for i, edge := range slices.Concat(packed.Edges, loose.Edges) {
						far := slices.Concat(packed.Nodes, loose.Nodes)[i]
						got[schema.Edge][s.Serial(schema.Edge, uint32(edge))] = modelled{edgeType, serial(node), serial(far), properties(schema.Edge, uint32(edge))}
					}
				}
			}
		}
	}
	if fmt.Sprint(want) != fmt.Sprint(got) {
		t.Fatalf("(-model +store):\n%s", cmp.Diff(want, got))
	}
	if counts := [3]int{s.Count(schema.Node, ""), s.Count(schema.Edge, ""), incoming}; counts != [3]int{len(want[0]), len(want[1]), len(want[1])} {
		t.Fatalf("counts of nodes, edges and incoming edges are %v", counts)
	}
	for _, v := range modelValues[1:] {
		var nodes []value.NodeID
		for _, serial := range slices.Sorted(maps.Keys(want[schema.Node])) {
			if x := want[schema.Node][serial]; x.Label == "A" && value.Equivalent(x.Properties["p"], v) {
				id, _ := s.BySerial(schema.Node, serial)
				nodes = append(nodes, value.NodeID(id))
			}
		}
		if diff := cmp.Diff(nodes, s.NodesByProperty(nil, names.Lookup("A"), names.Lookup("p"), v), cmpopts.EquateEmpty()); diff != "" {
			t.Fatalf("nodes with p = %v (-model +store):\n%s", v, diff)
		}
	}
}

func expectNumbers(t *rapid.T, s *Snapshot, list List) {
	name := s.Symbols().Lookup("p")
	for i := 0; list.Adjacency != nil && i < len(list.Edges); i++ {
		column, v := list.Adjacency.Numbers(name), s.Property(schema.Edge, uint32(list.Edges[i]), name)
		want, ok := Ordinal(column.Kind, v)
		if v.IsNull() {
			want, ok = Missing, column.Kind != value.IntKind
		}
		at := list.Offset + i
		if column.Small != nil && (!ok || int64(column.Small[at]) != want) || column.Large != nil && (!ok || column.Large[at] != want) {
			t.Fatalf("edge %d has p = %v, which is not at %d in %+v", list.Edges[i], v, at, column)
		}
	}
}

func expectFacts(t *rapid.T, c *schema.Catalog, m model) {
	for element, all := range m {
		for _, x := range all {
			for _, name := range modelNames {
				v, p := x.Properties[name], c.Label(schema.Element(element), x.Label).Property(name)
				if p == nil && !v.IsNull() || p != nil && (!p.Kinds.Has(v.Kind()) || v.IsNumber() && (v.Float() < 0 && !p.Negative || v.Float() > 1<<schema.NarrowBits && p.Narrow)) {
					t.Fatalf("the catalog's %+v does not cover %s.%s = %v", p, x.Label, name, v)
				}
			}
		}
	}
}
