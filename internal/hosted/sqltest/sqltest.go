// Package sqltest opens empty databases for pathvm's own tests.
package sqltest

import (
	"context"
	"crypto/rand"
	"database/sql"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite" // the driver
)

// OnEach runs a test on SQLite, and on whatever PostgreSQL there is.
func OnEach(t *testing.T, test func(t *testing.T, db *sql.DB)) {
	t.Run("sqlite", func(t *testing.T) { test(t, SQLite(t)) })
	OnPostgres(t, test)
}

// OnPostgres runs a test on one server, and on a coordinator with shards.
func OnPostgres(t *testing.T, test func(t *testing.T, db *sql.DB)) {
	t.Run("postgres", func(t *testing.T) { test(t, Postgres(t, nil)) })
	t.Run("sharded-postgres", func(t *testing.T) { test(t, Sharded(t)) })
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
	config := configured(t, "PATHVM_TEST_POSTGRES")
	config.Tracer = tracer
	return openSchema(t, config, newName())
}

func configured(t testing.TB, variable string) *pgx.ConnConfig {
	url := os.Getenv(variable)
	if url == "" {
		t.Skip(variable + " holds no URL; .ci/postgres starts the servers")
	}
	config, err := pgx.ParseConfig(url)
	if err != nil {
		t.Fatal(variable + " is not a valid URL")
	}
	return config
}

func newName() string { return "pathvm_" + strings.ToLower(rand.Text()) }

func openSchema(t testing.TB, config *pgx.ConnConfig, name string) *sql.DB {
	config.RuntimeParams["search_path"], config.RuntimeParams["application_name"] = name, name
	db := stdlib.OpenDB(*config)
	exec(t, db, "CREATE SCHEMA "+name)
	t.Cleanup(func() {
		exec(t, db, "DROP SCHEMA "+name+" CASCADE")
		_ = db.Close()
	})
	return db
}

// Exec runs statements that must succeed. In a [Sharded] database, a script that starts by creating or
// dropping a table or type also runs on the shards, and its tables move there.
func Exec(t testing.TB, db *sql.DB, script string, args ...any) {
	t.Helper()
	exec(t, db, script, args...)
	if c, ok := clusters.Load(db); ok && definition.MatchString(script) {
		c.(*cluster).distribute(t, script)
	}
}

var definition = regexp.MustCompile(`^\s*(CREATE|DROP) (TABLE|TYPE)`)

func exec(t testing.TB, db *sql.DB, script string, args ...any) {
	t.Helper()
	if _, err := db.ExecContext(context.Background(), script, args...); err != nil {
		t.Fatalf("%s: %v", script, err)
	}
}
