// Package literal reads the values that files write as text: numbers in the
// notation of any country, booleans, dates, lists, and values of a declared type.
package literal

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/pathvm/pathvm/runtime/value"
)

// Shape is a set of things that a cell could be.
type Shape uint16

// The members of a Shape.
const (
	Filled      Shape = 1 << iota
	PointNumber       // a number, if the decimal mark is a point
	CommaNumber       // a number, if it is a comma
	PointFloat
	CommaFloat
	LongInteger // a float cannot hold it exactly
	Code        // digits that would lose something as a number
	Infinite
	Boolean
	Instant
	Timed       // an instant with a time of day and no zone
	Zoned       // an instant with a zone
	Placeholder // a word for a missing value, such as NA
	ShapeCount  = iota

	Number = PointNumber | CommaNumber
)

// TwoReadings is the shape of 1.234 and of 1,234.
func (s Shape) TwoReadings() bool {
	return s&PointNumber != 0 && s&CommaNumber != 0 && (s&PointFloat != 0) != (s&CommaFloat != 0)
}

// ShapeOf returns all that a cell could be.
func ShapeOf(cell string) Shape {
	if cell == "" {
		return 0
	}
	var buffer [32]byte
	s := Filled
	for i, decimal := range [...]byte{'.', ','} {
		n, ok := scanNumeral(buffer[:0], cell, decimal)
		if !ok {
			continue
		}
		s |= PointNumber << i
		switch {
		case n.code:
			s |= Code
		case n.float:
			s |= PointFloat << i
		case n.digits > 15:
			s |= LongInteger
		}
	}
	if s != Filled {
		return s
	}
	if _, ok := nonFinite[cell]; ok {
		return s | Infinite
	}
	if !ReadBoolean(cell).IsNull() {
		return s | Boolean
	}
	switch kind, _, ok := ScanInstant(cell); {
	case !ok && isPlaceholder(cell):
		return s | Placeholder
	case !ok:
		return s
	case kind == value.LocalDateTimeKind:
		s |= Timed
	case kind == value.ZonedDateTimeKind:
		s |= Zoned
	}
	return s | Instant
}

func isPlaceholder(cell string) bool {
	switch cell {
	case "NA", "N/A", "n/a", "na", "#N/A", "<NA>", "NaT", "NULL", "null", "None", `\N`, "-", "--", "?", ".":
		return true
	}
	return false
}

// ReadBoolean returns true or false, in any letter case, or else null.
func ReadBoolean(cell string) value.Value {
	if truth := strings.EqualFold(cell, "true"); truth || strings.EqualFold(cell, "false") {
		return value.Bool(truth)
	}
	return value.Null
}

// Quote returns the start of a cell, safe to print.
func Quote(cell string) string {
	const longest = 60
	if utf8.RuneCountInString(cell) > longest {
		return fmt.Sprintf("%.*q...", longest, cell)
	}
	return fmt.Sprintf("%q", cell)
}
