package sqlgraph

import (
	"context"
	"database/sql"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pathvm/pathvm/runtime/value"
)

type sqlite struct{}

func (sqlite) describe(ctx context.Context, db *sql.DB, t *table) error {
	count := fmt.Sprintf("SELECT count(*) FROM (SELECT 1 FROM %s LIMIT %d)", t.quoted, mostRowsCounted)
	err := db.QueryRowContext(ctx, count).Scan(&t.rows)
	if err != nil {
		return err
	}
	if t.columns, err = sqliteColumns(ctx, db, t, "*"); err != nil {
		return err
	}
	for _, c := range t.columns {
		if c.kind == text || c.kind == untyped {
			if c.collation, err = sqliteCollation(ctx, db, t, c); err != nil {
				return err
			}
		}
	}
	for _, name := range []string{"rowid", "_rowid_", "oid"} {
		if slices.ContainsFunc(t.columns, func(c *column) bool { return strings.EqualFold(c.name, name) }) {
			continue
		}
		if _, err := sqliteColumns(ctx, db, t, name); err == nil { // views and WITHOUT ROWID tables have none
			t.columns = append(t.columns, &column{name: name, kind: integer, hidden: true})
		}
	}
	return nil
}

func sqliteColumns(ctx context.Context, db *sql.DB, t *table, list string) (columns []*column, _ error) {
	rows, err := db.QueryContext(ctx, "SELECT "+list+" FROM "+t.quoted+" LIMIT 0")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return nil, err
	}
	for _, c := range types {
		columns = append(columns, &column{name: c.Name(), kind: sqliteKind(strings.ToUpper(c.DatabaseTypeName())), dynamic: true})
	}
	return columns, rows.Err()
}

func sqliteKind(typeName string) kind {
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
	case has("REAL"), has("FLOA"), has("DOUBLE"):
		return double
	case has("NUM"), has("DEC"):
		return decimal
	}
	return untyped
}

// unknownCollation stands for one that a host has registered, under a name that SQLite does not tell.
const unknownCollation = "unknown"

// sqliteCollation finds out by trial which strings c takes for equal, since no pragma says so.
// A UNION drops duplicates by the collation of its first part.
func sqliteCollation(ctx context.Context, db *sql.DB, t *table, c *column) (string, error) {
	equal := func(a, b string) string {
		return fmt.Sprintf("(SELECT count(*) = 1 FROM (SELECT %s FROM %s AS t WHERE 0 UNION SELECT '%s' UNION SELECT '%s'))", c.in("t"), t.quoted, a, b)
	}
	var noCase, noSpaces, noAccentedCase, noAccents bool
	trials := strings.Join([]string{equal("a", "A"), equal("a", "a "), equal("é", "É"), equal("e", "é")}, ", ")
	switch err := db.QueryRowContext(ctx, "SELECT "+trials).Scan(&noCase, &noSpaces, &noAccentedCase, &noAccents); {
	case err != nil && strings.Contains(err.Error(), "no such collation"), noAccentedCase, noAccents, noCase && noSpaces:
		return unknownCollation, nil
	case noCase:
		return "NOCASE", nil
	case noSpaces:
		return "RTRIM", nil
	default:
		return "", err
	}
}

// begin leaves the isolation level alone, since every transaction in SQLite is serializable.
func (sqlite) begin(ctx context.Context, db *sql.DB) (*sql.Tx, error) {
	return db.BeginTx(ctx, &sql.TxOptions{ReadOnly: true})
}

// cancellable moves all the work before the first row, since that is the only time when
// modernc.org/sqlite interrupts a statement.
func (sqlite) cancellable(query string) string {
	return `WITH "pathvm rows" AS MATERIALIZED (` + query + `) SELECT * FROM "pathvm rows"`
}

// admits goes by the value alone, since any column may hold anything.
func (sqlite) admits(_ *column, x any) bool {
	switch x := x.(type) {
	case int64:
		return true
	case string:
		return isPlainText(x)
	}
	return false
}

func (sqlite) among(c *column, values []any) (condition, argument string) {
	list, argument := sqliteList(values, !c.isKey)
	return c.in("t") + " IN " + list, argument
}

// sqliteList returns a subquery for the values, and its argument. A string also stands for the blob
// that is shown as it, and if asked, for the blob of its own bytes.
func sqliteList(values []any, ownBytes bool) (subquery, argument string) {
	items := slices.Clone(values)
	for _, v := range values { // JSON has no blobs, so each goes as an array of its hex digits
		if s, ok := v.(string); ok && blobText.MatchString(s) {
			items = append(items, []string{strings.TrimPrefix(s, `\x`)})
		} else if ok && ownBytes {
			items = append(items, []string{hex.EncodeToString([]byte(s))})
		}
	}
	item := "value"
	if len(items) > len(values) {
		item = "iif(type = 'array', unhex(value ->> 0), value)"
	}
	list, _ := json.Marshal(items) // integers and strings cannot fail
	return "(SELECT " + item + " FROM json_each($1))", string(list)
}

// mayRespell reports whether e may hold 7 for the key '7', or '7' for the key 7.
func mayRespell(e *end, key *column) bool { return e.kind == untyped || e.holds() != key.holds() }

// respelled returns the expression for the value that a cell would have as that key, or null. A unary +
// takes a column's affinity away, so that the comparison converts nothing, or only as the other side asks.
func respelled(cell string, key *column) string {
	if key.holds() == integer {
		return fmt.Sprintf("CASE WHEN CAST(%s AS NUMERIC) = +%[1]s THEN CAST(%[1]s AS NUMERIC) END", cell)
	}
	return fmt.Sprintf("CASE WHEN typeof(%s) = 'integer' THEN %[1]s || '' WHEN CAST(%[1]s AS INTEGER) || '' = +%[1]s THEN CAST(%[1]s AS INTEGER) END", cell)
}

// resolve prefers a node whose key is of the same type as the end.
func (sqlite) resolve(e *end) string {
	cell := e.in("t")
	var sameType, otherType []string
	for _, nodes := range e.targets {
		key := nodes.key.in("n")
		// IN reads a table with no index once, where a correlated subquery would for each edge.
		ifKey := func(x, guard string) string {
			return fmt.Sprintf("CASE WHEN %s(%s) IN (SELECT %s FROM %s AS n) THEN %[2]s END", guard, x, key, nodes.quoted)
		}
		isText := "typeof(" + cell + ") = 'text' AND "
		switch {
		case nodes.key.blind():
			sameType = append(sameType, soleMatch(nodes, key, isText+key+" = +"+cell))
		case nodes.key.holds() == text:
			sameType = append(sameType, ifKey("+"+cell, isText))
		case nodes.key.holds() == integer:
			sameType = append(sameType, ifKey("+"+cell, "NOT "+isText))
		default:
			sameType = append(sameType, ifKey("+"+cell, ""))
		}
		if mayRespell(e, nodes.key.column) {
			otherType = append(otherType, ifKey(respelled(cell, nodes.key.column), ""))
		}
	}
	if e.blindKey == nil && otherType == nil {
		return cell
	}
	return coalesce(slices.Concat(sameType, otherType, []string{cell}))
}

func (sqlite) referring(e *end, values []any) (condition, argument string) {
	var respells, numbersAsText bool
	for _, nodes := range e.targets {
		if mayRespell(e, nodes.key.column) {
			respells, numbersAsText = true, numbersAsText || nodes.key.holds() == integer
		}
	}
	if respells {
		values = withRespellings(values)
	}
	cell := e.in("t")
	list, argument := sqliteList(values, false)
	if condition = cell + " IN " + list; e.blindKey != nil {
		condition = cell + " COLLATE " + e.blindKey.collation + " IN " + list
	}
	if numbersAsText {
		// Text has endless ways to spell a number, such as ' 07.0', so all of it is tried. Numbers sort before any text.
		condition = fmt.Sprintf("(%s OR unlikely(%s >= '') AND %[2]s + 0 IN %s)", condition, cell, list)
	}
	return condition, argument
}

func withRespellings(values []any) []any {
	all := slices.Clone(values)
	for _, v := range values {
		if i, ok := v.(int64); ok {
			all = append(all, strconv.FormatInt(i, 10))
		} else if i, ok := value.IntKey(v.(string)); ok {
			all = append(all, i.Int())
		}
	}
	return all
}
