package pathvm_test

import (
	"errors"
	"fmt"
	"io/fs"
	osexec "os/exec"
	"strings"
	"testing"

	"github.com/pathvm/pathvm"
)

func TestAddIsAtomic(t *testing.T) {
	g := pathvm.New()
	must(t, g.Add(t.Context(), []pathvm.Node{{Key: 1}}, nil))
	fresh := pathvm.Node{Key: 2}
	for message, err := range map[string]error{
		"nodes[1]: a node with the key 1 already": g.Add(t.Context(), []pathvm.Node{fresh, {Key: 1}}, nil),
		"nodes[1]: a node's key must be":          g.Add(t.Context(), []pathvm.Node{fresh, {Key: 1.5}}, nil),
		"nodes[0]: property f":                    g.Add(t.Context(), []pathvm.Node{{Properties: map[string]any{"f": t.Fail}}}, nil),
		"edges[0]: no node has the key 3":         g.Add(t.Context(), []pathvm.Node{fresh}, []pathvm.Edge{{Type: "T", From: 2, To: 3}}),
		"edges[0]: an edge needs a type":          g.Add(t.Context(), []pathvm.Node{fresh}, []pathvm.Edge{{From: 1, To: 2}}),
	} {
		wantError(t, err, pathvm.ErrRuntime, message)
	}
	expect(t, g, `MATCH (n) RETURN count(n)`, "1")
}

func TestAddKeepsUnlikeEdges(t *testing.T) {
	var edges []pathvm.Edge
	for i := range 600 {
		properties := map[string]any{"mixed": []any{int64(i), "x", 0.5, true}[i/150]}
		if i%3 == 1 {
			properties["some"] = float64(i)
		}
		if i > 400 {
			properties[fmt.Sprint("own", i)] = "v"
		}
		edges = append(edges, pathvm.Edge{ID: int64(i), Type: []string{"A", "B"}[i%2], From: "", To: int64(0), Properties: properties})
	}
	g := pathvm.New()
	must(t, g.Add(t.Context(), []pathvm.Node{{Key: ""}, {Key: 0}}, edges[:599]))
	must(t, g.Add(t.Context(), nil, edges[599:]))
	withRow(t, g, `MATCH ()-[e]->() WITH e ORDER BY id(e) RETURN collect(e)`, nil, func(row pathvm.Row) {
		var got []pathvm.Edge
		must(t, row.Scan(&got))
		same(t, edges, got)
	})
}

func TestLoad(t *testing.T) {
	g, read := pathvm.New(), int64(0)
	must(t, g.Load(t.Context(), []pathvm.File{
		{Path: "examples/transfers/nodes.csv", Holds: pathvm.Nodes, Label: "Account"},
		{Path: "more.csv", Holds: pathvm.Edges, Label: "OWNS", Reader: strings.NewReader("src,dst,share\nbank,mill,0.5\n")},
	}, pathvm.OnProgress(func(done, _ int64) { read = done })))
	if read == 0 {
		t.Error("no progress was reported")
	}
	err := g.Load(t.Context(), []pathvm.File{{Path: "no-such-file.csv", Holds: pathvm.Nodes}})
	wantError(t, err, pathvm.ErrIO, "no-such-file.csv")
	if !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("%v does not wrap its cause", err)
	}
	labels, err := g.Schema(t.Context())
	must(t, err)
	text := pathvm.TypeString
	same(t, []pathvm.Label{
		{Name: "Account", Count: 12, Properties: []pathvm.Field{{"country", text}, {"id", text}, {"kind", text}}},
		{Name: "OWNS", Edge: true, Count: 1, Properties: []pathvm.Field{{"share", pathvm.TypeFloat}}},
	}, labels)
}

func TestStatementsRunInTurn(t *testing.T) {
	g := pathvm.New()
	result, err := g.Query(t.Context(), `CREATE (:A {x: 1}); MATCH (a:A) CREATE (a)-[:T]->(:B); MATCH (n) RETURN count(n) AS n`, nil)
	must(t, err)
	same(t, []string{"n"}, result.Columns())
	same(t, pathvm.Changes{NodesCreated: 2, EdgesCreated: 1, PropertiesSet: 1, LabelsAdded: 2}, result.Changes())

	changes, err := g.Exec(t.Context(), `CREATE (:C); MATCH (a:A) CREATE (:E) RETURN 1 / (a.x - 1); CREATE (:D)`, nil)
	wantError(t, err, pathvm.ErrRuntime, "zero")
	same(t, pathvm.Changes{NodesCreated: 1, LabelsAdded: 1}, changes)
	wantError(t, failure(t, g, `MATCH (a:A) RETURN 1 / (a.x - 1); CREATE (:D)`, nil), pathvm.ErrRuntime, "zero")
	expect(t, g, `MATCH (n) RETURN labels(n)`, "['A']", "['B']", "['C']")
	expect(t, g, " // nothing")
}

func TestProgramsStayRight(t *testing.T) {
	g := graphOf(t, `CREATE (:N {id: 1})-[:T {w: 5}]->(:N {id: 2})`)
	program, err := g.Compile(`MATCH (:N {id: 1})-[r:T|U*]->(b) WHERE reduce(s = 0, e IN r | s + e.w) < 3 AND b.tag IS NULL RETURN count(b)`)
	must(t, err)
	for _, step := range []struct {
		change string
		want   int
	}{
		{`RETURN 0`, 0},
		{`MATCH (b {id: 2}) CREATE (b)-[:U {w: -4}]->(:M)`, 1}, // a new type, and a negative weight
		{`MATCH ()-[e:T]->() SET e.w = 0.5`, 2},
		{`MATCH (m:M) SET m.tag = 'x'`, 1},
		{`MATCH (a {id: 1}) UNWIND range(1, 500) AS i CREATE (a)-[:T {w: 1}]->()`, 501},
		{`MATCH (n) DETACH DELETE n`, 0},
	} {
		exec(t, g, step.change)
		result, err := program.Run(t.Context(), nil)
		must(t, err)
		got := -1
		for row, err := range result.Rows() {
			must(t, errors.Join(err, row.Scan(&got)))
		}
		same(t, step.want, got)
	}
}

func TestReadOnly(t *testing.T) {
	g := graphOf(t, `CREATE (:A)`)
	reader := g.Session(pathvm.ReadOnly())
	for _, query := range []string{`CREATE ()`, `MATCH (n) CALL { WITH n DELETE n }`, `CREATE INDEX FOR (n:A) ON (n.x)`, `PROFILE MERGE (:B)`} {
		wantError(t, failure(t, reader, query, nil), pathvm.ErrSemantic, "read-only")
	}
	for _, query := range []string{`CREATE SPACE s(vid_type=int)`, "CLEAR SPACE `default`", `CREATE TAG t()`} {
		wantError(t, failure(t, reader, query, nil, inNGQL), pathvm.ErrSemantic, "read-only")
	}
	exec(t, reader, `EXPLAIN CREATE ()`)
	exec(t, g, `CREATE (:A)`)
	expect(t, reader, `MATCH (n) RETURN count(n)`, "2")
}

func TestSpaces(t *testing.T) {
	g := graphOf(t, `CREATE (:Home)`)
	s := g.Session(inNGQL)
	exec(t, s, `CREATE SPACE a(vid_type=int); USE a; CREATE TAG t(x int); INSERT VERTEX t(x) VALUES 1:(5)`)
	other := s.Session(pathvm.WithDialect(pathvm.Cypher))
	expect(t, other, `MATCH (n) RETURN n.x`, "5")
	expect(t, g, `MATCH (n) RETURN n`, "(:Home)")
	expect(t, s, `SHOW SPACES`, `"a"`, `"default"`)
	wantError(t, failure(t, s, `CREATE SPACE a(vid_type=int)`, nil), pathvm.ErrRuntime, "already exists")
	wantError(t, failure(t, s, `USE b`, nil), pathvm.ErrRuntime, "no space named b")
	exec(t, s, `CREATE SPACE IF NOT EXISTS a(vid_type=int); DROP SPACE IF EXISTS b`)

	same(t, 1, exec(t, s, `CLEAR SPACE a`).NodesDeleted)
	exec(t, s, `INSERT VERTEX t(x) VALUES 2:(6)`)
	expect(t, other, `MATCH (n) RETURN n.x`, "6")

	exec(t, s, `DROP SPACE a`)
	wantError(t, failure(t, other, `CREATE ()`, nil), pathvm.ErrSemantic, "was dropped")
	exec(t, s, "USE `default`")
	wantError(t, failure(t, s, "DROP SPACE `default`", nil), pathvm.ErrRuntime, "cannot be dropped")
}

func TestRootPackageNeedsNoTools(t *testing.T) {
	list := osexec.CommandContext(t.Context(), "go", "list", "-deps", "-f", "{{if not .Standard}}{{.Module.Path}} {{len .CgoFiles}}{{else}}{{.ImportPath}}{{end}}", ".")
	out, err := list.Output()
	must(t, err)
	allowed := map[string]bool{"github.com/pathvm/pathvm 0": true, "github.com/alecthomas/participle/v2 0": true, "golang.org/x/text 0": true, "golang.org/x/sys 0": true}
	for line := range strings.Lines(string(out)) {
		line = strings.TrimSpace(line)
		if outside := strings.Contains(line, " "); outside && !allowed[line] || line == "database/sql" || line == "net" || line == "os/exec" {
			t.Errorf("the root package compiles %s", line)
		}
	}
}
