package sqlgraph_test

import (
	"database/sql"
	"fmt"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
)

func TestPostgresTypes(t *testing.T) {
	sqltest.OnPostgres(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE n (id uuid, a boolean, b numeric, c numeric(5,2), d real, e char(4), f timestamp, g timestamptz, h time, i jsonb, j integer[], k bytea);
			INSERT INTO n VALUES ('00000000-0000-0000-0000-00000000000a', true, 7, 1.5, 0.25, 'ab', '2024-01-02 03:04:05', '2024-01-02 03:04:05+01', '10:30', '{"x": [1, 2.5]}', '{1,2}', '\x00ff')`)
		g := check(t, source(t, db, nodesOnly))
		expect(t, g, `MATCH (n) RETURN n.a, n.b, n.c, n.d, n.e, n.f, n.g, n.h, n.i, n.j, n.k`,
			`true | 7 | 1.5 | 0.25 | 'ab' | '2024-01-02T03:04:05' | '2024-01-02T02:04:05Z' | '10:30' | {x: [1, 2.5]} | [1, 2] | '\\x00ff'`)
		expect(t, g, `MATCH (n {id: 'no uuid'}) RETURN n`)
	})
}

func TestSQLiteTypes(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id, a boolean, b real, c datetime, d blob, e integer, f text);
		INSERT INTO n VALUES (1, 1, 2, '2024-01-02 03:04:05', x'00ff', 'late text', CAST('bytes' AS blob)), ('x', 0, NULL, NULL, NULL, 1.5, NULL)`)
	g := check(t, source(t, db, nodesOnly))
	expect(t, g, `MATCH (n) RETURN n.id, n.a, n.b, n.c, n.d, n.e, n.f`,
		`'x' | false | null | null | null | 1.5 | null`, `1 | true | 2.0 | '2024-01-02T03:04:05' | '\\x00ff' | 'late text' | 'bytes'`)
}

func TestArrayItemsAreReadAsColumnsAre(t *testing.T) {
	sqltest.OnPostgres(t, func(t *testing.T, db *sql.DB) {
		cases := []struct{ sqlType, literal, want string }{
			{"mood", "so so", "'so so'"},
			{"amount", "3", "3"},
			{"birthday", "2020-02-29", "'2020-02-29'"},
			{"date", "0044-03-15 BC", "'-0043-03-15'"},
			{"date", "12345-01-02", "'+12345-01-02'"},
			{"time", "10:30:01.5", "'10:30:01.500'"},
			{"timestamp", "2024-01-02 03:04:05.25", "'2024-01-02T03:04:05.250'"},
			{"timestamptz", "2024-01-02 03:04:05+01", "'2024-01-02T02:04:05Z'"},
			{"timestamptz", "1800-01-01 00:00:00+00", "'1800-01-01T00:00Z'"}, // when Berlin's offset had seconds
			{"float8", "1", "1.0"},
			{"float8", "-Infinity", "-Infinity"},
			{"real", "0.1", "0.10000000149011612"},
			{"numeric", "1.0", "1.0"},
			{"numeric", "2", "2"},
			{"bigint", "9007199254740993", "9007199254740993"},
			{"boolean", "true", "true"},
			{"char(4)", "ab", "'ab'"},
			{"text", "1", "'1'"},
			{"bytea", `\x61`, `'\\x61'`},
			{"jsonb", `{"x": "1"}`, "{x: '1'}"},
		}
		columns := "1 AS id, '{{1, 2}, {3, 4}}'::grid AS grid"
		for i, c := range cases {
			columns += fmt.Sprintf(", '%s'::%s AS one%d, ARRAY['%[1]s', NULL]::%[2]s[] AS many%[3]d", c.literal, c.sqlType, i)
		}
		db.SetMaxOpenConns(1)
		sqltest.Exec(t, db, `CREATE TYPE mood AS ENUM ('so so'); CREATE DOMAIN amount AS integer; CREATE DOMAIN birthday AS date;
			CREATE DOMAIN grid AS float8[]; SET TIME ZONE 'Europe/Berlin'; CREATE TABLE n AS SELECT `+columns)
		g := pathvm.Open(source(t, db, nodesOnly))
		expect(t, g, `MATCH (n) RETURN n.grid`, "[[1.0, 2.0], [3.0, 4.0]]")
		for i, c := range cases {
			expect(t, g, fmt.Sprintf(`MATCH (n) RETURN n.one%d, n.many%[1]d, n.one%[1]d = n.many%[1]d[0]`, i), fmt.Sprintf("%s | [%[1]s, null] | true", c.want))
		}
	})
}

func TestInfiniteTimesAreErrors(t *testing.T) {
	sqltest.OnPostgres(t, func(t *testing.T, db *sql.DB) {
		sqltest.Exec(t, db, `CREATE TABLE n (id integer, a timestamp, b timestamptz, c date, d date[], e time);
			INSERT INTO n VALUES (1, 'infinity', '-infinity', 'infinity', '{2020-01-01, infinity}', '24:00'), (2, '2020-01-01', NULL, NULL, NULL, NULL)`)
		g := pathvm.Open(source(t, db, nodesOnly))
		for property, value := range map[string]string{"a": "infinity", "b": "-infinity", "c": "infinity", "d": "infinity", "e": "24:00:00"} {
			expectError(t, g, `MATCH (n) WHERE n.`+property+` > date() RETURN n.id`,
				`node 1: property `+property+`: table "n": a query has no date or time for `+value)
		}
		expect(t, g, `MATCH (n) WHERE n.id > 1 RETURN n.a`, "'2020-01-01T00:00'")
	})
}

func TestBadCellFailsOnlyItsReaders(t *testing.T) {
	db := sqltest.SQLite(t)
	sqltest.Exec(t, db, `CREATE TABLE n (id integer, name text, doc json); CREATE TABLE e (a integer, b integer, w integer, doc json);
		INSERT INTO n VALUES (1, 'cut', '{"x": '), (2, 'good', '[1]'), (3, 'long', '[1] [2]'), (4, 'huge', '[99999999999999999999]');
		INSERT INTO e VALUES (1, 2, 5, 'oops')`)
	g := pathvm.Open(source(t, db, nodesAndEdges))
	expect(t, g, `MATCH (n) RETURN n.name`, "'cut'", "'good'", "'huge'", "'long'")
	expect(t, g, `MATCH ()-[e]->(n) RETURN e.w, n.doc`, "5 | [1]")
	expectError(t, g, `MATCH (n {id: 1}) RETURN n.doc`, `node 1: property doc: table "n": it is not valid JSON`)
	expectError(t, g, `MATCH (n {id: 1}) RETURN n`, `not valid JSON`)
	expectError(t, g, `MATCH (n {id: 3}) RETURN n.doc`, `text follows the value`)
	expectError(t, g, `MATCH (n {id: 4}) RETURN n.doc`, `not a number that fits 64 bits`)
	expectError(t, g, `MATCH ()-[e]->() RETURN e.doc`, `edge from 1 to 2: property doc`)
}
