package sqlgraph

import (
	"encoding/hex"
	"encoding/json"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pathvm/pathvm"
)

type column struct {
	name string
	kind kind
}

// kind says how a column's values are searched for and read.
type kind uint8

const (
	other   kind = iota // as the driver gives it
	untyped             // SQLite's, which may hold anything
	integer
	text
	paddedText
	uuid
	boolean
	decimal
	date
	localTime
	localDateTime
	binary
	document // JSON
	array
)

func (c *column) searchable() bool { return untyped <= c.kind && c.kind <= uuid }

var canonicalUUID = regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`)

// admits reports whether a searchable column can hold x. Searching for anything else would
// either fail the transaction or match after a conversion.
func (c *column) admits(x any) bool {
	switch x := x.(type) {
	case int64:
		return c.kind == integer || c.kind == untyped
	case string:
		if c.kind == uuid {
			return canonicalUUID.MatchString(x)
		}
		return c.kind != integer && utf8.ValidString(x) && !strings.ContainsRune(x, 0)
	}
	return false
}

func (c *column) selection() string {
	if c.kind == array {
		return "to_json(" + quote(c.name) + ")"
	}
	return quote(c.name)
}

// decode turns what the driver gives into a property.
func (c *column) decode(cell any) (any, error) {
	switch cell := cell.(type) {
	case int64:
		if c.kind == boolean {
			return cell != 0, nil
		}
	case time.Time:
		return c.decodeTime(cell), nil
	case []byte:
		if c.kind == binary || !utf8.Valid(cell) {
			return `\x` + hex.EncodeToString(cell), nil
		}
		return c.decodeText(string(cell))
	case string:
		return c.decodeText(cell)
	}
	return cell, nil
}

func (c *column) decodeTime(t time.Time) pathvm.Instant {
	switch c.kind {
	case date:
		return pathvm.Instant{Type: pathvm.TypeDate, Time: t}
	case localTime:
		return pathvm.Instant{Type: pathvm.TypeLocalTime, Time: t}
	case localDateTime:
		return pathvm.Instant{Type: pathvm.TypeLocalDateTime, Time: t.UTC()}
	default:
		return pathvm.Instant{Type: pathvm.TypeZonedDateTime, Time: t.UTC()}
	}
}

func (c *column) decodeText(cell string) (any, error) {
	switch c.kind {
	case paddedText:
		return strings.TrimRight(cell, " "), nil
	case decimal:
		if i, err := strconv.ParseInt(cell, 10, 64); err == nil {
			return i, nil
		}
		return strconv.ParseFloat(cell, 64)
	case localTime:
		if t, err := time.Parse(time.TimeOnly, cell); err == nil {
			return c.decodeTime(t), nil
		}
	case document, array:
		decoder := json.NewDecoder(strings.NewReader(cell))
		decoder.UseNumber()
		var decoded any
		err := decoder.Decode(&decoded)
		return decoded, err
	}
	return cell, nil
}
