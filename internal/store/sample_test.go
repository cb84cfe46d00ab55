package store

import (
	"testing"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestKeyedAndSharing(t *testing.T) {
	const count = 3000
	ids, serials, thirds := make([]int64, count), make([]int64, count), make([]int64, count)
	for i := range ids {
		ids[i], serials[i], thirds[i] = int64(i), int64(2*i), int64(i/1000)
	}
	s := New()
	add := func(table NodeTable) *Snapshot {
		t.Helper()
		tx, err := s.Begin(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if _, err := tx.AddNodes(table); err != nil {
			t.Fatal(err)
		}
		if err := tx.Commit(); err != nil {
			t.Fatal(err)
		}
		return s.Snapshot()
	}
	keyed := func(g *Snapshot, label, name string) bool {
		return g.Catalog().Label(schema.Node, label).Property(name).Keyed
	}

	g := add(NodeTable{Count: count, Keys: Column{Ints: ids}, Labels: []string{"N"}, Columns: []Column{
		{Name: "id", Ints: ids}, {Name: "serial", Ints: serials}, {Name: "third", Ints: thirds},
	}})
	if !keyed(g, "N", "id") || !keyed(g, "", "id") || keyed(g, "N", "serial") {
		t.Errorf("only id should be keyed: %+v", g.Catalog().Labels)
	}
	if got := g.Sharing("N", "serial"); got != 1 {
		t.Errorf("Sharing(serial) = %d, want 1", got)
	}
	if got := g.Sharing("N", "third"); got < 900 || got > 1100 {
		t.Errorf("Sharing(third) = %d, want about 1000", got)
	}
	if got := g.Sharing("Nothing", "nothing"); got != 1 {
		t.Errorf("Sharing of unknown names = %d, want 1", got)
	}

	g = add(NodeTable{Count: 1, Keys: Column{Values: []value.Value{value.String("x")}}, Labels: []string{"M"},
		Columns: []Column{{Name: "id", Ints: []int64{7}}}})
	if !keyed(g, "N", "id") || keyed(g, "", "id") || keyed(g, "M", "id") {
		t.Errorf("id should be keyed only on N: %+v", g.Catalog().Labels)
	}
}
