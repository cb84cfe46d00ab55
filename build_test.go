package pathvm_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/runtime/graph"
)

type properties = map[string]any

func TestAddNamesTheRowOfAnError(t *testing.T) {
	nodes, edges := make([]pathvm.Node, 3000), make([]pathvm.Edge, 3000)
	for i := range nodes {
		nodes[i] = pathvm.Node{Key: i, Properties: properties{fmt.Sprint("p", i/100): i}}
		edges[i] = pathvm.Edge{Type: "E", From: i, To: i + 1, Properties: nodes[i].Properties}
	}
	g := pathvm.New()
	wantError(t, g.Add(t.Context(), nodes, edges), pathvm.ErrRuntime, "edges[2999]: no node has the key 3000")
	failed := wantError(t, g.Add(t.Context(), append(nodes, pathvm.Node{Key: "7"}), nil), pathvm.ErrRuntime, "nodes[3000]: a node with the key")
	same(t, "ConstraintVerificationFailed", failed.Class)
	expect(t, g, countAll, "0 | 0")
}

func TestUpsert(t *testing.T) {
	g := graphOf(t, `CREATE (a:A {id: 1, kept: 1, gone: 1})-[:E {w: 1, kept: 1}]->(b {id: 2}), (b)-[:TWO]->(a), (b)-[:TWO]->(a)`)
	changes, err := g.Upsert(t.Context(),
		[]pathvm.Node{{Key: 1, Labels: []string{"B"}, Properties: properties{"gone": nil}}, {Properties: properties{"id": 3}}, {Key: 3, Labels: []string{"C"}}},
		[]pathvm.Edge{{Type: "E", From: 1, To: 2, Properties: properties{"w": 2}}, {Type: "E", From: 2, To: 3}, {Type: "E", From: 2, To: 3}})
	must(t, err)
	same(t, pathvm.Changes{NodesCreated: 1, EdgesCreated: 1, PropertiesSet: 2, PropertiesRemoved: 1, LabelsAdded: 2}, changes)
	expect(t, g, `MATCH p = ()-[:E*2]->() RETURN p`, "<(:A:B {id: 1, kept: 1})-[:E {kept: 1, w: 2}]->({id: 2})-[:E]->(:C {id: 3})>")

	exec(t, g, `CREATE CONSTRAINT FOR (a:A) REQUIRE a.kept IS UNIQUE`)
	for message, given := range map[string]struct {
		node  pathvm.Node
		edges []pathvm.Edge
	}{
		"nodes[1]: the node needs a Key":   {},
		"nodes[1]: a node with the key":    {node: pathvm.Node{Key: "1"}},
		"uniqueness":                       {node: pathvm.Node{Key: 2, Labels: []string{"A"}, Properties: properties{"kept": 1}}},
		"edges[0]: 2 edges of type TWO":    {pathvm.Node{Key: 2}, []pathvm.Edge{{Type: "TWO", From: 2, To: 1}}},
		"edges[0]: no node has the key 99": {pathvm.Node{Key: 2}, []pathvm.Edge{{Type: "E", From: 2, To: 99}}},
	} {
		changes, err := g.Upsert(t.Context(), []pathvm.Node{{Key: 4}, given.node}, given.edges)
		wantError(t, err, pathvm.ErrRuntime, message)
		same(t, pathvm.Changes{}, changes)
	}
	expect(t, g, countAll, "3 | 4")
}

func TestDelete(t *testing.T) {
	g := graphOf(t, `CREATE (a {id: 1})-[:E {w: 1}]->(b {id: 2}), (a)-[:E {w: 2}]->(b), (a)-[:F]->(b), (a)-[:F]->(b), (b)-[:F]->(a), (b)-[:E]->({id: 3})`)
	_, err := g.Delete(t.Context(), []pathvm.Node{{Key: 1}, {}}, nil)
	wantError(t, err, pathvm.ErrRuntime, "nodes[1]: the node needs a Key")
	changes, err := g.Delete(t.Context(), []pathvm.Node{{Key: 3}, {Key: 3}, {Key: "none"}}, []pathvm.Edge{
		{Type: "E", From: 1, To: 2, Properties: properties{"w": 1}}, {Type: "F", From: 1, To: 2},
		{Type: "E", From: 1, To: 2, Properties: properties{"unheard": 1}}, {Type: "UNHEARD", From: 1, To: 2}, {Type: "E", From: 1, To: 99},
	})
	must(t, err)
	same(t, pathvm.Changes{NodesDeleted: 1, EdgesDeleted: 4}, changes)
	expect(t, g, `MATCH (a)-[e]->() RETURN a.id, e`, "1 | [:E {w: 2}]", "2 | [:F]")
}

// listed returns the elements as sorted text, without their ids.
func listed(t *testing.T, g *pathvm.Graph) (lines []string) {
	for n, err := range g.Nodes(t.Context()) {
		must(t, err)
		lines = append(lines, fmt.Sprint(n.Key, n.Labels, n.Properties))
	}
	for e, err := range g.Edges(t.Context()) {
		must(t, err)
		lines = append(lines, fmt.Sprint(e.From, e.Type, e.To, e.Properties))
	}
	slices.Sort(lines)
	return lines
}

func TestIterating(t *testing.T) {
	g := graphOf(t, `CREATE (a:A {id: 1})-[:E {w: 1}]->(a), ()`).Session(inUQL)
	same(t, []string{"1 [A] map[id:1]", "1E1 map[w:1]", "_:1[] map[]"}, listed(t, g))
	seen := 0
	for n, err := range g.Nodes(t.Context()) {
		_, deleteErr := g.Delete(t.Context(), []pathvm.Node{{Key: 1}, n}, nil)
		must(t, errors.Join(err, deleteErr))
		seen++
	}
	same(t, 2, seen)
	same(t, nil, listed(t, g))

	ended, cancel := context.WithCancel(t.Context())
	cancel()
	var last error
	for _, err := range g.Edges(ended) {
		last = err
	}
	wantError(t, last, context.Canceled, "cancelled")
}

func TestCopyFrom(t *testing.T) {
	nodes, edges := hostedtest.Random(1, 17_000, 3000) // more than one request holds
	source, g := hostedtest.NewMemory(nodes, edges), pathvm.New()
	must(t, g.CopyFrom(t.Context(), source))
	same(t, true, slices.Equal(listed(t, pathvm.Open(source)), listed(t, g)))
	wantError(t, g.CopyFrom(t.Context(), source), pathvm.ErrRuntime, "node n0: a node with the key")
	same(t, 0, source.Open.Load())

	g = graphOf(t, `CREATE (:Own {id: 'own'})`)
	must(t, g.CopyFrom(t.Context(), hostedtest.NewMemory([]graph.Node{{Key: "a"}}, []graph.Edge{
		{Type: "-", From: "a", To: "after"}, {Type: "-", From: "before", To: "a"}, {Type: "-", From: "after", To: "own"},
	})))
	same(t, []string{"a-aftermap[]", "a[] map[]", "after-ownmap[]", "after[] map[]", "before-amap[]", "before[] map[]", "own[Own] map[id:own]"}, listed(t, g))
}

// failing is a source whose edges fail.
type failing struct {
	graph.Source
	graph.View
	fail func() error
}

func (f failing) Begin(ctx context.Context) (_ graph.View, err error) {
	f.View, err = f.Source.Begin(ctx)
	return f, err
}

func (f failing) Edges(context.Context, graph.EdgeFilter) iter.Seq2[graph.Edge, error] {
	return func(yield func(graph.Edge, error) bool) { yield(graph.Edge{}, f.fail()) }
}

func TestFailedCopiesAddNothing(t *testing.T) {
	g, own, source := pathvm.New(), errors.New("own"), hostedtest.NewMemory([]graph.Node{{Key: "a"}}, nil)
	ctx, cancel := context.WithCancel(t.Context())
	copyFailing := func(fail func() error) error { return g.CopyFrom(ctx, failing{Source: source, fail: fail}) }
	wantError(t, copyFailing(func() error { return own }), own, "reading the graph's source: own")
	wantError(t, copyFailing(func() error { panic("mine") }), pathvm.ErrIO, "panicked: mine")
	wantError(t, copyFailing(func() error { return nil }), pathvm.ErrIO, "key must be")
	wantError(t, copyFailing(func() error { return g.Add(ctx, nil, nil) }), pathvm.ErrIO, "inside another write")
	unreadable := hostedtest.NewMemory([]graph.Node{{Key: "a", Properties: properties{"p": &pathvm.Error{Kind: pathvm.ErrIO}}}}, nil)
	wantError(t, g.CopyFrom(ctx, unreadable), pathvm.ErrRuntime, "node a: property p: it is an error")
	wantError(t, copyFailing(func() error { cancel(); return own }), context.Canceled, "cancelled")
	same(t, 0, source.Open.Load())
	expect(t, g, countAll, "0 | 0")
}
