package literal

import (
	"strings"
	"time"

	"github.com/pathvm/pathvm/runtime/builtin"
	"github.com/pathvm/pathvm/runtime/value"
)

// ScanInstant reads a date that starts with its year, and so cannot be misread,
// with perhaps a time of day and a zone.
func ScanInstant(cell string) (kind value.Kind, t time.Time, ok bool) {
	const dateLength = len(time.DateOnly)
	if len(cell) < dateLength || cell[4] != cell[7] || cell[4] != '-' && cell[4] != '/' {
		return 0, t, false
	}
	if strings.HasSuffix(cell, "]") { // the name of a zone
		v, err := builtin.ParseTemporal(value.ZonedDateTimeKind, cell)
		return value.ZonedDateTimeKind, v.Time(), err == nil
	}
	if space := strings.LastIndexByte(cell[dateLength:], ' ') + dateLength; space > dateLength { // databases set the zone apart
		switch zone := cell[space+1:]; {
		case zone == "UTC" || zone == "GMT":
			cell = cell[:space] + "Z"
		case strings.IndexAny(zone, "Z+-") == 0:
			cell = cell[:space] + zone
		}
	}
	kind, layout := value.DateKind, time.DateOnly
	if cell[4] == '/' {
		layout = "2006/01/02"
	}
	if len(cell) > dateLength {
		if cell[dateLength] != 'T' && cell[dateLength] != ' ' {
			return 0, t, false
		}
		clock, zoned := clockLayout(cell[dateLength+1:])
		if kind, layout = value.LocalDateTimeKind, layout+cell[dateLength:dateLength+1]+clock; zoned {
			kind = value.ZonedDateTimeKind
		}
	}
	t, err := time.ParseInLocation(layout, cell, time.UTC)
	return kind, t, err == nil
}

// clockLayout returns the layout that a time of day must have, if it is one.
func clockLayout(text string) (layout string, zoned bool) {
	offset := strings.IndexAny(text, "Z+-")
	if offset < 0 {
		offset = len(text)
	}
	if layout = "15:04"; strings.Count(text[:offset], ":") > 1 {
		layout = time.TimeOnly
	}
	switch len(text) - offset {
	case 0:
		return layout, false
	case len("+01"):
		return layout + "Z07", true
	case len("+0100"):
		return layout + "Z0700", true
	}
	return layout + "Z07:00", true
}

// InstantReader returns a function that reads an instant, or returns null. In a
// column that has times of day a bare date is midnight, so that all cells compare.
func InstantReader(timed bool) func(cell string) value.Value {
	return func(cell string) value.Value {
		kind, t, ok := ScanInstant(cell)
		if !ok {
			return value.Null
		}
		if timed && kind == value.DateKind {
			kind = value.LocalDateTimeKind
		}
		return value.Instant(kind, t)
	}
}

// readTemporal returns a cell as a temporal value of the given kind, or null.
func readTemporal(kind value.Kind, cell string) value.Value {
	found, t, ok := ScanInstant(cell)
	widens := kind == value.ZonedDateTimeKind || kind == value.LocalDateTimeKind && found == value.DateKind
	if ok && (found == kind || widens) {
		return value.Instant(kind, t)
	}
	if v, err := builtin.ParseTemporal(kind, cell); err == nil {
		return v
	}
	return value.Null
}
