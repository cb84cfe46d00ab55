package main

import (
	"bytes"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"net/url"
	"os"
	"regexp"
	"strings"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite"

	"github.com/pathvm/pathvm"
	"github.com/pathvm/pathvm/runtime/graph/sqlgraph"
)

// openSQL returns a graph over the tables that a mapping names. The database stays open until the process ends.
func openSQL(ctx context.Context, address, mappingFile string, options []pathvm.Option) (*pathvm.Graph, error) {
	text, err := os.ReadFile(mappingFile)
	if err != nil {
		return nil, err
	}
	mapping, err := sqlgraph.ReadMapping(bytes.NewReader(text))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", mappingFile, err)
	}
	db, err := openDatabase(ctx, address)
	if err != nil {
		return nil, err
	}
	source, err := sqlgraph.New(ctx, db, mapping)
	if err != nil {
		return nil, errors.Join(err, db.Close())
	}
	return pathvm.Open(source, options...), nil
}

// errAddress does not quote the address, nor does any other error: it may hold a password.
var errAddress = errors.New("--sql takes postgres://USER:PASSWORD@HOST:PORT/DATABASE, with odd characters %-encoded, or sqlite:FILE")

// busyWait is how long to wait for a writer that has locked an SQLite file. A statement's timeout ends the wait sooner.
const busyWait = 10 * time.Second

func openDatabase(ctx context.Context, address string) (*sql.DB, error) {
	switch scheme, rest, _ := strings.Cut(address, ":"); scheme {
	case "postgres", "postgresql":
		return openPostgres(ctx, address)
	case "sqlite", "file":
		file := strings.TrimPrefix(rest, "//")
		if _, err := os.Stat(file); err != nil {
			return nil, err
		}
		return sql.Open("sqlite", fmt.Sprintf("file:%s?mode=ro&_pragma=busy_timeout(%d)", url.PathEscape(file), busyWait.Milliseconds()))
	default:
		return nil, errAddress
	}
}

var (
	urlParameter = regexp.MustCompile(`[?&][\w.]+=[^&]*`)
	strayAt      = regexp.MustCompile(`^\w+://[^/?#]*[/?#].*@`)
)

// openPostgres takes care over a bare /, ? or # in a password, which would turn the rest of the
// password into a name that messages show. The sign of one is an @ that comes after the host.
func openPostgres(ctx context.Context, address string) (*sql.DB, error) {
	encoded := address
	if at := strings.IndexByte(address, '?'); at >= 0 {
		encoded = address[:at] + urlParameter.ReplaceAllStringFunc(address[at:], strings.NewReplacer("@", "%40").Replace)
	}
	config, err := pgx.ParseConfig(encoded)
	if err != nil || strayAt.MatchString(encoded) {
		return nil, errAddress
	}
	db := stdlib.OpenDB(*config)
	if encoded == address {
		return db, nil
	}
	// A parameter may hold an @, but only an answer from the server shows that it was a parameter.
	err = db.PingContext(ctx)
	if _, answered := errors.AsType[*pgconn.PgError](err); err != nil && !answered {
		return nil, errors.Join(errors.New("could not connect to the database; to see why, write each @ after the ? as %40"), db.Close())
	}
	return db, nil
}
