// Package sqltest opens empty databases for pathvm's own tests.
package sqltest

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
	_ "modernc.org/sqlite" // the driver
)

// OnEach runs a test on SQLite, and on PostgreSQL if there is one.
func OnEach(t *testing.T, test func(t *testing.T, db *sql.DB)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t, nil)) })
}

// SQLite returns a database in a temporary file.
func SQLite(t testing.TB) *sql.DB {
	db, err := sql.Open("sqlite", filepath.Join(t.TempDir(), "graph.db")+"?_pragma=journal_mode(wal)&_pragma=synchronous(off)")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = db.Close() })
	return db
}

// Postgres works in a schema of its own, which also names its connections. It skips the test
// unless there is a server.
func Postgres(t testing.TB, tracer pgx.QueryTracer) *sql.DB {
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
	Exec(t, db, "CREATE SCHEMA "+name)
	t.Cleanup(func() {
		Exec(t, db, "DROP SCHEMA "+name+" CASCADE")
		_ = db.Close()
	})
	return db
}

// Exec runs statements that must succeed.
func Exec(t testing.TB, db *sql.DB, statement string, args ...any) {
	t.Helper()
	if _, err := db.ExecContext(context.Background(), statement, args...); err != nil {
		t.Fatalf("%s: %v", statement, err)
	}
}
