package sqlgraph

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

type column struct {
	name    string
	kind    kind
	array   bool // it holds PostgreSQL's arrays of that kind
	dynamic bool // it is SQLite's, where a cell may be of any kind
	isKey   bool // of a node table
	hidden  bool // it is a property only if the mapping lists it
	denied  bool // the role may not read it

	// collation is set only for one under which different strings are equal.
	collation string
	// typeSchema and typeName are those of the type in PostgreSQL, beneath any domain.
	typeSchema, typeName string
}

// kind says how a column's values are searched for and read.
type kind uint8

const (
	other   kind = iota // as the driver gives it
	untyped             // SQLite's, declared with no known type
	integer
	decimal
	single
	double
	text
	paddedText
	uuid
	enum
	binary
	boolean
	date
	localTime
	localDateTime
	zonedDateTime
	document // JSON
)

// holds returns what keys in c would be: integer, text, binary or untyped. It is other if c cannot hold keys.
func (c *column) holds() kind {
	if c.array {
		return other
	}
	switch c.kind {
	case integer, decimal:
		return integer
	case text, paddedText, uuid, enum:
		return text
	case binary, untyped:
		return c.kind
	default:
		return other
	}
}

// searchable reports whether the database finds every cell that is read as a given value. It does
// not for a decimal that is rounded to a float.
func (c *column) searchable() bool { return c.holds() != other && (c.kind != decimal || c.isKey) }

// blind reports whether the database takes some different strings in c for equal, as a case-blind collation does.
func (c *column) blind() bool { return c.collation != "" || c.typeName == "citext" }

// blobText matches the strings that blobs are shown as.
var blobText = regexp.MustCompile(`^\\x([0-9a-f]{2})*$`)

// isPlainText reports whether s can be sent to a database as text.
func isPlainText(s string) bool { return utf8.ValidString(s) && !strings.ContainsRune(s, 0) }

func quote(identifier string) string { return `"` + strings.ReplaceAll(identifier, `"`, `""`) + `"` }

// in returns c as a column of the table with that alias.
func (c *column) in(alias string) string { return alias + "." + quote(c.name) }

func (c *column) sqlType() string { return quote(c.typeSchema) + "." + quote(c.typeName) }

// selection returns c in the form that decode takes.
func (c *column) selection() string {
	if c.array {
		return "to_json(" + c.in("t") + ")"
	}
	return c.in("t")
}

// operand returns c in a form that can be compared, which a domain over an enum cannot.
func (c *column) operand() string {
	if c.kind == enum {
		return c.in("t") + "::" + c.sqlType()
	}
	return c.in("t")
}

// operator returns a comparison for c. Were citext's own not on the search path, text's would be used.
func (c *column) operator(symbol string) string {
	if c.typeName == "citext" {
		return " OPERATOR(" + quote(c.typeSchema) + "." + symbol + ") "
	}
	return " " + symbol + " "
}
