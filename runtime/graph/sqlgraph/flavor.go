package sqlgraph

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
)

// flavor is where the databases differ. In the SQL that it writes, the table being read is called t.
type flavor interface {
	// describe fills in t's columns and its size.
	describe(ctx context.Context, db *sql.DB, t *table) error
	// begin opens a read-only transaction.
	begin(ctx context.Context, db *sql.DB) (*sql.Tx, error)
	// cancellable returns a query with the same rows, which stops as soon as its context ends.
	cancellable(query string) string

	// admits reports whether a searchable column can hold x. Searching for anything else might
	// fail the transaction.
	admits(c *column, x any) bool
	// among returns a condition that c has one of the values, which it admits, and the one
	// argument that it takes as $1. That keeps the statement the same for any number of values.
	// The condition may allow other rows too, as a case-blind collation does.
	among(c *column, values []any) (condition, argument string)

	// resolve returns the expression for the key, as its node table spells it, that e refers to.
	resolve(e *end) string
	// referring is among for the rows whose end refers to one of those keys, however it spells them.
	referring(e *end, values []any) (condition, argument string)
}

func detectFlavor(ctx context.Context, db *sql.DB) (flavor, error) {
	var version string
	notPostgres := db.QueryRowContext(ctx, "SELECT version()").Scan(&version)
	if notPostgres == nil {
		return postgres{}, nil
	}
	notSQLite := db.QueryRowContext(ctx, "SELECT sqlite_version()").Scan(&version)
	if notSQLite == nil {
		return sqlite{}, nil
	}
	return nil, fmt.Errorf("the database answers neither as PostgreSQL nor as SQLite: %w", errors.Join(notPostgres, notSQLite))
}
