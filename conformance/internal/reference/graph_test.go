package reference_test

import (
	"context"
	"fmt"
	"math"
	"time"

	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

// The graphs have nodes with the keys 0 to 4, also as the property id, labels A and B, and a property x
// of any kind. Edges have the type T or U, a weight w that is never negative, and a property t of any kind.
// Floats are multiples of a half, so that their sums are exact in any order.
const (
	maxNodes = 5
	maxEdges = 8
)

var (
	ints   = []value.Value{value.Int(0), value.Int(1), value.Int(1), value.Int(2), value.Int(3), value.Int(5)}
	floats = []value.Value{value.Float(0), value.Float(0.5), value.Float(1), value.Float(1.5), value.Float(3)}
	dates  = []value.Value{day(1), day(2), day(2), day(40)}
	gappy  = []value.Value{value.Null, value.Int(-1), value.Int(1), value.Int(2), value.Int(3)}
	mixed  = []value.Value{value.Null, value.Int(-1), value.Int(1), value.Int(2), value.Float(2), value.Float(2.5), value.String("2"), value.True}

	// Where integers and floats stop agreeing, or have no order.
	wideInts   = []value.Value{value.Int(math.MinInt64), value.Int(1), value.Int(1 << 53), value.Int(1<<53 + 1), value.Int(math.MaxInt64)}
	wideFloats = []value.Value{value.Float(math.Inf(-1)), value.Float(math.Copysign(0, -1)), value.Float(1 << 53), value.Float(1 << 63), value.Float(math.Inf(1))}
	costly     = []value.Value{value.Int(1), value.Int(1), value.Int(2), value.Int(math.MaxInt64)}
	unordered  = []value.Value{value.Float(math.NaN()), value.Float(1), value.Float(2.5), value.Int(1<<53 + 1)}
)

func day(n int) value.Value {
	return value.Instant(value.DateKind, time.Date(2024, 1, n, 0, 0, 0, 0, time.UTC))
}

// drawGraph builds a multigraph, often without cycles or without self-loops, in several transactions. If padded, most of it stays in the store's overlay.
// The properties x and t may also take their values from more.
func drawGraph(t *rapid.T, more ...[]value.Value) *store.Snapshot {
	return drawStore(t, more, usualLabels...).Snapshot()
}

var usualLabels = []string{"A", "A", "B", "AB", ""}

// drawStore is drawGraph with the given sets of labels.
func drawStore(t *rapid.T, more [][]value.Value, labelSets ...string) *store.Store {
	s := store.New()
	write := func(change func(tx *store.Tx, name func(string) store.Symbol)) {
		tx := must(s.Begin(context.Background()))
		change(tx, tx.Symbols().Intern)
		must(0, tx.Commit())
	}
	kinds := rapid.SampledFrom(append(more, ints, floats, gappy, mixed))
	xs, ts := rapid.SampledFrom(kinds.Draw(t, "xs")), rapid.SampledFrom(kinds.Draw(t, "ts"))
	ws := rapid.SampledFrom(rapid.SampledFrom([][]value.Value{ints, ints, floats, append(ints[:3:3], floats[1])}).Draw(t, "ws"))
	nodes := rapid.IntRange(2, maxNodes).Draw(t, "nodes")
	padding := rapid.SampledFrom([]int{0, 0, 200}).Draw(t, "padding")
	shape := pick(t, "any", "any", "acyclic", "acyclic", "any", "no loops")
	var edges []value.EdgeID
	addEdges := func(tx *store.Tx, name func(string) store.Symbol, count int) {
		for range count {
			end := rapid.IntRange(0, nodes-1)
			from, edgeType, to, w, when := end.Draw(t, "from"), pick(t, "T", "T", "U"), end.Draw(t, "to"), ws.Draw(t, "w"), ts.Draw(t, "t")
			if shape == "no loops" && from == to {
				to = (to + 1) % nodes
			} else if shape == "acyclic" {
				from = min(from, nodes-2)
				to = from + 1 + to%(nodes-1-from)
			}
			properties := []store.Property{{Name: name("w"), Value: w}, {Name: name("t"), Value: when}}
			edges = append(edges, must(tx.CreateEdge(value.NodeID(from), name(edgeType), value.NodeID(to), properties)))
		}
	}
	write(func(tx *store.Tx, name func(string) store.Symbol) {
		for id := range nodes + padding {
			properties := []store.Property{{Name: name("id"), Value: value.Int(int64(id))}}
			var labels []store.Symbol
			if id < nodes {
				properties = append(properties, store.Property{Name: name("x"), Value: xs.Draw(t, "x")})
				for _, label := range pick(t, labelSets...) {
					labels = append(labels, name(string(label)))
				}
			}
			if node := must(tx.CreateNode(value.Null, labels, properties)); id >= nodes {
				tx.DeleteNode(node, false)
			}
		}
		declare(tx.EditCatalog())
		addEdges(tx, name, rapid.IntRange(2, maxEdges-2).Draw(t, "edges"))
	})
	write(func(tx *store.Tx, name func(string) store.Symbol) {
		addEdges(tx, name, rapid.IntRange(0, 2).Draw(t, "later edges"))
		switch edge := rapid.SampledFrom(edges).Draw(t, "changed"); pick(t, "", "", "", "delete", "set") {
		case "delete":
			tx.DeleteEdge(edge)
		case "set":
			must(0, tx.SetProperty(schema.Edge, uint32(edge), name("w"), ws.Draw(t, "w")))
			must(0, tx.SetProperty(schema.Node, 0, name("x"), xs.Draw(t, "x")))
		}
	})
	return s
}

// declare makes every name known, since nGQL refuses those that are not.
func declare(c *schema.Catalog) {
	for _, label := range []string{"A", "B"} {
		c.Ensure(schema.Node, label).Ensure("x")
	}
	for _, edgeType := range []string{"T", "U"} {
		c.Ensure(schema.Edge, edgeType).Ensure("w")
		c.Ensure(schema.Edge, edgeType).Ensure("t")
	}
}

func describe(g *store.Snapshot) (text string) {
	property := func(element schema.Element, id uint32, name string) value.Value {
		return g.Property(element, id, g.Symbols().Lookup(name))
	}
	for id := range value.NodeID(maxNodes) {
		if g.HasNode(id) {
			text += fmt.Sprintf("(%d", id)
			for _, label := range g.Labels(id) {
				text += ":" + g.Symbols().Name(label)
			}
			text += fmt.Sprintf(" x=%v) ", property(schema.Node, uint32(id), "x"))
		}
	}
	for id := range value.EdgeID(maxEdges) {
		if g.HasEdge(id) {
			from, to := g.Ends(id)
			text += fmt.Sprintf("\n#%d %d-[%s w=%v t=%v]->%d", id, from, g.Symbols().Name(g.Type(id)),
				property(schema.Edge, uint32(id), "w"), property(schema.Edge, uint32(id), "t"), to)
		}
	}
	return text
}

func must[T any](result T, err error) T {
	if err != nil {
		panic(err)
	}
	return result
}

func pick(t *rapid.T, choices ...string) string { return rapid.SampledFrom(choices).Draw(t, "choice") }
