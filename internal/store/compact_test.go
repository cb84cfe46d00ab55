package store

import (
	"testing"

	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestChurnLeavesFewVacantIDs(t *testing.T) {
	const live = 100
	s := New()
	for serial := range int64(50 * live) {
		tx, err := s.Begin(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		node, err := tx.CreateNode(value.Null, nil, nil)
		if err != nil || tx.Serial(schema.Node, uint32(node)) != serial {
			t.Fatalf("node %d got the serial number %d: %v", serial, tx.Serial(schema.Node, uint32(node)), err)
		}
		if _, err := tx.CreateEdge(node, tx.Symbols().Intern("E"), node, nil); err != nil {
			t.Fatal(err)
		}
		if oldest, found := tx.BySerial(schema.Node, serial-live); found {
			tx.DeleteNode(value.NodeID(oldest), true)
		}
		if err := tx.Commit(); err != nil {
			t.Fatal(err)
		}
		now := s.Snapshot()
		if ids := now.limit(schema.Node) + now.limit(schema.Edge); ids > 3*live {
			t.Fatalf("%d nodes and as many edges take %d ids", live, ids)
		}
		if _, found := now.BySerial(schema.Node, serial-live); found {
			t.Fatalf("node %d was deleted, and is found", serial-live)
		}
	}
}
