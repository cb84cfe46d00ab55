package hostedtest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/runtime/graph"
)

// Random returns a multigraph with self-loops and missing properties. Node i has the key "n<i>",
// also as its property id, the label A or B, and perhaps a size. Edges are of type R or S, and
// have a weight w and perhaps a time t.
func Random(seed uint64, nodeCount, edgeCount int) (nodes []graph.Node, edges []graph.Edge) {
	r := rand.New(rand.NewPCG(seed, 1))
	sometimes := func() any {
		if r.IntN(5) == 0 {
			return nil
		}
		return r.Int64N(6)
	}
	key := func(i int) string { return fmt.Sprint("n", i) }
	for i := range nodeCount {
		properties := map[string]any{"id": key(i), "size": sometimes()}
		nodes = append(nodes, graph.Node{Key: key(i), Labels: []string{[]string{"A", "B"}[i%2]}, Properties: properties})
	}
	for i := range edgeCount {
		properties := map[string]any{"w": 1 + r.Int64N(4), "t": sometimes()}
		edges = append(edges, graph.Edge{Type: []string{"R", "S"}[i%2], From: key(r.IntN(nodeCount)), To: key(r.IntN(nodeCount)), Properties: properties})
	}
	return nodes, edges
}

// Copy returns a graph in memory with the same elements.
func Copy(t testing.TB, nodes []graph.Node, edges []graph.Edge) *pathvm.Graph {
	t.Helper()
	copiedNodes, copiedEdges := make([]pathvm.Node, len(nodes)), make([]pathvm.Edge, len(edges))
	for i, n := range nodes {
		copiedNodes[i] = pathvm.Node{Key: n.Key, Labels: n.Labels, Properties: n.Properties}
	}
	for i, e := range edges {
		copiedEdges[i] = pathvm.Edge{Type: e.Type, From: e.From, To: e.To, Properties: e.Properties}
	}
	g := pathvm.New()
	if err := g.Add(t.Context(), copiedNodes, copiedEdges); err != nil {
		t.Fatal(err)
	}
	return g
}

// templates have one answer whatever the order of edges. Each «a¦b» stands for one of its choices.
var templates = map[pathvm.Dialect][]string{
	pathvm.Cypher: {
		`MATCH p = (a«¦:A¦ {id: 'n0'}»)«-¦<-»[«¦:R¦:R|S»*«0..2¦1..3¦2»]-(b«¦:B¦ {id: 'n1'}») RETURN «p¦count(*)¦DISTINCT a.id, b.id¦b.id, sum(b.size)»`,
		`MATCH (a {id: 'n0'})-[r*1..4]«->¦-»(b) WHERE «all(e IN r WHERE e.t > 1)¦all(i IN range(0, size(r) - 2) WHERE r[i].t < r[i+1].t)¦reduce(s = 0, e IN r | s + e.w) < 6» RETURN b.id, count(*)`,
		`MATCH (a«¦ {id: 'n0'}»)-[r«¦:R» *BFS «¦(e, n | e.w > 1)¦(e, n | n.size > 0)»]«->¦-»(b«¦ {id: 'n3'}») RETURN a.id, b.id, size(r)`,
		`MATCH (a {id: 'n0'})-[r *«WSHORTEST¦ALLSHORTEST» (e, n | e.w) total]«->¦-»(b«¦ {id: 'n3'}») RETURN b.id, total`,
		`MATCH (a:A), (b:B) MATCH p = allShortestPaths((a)-[*..4]«->¦-»(b)) RETURN p`,
		`MATCH (a)-[:R]->(b)-[«¦:S»]«->¦-»(c)«¦-->(a)» RETURN a.id, b.id, c.id`,
		`MATCH (a) OPTIONAL MATCH (a)-[e:S]->(b {size: «1¦2.0»}) RETURN a, e, b, COUNT { (a)<--() }`,
		`MATCH (a)-[*1..«2¦6»]->(a) RETURN DISTINCT a.id`,
		`MATCH (a {id: 'n0'}) CALL apoc.path.expandConfig(a, {maxLevel: 3, labelFilter: '«+A|B¦>B¦/B»', uniqueness: '«NODE_PATH¦RELATIONSHIP_PATH»'}) YIELD path RETURN path`,
	},
	pathvm.UQL: {
		`n({_id == "n0"}).«e¦re¦le»(«¦{w > 1}¦{@R}¦{t > prev_e.t}»)[:3].n(«¦{@B}») as p return «count(p)¦length(p)»`,
		`khop().src({_id == "n0"}).depth(«2¦1:3») as n return n._id`,
	},
	pathvm.NGQL: {
		`FIND «ALL¦NOLOOP¦SHORTEST» PATH «¦WITH PROP» FROM "n0" TO "n1", "n2" OVER «*¦R, S» «¦REVERSELY¦BIDIRECT» UPTO 3 STEPS YIELD path AS p`,
		`GO «1¦2¦1 TO 3» STEPS FROM "n0", "n9" OVER R «¦REVERSELY» «¦WHERE R.w > 1» YIELD dst(edge) AS d, R.t AS t`,
	},
}

// Compare asks random path queries of random graphs, through a source and in memory.
func Compare(t *testing.T, graphs int, open func([]graph.Node, []graph.Edge) graph.Source) {
	t.Helper()
	answered := 0
	for seed := range uint64(graphs) {
		r := rand.New(rand.NewPCG(seed, 2))
		nodes, edges := Random(seed, 4+r.IntN(5), 6+r.IntN(10))
		copied, hosted := Copy(t, nodes, edges), pathvm.Open(open(nodes, edges))
		for _, dialect := range []pathvm.Dialect{pathvm.Cypher, pathvm.UQL, pathvm.NGQL} {
			for _, template := range templates[dialect] {
				query := fill(template, r)
				want := Rows(t, copied, query, pathvm.WithDialect(dialect), pathvm.NoOptimize())
				answered += min(1, len(want))
				for _, option := range []pathvm.Option{{}, pathvm.NoOptimize()} {
					if diff := cmp.Diff(want, Rows(t, hosted, query, pathvm.WithDialect(dialect), option)); diff != "" {
						t.Fatalf("graph %d, %s (-in memory +source):\n%s", seed, query, diff)
					}
				}
			}
		}
	}
	if answered < 5*graphs {
		t.Errorf("only %d queries had rows", answered)
	}
}

func fill(template string, r *rand.Rand) string {
	before, rest, found := strings.Cut(template, "«")
	if !found {
		return template
	}
	inside, after, _ := strings.Cut(rest, "»")
	choices := strings.Split(inside, "¦")
	return before + choices[r.IntN(len(choices))] + fill(after, r)
}

// Rows returns the rows of a query as text, sorted.
func Rows(t testing.TB, g *pathvm.Graph, query string, options ...pathvm.Option) []string {
	t.Helper()
	rows, err := TryRows(t, g, query, options...)
	if err != nil {
		t.Fatalf("%s: %v", query, err)
	}
	return rows
}

// TryRows is Rows for a query that may fail.
func TryRows(t testing.TB, g *pathvm.Graph, query string, options ...pathvm.Option) (rows []string, _ error) {
	result, err := g.Query(t.Context(), query, nil, options...)
	if err != nil {
		return nil, err
	}
	for row, err := range result.Rows() {
		cells := make([]string, row.Len())
		for i := 0; err == nil && i < len(cells); i++ {
			cells[i], err = row.Text(i)
		}
		if err != nil {
			return nil, err
		}
		rows = append(rows, strings.Join(cells, " | "))
	}
	slices.Sort(rows)
	return rows, nil
}
