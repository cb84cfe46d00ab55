package storefile

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func version1(t testing.TB) []byte {
	file, err := os.ReadFile("testdata/version1.pathvm")
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func wantRefused(t *testing.T, file []byte, message string) {
	t.Helper()
	if _, err := Read(t.Context(), bytes.NewReader(file), int64(len(file))); err == nil || !strings.Contains(err.Error(), message) {
		t.Fatalf("got %v, want %q", err, message)
	}
}

func TestEveryCutAndEveryChangedByteIsNoticed(t *testing.T) {
	file := version1(t)
	for at := 1; at < len(file); at++ {
		wantRefused(t, file[:at], "cut short")
		changed := slices.Clone(file)
		if changed[at] ^= 1 << (at % 8); at < len(magic) {
			wantRefused(t, changed, "not a saved graph")
		} else {
			wantRefused(t, changed, "damaged")
		}
	}
	wantRefused(t, nil, "empty")
	wantRefused(t, append(file, 0), "1 bytes after its end")
	wantRefused(t, header{Magic: [8]byte([]byte(magic)), Version: version + 1}.sealed(), "version 2, and needs a newer pathvm")
}

func TestFalseCountsTakeNoMemory(t *testing.T) {
	body := binary.AppendUvarint([]byte{1}, 1<<30) // one space, with a long name
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := readBody(t.Context(), bytes.NewReader(body), int64(len(body)))
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || used > 1<<20 {
		t.Errorf("got %v after allocating %d bytes", err, used)
	}
}

// The optimizer trusts the catalog's facts, so they must be those that plain writes would have left.
func TestFactsAreWorkedOutAgain(t *testing.T) {
	s := store.New()
	tx, _ := s.Begin(t.Context())
	symbol := tx.Symbols().Intern
	for i := range int64(200) {
		properties := []store.Property{{Name: symbol("id"), Value: value.Int(i)}, {Name: symbol("n"), Value: value.Int((i - 1) << (i % 2 * 50))}}
		if i%3 == 0 || i%2 == 0 {
			properties = append(properties, store.Property{Name: symbol("some"), Value: value.Float(float64(i))})
		}
		node, err := tx.CreateNode(value.Null, []store.Symbol{symbol([]string{"A", "B"}[i%2])}, properties)
		if err == nil {
			_, err = tx.CreateEdge(node, symbol([]string{"R", "S"}[i/150]), 0, properties)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "graph")
	if err := errors.Join(tx.Commit(), Save(t.Context(), path, map[string]*store.Snapshot{"": s.Snapshot()})); err != nil {
		t.Fatal(err)
	}
	spaces, err := Open(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(s.Snapshot().Catalog(), spaces[""].Snapshot().Catalog(), cmp.Transformer("text", value.Value.String)); diff != "" {
		t.Error(diff)
	}
}

// useAll reads all of a graph, and writes to it.
func useAll(t *testing.T, s *store.Store) {
	tx, _ := s.Begin(context.Background())
	defer tx.Rollback()
	next := tx.Scan(store.Any)
	for batch := next(); batch != nil; batch = next() {
		for _, node := range batch {
			if _, found := tx.NodeByKey(tx.Key(node)); !found {
				t.Errorf("node %d is not found by its key", node)
			}
			for _, p := range tx.Properties(schema.Node, uint32(node)) {
				_ = tx.Symbols().Name(p.Name) + p.Value.String()
			}
			edges, _ := tx.Neighbours(node, store.Outgoing, store.Any)
			for _, edge := range edges.Edges {
				_, _ = tx.Symbols().Name(tx.Type(edge)), tx.Properties(schema.Edge, uint32(edge))
			}
			tx.DeleteNode(node, true)
		}
	}
	if err := tx.Commit(); err != nil || tx.Count(schema.Node, "")+tx.Count(schema.Edge, "") != 0 {
		t.Errorf("deleting everything left something: %v", err)
	}
}

// FuzzBody goes behind the checksum, which would stop nearly every input.
func FuzzBody(f *testing.F) {
	body := version1(f)[headerLength:]
	f.Add(body)
	for at := 0; at < len(body); at += 5 {
		changed := slices.Clone(body)
		changed[at]++
		f.Add(changed)
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		spaces, err := readBody(t.Context(), bytes.NewReader(body), int64(len(body)))
		if err != nil && !strings.Contains(err.Error(), "damaged") {
			t.Fatal(err)
		}
		for _, s := range spaces {
			useAll(t, s)
		}
	})
}
