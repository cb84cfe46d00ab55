package sqlgraph

import (
	"cmp"
	"context"
	"database/sql"
	"regexp"
	"strconv"
	"strings"
)

type postgres struct{}

// postgresColumns lists the columns of the table $1, each with the type that is left after
// unwrapping domains and arrays. It needs no privilege on the table.
const postgresColumns = `
	WITH RECURSIVE layers(attnum, type, in_array) AS (
		SELECT attnum, atttypid, false FROM pg_attribute WHERE attrelid = $1::text::regclass AND attnum > 0 AND NOT attisdropped
		UNION ALL
		SELECT attnum, CASE typtype WHEN 'd' THEN typbasetype ELSE typelem END, in_array OR typtype <> 'd'
		FROM layers JOIN pg_type ON pg_type.oid = type WHERE typtype = 'd' OR typcategory = 'A')
	SELECT attname, in_array, nspname, typname, typtype = 'e', NOT has_column_privilege(attrelid, attnum, 'SELECT'),
		CASE WHEN NOT collisdeterministic THEN collnamespace::regnamespace::text || '.' || quote_ident(collname) ELSE '' END
	FROM layers JOIN pg_attribute USING (attnum)
		JOIN pg_type ON pg_type.oid = type
		JOIN pg_namespace ON pg_namespace.oid = typnamespace
		LEFT JOIN pg_collation ON pg_collation.oid = attcollation
	WHERE attrelid = $1::text::regclass AND typtype <> 'd' AND typcategory <> 'A'
	ORDER BY attnum`

var postgresKinds = map[string]kind{
	"int2": integer, "int4": integer, "int8": integer, "numeric": decimal, "float4": single, "float8": double,
	"text": text, "name": text, "citext": text, "bpchar": paddedText, "uuid": uuid, "bytea": binary, "json": document, "jsonb": document,
	"date": date, "time": localTime, "timestamp": localDateTime, "timestamptz": zonedDateTime,
}

var plannedRows = regexp.MustCompile(` rows=(\d+)`)

func (postgres) describe(ctx context.Context, db *sql.DB, t *table) error {
	// Counting would pull the rows in from the shards, so the planner's estimate has to do.
	var plan string
	if err := db.QueryRowContext(ctx, "EXPLAIN SELECT 1 FROM "+t.quoted).Scan(&plan); err != nil {
		return err
	}
	if estimate := plannedRows.FindStringSubmatch(plan); estimate != nil {
		t.rows, _ = strconv.Atoi(estimate[1])
	}
	t.rows = min(t.rows, mostRowsCounted)

	rows, err := db.QueryContext(ctx, postgresColumns, t.quoted)
	if err != nil {
		return err
	}
	defer rows.Close()
	for rows.Next() {
		var c column
		var isEnum bool
		if err := rows.Scan(&c.name, &c.array, &c.typeSchema, &c.typeName, &isEnum, &c.denied, &c.collation); err != nil {
			return err
		}
		if c.typeName == "varchar" {
			c.typeName = "text" // whose operators it uses
		}
		if c.kind = postgresKinds[c.typeName]; isEnum {
			c.kind = enum
		}
		t.columns = append(t.columns, &c)
	}
	return rows.Err()
}

func (postgres) begin(ctx context.Context, db *sql.DB) (*sql.Tx, error) {
	tx, err := db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
	if err != nil {
		return nil, err
	}
	// Only a plan made for the keys at hand can skip partitions, and hash the keys where there is no index.
	if _, err := tx.ExecContext(ctx, "SET LOCAL plan_cache_mode = force_custom_plan"); err != nil {
		_ = tx.Rollback()
		return nil, err
	}
	return tx, nil
}

func (postgres) cancellable(query string) string { return query }

var canonicalUUID = regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`)

func (postgres) admits(c *column, x any) bool {
	switch x := x.(type) {
	case int64:
		switch c.typeName {
		case "int2":
			return x == int64(int16(x))
		case "int4":
			return x == int64(int32(x))
		}
		return c.holds() == integer
	case string:
		switch c.kind {
		case uuid:
			return canonicalUUID.MatchString(x)
		case binary:
			return blobText.MatchString(x)
		}
		return c.holds() == text && isPlainText(x)
	}
	return false
}

// among compares with a true array of the column's own type. postgres_fdw sends that to the
// shards, which it does not do for a subquery, nor for an array cast from text.
func (postgres) among(c *column, values []any) (condition, argument string) {
	list := "$1::" + c.sqlType() + "[]"
	if c.kind == enum { // casting a string that is not a label would be an error
		list = "ARRAY(SELECT label FROM unnest(enum_range(NULL::" + c.sqlType() + ")) AS label WHERE label::text = ANY($1::text[]))"
	}
	return c.operand() + c.operator("=") + "ANY(" + list + ")", arrayLiteral(values)
}

var arrayEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

func arrayLiteral(values []any) string {
	items := make([]string, len(values))
	for i, v := range values {
		if s, ok := v.(string); ok {
			items[i] = `"` + arrayEscapes.Replace(s) + `"`
		} else {
			items[i] = strconv.FormatInt(v.(int64), 10)
		}
	}
	return "{" + strings.Join(items, ",") + "}"
}

func (postgres) resolve(e *end) string {
	if e.blindKey == nil {
		return e.selection()
	}
	var matches []string
	for _, nodes := range e.targets {
		if key := nodes.key; key.blind() {
			matches = append(matches, soleMatch(nodes, key.in("n")+"::text", key.in("n")+key.operator("=")+comparedAs(e.column, key.column)))
		}
	}
	return coalesce(append(matches, e.in("t")+"::text"))
}

func (p postgres) referring(e *end, values []any) (condition, argument string) {
	key := e.blindKey
	if key == nil {
		return p.among(e.column, values)
	}
	return comparedAs(e.column, key) + key.operator("=") + "ANY($1::" + key.sqlType() + "[])", arrayLiteral(values)
}

// comparedAs returns c with the type and collation of key.
func comparedAs(c, key *column) string {
	operand := c.in("t") + "::" + key.sqlType()
	if key.collation != c.collation {
		return operand + " COLLATE " + cmp.Or(key.collation, `"default"`)
	}
	return operand
}
