package sqlgraph_test

import (
	"fmt"
	"testing"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
)

// In a tree of 30,000 nodes, node i has the children 3i-1, 3i and 3i+1.
const tree = `
	CREATE TABLE n AS SELECT i::%[1]s AS id, i AS size FROM generate_series(1, 30000) AS i;
	CREATE TABLE e AS SELECT ((i + 1) / 3)::%[1]s AS a, i::%[1]s AS b FROM generate_series(2, 30000) AS i;
	CREATE UNIQUE INDEX ON n (id); CREATE INDEX ON e (a); CREATE INDEX ON e (b); ANALYZE n, e`

func TestShardsReadOnlyTheFrontier(t *testing.T) {
	for keyType, key := range map[string]string{"integer": "%d", "text": "'%d'"} {
		t.Run(keyType, func(t *testing.T) {
			db := sqltest.Sharded(t)
			sqltest.Exec(t, db, fmt.Sprintf(tree, keyType))
			db.SetMaxOpenConns(1)
			before := sqltest.RowsRead(t, db)
			expectRead := func(what string, least, most int) {
				t.Helper()
				after := sqltest.RowsRead(t, db)
				first, second := after[0]-before[0], after[1]-before[1]
				if before = after; first+second < least || first+second > most || least > 100 && min(first, second) == 0 {
					t.Errorf("%s: the shards read %d and %d rows, want from %d to %d between them", what, first, second, least, most)
				}
			}
			g := pathvm.Open(source(t, db, nodesAndEdges))
			expectRead("opening", 0, 0)

			const edges, leaves = 3 + 9 + 27 + 81, 81
			root, leaf := fmt.Sprintf(key, 1), fmt.Sprintf(key, 100)
			for _, c := range []struct {
				query, want string
				least, most int
			}{
				{`MATCH (:N {id: ` + root + `})-[*1..4]->(b) RETURN count(DISTINCT b)`, "120", 1 + edges, 1 + edges},
				{`MATCH (:N {id: ` + root + `})-[*4]->(b) RETURN count(*)`, "81", 1 + edges, 1 + edges},
				{`MATCH (:N {id: ` + root + `})-->()-->()-->()-->(b) RETURN count(*)`, "81", 1 + edges, 1 + edges},
				{`MATCH (:N {id: ` + root + `})-->(a) MATCH (a)-->(b) MATCH (b)-->(c) MATCH (c)-->(d) RETURN count(*)`, "81", 1 + edges, 1 + edges},
				{`MATCH (:N {id: ` + root + `})-[*4]->(b) RETURN sum(b.size)`, "6561", 1 + edges + leaves, 1 + 2*edges},
				{`MATCH (:N {id: ` + leaf + `})<-[*4]-(b) RETURN count(*)`, "1", 1 + 4, 1 + 4},
			} {
				for range 3 { // a server may change to a generic plan once it has run a statement five times
					expect(t, g, c.query, c.want)
					expectRead(c.query, c.least, c.most)
				}
			}
			expect(t, g, `MATCH (n) RETURN count(*)`, "30000")
			expectRead("a scan", 30_000, 45_000)
		})
	}
}

func TestRangeOfKeysTakesFewRoundTrips(t *testing.T) {
	var sent statements
	db := sqltest.Postgres(t, &sent)
	sqltest.Exec(t, db, fmt.Sprintf(tree, "integer"))
	const twoTables = `{"nodes": [{"label": "N", "table": "n", "key": "id"}, {"label": "E", "table": "e", "key": "b"}]}`
	for mapping, most := range map[string]int64{nodesAndEdges: 20, twoTables: 50} {
		g := pathvm.Open(source(t, db, mapping))
		sent.Store(0)
		expect(t, g, `MATCH (a:N) WHERE a.id IN range(1, 2000) RETURN sum(a.size)`, "2001000")
		if t.Logf("%d round trips", sent.Load()); sent.Load() > most {
			t.Errorf("want at most %d with %s", most, mapping)
		}
	}
}
