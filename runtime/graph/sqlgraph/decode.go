package sqlgraph

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/pathvm/pathvm"
)

// decode turns what the driver gives into a property.
func (c *column) decode(cell any) (any, error) {
	switch cell := cell.(type) {
	case int64:
		if c.kind == boolean {
			return cell != 0, nil
		}
	case time.Time:
		return c.instant(cell), nil
	case []byte:
		if c.kind == binary && !c.array || !utf8.Valid(cell) {
			return showBlob(cell), nil
		}
		return c.decode(string(cell))
	case string:
		if !c.array {
			return c.decodeText(cell)
		}
		items, err := decodeJSON(cell)
		if err != nil || c.kind == document || c.kind == other {
			return items, err
		}
		return c.decodeItem(items)
	}
	return cell, nil
}

func showBlob(blob []byte) string { return `\x` + hex.EncodeToString(blob) }

// decodeItem gives a part of an array, which came as JSON, the type that it would have in a column of its own.
func (c *column) decodeItem(item any) (_ any, err error) {
	switch item := item.(type) {
	case []any:
		for i := 0; i < len(item) && err == nil; i++ {
			item[i], err = c.decodeItem(item[i])
		}
	case json.Number:
		return c.decodeText(string(item))
	case string:
		return c.decodeText(item)
	}
	return item, err
}

func (c *column) decodeText(cell string) (any, error) {
	switch {
	case c.kind == document:
		return decodeJSON(cell)
	case c.dynamic: // SQLite keeps as text only what is not of the column's type
		return cell, nil
	}
	switch c.kind {
	case paddedText:
		return strings.TrimRight(cell, " "), nil
	case integer, decimal:
		if i, err := strconv.ParseInt(cell, 10, 64); err == nil {
			return i, nil
		}
		return strconv.ParseFloat(cell, 64)
	case single:
		return strconv.ParseFloat(cell, 32)
	case double:
		return strconv.ParseFloat(cell, 64)
	case date, localTime, localDateTime, zonedDateTime:
		t, err := parseTime(cell)
		return c.instant(t), err
	default:
		return cell, nil
	}
}

func decodeJSON(cell string) (decoded any, _ error) {
	decoder := json.NewDecoder(strings.NewReader(cell))
	decoder.UseNumber()
	err := decoder.Decode(&decoded)
	if err == nil && strings.TrimSpace(cell[decoder.InputOffset():]) != "" {
		err = errors.New("text follows the value")
	}
	if err != nil {
		return nil, fmt.Errorf("it is not valid JSON: %w", err)
	}
	return decoded, nil
}

func (c *column) instant(t time.Time) pathvm.Instant {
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

var datedText = regexp.MustCompile(`^(\d{4,})(-.*?)( BC)?$`)

// parseTime reads a time of day, or a date or timestamp as PostgreSQL writes it in JSON.
func parseTime(cell string) (time.Time, error) {
	if t, err := time.Parse(time.TimeOnly, cell); err == nil {
		return t, nil
	}
	if parts := datedText.FindStringSubmatch(cell); parts != nil {
		// Go parses only the years 0 to 9999, so a leap year stands in for the true one.
		const standIn = 2000
		year, _ := strconv.Atoi(parts[1])
		if parts[3] != "" {
			year = 1 - year
		}
		for _, layout := range []string{time.DateOnly, "2006-01-02T15:04:05", time.RFC3339, time.RFC3339 + ":00"} {
			if t, err := time.ParseInLocation(layout, strconv.Itoa(standIn)+parts[2], time.UTC); err == nil {
				return t.AddDate(year-standIn, 0, 0), nil
			}
		}
	}
	return time.Time{}, fmt.Errorf("a query has no date or time for %[1]s; map a view that replaces it, as nullif(…, '%[1]s') does", cell)
}
