package sqlgraph

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"strconv"
	"strings"
)

// flavor is where the databases differ.
type flavor interface {
	isolation() sql.IsolationLevel
	kindOf(typeName string) kind
	// among returns a condition that c has one of the values, which it admits, and the one
	// argument that it takes as $1. That keeps the statement the same for any number of values.
	among(c *column, values []any) (condition, argument string)
}

func detectFlavor(ctx context.Context, db *sql.DB) (flavor, error) {
	var version string
	err := db.QueryRowContext(ctx, "SELECT version()").Scan(&version)
	if err == nil {
		return postgres{}, nil
	}
	if db.QueryRowContext(ctx, "SELECT sqlite_version()").Scan(&version) == nil {
		return sqlite{}, nil
	}
	return nil, fmt.Errorf("the database answers neither as PostgreSQL nor as SQLite: %w", err)
}

type postgres struct{}

func (postgres) isolation() sql.IsolationLevel { return sql.LevelRepeatableRead }

var postgresKinds = map[string]kind{
	"INT2": integer, "INT4": integer, "INT8": integer, "TEXT": text, "VARCHAR": text, "NAME": text, "BPCHAR": paddedText,
	"UUID": uuid, "NUMERIC": decimal, "DATE": date, "TIME": localTime, "TIMESTAMP": localDateTime,
	"BYTEA": binary, "JSON": document, "JSONB": document,
}

func (postgres) kindOf(typeName string) kind {
	if strings.HasPrefix(typeName, "_") {
		return array
	}
	return postgresKinds[typeName]
}

var arrayEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func (postgres) among(c *column, values []any) (condition, argument string) {
	items := make([]string, len(values))
	for i, v := range values {
		if s, ok := v.(string); ok {
			items[i] = `"` + arrayEscapes.Replace(s) + `"`
		} else {
			items[i] = strconv.FormatInt(v.(int64), 10)
		}
	}
	element := map[kind]string{integer: "bigint", text: "text", paddedText: "bpchar", uuid: "uuid"}[c.kind]
	// A join stays cheap under any plan, where = ANY may compare each row with every value.
	return quote(c.name) + " IN (SELECT unnest($1::text::" + element + "[]))", "{" + strings.Join(items, ",") + "}"
}

type sqlite struct{}

// isolation is the default, since every transaction in SQLite is serializable.
func (sqlite) isolation() sql.IsolationLevel { return sql.LevelDefault }

func (sqlite) kindOf(typeName string) kind {
	has := func(part string) bool { return strings.Contains(typeName, part) }
	switch {
	case has("JSON") && !has("JSONB"):
		return document
	case has("INT"):
		return integer
	case has("CHAR"), has("CLOB"), has("TEXT"):
		return text
	case has("BOOL"):
		return boolean
	case typeName == "DATE":
		return date
	case typeName == "DATETIME", typeName == "TIMESTAMP":
		return localDateTime
	case typeName == "BLOB":
		return binary
	case has("REAL"), has("FLOA"), has("DOUBLE"), has("NUM"), has("DEC"):
		return other
	}
	return untyped
}

func (sqlite) among(c *column, values []any) (condition, argument string) {
	list, _ := json.Marshal(values) // integers and strings cannot fail
	return quote(c.name) + " IN (SELECT value FROM json_each($1))", string(list)
}
