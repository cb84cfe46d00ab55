package insert

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/internal/convert"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

type noTypes struct{ convert.Types }

func (noTypes) Unwrap(x any) any { return x }

var converter = convert.Converter{Types: noTypes{}, MaxNesting: 9}

func drawProperties(t *rapid.T) map[string]any {
	names := rapid.SampledFrom([]string{"a", "b", "id", "_id"})
	if rapid.Bool().Draw(t, "unlike") {
		names = rapid.StringMatching(`[c-z]`)
	}
	return rapid.MapOfN(names, rapid.SampledFrom([]any{nil, 1, 2, -3, "1", "x", "", 0.5, true, []int{1}}), 0, 4).Draw(t, "properties")
}

// addOneByOne is what Add must be the same as.
func addOneByOne(w *Writer, nodes []convert.Node, edges []convert.Edge) error {
	properties := func(given map[string]any) (list []store.Property) {
		for _, name := range slices.Sorted(maps.Keys(given)) {
			v, _ := w.property(name, given[name])
			list = append(list, store.Property{Name: w.tx.Symbols().Intern(name), Value: v})
		}
		return list
	}
	for _, n := range nodes {
		var labels []store.Symbol
		for _, label := range n.Labels {
			labels = append(labels, w.tx.Symbols().Intern(label))
		}
		key, _ := convert.Key(n.Key)
		if _, err := w.tx.CreateNode(key, labels, properties(n.Properties)); err != nil {
			return err
		}
	}
	for _, e := range edges {
		from, to, err := w.findEnds(&e)
		if err == nil {
			_, err = w.tx.CreateEdge(from, w.tx.Symbols().Intern(e.Type), to, properties(e.Properties))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// describe returns a line for each element, and fails unless the catalog covers it.
func describe(t *rapid.T, s *store.Snapshot) (lines []string) {
	for _, element := range []schema.Element{schema.Node, schema.Edge} {
		for id := range uint32(s.Count(element, "")) {
			properties, line := map[string]value.Value{}, ""
			for _, p := range s.Properties(element, id) {
				properties[s.Symbols().Name(p.Name)] = p.Value
			}
			for p := range s.Catalog().Label(element, "").Own() {
				if !p.Kinds.Has(properties[p.Name].Kind()) {
					t.Fatalf("the catalog does not cover %s = %v", p.Name, properties[p.Name])
				}
			}
			if element == schema.Node {
				line = s.Key(value.NodeID(id)).String()
				for _, label := range s.Labels(value.NodeID(id)) {
					line += ":" + s.Symbols().Name(label)
				}
			} else {
				from, to := s.Ends(value.EdgeID(id))
				line = fmt.Sprint(from, s.Symbols().Name(s.Type(value.EdgeID(id))), to)
			}
			lines = append(lines, fmt.Sprint(line, properties))
		}
	}
	return lines
}

func TestTablesGiveWhatSingleWritesDo(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stores, keys := [2]*store.Store{store.New(), store.New()}, []any{"_:0"}
		for range 3 {
			nodes := make([]convert.Node, rapid.IntRange(0, 90).Draw(t, "nodes"))
			for i := range nodes {
				fresh := 10 + len(keys)
				key := rapid.SampledFrom([]any{fresh, nil, fmt.Sprint("k", fresh), fmt.Sprint("_:x", fresh)}).Draw(t, "key")
				if rapid.IntRange(0, 300).Draw(t, "clash") == 150 {
					key = fmt.Sprint(rapid.SampledFrom(keys).Draw(t, "taken"))
				}
				if key != nil {
					keys = append(keys, key)
				}
				labels := rapid.SliceOfN(rapid.SampledFrom([]string{"A", "B", ""}), 0, 2).Draw(t, "labels")
				nodes[i] = convert.Node{Key: key, Labels: labels, Properties: drawProperties(t)}
			}
			end := rapid.SampledFrom(keys[min(1, len(keys)-1):])
			edges := rapid.SliceOfN(rapid.Custom(func(t *rapid.T) convert.Edge {
				edgeType := rapid.SampledFrom([]string{"R", "S"}).Draw(t, "type")
				return convert.Edge{Type: edgeType, From: end.Draw(t, "from"), To: end.Draw(t, "to"), Properties: drawProperties(t)}
			}), 0, 90).Draw(t, "edges")

			one, _ := stores[0].Begin(t.Context())
			all, _ := stores[1].Begin(t.Context())
			want := addOneByOne(NewWriter(t.Context(), one, converter), nodes, edges)
			got := NewWriter(t.Context(), all, converter).Add(Elements{
				len(nodes), len(edges), func(i int) *convert.Node { return &nodes[i] }, func(i int) *convert.Edge { return &edges[i] },
			})
			if (want == nil) != (got == nil) {
				t.Fatalf("got %v, want %v", got, want)
			} else if want != nil {
				return
			}
			if one.Changes() != all.Changes() || one.Commit() != nil || all.Commit() != nil {
				t.Fatalf("got %v, want %v", all.Changes(), one.Changes())
			}
			if diff := cmp.Diff(describe(t, stores[0].Snapshot()), describe(t, stores[1].Snapshot())); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}
