package storefile_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/pathvm/pathvm"
)

type statement struct {
	dialect pathvm.Dialect
	text    string
}

// literals are Cypher for every kind of value that a property can hold.
var literals = []string{
	`null`, `true`, `0`, `-7`, `300`, `9223372036854775807`, `-9223372036854775808`, `1.5`, `-0.0`, `0.0/0.0`, `1.0/0.0`, `''`, `'é\n'`, `'5'`,
	`[]`, `[1, null, ['a', 2.0]]`, `{a: {b: [1]}, c: null}`, `date('-0044-03-15')`, `localtime('23:59:59.000000001')`, `time('10:00-03:30')`,
	`localdatetime('2020-02-29T01:02:03')`, `datetime('2020-01-01T00:00Z')`, `datetime('2020-01-01T00:00+05:45')`,
	`datetime('2021-10-31T02:30+01:00[Europe/Paris]')`, `datetime('1900-01-01T00:00[Europe/Stockholm]')`, `duration('P1Y2M-3DT4.5S')`,
}

// writes are statements in which # stands for a small number and ? for a literal. Many fail, which is part of the test.
var writes = map[pathvm.Dialect][]string{
	pathvm.Cypher: {
		`CREATE (:A {id: 'k#', p: ?})`, `CREATE (:B:A {id: #, q: ?})`, `CREATE ({p: ?})-[:R {w: ?}]->(:B)`,
		`UNWIND range(1, 4#) AS i CREATE (:C {n: i})-[:S {w: i * #, f: i / 2.0}]->({s: toString(i)})`,
		`MATCH (a), (b) WHERE id(a) = # AND id(b) = # CREATE (a)-[:R {w: #}]->(b)`,
		`MATCH (n) WHERE id(n) % 6 = # SET n.p = ?, n:D`, `MATCH (n) WHERE id(n) = # REMOVE n:A, n.id`, `MATCH ()-[e]->() WHERE id(e) % 6 = # SET e.w = ?`,
		`MATCH (n) WHERE id(n) % 9 = # DETACH DELETE n`, `MATCH ()-[e]->() WHERE id(e) % 9 = # DELETE e`,
		`CREATE CONSTRAINT one FOR (n:A) REQUIRE n.p IS UNIQUE`, `CREATE INDEX two FOR (n:B) ON (n.q)`,
	},
	pathvm.UQL: {
		`create().node_schema("U").edge_schema("V")`, `create().node_property(@U, "age", int32)`,
		`insert().into(@U).nodes({_id: "u#", age: #})`, `insert().into(@U).nodes({_id: "u#"})`, `insert().into(@V).edges({_from: "u#", _to: "u#"})`,
		`delete().nodes({_id == "u#"})`,
	},
	pathvm.NGQL: {
		`CREATE SPACE other (vid_type = FIXED_STRING(2))`, `USE other`, `USE default`, `CREATE SPACE numbers (vid_type = INT64)`,
		`CREATE TAG t(a int8 NOT NULL DEFAULT #, b string DEFAULT "x"); CREATE EDGE e(w double)`, `ALTER TAG t ADD (c date)`, `CREATE TAG INDEX i ON t(a)`,
		`INSERT VERTEX t(a) VALUES "k#":(#)`, `INSERT VERTEX t(b) VALUES "long#":("y")`, `INSERT VERTEX t(a) VALUES "k#":(300)`,
		`INSERT EDGE e(w) VALUES "k#"->"k#"@#:(#.5)`, `DELETE VERTEX "k#" WITH EDGE`, `DROP EDGE e`,
	},
}

var reads = []statement{
	{pathvm.Cypher, `MATCH (n) RETURN id(n) AS i, n ORDER BY i`},
	{pathvm.Cypher, `MATCH (a)-[e]->(b) RETURN id(e) AS i, id(a), id(b), e ORDER BY i`},
	{pathvm.Cypher, `MATCH (n) WHERE valueType(n.p) STARTS WITH 'ZONED DATETIME' RETURN id(n) AS i, n.p + duration('P6M'), n.p.timezone ORDER BY i`},
	{pathvm.Cypher, `MATCH (n:A) RETURN count(n), count(n.p), count(n.id)`},
	{pathvm.Cypher, `MATCH (n {id: 'k1'})-[*..3]-(m) RETURN count(m)`},
	{pathvm.Cypher, `MATCH ()-[e:S]->() WHERE e.w IS NULL OR e.w > 9 RETURN count(e)`},
	{pathvm.Cypher, `SHOW CONSTRAINTS`}, {pathvm.Cypher, `SHOW INDEXES`},
	{pathvm.UQL, `find().nodes() as n order by n._uuid return n._id, n._uuid, n.age`},
	{pathvm.NGQL, `FETCH PROP ON * "k0", "k1", "k2" YIELD vertex AS v`},
	{pathvm.NGQL, `GO FROM "k1" OVER e YIELD rank(edge) AS r, dst(edge) AS d, e._type AS t | ORDER BY $-.r, $-.d`},
	{pathvm.NGQL, `DESCRIBE TAG t`}, {pathvm.NGQL, `SHOW SPACES`},
}

func drawWrite(t *rapid.T) statement {
	dialect := rapid.SampledFrom([]pathvm.Dialect{pathvm.Cypher, pathvm.UQL, pathvm.NGQL}).Draw(t, "dialect")
	var text strings.Builder
	for _, r := range rapid.SampledFrom(writes[dialect]).Draw(t, "statement") {
		switch r {
		case '#':
			fmt.Fprint(&text, rapid.IntRange(0, 5).Draw(t, "number"))
		case '?':
			text.WriteString(rapid.SampledFrom(literals).Draw(t, "literal"))
		default:
			text.WriteRune(r)
		}
	}
	return statement{dialect, text.String()}
}

// outcome runs a statement, and returns all that shows of it.
func outcome(t rapid.TB, g *pathvm.Graph, s statement) (lines []string) {
	result, err := g.Query(context.Background(), s.text, nil, pathvm.WithDialect(s.dialect))
	if err != nil {
		return []string{s.text, err.Error()}
	}
	for row, err := range result.Rows() {
		if err != nil {
			return []string{s.text, err.Error()}
		}
		line, err := row.AppendJSON(nil)
		must(t, err)
		lines = append(lines, string(line))
	}
	return append(lines, fmt.Sprint(s.text, result.Changes()))
}

func contents(t rapid.TB, g *pathvm.Graph) (lines []string) {
	for _, space := range []string{"default", "other", "numbers"} {
		session := g.Session()
		if _, err := session.Exec(context.Background(), "USE "+space, nil, pathvm.WithDialect(pathvm.NGQL)); err == nil {
			for _, read := range reads {
				lines = append(lines, outcome(t, session, read)...)
			}
		}
	}
	return lines
}

func must(t rapid.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same(t rapid.TB, want, got []string) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got):\n%s", diff)
	}
}

// A reopened graph must answer as the saved one does, and go on doing so through further writes.
func TestReopenedGraphsAreTheSame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "graph")
	rapid.Check(t, func(t *rapid.T) {
		g := pathvm.New()
		for _, s := range rapid.SliceOfN(rapid.Custom(drawWrite), 30, 80).Draw(t, "before") {
			outcome(t, g, s)
		}
		must(t, g.Save(t.Context(), path))
		reopened, err := pathvm.OpenFile(t.Context(), path)
		must(t, err)
		same(t, contents(t, g), contents(t, reopened))

		outcome(t, g, statement{pathvm.NGQL, "USE default"})
		for _, s := range rapid.SliceOfN(rapid.Custom(drawWrite), 5, 20).Draw(t, "after") {
			same(t, outcome(t, g, s), outcome(t, reopened, s))
		}
		same(t, contents(t, g), contents(t, reopened))
	})
}

// sample returns a graph in which every write and every literal has had its turn.
func sample(t rapid.TB) *pathvm.Graph {
	g := pathvm.New()
	run := func(dialect pathvm.Dialect, text string) {
		_, err := g.Exec(context.Background(), text, nil, pathvm.WithDialect(dialect))
		must(t, err)
	}
	for i, literal := range literals {
		run(pathvm.Cypher, fmt.Sprintf(`CREATE (:A:B {id: 'k%d', p: %s})-[:S {w: %[1]d, f: 0.5}]->()`, i, literal))
	}
	run(pathvm.Cypher, `MATCH (n {id: 'k2'}) DETACH DELETE n; CREATE CONSTRAINT one FOR (n:A) REQUIRE n.id IS UNIQUE; CREATE INDEX two FOR (n:B) ON (n.q)`)
	run(pathvm.Cypher, `UNWIND range(1, 99) AS i CREATE (:Brief)-[:S]->(:Brief); MATCH (n:Brief) DETACH DELETE n; CREATE (:Late)-[:S]->(:Late)`)
	run(pathvm.UQL, `create().node_schema("U").edge_schema("V"); create().node_property(@U, "age", int32)`)
	run(pathvm.UQL, `insert().into(@U).nodes({_id: "u", age: 3}); insert().into(@V).edges({_from: "u", _to: "k1"})`)
	run(pathvm.NGQL, `CREATE SPACE other (vid_type = FIXED_STRING(2)); USE other; CREATE TAG t(a int8 NOT NULL DEFAULT 4, b string); CREATE EDGE e(w double);
		INSERT VERTEX t(b) VALUES "k1":("y"), "k2":(NULL); INSERT EDGE e(w) VALUES "k1"->"k2"@7:(1.5)`)
	return g
}

// testdata/version1.pathvm is the sample as version 1 wrote it, and version1.txt is what it answered then.
// The first must never be written again.
func TestVersion1StillOpens(t *testing.T) {
	g, err := pathvm.OpenFile(t.Context(), "testdata/version1.pathvm")
	must(t, err)
	want, err := os.ReadFile("testdata/version1.txt")
	must(t, err)
	same(t, strings.Split(strings.TrimSpace(string(want)), "\n"), answers(t, g))
}

// answers leaves out the errors, whose wording may change.
func answers(t *testing.T, g *pathvm.Graph) []string {
	return slices.DeleteFunc(contents(t, g), func(line string) bool { return !strings.HasPrefix(line, "[") })
}
