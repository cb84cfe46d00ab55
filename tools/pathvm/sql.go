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

	"github.com/jackc/pgx/v5"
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
	db, err := openDatabase(address)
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

var strayAt = regexp.MustCompile(`^//[^/?#]*[/?#].*@`)

func openDatabase(address string) (*sql.DB, error) {
	switch scheme, rest, _ := strings.Cut(address, ":"); scheme {
	case "postgres", "postgresql":
		// A bare /, ? or # in a password would turn the rest of it into a name that messages show.
		config, err := pgx.ParseConfig(address)
		if err != nil || strayAt.MatchString(rest) {
			return nil, errAddress
		}
		return stdlib.OpenDB(*config), nil
	case "sqlite", "file":
		file := strings.TrimPrefix(rest, "//")
		if _, err := os.Stat(file); err != nil {
			return nil, err
		}
		return sql.Open("sqlite", "file:"+url.PathEscape(file)+"?mode=ro")
	default:
		return nil, errAddress
	}
}
