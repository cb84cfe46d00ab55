package sqlgraph_test

import (
	"context"
	"crypto/rand"
	"database/sql"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"github.com/pathvm/pathvm/runtime/graph"
	"github.com/pathvm/pathvm/runtime/graph/sqlgraph"
)

// onEachDatabase runs a test on SQLite, and on PostgreSQL if there is one. open gives an empty database.
func onEachDatabase(t *testing.T, test func(t *testing.T, open func() *sql.DB)) {
	t.Run("sqlite", func(t *testing.T) { test(t, func() *sql.DB { return openSQLite(t) }) })
	t.Run("postgres", func(t *testing.T) { test(t, func() *sql.DB { return openPostgres(t, nil) }) })
}

func openSQLite(t testing.TB) *sql.DB {
	db, err := sql.Open("sqlite", filepath.Join(t.TempDir(), "graph.db")+"?_pragma=journal_mode(wal)&_pragma=synchronous(off)")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

// openPostgres works in a schema of its own, which also names its connections.
func openPostgres(t testing.TB, tracer pgx.QueryTracer) *sql.DB {
	url := os.Getenv("PATHVM_TEST_POSTGRES")
	if url == "" {
		t.Skip("PATHVM_TEST_POSTGRES holds no URL; .ci/postgres starts a server")
	}
	config, err := pgx.ParseConfig(url)
	if err != nil {
		t.Fatal("PATHVM_TEST_POSTGRES is not a valid URL")
	}
	name := "pathvm_" + strings.ToLower(rand.Text())
	config.RuntimeParams["search_path"], config.RuntimeParams["application_name"], config.Tracer = name, name, tracer
	db := stdlib.OpenDB(*config)
	execute(t, db, "CREATE SCHEMA "+name)
	t.Cleanup(func() {
		execute(t, db, "DROP SCHEMA "+name+" CASCADE")
		_ = db.Close()
	})
	return db
}

func execute(t testing.TB, db *sql.DB, statement string, args ...any) {
	t.Helper()
	if _, err := db.ExecContext(context.Background(), statement, args...); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}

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
