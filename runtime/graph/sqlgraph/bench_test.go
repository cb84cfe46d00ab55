package sqlgraph_test

import (
	"context"
	"sync/atomic"
	"testing"

	"github.com/jackc/pgx/v5"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/internal/hosted/sqltest"
)

// statements counts what the driver sends, BEGIN and ROLLBACK included.
type statements struct{ atomic.Int64 }

func (s *statements) TraceQueryStart(ctx context.Context, _ *pgx.Conn, _ pgx.TraceQueryStartData) context.Context {
	s.Add(1)
	return ctx
}

func (*statements) TraceQueryEnd(context.Context, *pgx.Conn, pgx.TraceQueryEndData) {}

// recursive is a breadth-first search. PostgreSQL evaluates only as much of it as LIMIT takes.
const recursive = `
	WITH RECURSIVE reach(node, hops) AS (
		SELECT $1::integer, 0
		UNION
		SELECT dst, hops + 1 FROM reach JOIN edges ON src = node WHERE hops < 20)
	SELECT hops FROM reach WHERE node = $2 LIMIT 1`

// BenchmarkShortestPath finds the distances between ten pairs among 100,000 nodes and 1,000,000 random edges.
func BenchmarkShortestPath(b *testing.B) {
	var sent statements
	db := sqltest.Postgres(b, &sent)
	sqltest.Exec(b, db, `
		SELECT setseed(0.5);
		CREATE TABLE nodes AS SELECT generate_series(0, 99999) AS id;
		CREATE TABLE edges AS SELECT id, floor(random() * 1e5)::integer AS src, floor(random() * 1e5)::integer AS dst FROM generate_series(1, 1000000) AS id;
		CREATE UNIQUE INDEX ON nodes (id); CREATE INDEX ON edges (src); CREATE INDEX ON edges (dst);
		ANALYZE nodes, edges`)
	g := pathvm.Open(source(b, db, `{"nodes": [{"label": "N", "table": "nodes", "key": "id"}],
		"edges": [{"type": "E", "table": "edges", "from": "src", "to": "dst", "key": "id"}]}`))

	inSQL := func(from, to int) (hops int, err error) {
		err = db.QueryRowContext(b.Context(), recursive, from, to).Scan(&hops)
		return hops, err
	}
	inPathvm := func(from, to int) (hops int, _ error) {
		const query = `MATCH p = shortestPath((:N {id: $from})-[*]->(:N {id: $to})) RETURN length(p)`
		result, err := g.Query(b.Context(), query, pathvm.Params{"from": from, "to": to})
		if err != nil {
			return 0, err
		}
		for row, err := range result.Rows() {
			if err == nil {
				err = row.Scan(&hops)
			}
			if err != nil {
				return 0, err
			}
		}
		return hops, nil
	}

	var want [10]int
	for i := range want {
		want[i], _ = inSQL(i, 99999-i)
	}
	measure := func(search func(from, to int) (int, error)) func(*testing.B) {
		return func(b *testing.B) {
			sent.Store(0)
			for b.Loop() {
				for i := range want {
					if hops, err := search(i, 99999-i); err != nil || hops != want[i] {
						b.Fatalf("pair %d: got %d and %v, want %d", i, hops, err, want[i])
					}
				}
			}
			paths := float64(b.N * len(want))
			b.ReportMetric(float64(sent.Load())/paths, "round-trips/path")
			b.ReportMetric(b.Elapsed().Seconds()*1000/paths, "ms/path")
		}
	}
	b.Run("pathvm", measure(inPathvm))
	b.Run("recursive-sql", measure(inSQL))
}
