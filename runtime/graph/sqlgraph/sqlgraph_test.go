package sqlgraph_test

import (
	"database/sql"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/hostedtest"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/graph/graphtest"
	"github.com/pathvm/pathvm/runtime/graph/sqlgraph"
)

func trySource(t testing.TB, db *sql.DB, mapping string) (graph.Source, error) {
	m, err := sqlgraph.ReadMapping(strings.NewReader(mapping))
	if err != nil {
		return nil, err
	}
	return sqlgraph.New(t.Context(), db, m)
}

func source(t testing.TB, db *sql.DB, mapping string) graph.Source {
	t.Helper()
	s, err := trySource(t, db, mapping)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// store puts a random graph in four tables. One edge table has a key, and the other none.
func store(t testing.TB, db *sql.DB, nodes []graph.Node, edges []graph.Edge) graph.Source {
	sqltest.Exec(t, db, `
		CREATE TABLE "A" (id text PRIMARY KEY, size integer); CREATE TABLE "B" (id varchar(9) PRIMARY KEY, size bigint);
		CREATE TABLE "R" (n integer, a text, b text, w integer, t integer); CREATE TABLE "S" (n integer, a text, b text, w integer, t integer)`)
	for _, n := range nodes {
		sqltest.Exec(t, db, `INSERT INTO "`+n.Labels[0]+`" VALUES ($1, $2)`, n.Key, n.Properties["size"])
	}
	for i, e := range edges {
		sqltest.Exec(t, db, `INSERT INTO "`+e.Type+`" VALUES ($1, $2, $3, $4, $5)`, i, e.From, e.To, e.Properties["w"], e.Properties["t"])
	}
	return source(t, db, `{"sharedKeys": true,
		"nodes": [{"label": "A", "table": "A", "key": "id"}, {"label": "B", "table": "B", "key": "id"}],
		"edges": [{"type": "R", "table": "R", "from": "a", "to": "b", "key": "n", "properties": ["w", "t"]},
		          {"type": "S", "table": "S", "from": "a", "to": "b", "properties": ["w", "t"]}]}`)
}

func expect(t *testing.T, g *pathvm.Graph, query string, want ...string) {
	t.Helper()
	if diff := cmp.Diff(want, hostedtest.Rows(t, g, query)); diff != "" {
		t.Errorf("%s (-want +got):\n%s", query, diff)
	}
}

func expectError(t *testing.T, g *pathvm.Graph, query, want string) {
	t.Helper()
	if rows, err := hostedtest.TryRows(t, g, query); !errors.Is(err, pathvm.ErrIO) || !strings.Contains(err.Error(), want) {
		t.Errorf("%s: got %v and %v, want an error with %q", query, rows, err, want)
	}
}

// The mappings for a table n of nodes with the key id, and for that with a table e of edges from a to b.
const (
	nodesOnly     = `{"nodes": [{"label": "N", "table": "n", "key": "id"}]}`
	nodesAndEdges = `{"nodes": [{"label": "N", "table": "n", "key": "id"}], "edges": [{"type": "E", "table": "e", "from": "a", "to": "b"}]}`
)

// upTo returns the start of a statement in which the table i holds the numbers i from 1 to last.
func upTo(last int) string {
	return fmt.Sprintf("WITH RECURSIVE i(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM i WHERE i < %d) ", last)
}

func check(t *testing.T, s graph.Source) *pathvm.Graph {
	t.Helper()
	if err := graphtest.Check(t.Context(), s); err != nil {
		t.Fatal(err)
	}
	return pathvm.Open(s)
}

func TestInterface(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		nodes, edges := hostedtest.Random(1, 6, 24)
		check(t, store(t, db, nodes, append(edges, edges[:4]...)))
	})
}

const company = `
	CREATE TABLE people (id integer PRIMARY KEY, name text, secret text, boss integer);
	CREATE TABLE firms (id integer PRIMARY KEY, name text);
	CREATE TABLE jobs (person integer, firm integer, since date);
	INSERT INTO people VALUES (1, 'p1', 's', NULL), (2, 'p2', 's', 1), (3, 'p3', 's', 2);
	INSERT INTO firms VALUES (1, 'f1'), (2, 'f2');
	INSERT INTO jobs VALUES (1, 1, '2020-02-03'), (3, 1, '2024-05-06'), (3, 2, NULL)`

const companyMapping = `{
	"nodes": [{"label": "Person", "table": "people", "key": "id", "properties": ["id", "name"]}, {"label": "Firm", "table": "firms", "key": "id"}],
	"edges": [{"type": "AT", "table": "jobs", "from": "person", "fromLabel": "Person", "to": "firm", "toLabel": "Firm"},
	          {"type": "UNDER", "table": "people", "from": "id", "fromLabel": "Person", "to": "boss", "toLabel": "Person", "properties": []}]}`

func TestTablesWithTheSameIDs(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		g := check(t, source(t, db, companyMapping))
		expect(t, g, `MATCH (n {id: 1}) RETURN n`, `(:Firm {id: 1, name: 'f1'})`, `(:Person {id: 1, name: 'p1'})`)
		expect(t, g, `MATCH (:Person {id: 3})-[:UNDER*]->(b) RETURN b.name, b.secret`, `'p1' | null`, `'p2' | null`)
		expect(t, g, `MATCH (p)-[j:AT]->(f) WHERE j.since > date('2021-01-01') RETURN p.name, f.name`, `'p3' | 'f1'`)
		expect(t, g, `MATCH (n:Person {id: 9999999999}) RETURN n UNION MATCH (n:Person {id: '1'}) RETURN n`)
		expect(t, g.Session(pathvm.WithDialect(pathvm.NGQL)), `GO FROM "Person:3", "Person:03", "3" OVER AT YIELD dst(edge)`, `"Firm:1"`, `"Firm:2"`)
	})
}

func TestAwkwardNamesAndValues(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE "a ""b""; --" ("k ey" text); CREATE TABLE "select" ("from" text, "to" text)`)
		keys := []string{`'); DROP TABLE "select"; --`, `a,b`, `{"}`, `\`, `NULL`, ``, ` é漢 `, `$1 ?`, `007`}
		for i, key := range keys {
			sqltest.Exec(t, db, `INSERT INTO "a ""b""; --" VALUES ($1)`, key)
			sqltest.Exec(t, db, `INSERT INTO "select" VALUES ($1, $2)`, key, keys[(i+1)%len(keys)])
		}
		g := check(t, source(t, db, `{"nodes": [{"label": "N", "table": "a \"b\"; --", "key": "k ey"}],
			"edges": [{"type": "E", "table": "select", "from": "from", "to": "to"}]}`))
		expect(t, g, "MATCH (a {`k ey`: 'NULL'})-[r*]->(a) RETURN size(r)", "9")
		expect(t, g, "MATCH (a {`k ey`: '\\u0000'}) RETURN a")
	})
}

func TestScanCrossesPages(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE n (id integer PRIMARY KEY, odd integer);`+upTo(3000)+`INSERT INTO n SELECT i, i % 2 FROM i`)
		g := pathvm.Open(source(t, db, nodesOnly))
		expect(t, g, `MATCH (n) RETURN count(n), sum(n.id)`, "3000 | 4501500")
		expect(t, g, `MATCH (n:N {odd: 1}) RETURN count(n)`, "1500")
	})
}

// during registers a function during(x), which does something in the middle of a query and returns x.
func during(t *testing.T, g *pathvm.Graph, action func()) {
	if err := g.RegisterFunction("during", func(x any) any { action(); return x }); err != nil {
		t.Fatal(err)
	}
}

const interrupted = `MATCH (p:Person {id: 3}) WITH during(p.id) AS id, p MATCH (p)-[:AT]->(f) RETURN id, count(f)`

func TestQuerySeesOneState(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		g := pathvm.Open(source(t, db, companyMapping))
		during(t, g, func() { sqltest.Exec(t, db, `DELETE FROM jobs`) })
		expect(t, g, interrupted, "3 | 2")
		expect(t, g, interrupted)
		if used := db.Stats().InUse; used != 0 {
			t.Errorf("%d connections are still in use", used)
		}
	})
}

func TestStateIsTakenWhenRowsAreRead(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		result, err := pathvm.Open(source(t, db, companyMapping)).Query(t.Context(), `MATCH (f:Firm) RETURN f`, nil)
		if used := db.Stats().InUse; err != nil || used != 0 {
			t.Fatalf("an unread result holds %d connections: %v", used, err)
		}
		sqltest.Exec(t, db, `INSERT INTO firms VALUES (3, 'f3')`)
		firms := 0
		for _, err := range result.Rows() {
			if firms++; err != nil {
				t.Fatal(err)
			}
		}
		if firms != 3 {
			t.Errorf("got %d firms, want 3", firms)
		}
	})
}

func TestLostConnection(t *testing.T) { sqltest.OnPostgres(t, testLostConnection) }

func testLostConnection(t *testing.T, db *sql.DB) {
	sqltest.Exec(t, db, company)
	g := pathvm.Open(source(t, db, companyMapping))
	during(t, g, func() {
		sqltest.Exec(t, db, `SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity
			WHERE application_name = current_setting('application_name') AND state = 'idle in transaction'`)
	})
	if _, err := hostedtest.TryRows(t, g, interrupted); !errors.Is(err, pathvm.ErrIO) {
		t.Errorf("got %v, want an io error", err)
	}
	expect(t, g, `MATCH ()-[:AT]->() RETURN count(*)`, "3")
}

func TestTimeoutReachesTheDatabase(t *testing.T) {
	sqltest.OnPostgres(t, testTimeoutReachesTheDatabase)
}

func testTimeoutReachesTheDatabase(t *testing.T, db *sql.DB) {
	sqltest.Exec(t, db, company)
	g := pathvm.Open(source(t, db, companyMapping))
	tx, err := db.BeginTx(t.Context(), nil)
	if err == nil {
		defer tx.Rollback() //nolint:errcheck // it only releases the lock
		_, err = tx.ExecContext(t.Context(), `LOCK TABLE jobs`)
	}
	if err != nil {
		t.Fatal(err)
	}
	_, err = hostedtest.TryRows(t, g, `MATCH ()-[:AT]->() RETURN count(*)`, pathvm.Timeout(100*time.Millisecond))
	if !errors.Is(err, pathvm.ErrLimit) || !strings.Contains(err.Error(), "timeout of 100ms") {
		t.Errorf("got %v", err)
	}
}

// The view's first row comes at once, and the search for a second never ends.
func TestSQLiteStopsAfterItsFirstRow(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id integer PRIMARY KEY); INSERT INTO n VALUES (1); CREATE TABLE e (a integer, b integer)`)
	g := pathvm.Open(source(t, db, nodesAndEdges))
	sqltest.Exec(t, db, `DROP TABLE e; CREATE VIEW e AS `+upTo(math.MaxInt)+`SELECT i AS a, 1 AS b FROM i`)
	_, err := hostedtest.TryRows(t, g, `MATCH ({id: 1})-->(b) RETURN count(b)`, pathvm.Timeout(300*time.Millisecond))
	if !errors.Is(err, pathvm.ErrLimit) || !strings.Contains(err.Error(), "timeout of 300ms") {
		t.Errorf("got %v", err)
	}
}

func TestColumnGrants(t *testing.T) {
	sqltest.OnPostgres(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		db.SetMaxOpenConns(1) // so that every statement runs under the role
		var role string
		if err := db.QueryRowContext(t.Context(), `SELECT current_schema()`).Scan(&role); err != nil {
			t.Fatal(err)
		}
		sqltest.Exec(t, db, fmt.Sprintf(`CREATE ROLE %s; GRANT USAGE ON SCHEMA %[1]s TO %[1]s; GRANT SELECT ON firms, jobs TO %[1]s;
			GRANT SELECT (id, name, boss) ON people TO %[1]s; SET ROLE %[1]s`, role))
		defer sqltest.Exec(t, db, fmt.Sprintf(`RESET ROLE; DROP OWNED BY %s; DROP ROLE %[1]s`, role))

		expect(t, check(t, source(t, db, companyMapping)), `MATCH (:Person {id: 2})-[:UNDER]->(b) RETURN b`, `(:Person {id: 1, name: 'p1'})`)
		all := pathvm.Open(source(t, db, `{"nodes": [{"label": "P", "table": "people", "key": "id"}]}`))
		expect(t, all, `MATCH (p {id: 2}) RETURN p`, `(:P {boss: 1, id: 2, name: 'p2'})`)
		_, err := trySource(t, db, strings.Replace(companyMapping, `"name"]`, `"secret"]`, 1))
		if !strings.Contains(fmt.Sprint(err), `permission denied for column "secret"`) {
			t.Errorf("got %v", err)
		}
	})
}

func TestBadMappings(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		for _, c := range [][3]string{
			{`"edges"`, `"edge"`, `unknown field "edge"`},
			{`"edges":`, `"edges"`, `line 3`},
			{`[]}]}`, `[]}]} {}`, `expected one JSON object`},
			{`"firms"`, `"frims"`, `node table "frims"`},
			{`"name"]`, `"title"]`, `no column "title"; expected one of id, name, secret, boss`},
			{`"label": "Firm"`, `"label": "Person"`, `a label that no other table has`},
			{`"label": "Firm"`, `"label": ""`, `"label" is missing`},
			{`"to": "firm"`, `"to": "since"`, `must hold integers, text or UUIDs`},
			{`"to": "boss"`, `"to": "name"`, `must both hold integers, or both text`},
			{`, "toLabel": "Firm"`, ``, `toLabel must be the label of a node table`},
			{`"type": "AT", `, ``, `it needs a type`},
		} {
			if _, err := trySource(t, db, strings.Replace(companyMapping, c[0], c[1], 1)); !strings.Contains(fmt.Sprint(err), c[2]) {
				t.Errorf("want %q, got %v", c[2], err)
			}
		}
	})
}

// The strings fail while they are parsed, so nothing is dialled.
func TestNoMessageShowsAPassword(t *testing.T) {
	for _, url := range []string{
		"postgres://user:hunter2@127.0.0.1:port/db",
		"postgres://user:hunter2%zz@127.0.0.1:port/db",
		"postgres://user@127.0.0.1/db?password=hunter2&sslmode=wrong",
		"host=127.0.0.1 password = hunter2 port=wrong",
	} {
		db, err := sql.Open("pgx", url)
		if err != nil {
			continue // the host has the error, not this package
		}
		if _, err = trySource(t, db, companyMapping); err == nil || strings.Contains(err.Error(), "hunter2") {
			t.Errorf("got %v", err)
		}
		_ = db.Close()
	}
}
