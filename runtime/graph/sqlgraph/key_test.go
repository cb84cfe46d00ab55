package sqlgraph_test

import (
	"database/sql"
	"fmt"
	"strings"
	"testing"

	"modernc.org/sqlite"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
)

// keyCase is a cycle of two nodes, whose edges may spell the keys in their own way.
type keyCase struct {
	keyType, endType string
	keys, ends       [2]string // in SQL
	want             [2]string // in Cypher
}

func (c keyCase) run(t *testing.T, db *sql.DB) {
	sqltest.Exec(t, db, fmt.Sprintf(`CREATE TABLE n (id %s PRIMARY KEY, name text); CREATE TABLE e (a %s, b %[2]s);
		INSERT INTO n VALUES (%s, 'x'), (%s, 'y'); INSERT INTO e VALUES (%s, %s), (%[6]s, %[5]s)`,
		c.keyType, c.endType, c.keys[0], c.keys[1], c.ends[0], c.ends[1]))
	defer sqltest.Exec(t, db, `DROP TABLE n; DROP TABLE e`)
	g := check(t, source(t, db, nodesAndEdges))
	for _, arrow := range []string{"-->", "<--"} {
		expect(t, g, `MATCH (a {id: `+c.want[0]+`})`+arrow+`(b) RETURN a.name, b.name, b.id`, "'x' | 'y' | "+c.want[1])
	}
	expect(t, g, `MATCH (a {name: 'y'})-[*2]->(a) RETURN a.id`, c.want[1])
	expect(t, g, `MATCH (a) WHERE a.id IN ['ANN', 'absent', '07', 70000, 9999999999, 1.5] RETURN a`)
}

type pair = [2]string

var (
	names, shouted = pair{"'Ann'", "'Bob'"}, pair{"'ANN'", "'bob'"}
	numbers        = pair{"7", "8"}
	digits         = pair{"'7'", "'8'"}
	shownBlobs     = pair{`'\\x00ff'`, `'\\x6162'`}
)

func TestSQLiteKeys(t *testing.T) {
	blobs := pair{"x'00ff'", "x'6162'"}
	for _, c := range []keyCase{
		{"blob", "blob", blobs, blobs, shownBlobs},
		{"", "", blobs, blobs, shownBlobs},
		{"uuid", "blob", blobs, blobs, shownBlobs},
		{"text", "text", blobs, blobs, shownBlobs},
		{"text COLLATE NOCASE", "text", names, shouted, names},
		{"text COLLATE NOCASE", "text COLLATE NOCASE", names, shouted, names},
		{"COLLATE NOCASE", "", names, shouted, names},
		{"text COLLATE RTRIM", "text", names, pair{"'Ann  '", "'Bob '"}, names},
		{"text", "text COLLATE NOCASE", pair{"'a'", "'A'"}, pair{"'a'", "'A'"}, pair{"'a'", "'A'"}},
		{"integer", "", numbers, digits, numbers},
		{"integer", "", numbers, pair{"' 07'", "'8.0'"}, numbers},
		{"integer", "", numbers, pair{"7.0", "8"}, numbers},
		{"", "text", numbers, digits, numbers},
		{"", "", numbers, digits, numbers},
		{"", "integer", digits, numbers, digits},
		{"text", "", digits, numbers, digits},
		{"int", "int", names, names, names},
		{"numeric", "decimal(10)", numbers, numbers, numbers},
	} {
		t.Run(c.keyType+"/"+c.endType, func(t *testing.T) { c.run(t, sqltest.SQLite(t)) })
	}
}

func TestPostgresKeys(t *testing.T) {
	const types = `CREATE TYPE person AS ENUM ('Bob', 'Ann'); CREATE DOMAIN someone AS person; CREATE DOMAIN email AS public.citext;
		CREATE COLLATION blind (provider = icu, locale = 'und-u-ks-level2', deterministic = false)`
	blobs := pair{`'\x00ff'`, `'ab'`}
	sqltest.OnPostgres(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE EXTENSION IF NOT EXISTS citext SCHEMA public`) // which is not on the search path
		sqltest.Exec(t, db, types)
		for _, c := range []keyCase{
			{"bytea", "bytea", blobs, blobs, shownBlobs},
			{"public.citext", "public.citext", names, shouted, names},
			{"email", "varchar(9)", names, shouted, names},
			{"text COLLATE blind", "text COLLATE blind", names, shouted, names},
			{"text COLLATE blind", "text", names, shouted, names},
			{"text", "public.citext", pair{"'a'", "'A'"}, pair{"'a'", "'A'"}, pair{"'a'", "'A'"}},
			{"person", "person", names, names, names},
			{"someone", "text", names, names, names},
			{"numeric(20)", "smallint", numbers, numbers, numbers},
			{"numeric(9, 2)", "numeric", numbers, pair{"7.0", "8"}, numbers},
		} {
			t.Run(c.keyType+"/"+c.endType, func(t *testing.T) { c.run(t, db) })
			db.SetMaxIdleConns(0) // drops the statements that were prepared for those types
			db.SetMaxIdleConns(2)
		}
	})
}

func TestRowidKeys(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (name text); CREATE TABLE e (a integer, b integer); CREATE TABLE w (id text PRIMARY KEY) WITHOUT ROWID;
		INSERT INTO n VALUES ('x'), ('y'); INSERT INTO e VALUES (1, 2), (1, 2)`)
	g := check(t, source(t, db, `{"nodes": [{"label": "N", "table": "n", "key": "rowid"}], "edges": [{"type": "E", "table": "e", "from": "a", "to": "b", "key": "_rowid_"}]}`))
	expect(t, g, `MATCH (a)-->(b) RETURN a, b.name, count(*)`, `(:N {name: 'x'}) | 'y' | 2`)
	if _, err := trySource(t, db, `{"nodes": [{"label": "W", "table": "w", "key": "rowid"}]}`); !strings.Contains(fmt.Sprint(err), `no column "rowid"`) {
		t.Errorf("got %v", err)
	}
}

func TestEndsAmongSeveralTables(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id integer); CREATE TABLE m (id text); CREATE TABLE blind (id text COLLATE NOCASE); CREATE TABLE e (a, b text);
		INSERT INTO n VALUES (1), (2); INSERT INTO m VALUES ('x'), ('2'); INSERT INTO e VALUES ('x', '1'), ('1', 'x'), (2, '2')`)
	const mapping = `{"sharedKeys": true, "nodes": [{"label": "N", "table": "n", "key": "id"}, {"label": "M", "table": "m", "key": "id"}],
		"edges": [{"type": "E", "table": "e", "from": "a", "to": "b"}]}`
	expect(t, pathvm.Open(source(t, db, mapping)), `MATCH (a)-->(b) RETURN a.id, b.id`, "'x' | 1", "1 | 'x'", "2 | '2'")
	if _, err := trySource(t, db, strings.Replace(mapping, `"n"`, `"blind"`, 1)); !strings.Contains(fmt.Sprint(err), "it needs a fromLabel") {
		t.Errorf("got %v", err)
	}
}

func init() {
	sqlite.MustRegisterCollationUtf8("folded", func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) })
}

func TestHostsOwnCollationIsRefused(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id text COLLATE folded); CREATE TABLE e (a text, b text)`)
	if _, err := trySource(t, db, nodesAndEdges); !strings.Contains(fmt.Sprint(err), "a collation other than") {
		t.Errorf("got %v", err)
	}
}

func TestUnusableKeysAreReported(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE n (id numeric)`)
		for _, key := range []string{"1.5", "99999999999999999999"} {
			sqltest.Exec(t, db, `DELETE FROM n; INSERT INTO n VALUES (`+key+`)`)
			expectError(t, pathvm.Open(source(t, db, nodesOnly)), `MATCH (n) RETURN count(n)`, "a key must be a 64-bit integer")
		}
	})
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id text); INSERT INTO n VALUES (CAST(x'e9' AS text))`)
	expectError(t, pathvm.Open(source(t, db, nodesOnly)), `MATCH (n) RETURN count(n)`, "UTF-8 text")
}

func TestRepeatedKeysAreReported(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, company)
		for _, mapping := range []string{
			`{"nodes": [{"label": "N", "table": "people", "key": "secret"}]}`,
			strings.Replace(companyMapping, "{", `{"sharedKeys": true,`, 1),
		} {
			for _, query := range []string{`MATCH (n) RETURN n`, `MATCH (n) RETURN count(*)`} {
				expectError(t, pathvm.Open(source(t, db, mapping)), query, "two nodes have the key")
			}
		}
	})
}

func TestRepeatedKeyAtAPageBoundary(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE n (id integer, extra integer);`+upTo(1500)+`INSERT INTO n SELECT i, 0 FROM i`)
		g := pathvm.Open(source(t, db, nodesOnly))
		for _, key := range []int{255, 256, 257, 1278, 1279, 1280} {
			sqltest.Exec(t, db, fmt.Sprintf(`DELETE FROM n WHERE extra = 1; INSERT INTO n VALUES (%d, 1)`, key))
			expectError(t, g, `MATCH (n) RETURN count(*)`, fmt.Sprint("two nodes have the key ", key))
		}
	})
}

// The keys come in threes that the database takes for equal, so each page ends within one.
func TestKeysThatTieAtAPageBoundary(t *testing.T) {
	sqltest.OnEach(t, func(t *testing.T, db *sql.DB) {
		keyType := "text COLLATE NOCASE"
		if strings.HasSuffix(t.Name(), "postgres") {
			sqltest.Exec(t, db, `CREATE EXTENSION IF NOT EXISTS citext SCHEMA public`)
			keyType = "public.citext"
		}
		sqltest.Exec(t, db, `CREATE TABLE n (id `+keyType+`);`+upTo(500)+
			`INSERT INTO n SELECT column1 || i FROM i, (VALUES ('ab'), ('Ab'), ('AB')) AS spellings`)
		g := pathvm.Open(source(t, db, nodesOnly))
		expect(t, g, `MATCH (n) RETURN count(*), count(DISTINCT n.id)`, "1500 | 1500")
		expect(t, g, `MATCH (n {id: 'Ab7'}) RETURN n.id`, "'Ab7'")
	})
}
