package reference_test

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm/internal/hosted"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
	"github.com/pathvm/pathvm/internal/store"
	"github.com/pathvm/pathvm/ir"
	"github.com/pathvm/pathvm/optimizer"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/graph/sqlgraph"
	"github.com/pathvm/pathvm/runtime/schema"
	"github.com/pathvm/pathvm/runtime/value"
)

func TestHostSourceAgreesWithReference(t *testing.T) {
	t.Parallel()
	rapid.Check(t, func(t *rapid.T) {
		g := drawGraph(t)
		source := hostedtest.NewMemory(elements(g))
		judgeSource(t, g, described{source, schemaOf(g.Catalog(), rapid.Bool().Draw(t, "promises"))})
	})
}

type described struct {
	graph.Source
	schema graph.Schema
}

func (d described) Schema(context.Context) (*graph.Schema, error) { return &d.schema, nil }

func TestSQLAgreesWithReference(t *testing.T) {
	t.Parallel()
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		// JSON lets a column hold values of any kind. SQLite keeps it as written only in a text column.
		column := "json text"
		if strings.HasSuffix(t.Name(), "postgres") {
			column = "json"
		}
		mapping := sqlgraph.Mapping{SharedKeys: true}
		for _, names := range [][2]string{{"A", "T"}, {"B", "U"}} {
			sqltest.Exec(t, db, fmt.Sprintf(`CREATE TABLE %q (id integer PRIMARY KEY, x %[3]s);
				CREATE TABLE %[2]q (serial integer, a integer, b integer, w %[3]s, t %[3]s)`, names[0], names[1], column))
			mapping.Nodes = append(mapping.Nodes, sqlgraph.NodeTable{Label: names[0], Table: names[0], Key: "id"})
			mapping.Edges = append(mapping.Edges, sqlgraph.EdgeTable{Type: names[1], Table: names[1], From: "a", To: "b"})
		}
		mapping.Edges[0].Key = "serial"
		source := must(sqlgraph.New(t.Context(), db, mapping))
		rapid.Check(t, func(r *rapid.T) {
			g := drawStore(r, nil, "A", "A", "B").Snapshot()
			sqltest.Exec(t, db, `DELETE FROM "A"; DELETE FROM "B"; DELETE FROM "T"; DELETE FROM "U";`+inserts(elements(g)))
			judgeSource(r, g, source)
		})
	})
}

func inserts(nodes []graph.Node, edges []graph.Edge) (script string) {
	literal := func(x any) string {
		if f, ok := x.(float64); ok {
			return "'" + value.FormatFloat(f) + "'"
		}
		if x == nil {
			return "NULL"
		}
		return fmt.Sprintf("'%#v'", x)
	}
	for _, n := range nodes {
		script += fmt.Sprintf("INSERT INTO %q VALUES (%d, %s);", n.Labels[0], n.Key, literal(n.Properties["x"]))
	}
	for _, e := range edges {
		p := e.Properties
		script += fmt.Sprintf("INSERT INTO %q VALUES (%d, %d, %d, %s, %s);", e.Type, p["serial"], e.From, e.To, literal(p["w"]), literal(p["t"]))
	}
	return script
}

// judgeSource asks a query, in some dialect, of a source that holds the elements of g.
func judgeSource(t *rapid.T, g *store.Snapshot, source graph.Source) {
	l := languages[uniform(t, len(languages))]
	query := l.grammar.draw(t, "query")
	want := bag(expected(t, l.parse(t, query, g)(), g))
	known := must(hosted.NewSource(source, fromHost).Schema(t.Context()))
	for _, s := range noneAndAll {
		// A limit this low leaves the caches room for one batch each.
		r := known.Open(t.Context(), int64(rapid.SampledFrom([]int{0, 1}).Draw(t, "memory")))
		program := l.parse(t, query, r)()
		if readsIDs(program) { // a source numbers nodes as they are met, so meet them in the store's order
			for key := range int64(maxNodes) {
				r.NodeByKey(value.Int(key))
			}
		}
		optimizer.Optimize(program, optimizer.Options{Catalog: r.Catalog(), Statistics: r, Skip: s.skip})
		rows, err := execute(program, r, 1)
		for i, row := range rows {
			rows[i] = renumbered(r, value.List(row)).List()
		}
		r.Close()
		if diff := cmp.Diff(want, bag(rows)); err != nil || diff != "" {
			t.Fatalf("with %s:\n%s\n%s\n%s%v (-reference +source):\n%s", s.name, query, describe(g), program, err, diff)
		}
	}
}

func readsIDs(program *ir.Program) (reads bool) {
	program.Inspect(func(n ir.Node) bool {
		call, ok := n.(*ir.Call)
		reads = reads || ok && call.Func == ir.FuncID
		return !reads
	})
	return reads
}

// elements returns the content of g. Each edge has its id as the property serial.
func elements(g *store.Snapshot) (nodes []graph.Node, edges []graph.Edge) {
	properties := func(element schema.Element, id uint32) map[string]any {
		all := map[string]any{}
		for _, p := range g.Properties(element, id) {
			all[g.Symbols().Name(p.Name)] = hosted.Plain(p.Value)
		}
		return all
	}
	for id := range value.NodeID(maxNodes) {
		if g.HasNode(id) {
			n := graph.Node{Key: int64(id), Properties: properties(schema.Node, uint32(id))}
			for _, label := range g.Labels(id) {
				n.Labels = append(n.Labels, g.Symbols().Name(label))
			}
			nodes = append(nodes, n)
		}
	}
	for id := range value.EdgeID(maxEdges) {
		if g.HasEdge(id) {
			from, to := g.Ends(id)
			e := graph.Edge{Type: g.Symbols().Name(g.Type(id)), From: int64(from), To: int64(to), Properties: properties(schema.Edge, uint32(id))}
			e.Properties["serial"] = int64(id)
			edges = append(edges, e)
		}
	}
	return nodes, edges
}

// schemaOf lists what c does, and if asked, promises all that c knows.
func schemaOf(c *schema.Catalog, promises bool) (s graph.Schema) {
	kinds := map[value.Kinds]graph.Kind{value.KindsOf(value.IntKind): graph.Int, value.KindsOf(value.FloatKind): graph.Float}
	for _, l := range c.Labels {
		label := graph.Label{Name: l.Name, Count: 3}
		for _, p := range l.Properties {
			property := graph.Property{Name: p.Name}
			if promises {
				property.Kind, property.Required = kinds[p.Kinds&^value.KindsOf(value.NullKind)], !p.Kinds.Has(value.NullKind)
				property.NonNegative, property.IsKey = !p.Negative, p.Keyed
			}
			label.Properties = append(label.Properties, property)
		}
		if l.Element == schema.Node {
			s.Nodes = append(s.Nodes, label)
		} else if l.Name != "" {
			label.Properties = append(label.Properties, graph.Property{Name: "serial"})
			s.Edges = append(s.Edges, label)
		}
	}
	return s
}

func fromHost(x any) (value.Value, error) {
	switch x := x.(type) {
	case bool:
		return value.Bool(x), nil
	case int64:
		return value.Int(x), nil
	case float64:
		return value.Float(x), nil
	case string:
		return value.String(x), nil
	case json.Number:
		if i, err := x.Int64(); err == nil {
			return value.Int(i), nil
		}
		return value.Float(must(x.Float64())), nil
	}
	return value.Null, nil
}

// renumbered gives the elements in v the ids that they have in the store.
func renumbered(r store.Reader, v value.Value) value.Value {
	node := func(id value.NodeID) value.NodeID { return value.NodeID(r.Key(id).Int()) }
	edge := func(id value.EdgeID) value.EdgeID {
		return value.EdgeID(r.Property(schema.Edge, uint32(id), r.Symbols().Lookup("serial")).Int())
	}
	switch v.Kind() {
	case value.NodeKind:
		if v.Node() != value.NoNode {
			return value.Node(node(v.Node()))
		}
	case value.EdgeKind:
		return value.Edge(edge(v.Edge()))
	case value.PathKind:
		return value.Path(mapped(v.Route().Nodes, node), mapped(v.Route().Edges, edge))
	case value.ListKind:
		return value.List(mapped(v.List(), func(item value.Value) value.Value { return renumbered(r, item) }))
	}
	return v
}

func mapped[T any](items []T, change func(T) T) []T {
	changed := make([]T, len(items))
	for i, item := range items {
		changed[i] = change(item)
	}
	return changed
}
