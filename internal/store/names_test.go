package store

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// writeOnce runs change in a transaction, which it commits if asked to.
func writeOnce(t *testing.T, s *Store, commit bool, change func(*Tx)) {
	t.Helper()
	tx, err := s.Begin(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	defer tx.Rollback()
	change(tx)
	if err = tx.settle(); err == nil && commit {
		err = tx.Commit()
	}
	if err != nil {
		t.Fatal(err)
	}
}

func createWith(t *testing.T, tx *Tx, names ...string) {
	t.Helper()
	var properties []Property
	for _, name := range names {
		properties = append(properties, Property{tx.symbols.Intern(name), value.Int(1)})
	}
	if _, err := tx.CreateNode(value.Null, nil, properties); err != nil {
		t.Fatal(err)
	}
}

func TestListingPropertiesLooksAtFewSeries(t *testing.T) {
	const nodes, names = 3000, 1000
	s, want := New(), make([]map[string]bool, nodes)
	writeOnce(t, s, true, func(tx *Tx) {
		for id := range want {
			want[id] = map[string]bool{"common": true, fmt.Sprint("p", id%names): true, fmt.Sprint("p", id*7%names): true}
			createWith(t, tx, slices.Collect(maps.Keys(want[id]))...)
		}
	})
	// Enough removals for a repack, which must find the series that they leave.
	writeOnce(t, s, true, func(tx *Tx) {
		for id := 0; id < nodes; id += 3 {
			name := fmt.Sprint("p", id%names)
			if err := tx.SetProperty(schema.Node, uint32(id), tx.symbols.Lookup(name), value.Null); err != nil {
				t.Fatal(err)
			}
			delete(want[id], name)
		}
	})
	g := s.Snapshot()
	for id := range uint32(nodes) {
		got := map[string]bool{}
		for _, p := range g.Properties(schema.Node, id) {
			got[g.symbols.Name(p.Name)] = true
		}
		common, rare := g.base.candidateNames(schema.Node, id)
		if looked := len(common) + len(rare); !maps.Equal(got, want[id]) || looked != len(got) {
			t.Fatalf("node %d: got %v from %d series, want %v", id, got, looked, want[id])
		}
	}
}

func TestCatalogIndexFollowsTheCatalog(t *testing.T) {
	s := New()
	wantKinds := func(want string) {
		t.Helper()
		got := ""
		for p := range s.Snapshot().Catalog().Label(schema.Node, "").Own() {
			if got += p.Name; p.Kinds.Has(value.NullKind) {
				got += "?"
			}
		}
		if got != want {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
	writeOnce(t, s, true, func(tx *Tx) { createWith(t, tx, "a", "b", "c") })
	writeOnce(t, s, false, func(tx *Tx) { createWith(t, tx, "d") })
	writeOnce(t, s, true, func(tx *Tx) { createWith(t, tx, "c", "a") })
	wantKinds("ab?c")
	writeOnce(t, s, true, func(tx *Tx) {
		createWith(t, tx, "a", "c", "d")
		if err := tx.settle(); err != nil {
			t.Fatal(err)
		}
		label := tx.EditCatalog().Label(schema.Node, "")
		label.Properties = label.Properties[1:]
		createWith(t, tx, "b", "e")
	})
	wantKinds("b?c?d?e?")
}
